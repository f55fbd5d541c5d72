package flow

import (
	"slices"

	"github.com/mmsrun/mmsrun/builtin/internal/goal"
	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/framework/shop"
	"github.com/mmsrun/mmsrun/internal/base/lists"
	"github.com/mmsrun/mmsrun/internal/base/parallel"
)

// Extend orders the other stages outwards from the anchor, each by a beam through its buffer, and offers the result.
// The plan is one from [Line.Spread]. With a width of 0, the beams are as wide as the budget allows.
func (l *Line) Extend(a Anchor, plan Plan, budget goal.Budget, width int) Plan {
	l.Offer(plan)
	held, left := l.held(plan), len(l.stages)-1
	for _, direction := range []int{-1, 1} {
		for i := a.stage + direction; i >= 0 && i < len(l.stages); i, left = i+direction, left-1 {
			beyond := l.stages[:i]
			if direction > 0 {
				beyond = l.stages[i+1:]
			}
			// The stages beyond follow this one, so it must keep what they have fixed together.
			shared := 0
			if slices.ContainsFunc(beyond, func(s *stage) bool { return len(s.Start) > 0 }) {
				shared = held
			}
			plan = l.cross(plan, i, direction, shared, budget.Share(1/float64(left)), width)
		}
	}
	l.Offer(plan)
	return plan
}

// cross builds one stage's order from its neighbour's, in passes that look ahead differently, and keeps the best if it is a gain.
func (l *Line) cross(plan Plan, built, direction, shared int, budget goal.Budget, width int) Plan {
	fixed := max(shared, len(l.stages[built].Start))
	if fixed == l.goal.Size || len(l.stages[built].terms()) == 0 {
		return plan
	}
	// Each core makes its passes one after another.
	tempers, cores := tempers(), max(1, l.request.Cores)
	if width > 0 {
		tempers = tempers[:1]
	}
	passes, found := make([]*pass, len(tempers)), make([]Plan, len(tempers))
	parallel.Each(len(passes), cores, func(_, n int) {
		own, shares := budget, len(passes)
		if !budget.Counted {
			own, shares = budget.Share(1/float64((len(passes)-1)/cores-n/cores+1)), 1
		}
		passes[n] = l.newPass(plan, built, direction, fixed, tempers[n])
		if order, lanes := passes[n].run(own, width, shares); order != nil {
			if next, ok := l.checked(l.followedBy(plan, built, direction, shared, order, lanes)); ok {
				found[n] = next
			}
		}
	})
	best := l.stages[built].value(l.goal.Problem.SequenceOf(plan.Orders[built]))
	for n, next := range found {
		if budget.Spend(passes[n].extended * movesInPrefix); next.Orders == nil {
			continue
		}
		if value := l.stages[built].value(l.goal.Problem.SequenceOf(next.Orders[built])); l.goal.Compare(value, best) < 0 {
			plan, best = next, value
		}
	}
	return plan
}

// followedBy gives a stage a new order. Those beyond take it too, but for the first positions if any of them has fixed units.
func (l *Line) followedBy(plan Plan, built, direction, shared int, order, lanes []int) Plan {
	next := Plan{Orders: slices.Clone(plan.Orders), Lanes: slices.Clone(plan.Lanes)}
	for i := built; i >= 0 && i < len(l.stages); i += direction {
		next.Orders[i], next.Lanes[max(i, i-direction)] = slices.Concat(plan.Orders[i][:shared], order[shared:]), nil
	}
	next.Lanes[max(built, built-direction)] = lanes
	return next
}

// rank orders prefixes: by a stage's first levels, and then by how little they have reached ahead.
type rank [rankedLevels + 1]float64

func (a *rank) before(b *rank) bool {
	for i := range a {
		if a[i] != b[i] {
			return a[i] < b[i]
		}
	}
	return false
}

type node struct {
	walk
	prefixes []framework.Prefix
	rank     rank
	block    block
	// taken is a hash of the indexes so far, and recent has the last kinds, a few bits of each.
	taken, recent uint64
}

// link is a step, and the place of the node that it extends among those of the step before.
type link struct {
	parent, index, lane int32
}

type child struct {
	link
	rank rank
}

