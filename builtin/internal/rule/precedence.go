package rule

import (
	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/framework/shape"
)

// Precedence has some units built before others.
func Precedence() framework.Rule {
	return framework.Rule{
		Name:    "precedence",
		Help:    "Makes some other units wait until all the selected units have been launched.",
		Options: []framework.Option{{Name: "before", Kind: framework.KindSelector, Required: true, Help: "the units that have to wait"}},
		Shape: func(c framework.Criterion) (framework.Shape, error) {
			return shape.Precedence{First: c.Where.Matches, Second: c.Options.Selector("before").Matches}, nil
		},
	}
}
