package beam

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/mmsrun/mmsrun/builtin/internal/goal"
	"github.com/mmsrun/mmsrun/builtin/internal/vector"
	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/internal/base/parallel"
)

// node is one prefix.
type node struct {
	path *link
	// paid is the ranking's cost of the positions so far.
	paid float64
	// square is the deviation's squared length, and outlook the same under the steering matrix.
	square, outlook float64
	// squares and outlooks hold what one more unit would add to those, by slot.
	squares, outlooks []float32
	// left counts the units to come by class, and kindsLeft by kind.
	left, kindsLeft []int32
	prefixes        []framework.Prefix
	peaks           []float64
	// remainders is the square of what each pool has left, and growths what taking a unit would add to that, by place.
	remainders, growths []float32
	// built hashes the counts, and recent the last few classes.
	built, recent uint64
}

// link is the last unit of a prefix. Prefixes share their starts, and the collector frees dead ends.
type link struct {
	before *link
	class  int32
}

// pass is one run of the beam along the day.
type pass struct {
	*Search
	budget       goal.Budget
	nodes, spare []node
	workers      []worker
	chooser
	hashes []uint64
	// level says that a prefix's future depends on its counts alone.
	level bool
	// Without a terrain, nothing would stop a beam from leaving the awkward units to the end.
	// So a unit costs urgency for each position that it comes before it is due, and earns as
	// much for each after. due holds each class's positions in the best plan, the last first.
	due     [][]int32
	urgency float64
	// paces is by kind, for the position that is being filled.
	paces []pace
	// plain says that the terrain alone ranks, and has a slot for each class.
	plain bool
	pools *pools
	sums  sums
	// flat stands in for the outlooks where there is no terrain.
	flat []float32
}

func newPass(s *Search, budget goal.Budget) *pass {
	g := s.goal
	p := &pass{Search: s, budget: budget, workers: make([]worker, s.cores), level: g.All(func(t *goal.Term) bool { return t.Stage != nil })}
	root, random := p.newNode(), rand.NewPCG(1, 1)
	for c, class := range g.Classes {
		root.left[c], p.hashes = int32(class.Count), append(p.hashes, random.Uint64())
	}
	for _, sorting := range s.sortings {
		for i, kind := range sorting.kinds {
			root.kindsLeft[sorting.offset+i] = int32(kind.count)
		}
	}
	p.paces = make([]pace, s.kinds)
	p.plain = s.terrain != nil && len(s.priced) == 0 && len(s.terrain.shares) == len(g.Classes)
	for i, w := range s.priced {
		root.prefixes[i] = g.Prefix(w.Term, s.best.Classes, func() bool { return budget.Err() != nil })
	}
	for slot := range root.outlooks {
		if root.outlooks[slot] = float32(math.Inf(1)); slot < len(s.terrain.shares) {
			root.squares[slot], root.outlooks[slot] = s.terrain.present.row(slot)[slot], s.steer.row(slot)[slot]
		}
	}
	p.pools, p.flat = newPools(s, &root), make([]float32, len(g.Classes))
	p.sums = newSums(s.sortings, p.pools.classes)
	for i := range p.workers {
		w := &p.workers[i]
		w.classes, w.totals = make([]int32, vector.Padded(len(g.Classes))), make([]float64, 1+len(p.sums.terms))
		w.costs, w.extras = make([]float64, s.kinds), make([]float64, s.kinds)
	}
	if p.nodes = []node{root}; s.terrain != nil || len(s.sortings) > 0 {
		return p
	}
	p.due, p.urgency = make([][]int32, len(g.Classes)), s.topStep*float64(s.foresight)
	for k, class := range slices.Backward(s.best.Classes) {
		p.due[class] = append(p.due[class], int32(k))
	}
	return p
}

func (p *pass) newNode() node {
	both := make([]float32, 2*p.steer.stride)
	return node{
		squares: both[:p.steer.stride], outlooks: both[p.steer.stride:], left: make([]int32, len(p.goal.Classes)),
		kindsLeft: make([]int32, p.kinds),
		prefixes:  make([]framework.Prefix, len(p.priced)), peaks: make([]float64, len(p.priced)),
	}
}

