package rule

import (
	"fmt"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/framework/shape"
)

// Ratio limits the selected units in every window of some positions.
func Ratio() framework.Rule {
	return framework.Rule{
		Name: "ratio",
		Help: `Limits the selected units in every window of positions in a row, as in "at most 2 of any 5".`,
		Options: []framework.Option{
			count("at_most", 0, "the most selected units in a window"),
			count("at_least", 0, "the fewest selected units in a window"),
			required(count("of", 1, "the number of positions in a window")),
			{Name: "count", Kind: framework.KindString, Default: "excess", Choices: []string{"excess", "windows"}, Help: "whether a broken window scores its units beyond the limit, or just 1"},
			{Name: "open_end", Kind: framework.KindBool, Default: false, Help: "also judge the windows that the end of the day cuts short"},
		},
		Shape: ratioShape,
	}
}

func ratioShape(c framework.Criterion) (framework.Shape, error) {
	o := c.Options
	w := shape.Window{Of: c.Where.Matches, Limit: o.Int("at_most"), Length: o.Int("of"), AtLeast: o.Has("at_least"), OpenEnd: o.Bool("open_end")}
	if o.String("count") == "windows" {
		w.Count = shape.Windows
	}
	switch {
	case !w.AtLeast:
		return w, needEither(o, "at_most", "at_least")
	case o.Has("at_most"):
		return nil, &framework.OptionError{Option: "at_least", Message: "it cannot be combined with at_most: write two rules"}
	case w.OpenEnd:
		return nil, &framework.OptionError{Option: "open_end", Message: "it cannot be combined with at_least, which ignores shortened windows"}
	case o.Int("at_least") > w.Length:
		return nil, &framework.OptionError{Option: "at_least", Message: fmt.Sprintf("a window of %d cannot hold %d units", w.Length, o.Int("at_least"))}
	}
	w.Limit = o.Int("at_least")
	return w, nil
}
