package belief

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"

	"github.com/mmsrun/mmsrun/builtin/internal/goal"
)

// tariff weighs a chain's marks so that its paths have as many of each as there are units. The claims
// alone would get there, but under a rule that is nearly full they would take hundreds of sweeps.
type tariff struct {
	// tolls is by mark: the logarithm of its weight, beyond its share of the units.
	units, tolls []float64
	// spread is the covariance of the paths' counts, which is also how their means follow the tolls.
	spread mat.EigenSym
}

// newTariff sets the tolls by Newton's method, for the chain on its own. With dozens of marks that takes
// a second, so it gives up when the budget ends.
func newTariff(p paths, from, to int, units, tolls []float64, budget goal.Budget, random *rand.Rand) tariff {
	t := tariff{units: units, tolls: tolls}
	weights, means := make([]float64, p.marks), make([]float64, p.marks)
	counts := mat.NewDense(drawnPaths+drawnForMark*p.marks, p.marks, nil)
	for range mostFits {
		for mark, toll := range tolls {
			weights[mark] = units[mark] * math.Exp(toll)
		}
		normalise(weights, faint)
		for k := to - 1; k >= from; k-- {
			p.cross(k, weights, false)
		}
		counts.Zero()
		clear(means)
		drawn, _ := counts.Dims()
		for i := range drawn {
			if budget.Left() == 0 {
				return t
			}
			p.draw(from, to, weights, counts.RawRowView(i), random)
			floats.AddScaled(means, 1/float64(drawn), counts.RawRowView(i))
		}
		var covariance mat.SymDense
		stat.CovarianceMatrix(&covariance, counts, nil)
		if t.spread.Factorize(&covariance, true); t.adjust(means, fitting()) < closeFit {
			break
		}
	}
	return t
}

// adjust moves the tolls by a share of what would close the gap to some counts. It returns the longest step.
func (t *tariff) adjust(counts []float64, p pace) (longest float64) {
	axes, gaps := t.spread.RawQ(), floats.SubTo(make([]float64, len(counts)), t.units, counts)
	for i, variance := range t.spread.RawValues() {
		axis := mat.Col(nil, i, axes)
		step := max(-p.longest, min(p.longest, p.share*floats.Dot(axis, gaps)/(variance+p.slack)))
		floats.AddScaled(t.tolls, step, axis)
		longest = max(longest, math.Abs(step))
	}
	for mark, toll := range t.tolls {
		t.tolls[mark] = max(-highestToll, min(highestToll, toll))
	}
	return longest
}

// draw counts the marks of a random path, given the weights that the paths ahead were weighed with.
func (p *paths) draw(from, to int, weights, counts []float64, random *rand.Rand) {
	state := uint16(floats.MaxIdx(p.row(p.ahead, from)))
	for k := from; k < to; k++ {
		steps, ahead := p.steps[p.first+k], p.row(p.ahead, k+1)
		i, _ := slices.BinarySearchFunc(steps, state, func(s step, from uint16) int { return cmp.Compare(s.from, from) })
		chosen, total := steps[min(i, len(steps)-1)], 0.0
		for ; i < len(steps) && steps[i].from == state; i++ {
			weight := weights[steps[i].mark] * ahead[steps[i].to]
			if total += weight; random.Float64()*total < weight {
				chosen = steps[i]
			}
		}
		counts[chosen.mark]++
		state = chosen.to
	}
}
