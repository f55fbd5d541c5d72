package page

import (
	"github.com/mmsrun/mmsrun/internal/base/lists"
	"github.com/mmsrun/mmsrun/internal/report"
)

// maxHelps is the most calls for a helper that a page lists for one demand.
const maxHelps = 40

// helpRow is a call for a helper in words.
type helpRow struct {
	report.Help
	Clock, Unit string
}

// HelpRows lists the first calls for a helper.
func (v *demandView) HelpRows() []helpRow {
	helps := v.Helps()
	return lists.Map(helps[:min(maxHelps, len(helps))], func(h report.Help) helpRow {
		row := helpRow{Help: h, Unit: v.Plan.Sequence[h.Position-1]}
		if v.Plan.Orders != nil && v.Plan.Orders[h.Position-1] != row.Unit {
			row.Unit = v.Plan.Orders[h.Position-1] + " (" + row.Unit + ")"
		}
		if !h.At.IsZero() {
			row.Clock = v.brief(h.At)
		}
		return row
	})
}
