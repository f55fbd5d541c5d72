package rule

import (
	"fmt"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/framework/shape"
)

// Run limits how many units of one value come in a row.
func Run() framework.Rule {
	return framework.Rule{
		Name: "run",
		Help: "Limits the size of a batch: how many units in a row have the same value of an attribute.",
		Options: []framework.Option{
			attributeOption("the attribute whose runs are judged, such as colour"),
			count("min", 0, "the fewest units in a run; the day's last run may have fewer"),
			count("max", 1, "the most units in a run"),
			count("multiple_of", 1, "the size of a pack or a rack; every run must fill whole ones"),
			{Name: "carry_over", Kind: framework.KindBool, Default: false, Help: "count the last run of the previous units as the start of the day's first"},
		},
		Shape: runShape,
	}
}

func runShape(c framework.Criterion) (framework.Shape, error) {
	o := c.Options
	shortest, longest, err := limits(o)
	pack := max(1, o.Int("multiple_of"))
	switch {
	case err != nil:
		return nil, err
	case !o.Has("max") && !o.Has("min") && !o.Has("multiple_of"):
		return nil, &framework.OptionError{Option: "max", Message: `set "max", "min" or "multiple_of"`}
	case o.Has("max") && longest/pack*pack < max(1, shortest):
		return nil, &framework.OptionError{Option: "multiple_of", Message: fmt.Sprintf("no run from %d to %d is a multiple of %d", max(1, shortest), longest, pack)}
	}
	return shape.Run{Of: c.Where.Matches, Attribute: o.String("attribute"), Shortest: shortest, Longest: o.Int("max"), Pack: pack, CarryOver: o.Bool("carry_over")}, nil
}
