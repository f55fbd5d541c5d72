package rule

import (
	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/framework/shape"
)

// Spacing keeps selected units apart.
func Spacing() framework.Rule {
	return framework.Rule{
		Name:    "spacing",
		Help:    "Keeps the selected units apart, with some other units between any two of them.",
		Options: []framework.Option{required(count("min_gap", 0, "the fewest other units between two selected ones"))},
		Shape: func(c framework.Criterion) (framework.Shape, error) {
			return shape.Window{Of: c.Where.Matches, Limit: 1, Length: c.Options.Int("min_gap") + 1, Count: shape.Gaps}, nil
		},
	}
}