// share splits some nodes among the cores in consecutive stretches, if they are worth it.
func (p *pass) share(count int, task func(w *worker, from, to int)) (workers []worker) {
	parts := max(1, min(len(p.workers), count, count*(len(p.goal.Classes)*(1+2*len(p.unsorted))+200*len(p.priced))/worthACore))
	parallel.Each(parts, parts, func(_, i int) { task(&p.workers[i], i*count/parts, (i+1)*count/parts) })
	return p.workers[:parts]
}

// step fills position k, and reports whether the width left any candidate out.
func (p *pass) step(k, width int) (crowded bool) {
	for _, s := range p.sortings {
		for i := range s.kinds {
			p.paces[s.offset+i] = s.paceAt(&s.kinds[i], k+1, p.goal.Size, p.pressure, p.priced[s.term].weight)
		}
	}
	var chosen []candidate
	for limit := p.guessLimit(); ; limit = math.Inf(1) {
		workers := p.share(len(p.nodes), func(w *worker, from, to int) {
			w.reset(width, limit)
			for parent := from; parent < to && (parent == from || p.budget.Err() == nil); parent++ {
				p.expand(w, k, parent)
			}
		})
		if chosen = p.choose(workers, width); 2*len(chosen) > width || math.IsInf(limit, 1) {
			crowded = len(chosen) == width || !math.IsInf(limit, 1)
			break
		}
	}
	chosen = p.distinct(chosen, p.identity)
	for len(p.spare) < len(chosen) {
		if p.spare = slices.Grow(p.spare, 1)[:len(p.spare)+1]; p.spare[len(p.spare)-1].left == nil {
			p.spare[len(p.spare)-1] = p.newNode()
		}
	}
	p.share(len(chosen), func(_ *worker, from, to int) {
		for i := from; i < to; i++ {
			p.extend(&p.spare[i], chosen[i])
		}
	})
	p.nodes, p.spare = p.spare[:len(chosen)], p.nodes
	return crowded
}

// identity is the same for candidates with the same future, as far as can be told.
func (p *pass) identity(c candidate) uint64 {
	parent := &p.nodes[c.parent]
	return parent.built + p.hashes[c.class] + p.recent(parent, c.class)
}

func (p *pass) recent(parent *node, class int32) uint64 {
	if p.level {
		return 0
	}
	return parent.recent<<32 + p.hashes[class]<<1 // two classes back, a class is shifted out
}

func (p *pass) extend(child *node, c candidate) {
	parent, unit := &p.nodes[c.parent], p.goal.FirstUnits[c.class]
	child.path, child.paid = &link{parent.path, c.class}, parent.paid+c.price
	child.built, child.recent = parent.built+p.hashes[c.class], p.recent(parent, c.class)
	copy(child.left, parent.left)
	copy(child.kindsLeft, parent.kindsLeft)
	if child.left[c.class]--; !p.plain || len(p.goal.Problem.Frozen) > 0 {
		p.pools.extend(child, parent, c.class, p.steer)
	}
	for _, kind := range p.kindsOf[int(c.class)*len(p.sortings):][:len(p.sortings)] {
		child.kindsLeft[kind]--
	}
	for t, term := range p.priced {
		if child.prefixes[t] = parent.prefixes[t].Extend(unit, child.prefixes[t]); term.Peak {
			parent.prefixes[t].Costs([]int{unit}, child.peaks[t:t+1])
			child.peaks[t] = max(child.peaks[t], parent.peaks[t])
		}
	}
	if p.terrain == nil {
		return
	}
	slot := int(p.slotOf[c.class])
	child.square, child.outlook = parent.square+float64(parent.squares[slot]), parent.outlook+float64(parent.outlooks[slot])
	child.paid += p.unit * child.square
	vector.AddScaled32(child.squares, parent.squares, p.terrain.present.row(slot), 2)
	vector.AddScaled32(child.outlooks, parent.outlooks, p.steer.row(slot), 2)
	if child.left[c.class] == 0 && len(p.terrain.shares) == len(child.left) {
		child.outlooks[slot] = float32(math.Inf(1))
	}
}

// cheapest returns the classes of the best prefix.
func (p *pass) cheapest() (classes []int32) {
	best := &p.nodes[0]
	for i := range p.nodes {
		if p.nodes[i].paid < best.paid {
			best = &p.nodes[i]
		}
	}
	for l := best.path; l != nil; l = l.before {
		classes = append(classes, l.class)
	}
	slices.Reverse(classes)
	return classes
}
