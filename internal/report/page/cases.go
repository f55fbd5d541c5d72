package page

import (
	"fmt"
	"io"
	"slices"

	"github.com/mmsrun/mmsrun/internal/base/lists"
	"github.com/mmsrun/mmsrun/internal/base/words"
	"github.com/mmsrun/mmsrun/internal/report"
)

// casesView is the view of a comparison.
type casesView struct{ *report.Comparison }

// seedDot is one seed's value, placed along its row's scale, in percent.
type seedDot struct{ At, Value string }

// WriteComparison writes a page that loads nothing from outside.
func WriteComparison(w io.Writer, c *report.Comparison) error {
	return draw(w, "cases.html", casesView{c})
}

// Dots has none for a total that never varies.
func (v casesView) Dots(total string, of report.Case) []seedDot {
	all := slices.Concat(lists.Map(v.Cases, func(c report.Case) []float64 { return c.Values[total] })...)
	if len(all) == 0 || slices.Min(all) == slices.Max(all) {
		return nil
	}
	least, span := slices.Min(all), slices.Max(all)-slices.Min(all)
	return lists.Map(of.Values[total], func(value float64) seedDot {
		return seedDot{fmt.Sprintf("%.1f%%", 100*(value-least)/span), words.Number(value)}
	})
}
