package workbook

import (
	"cmp"
	"slices"

	"github.com/mmsrun/mmsrun/internal/base/words"
	"github.com/mmsrun/mmsrun/internal/report"
	"github.com/mmsrun/mmsrun/internal/report/workbook/sheets"
)

func stationSheet(document *report.Document) sheets.Sheet {
	columns := slices.Concat(columnsOf(nameWidth, "station"), columnsOf(numberWidth, "crew", "policy", "work (s)", "setup (s)",
		"efficiency (%)", "window (s)", "least window (s)", "overload (s)", "helper calls", "idle (s)"))
	stations := func(d *report.Demand) []report.Station { return d.Analysis.Stations }
	return sheetByPlan(document, "Stations", columns, stations, func(d *report.Demand, s report.Station) []any {
		paced, sized := d.Line.CycleTime > 0, s.LeastWindow > 0
		return []any{
			s.Name, s.Workers(), cmp.Or(s.Policy, "alongside"), s.Work, s.Setup, cellIf(words.Rounded(100*s.Efficiency, 4), sized),
			cellIf(s.Window, paced), cellIf(s.LeastWindow, sized), cellIf(s.Overload, paced), cellIf(s.HelperCalls, sized), cellIf(s.Idle, paced),
		}
	})
}

func helperSheet(document *report.Document) sheets.Sheet {
	columns := slices.Concat(columnsOf(timeWidth, "unit arrives"), columnsOf(nameWidth, "station"), columnsOf(numberWidth, "position"),
		columnsOf(nameWidth, "product", "order"), columnsOf(numberWidth, "help (s)"))
	return sheetByPlan(document, "Helpers", columns, (*report.Demand).Helps, func(d *report.Demand, h report.Help) []any {
		plan := d.Recommended()
		row := []any{h.At, h.Station.Name, h.Position, plan.Sequence[h.Position-1], nil, h.Seconds}
		if h.At.IsZero() {
			row[0] = sheets.Seconds(words.Rounded(float64(h.Cycles)*d.Line.CycleTime, report.TotalDigits))
		}
		if plan.Orders != nil {
			row[4] = plan.Orders[h.Position-1]
		}
		return row
	})
}
