package workbook

import (
	"maps"
	"slices"
	"time"

	"github.com/mmsrun/mmsrun/internal/base/dates"
	"github.com/mmsrun/mmsrun/internal/base/lists"
	"github.com/mmsrun/mmsrun/internal/report"
	"github.com/mmsrun/mmsrun/internal/report/difference"
	"github.com/mmsrun/mmsrun/internal/report/plantable"
	"github.com/mmsrun/mmsrun/internal/report/workbook/sheets"
	"github.com/mmsrun/mmsrun/internal/table/heading"
)

// replanSheets has those that have anything in them. The next replan reads all but the first.
func replanSheets(r *report.Replan) (all []sheets.Sheet) {
	if r == nil {
		return nil
	}
	if r.Published != "" {
		all = append(all, changeSheet(r.Changes))
	}
	if len(r.History) > 0 {
		all = append(all, adherenceSheet(r.History))
	}
	if len(r.Launched) > 0 {
		all = append(all, launchedSheet(r.Launched))
	}
	if len(r.Built) > 0 {
		all = append(all, begunSheet(heading.BuiltSheet, r.Built))
	}
	if len(r.Waiting) > 0 {
		all = append(all, begunSheet(heading.WaitingSheet, r.Waiting))
	}
	return append(all, sheets.Sheet{Name: heading.BasisSheet, Columns: columnsOf(proseWidth, "checksum"), Rows: slices.Values([][]any{{r.Basis}})})
}

func changeSheet(changes []report.Change) sheets.Sheet {
	columns := slices.Concat(
		columnsOf(nameWidth, "change", "order", "product"), columnsOf(numberWidth, "frozen", "from line", "from day", "from position", "to line", "to day", "to position"),
		columnsOf(nameWidth, "rule", "part"), columnsOf(2*proseWidth, "message"))
	cells := func(p *difference.Place) []any {
		if p == nil {
			return make([]any, 3)
		}
		return []any{p.Scenario, p.Demand, p.Position}
	}
	return sheets.Sheet{Name: "Changes", Columns: columns, Rows: rowsOf(changes, func(c report.Change) []any {
		return slices.Concat([]any{c.Change, c.Order, c.Product, yesNo(c.Frozen)}, cells(c.From), cells(c.To), []any{c.Rule, c.Part, prose(c.Message)})
	})}
}

func adherenceSheet(shifts []difference.Shift) sheets.Sheet {
	columns := append(columnsOf(nameWidth, "scenario", "demand", "shift"), columnsOf(numberWidth, "planned", "launched", "in sequence", "adherence")...)
	return sheets.Sheet{Name: heading.AdherenceSheet, Columns: columns, Rows: rowsOf(shifts, func(s difference.Shift) []any {
		return []any{s.Scenario, s.Demand, s.Shift, s.Planned, s.Launched, s.InSequence, s.Adherence}
	})}
}

// launchedSheet has the columns of a plan, so that it is read back as one.
func launchedSheet(launches []report.Launch) sheets.Sheet {
	attributes := attributesOf(launches, func(launch report.Launch) map[string]string { return launch.Attributes })
	columns := slices.Concat(
		columnsOf(nameWidth, "scenario", "demand"), columnsOf(numberWidth, "position"), columnsOf(nameWidth, "product", "order"),
		columnsOf(timeWidth, "launch"), columnsOf(numberWidth, lists.Map(attributes, plantable.AttributeColumn)...))
	positions := map[[2]string]int{}
	return sheets.Sheet{Name: heading.LaunchedSheet, Columns: columns, Exact: true, Rows: rowsOf(launches, func(launch report.Launch) []any {
		at, _ := time.Parse(time.DateTime, launch.Time) // reading has checked it
		day := [2]string{launch.Scenario, dates.Text(at)}
		positions[day]++
		return append([]any{day[0], day[1], positions[day], launch.Product, launch.Order, at}, lists.Map(attributes, func(name string) any { return launch.Attributes[name] })...)
	})}
}

// begunSheet is read back as a plan too, with the shop in the place of the demand.
func begunSheet(name string, units []report.Begun) sheets.Sheet {
	attributes := attributesOf(units, func(unit report.Begun) map[string]string { return unit.Attributes })
	headers := lists.Map(attributes, func(name string) string { return heading.AttributePrefix + name })
	columns := columnsOf(nameWidth, append([]string{"scenario", "shop", "product", "order"}, headers...)...)
	return sheets.Sheet{Name: name, Columns: columns, Exact: true, Rows: rowsOf(units, func(unit report.Begun) []any {
		return append([]any{unit.Scenario, unit.Shop, unit.Product, unit.Order}, lists.Map(attributes, func(name string) any { return unit.Attributes[name] })...)
	})}
}

// attributesOf returns, sorted, the names that any of some units has.
func attributesOf[T any](units []T, of func(T) map[string]string) []string {
	named := map[string]string{}
	for _, unit := range units {
		maps.Copy(named, of(unit))
	}
	return slices.Sorted(maps.Keys(named))
}
