package report

import (
	"fmt"
	"io"
	"iter"
	"slices"
	"strconv"
	"strings"

	"github.com/mmsrun/mmsrun/internal/report/workbook"
)

// Widths of columns, in characters.
const (
	nameWidth   = 16
	numberWidth = 10
	timeWidth   = 19
	proseWidth  = 70
)

func writeXLSX(w io.Writer, d *Document) error {
	p := newPlan(d)
	// A plan that went on in a second sheet would be read back short.
	if err := XLSX.Holds(p.units); err != nil {
		return err
	}
	return workbook.Write(w,
		sequenceSheet(p), summarySheet(d), comparisonSheet(d), brokenRulesSheet(d), callOffSheet(d), bufferSheet(d))
}

func sequenceSheet(p *plan) workbook.Sheet {
	widths := map[string]int{
		"scenario": nameWidth, "demand": nameWidth, "product": nameWidth, "order": nameWidth, "launch": timeWidth, "warning": proseWidth,
	}
	columns := mapped(p.header(), func(header string) workbook.Column {
		return workbook.Column{Header: header, Width: max(widths[header], numberWidth)}
	})
	return workbook.Sheet{Name: "Sequence", Columns: columns, Rows: func(yield func([]any) bool) {
		var cells []any
		for row := range p.rows() {
			cells = append(cells[:0], row.scenario, row.demand, row.position, row.product)
			if p.orders {
				cells = append(cells, row.order)
			}
			if p.launches {
				cells = append(cells, row.launch)
			}
			for _, value := range row.attributes {
				cells = append(cells, value)
			}
			if !yield(append(cells, workbook.Warning(row.warning))) {
				return
			}
		}
	}}
}

// sheetByDemand makes a sheet whose rows start with their scenario and demand.
func sheetByDemand(document *Document, name string, columns []workbook.Column, rows func(*Demand) iter.Seq[[]any]) workbook.Sheet {
	columns = append(columnsOf(nameWidth, "scenario", "demand"), columns...)
	return workbook.Sheet{Name: name, Columns: columns, Rows: func(yield func([]any) bool) {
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

func columnsOf(width int, headers ...string) []workbook.Column {
	return mapped(headers, func(header string) workbook.Column { return workbook.Column{Header: header, Width: width} })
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
func prose(text string) string { return shortened(text, 4000) }

func summarySheet(document *Document) workbook.Sheet {
	columns := slices.Concat(columnsOf(2*nameWidth, "item"), columnsOf(proseWidth, "value"))
	return sheetByDemand(document, "Summary", columns, func(d *Demand) iter.Seq[[]any] {
		var rows [][]any
		add := func(item string, value any) { rows = append(rows, []any{item, value}) }
		recommended := d.Recommended()
		if recommended == nil {
			add("warning", workbook.Warning("No sequencer found a sequence: see the sheet Comparison."))
		} else if recommended.Fallback {
			add("warning", workbook.Warning(prose(d.Warning())))
		}
		add("units", strconv.Itoa(d.Units))
		add("objective: minimise", prose(d.ObjectiveText()))
		if recommended != nil {
			add("sequence from", d.Label(recommended))
			for i, priority := range d.standings() {
				add(fmt.Sprintf("priority %d", i+1), priority.String())
			}
		}
		for _, check := range d.Checks {
			if check.Holds {
				add("check "+check.Name, "holds")
			} else {
				add("check "+check.Name, workbook.Warning(prose("FAILS: "+check.Message)))
			}
		}
		for _, conflict := range d.Conflicts {
			add("impossible", workbook.Warning(prose(conflict.String())))
		}
		for _, note := range slices.Concat(d.Notes, d.omissions()) {
			add("note", prose(note))
		}
		return slices.Values(rows)
	})
}

// omissions says what the other sheets leave out.
func (d *Demand) omissions() []string {
	recommended := d.Recommended()
	if recommended == nil {
		return nil
	}
	var notes, unlisted []string
	for _, rule := range d.Rules {
		if count := recommended.ViolationsOmitted[rule.Name]; count > 0 {
			notes = append(notes, fmt.Sprintf("The rule %s is broken in %d more places than are listed.", rule.Name, count))
		}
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
		notes = append(notes, fmt.Sprintf("No call-offs for %s with neither container nor lead_time.", counted(uncalled, "part")))
	}
	if len(unlisted) > 0 {
		notes = append(notes, fmt.Sprintf("A demand lists at most %d call-offs. Left out are those of %s.", maxCallOffs, listed(unlisted, 20)))
	}
	return notes
}

func comparisonSheet(document *Document) workbook.Sheet {
	var scores, objectives []string
	for i := range document.Demands {
		d := &document.Demands[i]
		scores = appendNew(scores, d.ScoreNames()...)
		for len(objectives) < len(d.Objective) {
			objectives = append(objectives, fmt.Sprintf("objective %d", len(objectives)+1))
		}
	}
	columns := slices.Concat(
		columnsOf(nameWidth+4, "sequencer"), columnsOf(numberWidth, "seed", "status", "recommended", "optimal"),
		columnsOf(numberWidth+2, slices.Concat(objectives, scores, []string{"seconds", "iterations"})...), columnsOf(proseWidth, "message"))
	return sheetByDemand(document, "Comparison", columns, func(d *Demand) iter.Seq[[]any] {
		return rowsOf(d.Results, func(r Result) []any {
			row := []any{r.Sequencer, r.Seed, string(r.Status), cellIf("best", r.Best), yesNo(r.Optimal)}
			if r.Fallback {
				row[3] = workbook.Warning("fallback")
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

func brokenRulesSheet(document *Document) workbook.Sheet {
	columns := slices.Concat(
		columnsOf(nameWidth, "rule"), columnsOf(numberWidth, "hard", "first position", "last position", "amount"),
		columnsOf(proseWidth-20, "what is wrong"), columnsOf(2*nameWidth, "positions at fault", "orders at fault", "products at fault"))
	return sheetByDemand(document, "Broken rules", columns, func(d *Demand) iter.Seq[[]any] {
		var violations []Violation
		if recommended := d.Recommended(); recommended != nil {
			violations = recommended.Violations
		}
		list := func(names []string) string { return prose(strings.Join(names, ", ")) }
		return rowsOf(violations, func(v Violation) []any {
			return []any{
				v.Rule, yesNo(v.Hard), v.First, v.Last, v.Amount, prose(v.Message),
				list(mapped(v.Positions, strconv.Itoa)), list(v.Orders), list(v.Products),
			}
		})
	})
}
