package beam

import (
	"math"
	"math/bits"
	"slices"

	"github.com/mmsrun/mmsrun/builtin/internal/vector"
)

// worker is the scratch space of one core.
type worker struct {
	shortlist
	classes []int32
	open    set
	// costs and extras are by kind: what its rule charges, and how much more it adds to a rank than the rule's best kind.
	costs, extras []float64
	// batch holds the candidates that have yet to be priced one by one, and units and prices go with it.
	batch  []candidate
	units  []int
	prices [batchSize]float64
	_      [64]byte // keeps two cores off one cache line
}

// expand offers the children of a node to a worker's shortlist. Each step only adds to a
// rank, so a child is dropped as soon as it passes the limit, and the cheap steps come first.
func (p *pass) expand(w *worker, k, parent int) {
	n := &p.nodes[parent]
	base, frozen := n.paid+p.unit*n.outlook, k < len(p.goal.Problem.Frozen)
	if p.plain && !frozen {
		// Rounding must not hide a child: which ones the limit hides depends on the cores.
		limit := math.Nextafter32(float32((w.limit-base+1e-12*math.Abs(base))/p.unit), float32(math.Inf(1)))
		for _, class := range vector.Below(n.outlooks, limit, w.classes) {
			w.offer(candidate{rank: base + p.unit*float64(n.outlooks[class]), parent: int32(parent), class: class})
		}
		return
	}
	base += p.priceKinds(w, n)
	if copy(w.open, n.open); p.prunes && !frozen {
		p.ruleOut(w, base+float64(p.unit*least(n.outlooks)))
	}
	for word, open := range w.open {
		for ; open != 0; open &= open - 1 {
			c := int32(word*64 + bits.TrailingZeros64(open))
			price := 0.0
			if p.due != nil {
				early := int(p.due[c][n.left[c]-1]) - k
				if price = p.urgency * float64(early); early >= horizon && !frozen {
					continue
				}
			}
			rank := base + price
			if p.terrain != nil {
				rank += float64(p.unit * float64(n.outlooks[p.slotOf[c]]))
			}
			kinds := p.kindsOf[int(c)*len(p.sortings):][:len(p.sortings)]
			for i := 0; i < len(kinds) && (rank < w.limit || !p.prunes); i++ {
				rank, price = rank+w.extras[kinds[i]], price+w.costs[kinds[i]]
			}
			if p.prunes && rank >= w.limit || !p.goal.Allows(k, c) {
				continue
			}
			if w.batch = append(w.batch, candidate{rank, price, int32(parent), c}); len(w.batch) == batchSize {
				p.offerBatch(w, n)
			}
		}
	}
	p.offerBatch(w, n)
}

// priceKinds fills the worker's costs and extras, and returns what the sortings add to every child's rank.
func (p *pass) priceKinds(w *worker, n *node) (common float64) {
	for _, s := range p.sortings {
		costs, extras := w.costs[s.offset:][:len(s.kinds)], w.extras[s.offset:][:len(s.kinds)]
		n.prefixes[s.term].Costs(s.units, costs)
		cheapest := math.Inf(1)
		for i, left := range n.kindsLeft[s.offset:][:len(s.kinds)] {
			if extras[i] = math.Inf(1); left == 0 {
				continue
			}
			pace := &p.paces[s.offset+i]
			charge := pace.charge(left)
			costs[i] *= p.priced[s.term].weight
			common, extras[i] = common+charge, costs[i]+pace.charge(left-1)-charge
			if extras[i] < cheapest {
				cheapest = extras[i]
			}
		}
		for i := range extras {
			extras[i] -= cheapest
		}
		common += cheapest
	}
	return common
}

// ruleOut closes the classes of each kind that would take even the lowest rank past the limit.
func (p *pass) ruleOut(w *worker, lowest float64) {
	for _, s := range p.sortings {
		for i := 0; i < len(s.kinds) && s.kinds[i].classes != nil; i++ {
			if lowest+w.extras[s.offset+i] >= w.limit {
				for word, closed := range s.kinds[i].classes {
					w.open[word] &^= closed
				}
			}
		}
	}
}

func least(values []float32) float64 {
	if len(values) == 0 {
		return 0
	}
	lowest := values[0]
	for _, value := range values {
		if value < lowest {
			lowest = value
		}
	}
	return float64(lowest)
}

// offerBatch adds the terms that price each unit by itself.
func (p *pass) offerBatch(w *worker, n *node) {
	if len(w.batch) == 0 {
		return
	}
	w.units = slices.Grow(w.units[:0], batchSize)
	for _, c := range w.batch {
		w.units = append(w.units, p.unitOf[c.class])
	}
	for _, t := range p.unsorted {
		term, prices := &p.priced[t], w.prices[:len(w.batch)]
		n.prefixes[t].Costs(w.units, prices)
		for i, cost := range prices {
			if term.Peak {
				cost -= max(n.peaks[t], term.Least)
			}
			if cost > 0 || !term.Peak && !p.prunes {
				w.batch[i].rank += float64(term.weight * cost)
				w.batch[i].price += float64(term.weight * cost)
			}
		}
	}
	for _, c := range w.batch {
		w.offer(c)
	}
	w.batch = w.batch[:0]
}
