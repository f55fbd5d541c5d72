// Package workbook writes a document as an XLSX workbook.
package workbook

import (
	"fmt"
	"io"
	"iter"
	"slices"
	"strconv"

	"github.com/mmsrun/mmsrun/internal/base/heading"
	"github.com/mmsrun/mmsrun/internal/base/lists"
	"github.com/mmsrun/mmsrun/internal/base/words"
	"github.com/mmsrun/mmsrun/internal/write/plantable"
	"github.com/mmsrun/mmsrun/internal/write/report"
	"github.com/mmsrun/mmsrun/internal/write/workbook/sheets"
)

// Widths of columns, in characters.
const (
	nameWidth   = 16
	numberWidth = 10
	timeWidth   = 19
	proseWidth  = 70
)

// Write writes the plan, and the sheets that explain it.
func Write(w io.Writer, d *report.Document) error {
	p := plantable.New(d)
	// A plan that went on in a second sheet would be read back short.
	if err := holdsUnits(p.Units); err != nil {
		return err
	}
	return sheets.Write(w, slices.Concat([]sheets.Sheet{sequenceSheet(p)}, horizonSheets(d), []sheets.Sheet{
		summarySheet(d), comparisonSheet(d), brokenRulesSheet(d), callOffSheet(d), bufferSheet(d), stationSheet(d), helperSheet(d),
	}, changeoverSheets(d))...)
}

func sequenceSheet(p *plantable.Plan) sheets.Sheet {
	widths := map[string]int{
		"scenario": nameWidth, "demand": nameWidth, "product": nameWidth, "order": nameWidth, "launch": timeWidth, "warning": proseWidth,
	}
	columns := lists.Map(p.Header(), func(header string) sheets.Column {
		return sheets.Column{Header: header, Width: max(widths[header], numberWidth)}
	})
	return sheets.Sheet{Name: heading.PlanSheet, Columns: columns, Exact: true, Rows: func(yield func([]any) bool) {
		var cells []any
		for row := range p.Rows() {
			cells = append(cells[:0], row.Scenario, row.Demand, row.Position, row.Product)
			if p.Orders {
				cells = append(cells, row.Order)
			}
			if p.Launches {
				cells = append(cells, row.Launch)
			}
			for _, value := range row.Attributes {
				cells = append(cells, value)
			}
			if !yield(append(cells, sheets.Warning(row.Warning))) {
				return
			}
		}
	}}
}

// sheetByDemand makes a sheet whose rows start with their scenario and demand.
func sheetByDemand(document *report.Document, name string, columns []sheets.Column, rows func(*report.Demand) iter.Seq[[]any]) sheets.Sheet {
	columns = append(columnsOf(nameWidth, "scenario", "demand"), columns...)
	return sheets.Sheet{Name: name, Columns: columns, Rows: func(yield func([]any) bool) {
		for i := range document.Demands {
			d := &document.Demands[i]
			for row := range rows(d) {
				if !yield(append([]any{d.Scenario, d.Demand}, row...)) {
					return
				}
			}
		}
	}}
}

// rowsOf makes a row of each item, only when it is asked for.
func rowsOf[T any](items []T, row func(T) []any) iter.Seq[[]any] {
	return func(yield func([]any) bool) {
		for _, item := range items {
			if !yield(row(item)) {
				return
			}
		}
	}
}

func columnsOf(width int, headers ...string) []sheets.Column {
	return lists.Map(headers, func(header string) sheets.Column { return sheets.Column{Header: header, Width: width} })
}

// cellIf leaves a cell blank unless it has a value.
func cellIf[T any](value T, known bool) any {
	if known {
		return value
	}
	return nil
}

func yesNo(yes bool) string {
	if yes {
		return "yes"
	}
	return "no"
}

// prose shortens a message, such as a plugin's last words, to what a cell can hold.
func prose(text string) string { return words.Shortened(text, 4000) }

func summarySheet(document *report.Document) sheets.Sheet {
	columns := slices.Concat(columnsOf(2*nameWidth, "item"), columnsOf(proseWidth, "value"))
	return sheetByDemand(document, "Summary", columns, func(d *report.Demand) iter.Seq[[]any] {
		var rows [][]any
		add := func(item string, value any) { rows = append(rows, []any{item, value}) }
		recommended := d.Recommended()
		if recommended == nil {
			add("warning", sheets.Warning("No sequencer found a sequence: see the sheet Comparison."))
		} else if recommended.Fallback {
			add("warning", sheets.Warning(prose(d.Warning())))
		}
		add("units", strconv.Itoa(d.Units))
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
			if check.Holds {
				add("check "+check.Name, "holds")
			} else {
				add("check "+check.Name, sheets.Warning(prose("FAILS: "+check.Message)))
			}
		}
		for _, conflict := range d.Conflicts {
			add("impossible", sheets.Warning(prose(conflict.String())))
		}
		for _, note := range slices.Concat(d.Notes, omissions(d)) {
			add("note", prose(note))
		}
		return slices.Values(rows)
	})
}

// omissions says what the other sheets leave out.
func omissions(d *report.Demand) []string {
	recommended := d.Recommended()
	if recommended == nil {
		return nil
	}
	var notes, unlisted []string
	for _, rule := range d.Rules {
		if count := recommended.ViolationsOmitted[rule.Name]; count > 0 && rule.IsCost() {
			notes = append(notes, fmt.Sprintf("The rule %s prices %d more changeovers than are listed.", rule.Name, count))
		} else if count > 0 {
			notes = append(notes, fmt.Sprintf("The rule %s is broken in %d more places than are listed.", rule.Name, count))
		}
	}
	if unlisted := d.Analysis.HelperCalls() - len(d.Helps()); unlisted > 0 {
		notes = append(notes, fmt.Sprintf("A helper is needed %d more times than are listed.", unlisted))
	}
	uncalled := 0
	for _, part := range d.Analysis.Parts {
		if part.CallOffsOmitted {
			unlisted = append(unlisted, part.Name)
		} else if len(part.CallOffs) == 0 {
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

func comparisonSheet(document *report.Document) sheets.Sheet {
	var scores, objectives []string
	for i := range document.Demands {
		d := &document.Demands[i]
		scores = lists.AppendNew(scores, d.ScoreNames()...)
		for len(objectives) < len(d.Objective) {
			objectives = append(objectives, fmt.Sprintf("objective %d", len(objectives)+1))
		}
	}
	columns := slices.Concat(
		columnsOf(nameWidth+4, "sequencer"), columnsOf(numberWidth, "seed", "status", "recommended", "optimal"),
		columnsOf(numberWidth+2, slices.Concat(objectives, scores, []string{"seconds", "iterations"})...), columnsOf(proseWidth, "message"))
	return sheetByDemand(document, "Comparison", columns, func(d *report.Demand) iter.Seq[[]any] {
		return rowsOf(d.Results, func(r report.Result) []any {
			row := []any{r.Sequencer, r.Seed, string(r.Status), cellIf("best", r.Best), yesNo(r.Optimal)}
			if r.Fallback {
				row[3] = sheets.Warning("fallback")
			}
			values := make([]any, len(objectives))
			for i, value := range r.Objective {
				values[i] = value
			}
			for _, name := range scores {
				score, known := r.Scores[name]
				values = append(values, cellIf(score, known))
			}
			return slices.Concat(row, values, []any{r.Seconds, cellIf(r.Iterations, r.Iterations > 0), prose(r.Message)})
		})
	})
}
