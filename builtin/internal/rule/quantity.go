package rule

import (
	"cmp"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/framework/quota"
	"github.com/mmsrun/mmsrun/framework/shape"
)

// Quantity limits the selected units in each period of the day.
func Quantity() framework.Rule {
	return framework.Rule{
		Name: "quantity",
		Help: "Sets a quota: the fewest or the most selected units in the day, in a part of it, or in each shift or other period.",
		Options: []framework.Option{
			{
				Name: "every", Kind: framework.KindInt, Min: new(1.0), OrTime: true,
				Help: `the period: a number of positions, "shift", "day" or a duration such as "2h"; without it there is one period`,
			},
			count("min", 0, "the fewest selected units in a full period"),
			count("max", 0, "the most selected units in a period"),
			{Name: "from", Kind: framework.KindInt, OrTime: true, Help: "the first position or time that the rule covers; -1 is the day's last position"},
			{Name: "to", Kind: framework.KindInt, OrTime: true, Help: "the last position or time that the rule covers"},
		},
		Shape: func(c framework.Criterion) (framework.Shape, error) {
			o := c.Options
			least, most, err := limits(o)
			return shape.Period{Of: c.Where.Matches, Least: least, Most: most, Every: o["every"], From: o["from"], To: o["to"], Strict: true},
				cmp.Or(err, needEither(o, "max", "min"))
		},
		Fit: func(day *framework.Problem, options framework.Options) framework.Options {
			if fitted, applies := quota.Fit(day.WholeDay(), options); applies {
				return fitted
			}
			return framework.Options{"max": day.Size() + len(day.Launched())}
		},
	}
}
