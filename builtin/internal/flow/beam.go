package flow

import (
	"slices"

	"github.com/mmsrun/mmsrun/builtin/internal/goal"
	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/framework/shape"
	"github.com/mmsrun/mmsrun/framework/shop"
	"github.com/mmsrun/mmsrun/internal/base/lists"
	"github.com/mmsrun/mmsrun/internal/base/mix"
)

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

// priced is a term with its place in a rank, and its weight there.
type priced struct {
	*goal.Term
	place  int
	weight float64
}

// pass is one beam through a buffer.
type pass struct {
	*crossing
	terms  []priced
	temper temper
	// clogPlace is where in a rank the blocks to come count, and reaching ahead, in units of clogWeight.
	clogPlace  int
	clogWeight float64
	// blocks is nil unless a term gathers.
	blocks *blocks
	// These are by index.
	units        []int
	kinds, twins []int32
	burdens      []float64
	// opening is the steps that are fixed.
	opening  []link
	extended int64

	// The rest is scratch space.
	children children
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
	p := &pass{crossing: newCrossing(l.stages[behind], l.goal.Size, direction > 0), units: plan.Orders[built-direction], temper: temper}
	p.kinds = lists.Map(p.units, func(u int) int32 { return s.kinds[u] })
	p.twins = lists.Map(p.units, func(u int) int32 { return int32(l.twins[u]) })
	p.kindSeen, p.twinSeen, p.kindLane = make([]int32, len(l.twins)), make([]int32, len(l.twins)), make([]int, len(l.twins))
	p.burdens = make([]float64, len(p.units))
	place := 0
	for _, level := range s.levels {
		for i := 0; i < len(level) && place < rankedLevels; i++ {
			p.price(l.goal.Problem, s, level[i], place, l.stages[behind].sorts())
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

// price adds a term of a stage's level at some place. The buffer sorts a window of some length.
func (p *pass) price(problem *framework.Problem, s *stage, t *goal.Term, place, window int) {
	if t.Begin == nil || t.Peak {
		return
	}
	weight := t.Weight
	if place == 1 && p.temper.blending > 0 && t.Counts() && !gathers(t) {
		place, weight = 0, weight*p.temper.blending
	}
	p.terms = append(p.terms, priced{t, place, weight})
	if shaped, isWindow := t.Shape.(shape.Window); isWindow && place == 0 {
		p.burden(problem, shaped, weight)
	}
	if len(p.terms) == 1 || gathers(t) && p.blocks == nil {
		p.clogPlace, p.clogWeight = place, weight
	}
	if gathers(t) && p.blocks == nil {
		p.blocks = newBlocks(problem, s, t, p.units, window, p.temper.foresight)
	}
}

// run returns the order and each exit's lane, or nil. It takes one of some equal shares of an iteration budget.
func (p *pass) run(budget goal.Budget, fixedWidth, shares int) (order, lanes []int) {
	beam := []*node{{walk: p.begin(), prefixes: lists.Map(p.terms, func(t priced) framework.Prefix { return t.Begin() })}}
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
		if step <= p.lastWaiting && fixedWidth == 0 && p.forward {
			width = max(width, min(waitingWidth, widest))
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
		for c := range p.children.inOrder {
			taken, recent := beam[c.parent].taken+mix.Scramble(uint64(c.index)), beam[c.parent].recent<<recentBits|uint64(p.kinds[c.index])%(1<<recentBits)
			key := taken + mix.Scramble(^(recent % (1 << (recentBits * recentKinds))))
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
				c.rank[0] -= p.burdens[index]
				c.rank[p.clogPlace] += p.clogWeight * p.clog(&parent.walk, index, lane)
				if c.rank[rankedLevels] += float64(index); p.blocks != nil {
					c.rank[p.clogPlace] += p.blocks.change(parent.block, step, index)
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
		own, place, weight := p.children[first:], p.terms[t].place, p.terms[t].weight
		for i, cost := range p.costs {
			own[i].rank[place] += weight * cost
		}
	}
}

// burden credits a prefix for the units that a full window picks. Those that are put off end up filling the buffer.
func (p *pass) burden(problem *framework.Problem, window shape.Window, weight float64) {
	if window.AtLeast || window.Limit == 0 {
		return
	}
	all, picked := problem.Units(), 0.0
	marks := window.Of.Marks(problem, lists.Map(p.units, func(u int) framework.Unit { return all[u] }))
	for _, mark := range marks {
		picked += float64(mark)
	}
	fullness := min(1, picked/float64(len(marks))*float64(window.Length)/float64(window.Limit))
	for index, mark := range marks {
		p.burdens[index] += weight * p.temper.unburdening * fullness * fullness * float64(mark)
	}
}

// clog is the price of reaching ahead, which uses up the buffer's room and closes a lane to the indexes that are passed over.
func (p *pass) clog(w *walk, index int32, lane int) float64 {
	fill := float64(p.span)
	price := p.temper.reaching * float64(index) / (fill * fill)
	if p.Lanes > 0 {
		price += p.temper.closing * float64(index-max(-1, w.lanes[lane])) / fill
	}
	return price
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
