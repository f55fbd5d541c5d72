package deviation

import (
	"math"

	"github.com/mmsrun/mmsrun/builtin/internal/vector"
	"github.com/mmsrun/mmsrun/framework"
)

// gramPrefix prices a unit in constant time, whatever the number of dimensions.
type gramPrefix struct {
	*gauge
	// square is the deviation's squared length, and dots its inner product with each item.
	square float64
	dots   []float64
}

func (p *gramPrefix) Costs(units []int, costs []float64) {
	diagonal := p.diagonal()
	for i, unit := range units {
		item := p.itemOf[unit]
		costs[i] = p.fromSquare(p.square + 2*p.dots[item] + diagonal[item])
	}
}

func (p *gramPrefix) Extend(unit int, spare framework.Prefix) framework.Prefix {
	next, ok := spare.(*gramPrefix)
	if !ok {
		next = &gramPrefix{gauge: p.gauge, dots: vector.Make(len(p.dots))}
	}
	item := p.itemOf[unit]
	next.square = p.square + 2*p.dots[item] + p.diagonal()[item]
	vector.AddScaled(next.dots, p.dots, p.gram().Row(item), 1)
	return next
}

// fromSquare is a position's cost, given a squared length that rounding may have taken below 0.
func (g *gauge) fromSquare(square float64) float64 {
	switch {
	case square <= 0:
		return 0
	case g.shape == Distance:
		return math.Sqrt(square)
	}
	return square
}

// sumPrefix serves the shapes that inner products cannot.
type sumPrefix struct {
	*gauge
	sum   []float64
	units int
}

func (p *sumPrefix) Costs(units []int, costs []float64) {
	trial := vector.Make(len(p.sum))
	copy(trial, p.sum)
	for i, unit := range units {
		p.Add(trial, p.itemOf[unit], 1)
		costs[i] = p.cost(trial, p.units+1)
		for _, entry := range p.Rows[p.itemOf[unit]] {
			trial[entry.Index] = p.sum[entry.Index]
		}
	}
}

func (p *sumPrefix) Extend(unit int, spare framework.Prefix) framework.Prefix {
	next, ok := spare.(*sumPrefix)
	if !ok {
		next = &sumPrefix{gauge: p.gauge, sum: vector.Make(len(p.sum))}
	}
	copy(next.sum, p.sum)
	p.Add(next.sum, p.itemOf[unit], 1)
	next.units = p.units + 1
	return next
}
