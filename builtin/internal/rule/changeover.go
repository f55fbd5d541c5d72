package rule

import (
	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/framework/shape"
)

// Changeover prices the changes of an attribute's value.
func Changeover() framework.Rule {
	return framework.Rule{
		Name: "changeover",
		Help: "The cost of changing an attribute's value from one unit to the next. With where, only changes to a selected unit count.",
		Options: []framework.Option{
			attributeOption("the attribute whose changes cost, such as colour"),
			{Name: "costs", Kind: framework.KindCosts, Help: "costs by old value, then new value; any other change costs 1"},
		},
		Shape: func(c framework.Criterion) (framework.Shape, error) {
			return shape.Pair{Second: c.Where.Matches, Attribute: c.Options.String("attribute"), Costs: c.Options.Costs("costs")}, nil
		},
	}
}
