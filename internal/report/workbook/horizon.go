package workbook

import (
	"slices"

	"github.com/mmsrun/mmsrun/internal/base/lists"
	"github.com/mmsrun/mmsrun/internal/report"
	"github.com/mmsrun/mmsrun/internal/report/workbook/sheets"
)

// horizonSheets has, for plain demands, only the units that are held back.
func horizonSheets(d *report.Document) []sheets.Sheet {
	if d.Horizon == nil && len(d.Backlog) > 0 {
		return []sheets.Sheet{delaySheet("Backlog", d.Backlog, true)}
	}
	if d.Horizon == nil {
		return nil
	}
	all := []sheets.Sheet{delaySheet("Backlog", d.Backlog, false), delaySheet("Late", d.Horizon.Late, true), daySheet(d.Horizon)}
	if d.Horizon.Totals != nil {
		all = append(all, totalSheet(d))
	}
	return append(all, replanSheets(d.Horizon.Replan)...)
}

func totalSheet(d *report.Document) sheets.Sheet {
	cell := func(value *float64) any {
		if value == nil {
			return nil
		}
		return *value
	}
	columns := slices.Concat(columnsOf(2*nameWidth, "in all"), columnsOf(nameWidth, "plan", "list as it stood"))
	return sheets.Sheet{Name: "Totals", Columns: columns, Rows: rowsOf(d.TotalRows(), func(r report.TotalRow) []any {
		return []any{prose(r.Name), cell(r.Plan), cell(r.AsListed)}
	})}
}

func delaySheet(name string, delays []report.Delay, built bool) sheets.Sheet {
	columns := slices.Concat(
		columnsOf(nameWidth, "order", "product"), columnsOf(numberWidth, "units"), columnsOf(nameWidth, "release", "due"),
		columnsOf(numberWidth, "days late", "reason"), columnsOf(nameWidth, "rule", "part"), columnsOf(2*proseWidth, "message"))
	if built {
		columns = append(columnsOf(nameWidth, "scenario", "demand"), columns...)
	}
	return sheets.Sheet{Name: name, Columns: columns, Rows: rowsOf(report.Lots(delays), func(lot report.Lot) []any {
		row := []any{lot.Order, lot.Product, lot.Units, lot.Release, lot.Due, lot.DaysLate, lot.Reason, lot.Rule, lot.Part, prose(lot.Message)}
		if built {
			return append([]any{lot.Scenario, lot.Demand}, row...)
		}
		return row
	})}
}

// daySheet has a row for each day, with two columns for each limit.
func daySheet(h *report.Horizon) sheets.Sheet {
	var limits []string
	for _, day := range h.Days {
		limits = lists.AppendNew(limits, lists.Map(day.Loads, report.Load.Name)...)
	}
	const mostLimits = 1000
	limits = limits[:min(len(limits), mostLimits)]
	columns := slices.Concat(columnsOf(nameWidth, "scenario", "demand"), columnsOf(numberWidth, "slots", "units", "empty slots", "late units", "frozen"))
	for _, name := range limits {
		columns = append(columns, columnsOf(numberWidth, name, name+" limit")...)
	}
	return sheets.Sheet{Name: "Days", Columns: columns, Rows: rowsOf(h.Days, func(day report.Day) []any {
		loads := make([]any, 2*len(limits))
		for _, load := range day.Loads {
			if i := slices.Index(limits, load.Name()); i >= 0 {
				if loads[2*i], loads[2*i+1] = load.Load, load.Min; load.Max != nil {
					loads[2*i+1] = *load.Max
				}
			}
		}
		return append([]any{day.Scenario, day.Demand, day.Slots, day.Orders, day.EmptySlots, cellIf(float64(day.LateOrders), !h.NoDueTimes), yesNo(day.Frozen)}, loads...)
	})}
}
