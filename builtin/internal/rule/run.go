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
		Help: "How many units with one value of an attribute may come in a row. With where, other units end a run and are not judged.",
		Options: []framework.Option{
			attributeOption("the attribute whose runs are judged, such as colour"),
			count("min", 0, "the shortest run; the day's last may be shorter"),
			count("max", 1, "the longest run"),
			count("multiple_of", 1, "the size of a pack, of which every run holds a whole number"),
			{Name: "carry_over", Kind: framework.KindBool, Default: false, Help: "let the last run of the previous units go on"},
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
