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

// horizon is how many positions early a unit may come in a beam without a terrain.
const horizon = 32

// node is one prefix.
type node struct {
	path *link
	// paid is the ranking's cost of the positions so far.
	paid float64
	// square is the deviation's squared length, and outlook the same under the steering matrix.
	square, outlook float64
	// squares and outlooks hold what one more unit would add to those, by slot.
	squares, outlooks []float32
	left              []int32
	prefixes          []framework.Prefix
	peaks             []float64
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
}

// worker is the scratch space of one core.
type worker struct {
	shortlist
	classes       []int32
	units         []int
	costs, totals []float64
	_             [64]byte // keeps two cores off one cache line
}

func newPass(s *Search, budget goal.Budget) *pass {
	g := s.goal
	p := &pass{Search: s, budget: budget, workers: make([]worker, s.cores), level: g.All(func(t *goal.Term) bool { return t.Stage != nil })}
	for i := range p.workers {
		p.workers[i].classes = make([]int32, vector.Padded(len(g.Classes)))
	}
	root, random := p.newNode(), rand.NewPCG(1, 1)
	for c, class := range g.Classes {
		root.left[c], p.hashes = int32(class.Count), append(p.hashes, random.Uint64())
	}
	for i, w := range s.priced {
		root.prefixes[i] = g.Prefix(w.Term, s.best.Classes, func() bool { return budget.Err() != nil })
	}
	for slot := range root.outlooks {
		if root.outlooks[slot] = float32(math.Inf(1)); slot < len(s.terrain.shares) {
			root.squares[slot], root.outlooks[slot] = s.terrain.present.row(slot)[slot], s.steer.row(slot)[slot]
		}
	}
	p.nodes = []node{root}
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
		prefixes: make([]framework.Prefix, len(p.priced)), peaks: make([]float64, len(p.priced)),
	}
}

// share splits some nodes among the cores in consecutive stretches, if they are worth it.
func (p *pass) share(count int, task func(w *worker, from, to int)) (workers []worker) {
	const worthACore = 100_000 // classes priced by the terrain
	parts := max(1, min(len(p.workers), count, count*len(p.goal.Classes)*(1+20*len(p.priced))/worthACore))
	parallel.Each(parts, parts, func(_, i int) { task(&p.workers[i], i*count/parts, (i+1)*count/parts) })
	return p.workers[:parts]
}

// step fills position k, and reports whether the width left any candidate out.
func (p *pass) step(k, width int) (crowded bool) {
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
	return parent.recent<<16 + p.hashes[class]<<1 // four classes back, a class is shifted out
}

// expand offers the children of a node to a worker's shortlist.
func (p *pass) expand(w *worker, k, parent int) {
	n := &p.nodes[parent]
	base := n.paid + p.unit*n.outlook
	if p.terrain != nil && len(p.priced) == 0 && len(p.terrain.shares) == len(n.left) && k >= len(p.goal.Problem.Frozen) {
		// Rounding must not hide a child: which ones the limit hides depends on the cores.
		limit := math.Nextafter32(float32((w.limit-base+1e-12*math.Abs(base))/p.unit), float32(math.Inf(1)))
		for _, class := range vector.Below(n.outlooks, limit, w.classes) {
			w.offer(candidate{rank: base + p.unit*float64(n.outlooks[class]), parent: int32(parent), class: class})
		}
		return
	}
	classes := w.classes[:0]
	w.units = w.units[:0]
	for c, left := range n.left {
		if left > 0 && (p.terrain != nil || int(p.due[c][left-1]) < k+horizon || k < len(p.goal.Problem.Frozen)) && p.goal.Allows(k, int32(c)) {
			classes, w.units = append(classes, int32(c)), append(w.units, p.goal.Classes[c].Units[0])
		}
	}
	p.price(w, n)
	for i, c := range classes {
		price, outlook := w.totals[i], 0.0
		if p.terrain != nil {
			outlook = p.unit * float64(n.outlooks[p.slotOf[c]])
		} else {
			price += p.urgency * float64(int(p.due[c][n.left[c]-1])-k)
		}
		w.offer(candidate{rank: base + price + outlook, price: price, parent: int32(parent), class: c})
	}
}

// price sets the worker's totals to what each of its units would cost by the priced terms.
func (p *pass) price(w *worker, n *node) {
	w.costs, w.totals = slices.Grow(w.costs[:0], len(w.units))[:len(w.units)], slices.Grow(w.totals[:0], len(w.units))[:len(w.units)]
	clear(w.totals)
	for t, term := range p.priced {
		n.prefixes[t].Costs(w.units, w.costs)
		for i, cost := range w.costs {
			if term.Peak {
				cost = max(0, cost-max(n.peaks[t], term.Least))
			}
			w.totals[i] += term.weight * cost
		}
	}
}

func (p *pass) extend(child *node, c candidate) {
	parent, unit := &p.nodes[c.parent], p.goal.Classes[c.class].Units[0]
	child.path, child.paid = &link{parent.path, c.class}, parent.paid+c.price
	child.built, child.recent = parent.built+p.hashes[c.class], p.recent(parent, c.class)
	copy(child.left, parent.left)
	child.left[c.class]--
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
