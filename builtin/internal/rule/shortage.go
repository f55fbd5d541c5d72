package rule

import (
	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/framework/shape"
)

// Shortage holds units back until their parts have come.
func Shortage() framework.Rule {
	return framework.Rule{
		Name:  "shortage",
		Help:  "Counts the pieces that are missing when a unit needs them, by the stock and the deliveries in the supply table.",
		Needs: framework.Needs{Parts: true},
		Shape: func(c framework.Criterion) (framework.Shape, error) {
			return shape.Cumulative{Of: c.Where.Matches}, nil
		},
	}
}