// pass is one beam through a buffer.
type pass struct {
	*crossing
	terms []*goal.Term
	// places has each term's index into a rank.
	places []int
	temper temper
	// clogged is the place in a rank that pays for reaching ahead, in units of clogWeight.
	clogged    int
	clogWeight float64
	// blocks is nil unless a term gathers.
	blocks *blocks
	// These are by index.
	units        []int
	kinds, twins []int32
	// opening is the steps that are fixed.
	opening  []link
	extended int64

	// The rest is scratch space.
	children []child
	offered  []int
	costs    []float64
	// visited counts the nodes that were expanded. kindSeen and twinSeen have its value when one was last met.
	visited            int32
	kindSeen, twinSeen []int32
	kindLane           []int
	scratch            walk
}

func (l *Line) newPass(plan Plan, built, direction, fixed int, temper temper) *pass {
	s, behind := l.stages[built], max(built, built-direction)
	p := &pass{crossing: newCrossing(l.stages[behind].buffer, l.goal.Size, direction > 0), units: plan.Orders[built-direction], temper: temper}
	p.kinds = lists.Map(p.units, func(u int) int32 { return s.kinds[u] })
	p.twins = lists.Map(p.units, func(u int) int32 { return int32(l.twins[u]) })
	p.kindSeen, p.twinSeen, p.kindLane = make([]int32, len(l.twins)), make([]int32, len(l.twins)), make([]int, len(l.twins))
	place, sequence := 0, l.goal.Problem.SequenceOf(plan.Orders[built])
	for i, level := range s.levels {
		for _, t := range level {
			if t.Begin != nil && !t.Peak && place < rankedLevels {
				p.terms, p.places = append(p.terms, t), append(p.places, place)
				if slack := t.Score(sequence) - t.Least; slack > 0 && p.clogWeight == 0 && (!l.goal.Hard || i > 0 || len(s.terms()) == len(level)) {
					p.clogged, p.clogWeight = place, t.Weight*tune("CW", 1)
				}
			}
			if gathers(t) && place < rankedLevels && p.blocks == nil {
				p.blocks = newBlocks(l.goal.Problem, s, t, p.units, place, l.stages[behind].sorts(), temper.foresight)
			}
		}
		place += min(1, len(level))
	}
	for step, index := range shop.Exits(plan.Orders[built], p.units)[:fixed] {
		exit, lane := index, 0
		if p.forward {
			exit = step
		}
		if p.Lanes > 0 {
			lane = plan.Lanes[behind][exit] - 1
		}
		p.opening = append(p.opening, link{0, int32(index), int32(lane)})
	}
	return p
}

// run returns the order and each exit's lane, or nil. It takes one of some equal shares of an iteration budget.
func (p *pass) run(budget goal.Budget, fixedWidth, shares int) (order, lanes []int) {
	beam := []*node{{walk: p.begin(), prefixes: lists.Map(p.terms, func(t *goal.Term) framework.Prefix { return t.Begin() })}}
	var spare []*node
	trail, seen := make([][]link, p.size), map[uint64]bool{}
	widest := max(1, min(widestBeam, beamMemory/(12*p.size+4*len(beam[0].lanes)+100*len(p.terms))))
	began, quota, width := budget.Now(), budget.Left()/int64(shares)/movesInPrefix, min(firstWidth, widest)
	for step := range int32(p.size) {
		switch steps := float64(p.size) - float64(step); {
		case budget.Err() != nil:
			return nil, nil
		case fixedWidth > 0:
			width = min(fixedWidth, widest)
		case budget.Counted:
			width = max(1, min(widest, int(float64(quota-p.extended)/steps)))
		case p.extended > 4*firstWidth:
			each := float64(budget.Now()-began) / float64(p.extended)
			width = max(1, min(widest, 2*width, int(float64(budget.Left())/each/steps)))
		}
		if p.children = p.children[:0]; int(step) < len(p.opening) {
			p.children = append(p.children, child{p.opening[step], beam[0].rank})
		} else {
			for i, parent := range beam {
				p.expand(parent, int32(i), step)
			}
		}
		clear(seen)
		next := spare[:0]
		for c := range p.inOrder {
			taken, recent := beam[c.parent].taken+scramble(uint64(c.index)), beam[c.parent].recent<<recentBits|uint64(p.kinds[c.index])%(1<<recentBits)
			key := taken + scramble(^(recent & (1<<(recentBits*int(recentKinds)) - 1)))
			if seen[key] {
				continue
			}
			if len(next) == len(spare) {
				spare = append(spare, &node{prefixes: make([]framework.Prefix, len(p.terms))})
				next = spare[:len(next)]
			}
			n := spare[len(next)]
			n.copyFrom(&beam[c.parent].walk)
			if p.take(&n.walk, step, c.index, int(c.lane)); int(step) >= len(p.opening) && !p.isSafe(&n.walk, step+1, &p.scratch) {
				continue
			}
			for i, prefix := range beam[c.parent].prefixes {
				n.prefixes[i] = prefix.Extend(p.units[c.index], n.prefixes[i])
			}
			if p.blocks != nil {
				n.block = p.blocks.after(beam[c.parent].block, step, c.index)
			}
			n.rank, n.taken, n.recent, seen[key] = c.rank, taken, recent, true
			if next, trail[step] = append(next, n), append(trail[step], c.link); len(next) == width {
				break
			}
		}
		if p.extended += int64(len(next)); len(next) == 0 {
			return nil, nil
		}
		beam, spare = next, beam
	}
	return p.retrace(trail)
}

