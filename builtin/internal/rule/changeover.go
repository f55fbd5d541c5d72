package rule

import (
	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/framework/shape"
)

// Changeover prices the changes of an attribute's value.
func Changeover() framework.Rule {
	return framework.Rule{
		Name: "changeover",
		Help: "Counts or prices the changes of an attribute, such as colour, from one unit to the next.",
		Options: []framework.Option{
			attributeOption("the attribute whose changes count, such as colour"),
			{Name: "costs", Kind: framework.KindCosts, Help: "the cost of a change, by old value and then new value; any other change costs 1"},
		},
		Shape: func(c framework.Criterion) (framework.Shape, error) {
			return shape.Pair{Second: c.Where.Matches, Attribute: c.Options.String("attribute"), Costs: c.Options.Costs("costs")}, nil
		},
	}
}
