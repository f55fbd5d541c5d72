package report

import (
	"iter"
	"slices"

	"github.com/mmsrun/mmsrun/internal/report/workbook"
)

func callOffSheet(document *Document) workbook.Sheet {
	columns := slices.Concat(
		columnsOf(nameWidth, "part", "station"), columnsOf(numberWidth, "container", "pieces", "for position"),
		columnsOf(timeWidth, "due", "order by"))
	return sheetByDemand(document, "Call-offs", columns, func(d *Demand) iter.Seq[[]any] {
		var deliveries []delivery
		if d.Recommended() != nil {
			deliveries = d.deliveries()
		}
		return rowsOf(deliveries, func(c delivery) []any {
			row := []any{c.part.Name, c.part.Station, c.number, c.part.pieces(), c.position}
			if c.due.IsZero() && d.Line.CycleTime > 0 {
				due := float64(c.cycles) * d.Line.CycleTime
				return append(row, workbook.Seconds(rounded(due, totalDigits)), workbook.Seconds(rounded(due-c.part.LeadTime, totalDigits)))
			}
			return append(row, c.due, c.orderBy)
		})
	})
}

func bufferSheet(document *Document) workbook.Sheet {
	columns := slices.Concat(
		columnsOf(nameWidth, "part", "station"),
		columnsOf(numberWidth, "quantity", "supply per position", "buffer stock", "peak stock", "container", "buffer in containers", "lead time (s)"))
	return sheetByDemand(document, "Buffer stock", columns, func(d *Demand) iter.Seq[[]any] {
		var parts []Part
		if d.Recommended() != nil {
			parts = d.Analysis.Parts
		}
		return rowsOf(parts, func(p Part) []any {
			packed := p.Container > 0
			return []any{
				p.Name, p.Station, p.Quantity, p.Quantity / float64(d.Units), p.Ahead, rounded(p.Ahead+p.Behind, totalDigits),
				cellIf(p.Container, packed), cellIf(p.containers(p.Ahead), packed), cellIf(p.LeadTime, p.LeadTime > 0),
			}
		})
	})
}
