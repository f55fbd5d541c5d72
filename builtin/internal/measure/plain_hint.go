package measure

import (
	"math"
	"slices"

	"github.com/mmsrun/mmsrun/builtin/internal/vector"
)

const (
	// mostChoices is how many waiting units the hint chooses among. More gain little, and a long day
	// gets fewer, so that it takes no more than hintWork steps of one station: about a second.
	mostChoices, hintWork = 256, 700_000_000
	// caution is for how many units a worker's lag is expected to last.
	caution = 4
	// impatience is what a unit gains, in cycles, for each position that it has waited. Without it the awkward ones fill the pool.
	impatience = 1.0 / 600
)

// hint reorders evenly spread units. Each position takes the waiting unit that fits there best,
// compared with how it usually does, by its overload and the risk that it leaves.
func (w *workers) hint(units []int) []int {
	type waiting struct{ unit, since int }
	var pool []waiting
	choices := max(1, min(mostChoices, hintWork/len(w.first)/len(units)))
	risks, start, next := w.risks(units), slices.Clone(w.first), vector.Make(len(w.first))
	usual, tries := make([]float64, len(w.times)), make([]float64, len(w.times))
	for k := range units {
		for len(pool) < choices && k+len(pool) < len(units) {
			pool = append(pool, waiting{units[k+len(pool)], k})
		}
		best, least := 0, math.Inf(1)
		for i, candidate := range pool {
			product := w.units[candidate.unit].Product
			cost := w.work(next, start, product)
			unusual := cost + vector.Deviation(vector.SumOfSquares, risks, next, next, 1, 0) - usual[product]
			tries[product]++
			usual[product] += unusual / tries[product]
			if rank := unusual - float64(impatience*w.cycle*float64(k-candidate.since)); rank < least {
				best, least = i, rank
			}
		}
		units[k] = pool[best].unit
		w.work(start, start, w.units[units[k]].Product)
		pool = slices.Delete(pool, best, best+1)
	}
	return units
}

// risks weighs the square of each worker's lag, so that the greatest lag costs what the units would then overload on average.
func (w *workers) risks(units []int) []float64 {
	risks := vector.Make(len(w.first))
	for _, unit := range units {
		for l, seconds := range w.times[w.units[unit].Product] {
			if room := w.windows[l] - w.cycle; room > 0 {
				risks[l] += caution * max(0, min(seconds, w.windows[l])-w.cycle) / (room * room * float64(len(units)))
			}
		}
	}
	return risks
}
