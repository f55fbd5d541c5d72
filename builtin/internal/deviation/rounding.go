package deviation

import (
	"math"
	"slices"

	"github.com/mmsrun/mmsrun/builtin/internal/vector"
)

// newNoise goes by the totals. A deviation is the small difference of two sums of their
// size, so its error is a share of them, however small the deviation is.
func (g *gauge) newNoise() float64 {
	const lastBit = 0x1p-53
	factor := max(g.Pace.Of, float64(g.Size)*g.Pace.Step)
	if g.Noise == 0 && factor*slices.Max(g.Totals) < 1/lastBit {
		return 0
	}
	roundings := 4.0
	if !g.Whole || slices.Max(g.Totals) >= 1/lastBit {
		roundings += float64(g.Size + len(g.Rows))
	}
	share := 2*g.Noise + float64(roundings*lastBit)
	return g.unscale(vector.Deviation(g.shape.norm(), g.Weights, g.Totals, g.Totals, share*factor, 0))
}

// rounding follows from the triangle inequality.
func (g *gauge) rounding(score float64) float64 {
	all := float64(float64(g.Size) * g.noise)
	switch g.shape {
	case Peak:
		return g.noise
	case Squares:
		return float64(2*math.Sqrt(score*all)) + all
	}
	return all
}
