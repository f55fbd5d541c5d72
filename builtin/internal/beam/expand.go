package beam

import (
	"cmp"
	"math"
	"slices"

	"github.com/mmsrun/mmsrun/builtin/internal/vector"
)

// worker is the scratch space of one core.
type worker struct {
	shortlist
	classes []int32
	// totals is from [sums.add].
	totals []float64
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
	base := n.paid + p.unit*n.outlook
	if p.plain && k >= len(p.goal.Problem.Frozen) {
		// Rounding must not hide a child: which ones the limit hides depends on the cores.
		limit := math.Nextafter32(float32((w.limit-base+1e-12*math.Abs(base))/p.unit), float32(math.Inf(1)))
		for _, class := range vector.Below(n.outlooks, limit, w.classes) {
			w.offer(candidate{rank: base + p.unit*float64(n.outlooks[class]), parent: int32(parent), class: class})
		}
		return
	}
	base += p.priceKinds(w, n)
	p.sums.add(w.extras, w.totals)
	for pool, remainder := range n.remainders {
		now, _ := p.pools.charge(n, pool)
		base += float64(p.unit * float64(now*remainder))
	}
	for pool, remainder := range n.remainders {
		now, next := p.pools.charge(n, pool)
		p.scan(w, k, parent, pool, base+float64(p.unit*float64((next-now)*remainder)), next)
	}
	p.offerBatch(w, n)
}

// scan goes through the classes of one pool.
func (p *pass) scan(w *worker, k, parent, pool int, base float64, charge float32) {
	n, end := &p.nodes[parent], p.pools.starts[pool+1]
	for place := p.pools.starts[pool]; ; place++ {
		var rank float64
		if place, rank = p.nextBelow(n, w.totals, place, end, base, p.limitOf(w), charge); place == end {
			return
		}
		p.consider(w, k, parent, place, rank)
	}
}

// nextBelow finds the next place whose rank is below a limit. A beam under rules spends most of its time here.
func (p *pass) nextBelow(n *node, totals []float64, from, to int, base, limit float64, charge float32) (place int, rank float64) {
	slots, outlooks, unit := p.pools.slots[from:to], n.outlooks, cmp.Or(p.unit, 1)
	growths, first, second := n.growths[from:to], p.sums.bundles[0][from:to], p.sums.bundles[1][from:to]
	if p.terrain == nil {
		outlooks = p.flat
	}
	for i, slot := range slots {
		if rank = float64(unit*float64(outlooks[slot]+float32(charge*growths[i]))) + (totals[first[i]] + totals[second[i]] + base); rank < limit {
			return from + i, rank
		}
	}
	return to, 0
}

// limitOf is the rank from which a child can be dropped before all its prices are in.
func (p *pass) limitOf(w *worker) float64 {
	if p.prunes && p.due == nil {
		return w.limit
	}
	return math.Inf(1)
}

// consider adds the further bundles to a child's rank, and puts it into the batch.
func (p *pass) consider(w *worker, k, parent, place int, rank float64) {
	n, class, price := &p.nodes[parent], p.pools.classes[place], 0.0
	if p.due != nil {
		early := int(p.due[class][n.left[class]-1]) - k
		if price = p.urgency * float64(early); early >= horizon && k >= len(p.goal.Problem.Frozen) {
			return
		}
	}
	rank += price
	for _, bundle := range p.sums.bundles[2:] {
		rank += w.totals[bundle[place]]
	}
	if p.prunes && rank >= w.limit || !p.goal.Allows(k, class) {
		return
	}
	for _, kind := range p.kindsOf[int(class)*len(p.sortings):][:len(p.sortings)] {
		price += w.costs[kind]
	}
	if w.batch = append(w.batch, candidate{rank, price, int32(parent), class}); len(w.batch) == batchSize {
		p.offerBatch(w, n)
	}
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

// offerBatch adds the terms that price each unit by itself.
func (p *pass) offerBatch(w *worker, n *node) {
	if len(w.batch) == 0 {
		return
	}
	w.units = slices.Grow(w.units[:0], batchSize)
	for _, c := range w.batch {
		w.units = append(w.units, p.goal.FirstUnits[c.class])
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
