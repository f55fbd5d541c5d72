package rule

import (
	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/framework/shape"
)

// Follow says what may come straight after a selected unit.
func Follow() framework.Rule {
	return framework.Rule{
		Name: "follow",
		Help: "Says what must, or must not, come straight after a selected unit.",
		Options: []framework.Option{
			{Name: "must", Kind: framework.KindSelector, Help: "the next unit must be one of these"},
			{Name: "must_not", Kind: framework.KindSelector, Help: "the next unit must not be one of these"},
		},
		Shape: func(c framework.Criterion) (framework.Shape, error) {
			o := c.Options
			banned := func(p *framework.Problem, unit framework.Unit) bool {
				return !o.Selector("must").Matches(p, unit) || o.Has("must_not") && o.Selector("must_not").Matches(p, unit)
			}
			return shape.Pair{First: c.Where.Matches, Second: banned}, needEither(o, "must", "must_not")
		},
	}
}