// expand lists a node's children. Of units of a kind that would take the same lane, the first stands for all.
func (p *pass) expand(parent *node, place, step int32) {
	p.visited, p.offered = p.visited+1, p.offered[:0]
	first, end := len(p.children), p.end(&parent.walk, step)
	for i, index := 0, parent.first(); index < end; {
		if twin := p.twins[index]; p.twinSeen[twin] != p.visited {
			p.twinSeen[twin] = p.visited
			if kind, lane := p.kinds[index], p.fit(&parent.walk, step, index); lane >= 0 && (p.kindSeen[kind] != p.visited || p.kindLane[kind] != lane) {
				p.kindSeen[kind], p.kindLane[kind], p.offered = p.visited, lane, append(p.offered, p.units[index])
				c := child{link{place, index, int32(lane)}, parent.rank}
				c.rank[rankedLevels] += float64(index)
				c.rank[p.clogged] += p.clog(&parent.walk, index, lane)
				if p.blocks != nil {
					c.rank[p.blocks.place] += p.blocks.change(parent.block, step, index)
				}
				p.children = append(p.children, c)
			}
		}
		if i++; i < len(parent.holes) {
			index = parent.holes[i]
		} else {
			index = max(index+1, parent.next)
		}
	}
	p.costs = slices.Grow(p.costs[:0], len(p.offered))[:len(p.offered)]
	for t, prefix := range parent.prefixes {
		prefix.Costs(p.offered, p.costs)
		for i, cost := range p.costs {
			p.children[first+i].rank[p.places[t]] += p.terms[t].Weight * cost
		}
	}
}

// clog is the price of reaching ahead, which uses up the buffer's room and closes a lane to the indexes that are passed over.
func (p *pass) clog(w *walk, index int32, lane int) float64 {
	fill := float64(p.Fill)
	price := p.temper.reaching * float64(index) / (fill * fill)
	if p.Lanes > 0 {
		price += p.temper.closing * float64(index-max(-1, p.lane(w, lane)[tailAt])) / fill
	}
	return p.clogWeight * price
}

// inOrder yields the children from the best on. Most are never asked for, so it sorts only as far as it is.
func (p *pass) inOrder(yield func(*child) bool) {
	heap := p.children
	sink := func(i int) {
		for moved := heap[i]; ; {
			least := 2*i + 1
			if least+1 < len(heap) && heap[least+1].rank.before(&heap[least].rank) {
				least++
			}
			if least >= len(heap) || !heap[least].rank.before(&moved.rank) {
				heap[i] = moved
				return
			}
			heap[i], i = heap[least], least
		}
	}
	for i := len(heap)/2 - 1; i >= 0; i-- {
		sink(i)
	}
	for len(heap) > 0 && yield(&heap[0]) {
		if heap[0], heap = heap[len(heap)-1], heap[:len(heap)-1]; len(heap) > 0 {
			sink(0)
		}
	}
}

func (p *pass) retrace(trail [][]link) (order, lanes []int) {
	order, lanes = make([]int, p.size), make([]int, p.size)
	for step, place := p.size-1, int32(0); step >= 0; step-- {
		taken := trail[step][place]
		exit := int(taken.index)
		if p.forward {
			exit = step
		}
		order[step], lanes[exit], place = p.units[taken.index], int(taken.lane)+1, taken.parent
	}
	if p.Lanes == 0 {
		return order, nil
	}
	return order, lanes
}

func scramble(x uint64) uint64 {
	x = (x + 1) * 0x9E3779B97F4A7C15
	x = (x ^ x>>29) * 0xBF58476D1CE4E5B9
	return x ^ x>>32
}
