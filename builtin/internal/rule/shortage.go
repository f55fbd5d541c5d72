package rule

import (
	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/framework/shape"
)

// Shortage holds units back until their parts have come.
func Shortage() framework.Rule {
	return framework.Rule{
		Name:  "shortage",
		Help:  "The pieces that have not arrived when their unit reaches the part's station. With where, other units take pieces but are not judged.",
		Needs: framework.Needs{Parts: true},
		Shape: func(c framework.Criterion) (framework.Shape, error) {
			return shape.Cumulative{Of: c.Where.Matches}, nil
		},
	}
}
