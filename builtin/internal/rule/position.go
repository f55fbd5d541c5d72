package rule

import (
	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/framework/shape"
)

// Position holds selected units between two positions.
func Position() framework.Rule {
	return framework.Rule{
		Name: "position",
		Help: "Keeps each selected unit between an earliest and a latest position or time, such as its release and its due time.",
		Options: []framework.Option{
			{
				Name: "earliest", Kind: framework.KindPosition, Min: new(1.0), OrTime: true,
				Help: "the first position or time allowed, or the attribute that holds it",
			},
			{
				Name: "latest", Kind: framework.KindPosition, Min: new(1.0), OrTime: true,
				Help: "the last position or time allowed, or the attribute that holds it",
			},
			{
				Name: "lead_time", Kind: framework.KindNumber, Min: new(0.0), OrTime: true,
				Help: "the working time from a unit's launch to the time that latest gives",
			},
			{
				Name: "date_order", Kind: framework.KindString, Choices: []string{"dmy", "mdy"},
				Help: "whether an attribute such as 03/04/2026 has the day or the month first; by default, as its table says",
			},
		},
		Shape: func(c framework.Criterion) (framework.Shape, error) {
			o := c.Options
			return shape.Slot{Of: c.Where.Matches, Earliest: o["earliest"], Latest: o["latest"], LeadTime: o["lead_time"], DateOrder: o.String("date_order")},
				needEither(o, "latest", "earliest")
		},
	}
}
