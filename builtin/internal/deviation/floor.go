package deviation

import (
	"cmp"
	"slices"

	"github.com/mmsrun/mmsrun/builtin/internal/level"
	"github.com/mmsrun/mmsrun/builtin/internal/vector"
	"github.com/mmsrun/mmsrun/internal/base/decimal"
)

// floorWork is the most positions times dimensions that a bound may cost: some tenths of a second.
const floorWork = 50_000_000

// stageFloors returns what each position costs at least, taken on its own.
func (g *gauge) stageFloors() []float64 {
	floors := make([]float64, g.Size)
	switch {
	case g.Size*len(g.Columns) > floorWork:
	case g.Counts:
		g.nearestPoints(floors)
	default:
		scratch := make([]float64, g.Size)
		for dimension := range g.Columns {
			g.addNearestAmounts(floors, scratch, dimension)
		}
		for k, raw := range floors {
			floors[k] = g.unscale(raw)
		}
	}
	return floors
}

// nearestPoints uses Miltenburg's points, which are the nearest in every norm.
func (g *gauge) nearestPoints(floors []float64) {
	points, sum := level.NewPoints(g.Demand), vector.Make(len(g.Columns))
	for k := range floors {
		points.Step()
		for _, item := range points.Rises {
			g.Add(sum, item, 1)
		}
		for _, item := range points.Drops {
			g.Add(sum, item, -1)
		}
		floors[k] = g.cost(sum, k+1)
	}
}

// addNearestAmounts looks at one dimension alone. What k units use of it lies between
// the k least and the k greatest amounts, and in a whole space it is an integer.
func (g *gauge) addNearestAmounts(floors, amounts []float64, dimension int) {
	rising := slices.SortedFunc(slices.Values(g.Columns[dimension]), func(a, b level.Entry) int { return cmp.Compare(a.Amount, b.Amount) })
	clear(amounts)
	filled := g.Size
	for _, entry := range slices.Backward(rising) {
		for range g.Demand[entry.Index] {
			filled--
			amounts[filled] = entry.Amount
		}
	}
	of, weight, pace := g.Pace.Of, g.Weights[dimension], g.Pace.Step*g.Totals[dimension]
	// remainder is what is due, modulo of. It stays 0 unless that is exact.
	var remainder, stride, modulus int64
	if g.Whole && max(of, pace*float64(g.Size)) < 1<<53 {
		stride, modulus = int64(pace)%int64(of), int64(of)
	}
	least, greatest := 0.0, 0.0
	for k := range floors {
		least, greatest = least+amounts[k], greatest+amounts[g.Size-1-k]
		if remainder += stride; remainder >= modulus {
			remainder -= modulus
		}
		due, gap := float64(float64(k+1)*pace), float64(min(remainder, modulus-remainder))
		if low, high := float64(of*least), float64(of*greatest); due < low {
			gap = low - due
		} else if due > high {
			gap = due - high
		}
		switch g.shape {
		case Peak:
			floors[k] = max(floors[k], weight*gap)
		case Sizes:
			floors[k] += float64(weight * gap)
		default:
			floors[k] += float64(weight * gap * gap)
		}
	}
}

// floor is the better of two bounds: the stages' floors, and the units' own sizes.
func (g *gauge) floor(stageFloors []float64) float64 {
	var stages decimal.Sum
	peak := 0.0
	for _, floor := range stageFloors {
		stages.Add(floor)
		peak = max(peak, floor)
	}
	if g.shape == Peak {
		return max(peak, g.stepFloor())
	}
	return max(stages.Total(), g.stepFloor())
}

// stepFloor rests on the triangle inequality: the deviations before and after a
// unit differ by that unit's own, so on average they are half as long at least.
// Each position is counted by the two units beside it.
func (g *gauge) stepFloor() float64 {
	if len(g.Rows)*len(g.Columns) > floorWork {
		return 0
	}
	one, total, peak := vector.Make(len(g.Columns)), 0.0, 0.0
	for item, units := range g.Demand {
		if units > 0 {
			clear(one)
			g.Add(one, item, 1)
			own := g.cost(one, 1)
			total, peak = total+float64(float64(units)*own), max(peak, own)
		}
	}
	switch g.shape {
	case Peak:
		return peak / 2
	case Squares:
		return total / 4
	default:
		return total / 2
	}
}
