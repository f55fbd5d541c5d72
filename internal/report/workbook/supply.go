package workbook

import (
	"slices"

	"github.com/mmsrun/mmsrun/framework/supply"
	"github.com/mmsrun/mmsrun/internal/base/words"
	"github.com/mmsrun/mmsrun/internal/report"
	"github.com/mmsrun/mmsrun/internal/report/workbook/sheets"
)

func callOffSheet(document *report.Document) sheets.Sheet {
	columns := slices.Concat(
		columnsOf(nameWidth, "part", "station"), columnsOf(numberWidth, "container", "pieces", "for position"),
		columnsOf(timeWidth, "due", "order by"))
	return sheetByPlan(document, "Call-offs", columns, (*report.Demand).Deliveries, func(d *report.Demand, c report.Delivery) []any {
		row := []any{c.Part.Name, c.Part.Station, c.Number, c.Part.Pieces(), c.Position}
		if c.Due.IsZero() && d.Line.CycleTime > 0 {
			due := float64(c.Cycles) * d.Line.CycleTime
			return append(row, sheets.Seconds(words.Rounded(due, report.TotalDigits)), sheets.Seconds(words.Rounded(due-c.Part.LeadTime, report.TotalDigits)))
		}
		return append(row, c.Due, c.OrderBy)
	})
}

func bufferSheet(document *report.Document) sheets.Sheet {
	columns := slices.Concat(
		columnsOf(nameWidth, "part", "station"),
		columnsOf(numberWidth, "quantity", "supply per position", "buffer stock", "peak stock", "container", "buffer in containers", "lead time (s)"))
	parts := func(d *report.Demand) []report.Part { return d.Analysis.Parts }
	return sheetByPlan(document, "Buffer stock", columns, parts, func(d *report.Demand, p report.Part) []any {
		packed := p.Container > 0
		return []any{
			p.Name, p.Station, p.Quantity, p.Quantity / float64(d.ToBuild()), p.Ahead, words.Rounded(p.Ahead+p.Behind, report.TotalDigits),
			cellIf(p.Container, packed), cellIf(supply.Containers(p.Ahead, 0, p.Container), packed), cellIf(p.LeadTime, p.LeadTime > 0),
		}
	})
}
