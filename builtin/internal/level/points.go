package level

import (
	"math"

	"github.com/mmsrun/mmsrun/internal/base/decimal"
)

// Points walks through Miltenburg's points: at each stage k, the whole counts that
// are nearest to k/Q of the demand and sum to k. Of equal remainders, the earlier
// product gets the unit.
type Points struct {
	products []int // those with demand
	// keys holds Q*count - k*demand for each of them, times their number, plus the
	// index. So the least key is the product furthest behind, with ties broken.
	keys, falls []int64
	unit        int64
	// Rises and Drops are the products that the last step raised and lowered, by one each time.
	Rises, Drops []int
	// Cutoff parts the units that are built from those that are not: a unit is built
	// if it adds less than this to Q times the stage's variation.
	Cutoff int64
}

// NewPoints starts before the first stage.
func NewPoints(demand []int) *Points {
	p := &Points{}
	for product, units := range demand {
		if units > 0 {
			p.products = append(p.products, product)
		}
	}
	count := int64(len(p.products))
	for i, product := range p.products {
		p.keys, p.falls = append(p.keys, int64(i)), append(p.falls, int64(demand[product])*count)
		p.unit += p.falls[i]
	}
	return p
}

// Step goes on to the next stage. It adds a unit, then moves units from products
// ahead to products behind for as long as that brings the point nearer.
func (p *Points) Step() {
	count := int64(len(p.keys))
	index := func(key int64) int64 { return (key%count + count) % count }
	raise := func(key int64) {
		i := index(key)
		p.keys[i] += p.unit
		p.Rises = append(p.Rises, p.products[i])
	}
	p.Rises, p.Drops = p.Rises[:0], p.Drops[:0]
	least := int64(math.MaxInt64)
	for i, fall := range p.falls {
		key := p.keys[i] - fall
		p.keys[i], least = key, min(least, key)
	}
	for raise(least); ; raise(least) {
		greatest := int64(math.MinInt64)
		least = math.MaxInt64
		for _, key := range p.keys {
			least, greatest = min(least, key), max(greatest, key)
		}
		if greatest-p.unit < least {
			p.Cutoff = (greatest + least) / count
			return
		}
		i := index(greatest)
		p.keys[i] -= p.unit
		p.Drops = append(p.Drops, p.products[i])
	}
}

// Tally scores counts that change now and then, in time proportional to the
// changes: between two, a product's deviation falls along a straight line.
type Tally struct {
	demand        []int
	size          float64
	counts, since []int
	squares       decimal.Sum
	peak          float64
}

// NewTally starts with nothing built.
func NewTally(demand []int) *Tally {
	t := &Tally{demand: demand, counts: make([]int, len(demand)), since: make([]int, len(demand))}
	for _, units := range demand {
		t.size += float64(units)
	}
	return t
}

// Change alters a product's count from a position on. Positions must not go back.
func (t *Tally) Change(product, position, by int) {
	if length := float64(position - t.since[product]); length > 0 {
		fall := float64(t.demand[product])
		first := float64(t.size*float64(t.counts[product])) - float64(fall*float64(t.since[product]+1))
		last := first - float64(fall*(length-1))
		// Twelve times the sum of squares of an arithmetic progression: an integer.
		t.squares.Add(float64(3*length*(first+last)*(first+last)) + float64(fall*fall*length*(float64(length*length)-1)))
		t.peak = max(t.peak, first, -last)
	}
	t.counts[product] += by
	t.since[product] = position
}

// Close returns the variance and the greatest deviation over the whole day.
func (t *Tally) Close() (variance, peak float64) {
	for product := range t.demand {
		t.Change(product, int(t.size), 0)
	}
	return t.squares.Total() / (12 * t.size * t.size), t.peak / t.size
}
