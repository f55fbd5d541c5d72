package workbook

import (
	"fmt"
	"iter"
	"slices"
	"strconv"

	"github.com/mmsrun/mmsrun/internal/base/words"
	"github.com/mmsrun/mmsrun/internal/report"
	"github.com/mmsrun/mmsrun/internal/report/workbook/sheets"
)

func summarySheet(document *report.Document) sheets.Sheet {
	columns := slices.Concat(columnsOf(2*nameWidth, "item"), columnsOf(proseWidth, "value"))
	sheet := sheetByDemand(document, "Summary", columns, func(d *report.Demand) iter.Seq[[]any] {
		var rows [][]any
		add := func(item string, value any) { rows = append(rows, []any{item, value}) }
		recommended := d.Recommended()
		if recommended == nil {
			add("warning", sheets.Warning("No sequencer found a sequence: see the sheet Comparison."))
		} else if recommended.Fallback {
			add("warning", sheets.Warning(prose(d.Warning())))
		}
		add("units", strconv.Itoa(d.Units))
		for _, shop := range d.Shops {
			add(prose("shop "+shop.Name), shop.String())
		}
		add("objective: minimise", prose(d.ObjectiveText()))
		if recommended != nil {
			add("sequence from", d.Label(recommended))
			if gained := d.Gained(); gained != "" {
				add("gain", prose(gained))
			}
			for i, priority := range d.Standings() {
				add(fmt.Sprintf("priority %d", i+1), priority.String())
			}
		}
		for _, check := range d.Checks {
			add(checkRow(check))
		}
		for _, conflict := range d.Conflicts {
			add("impossible", sheets.Warning(prose(conflict.String())))
		}
		for _, note := range slices.Concat(d.Notes, omissions(d)) {
			add("note", prose(note))
		}
		return slices.Values(rows)
	})
	ofDemands := sheet.Rows
	sheet.Rows = func(yield func([]any) bool) {
		for _, row := range wholeRows(document) {
			if !yield(row) {
				return
			}
		}
		ofDemands(yield)
	}
	return sheet
}

// wholeRows has what the summary says of no one demand.
func wholeRows(document *report.Document) (rows [][]any) {
	for _, table := range document.LeftOut {
		rows = append(rows, []any{table.Scenario, nil, "left out", prose(table.String())})
	}
	if h := document.Horizon; h != nil {
		for _, fault := range h.Faults {
			rows = append(rows, []any{h.Scenario, nil, "not allowed", sheets.Warning(prose(fault))})
		}
		if unlike := h.Unlike(); unlike != "" {
			rows = append(rows, []any{h.Scenario, nil, "note on the sheet Totals", prose(unlike)})
		}
		for _, check := range h.Checks {
			item, value := checkRow(check)
			rows = append(rows, []any{h.Scenario, nil, item, value})
		}
	}
	return rows
}

func checkRow(check report.Check) (item string, value any) {
	if check.Holds {
		return "check " + check.Name, "holds"
	}
	return "check " + check.Name, sheets.Warning(prose("FAILS: " + check.Message))
}

// omissions says what the other sheets leave out.
func omissions(d *report.Demand) []string {
	recommended := d.Recommended()
	if recommended == nil {
		return nil
	}
	var notes, unlisted []string
	for _, rule := range d.Rules {
		if count := recommended.ViolationsOmitted[rule.Name]; count > 0 && rule.IsCost {
			notes = append(notes, fmt.Sprintf("The rule %s prices %d more changeovers than are listed.", rule.Name, count))
		} else if count > 0 {
			notes = append(notes, fmt.Sprintf("The rule %s is broken in %d more places than are listed.", rule.Name, count))
		}
	}
	helps := 0
	for _, station := range d.Analysis.Stations {
		helps += len(station.Calls)
	}
	if unlisted := d.Analysis.HelperCalls() - helps; unlisted > 0 {
		notes = append(notes, fmt.Sprintf("A helper is needed %d more times than are listed.", unlisted))
	}
	uncalled := 0
	for _, part := range d.Analysis.Parts {
		if part.CallOffsOmitted {
			unlisted = append(unlisted, part.Name)
		} else if part.Pieces() == 0 {
			uncalled++
		}
	}
	if uncalled > 0 {
		notes = append(notes, fmt.Sprintf("No call-offs for %s with neither container nor lead_time.", words.Counted(uncalled, "part")))
	}
	if len(unlisted) > 0 {
		notes = append(notes, fmt.Sprintf("A demand lists at most %d call-offs. Left out are those of %s.", report.MaxCallOffs, words.Listed(unlisted, 20)))
	}
	return notes
}
