// Package workbook writes a document as an XLSX workbook.
package workbook

import (
	"fmt"
	"io"
	"iter"
	"slices"

	"github.com/mmsrun/mmsrun/internal/base/lists"
	"github.com/mmsrun/mmsrun/internal/base/words"
	"github.com/mmsrun/mmsrun/internal/report"
	"github.com/mmsrun/mmsrun/internal/report/plantable"
	"github.com/mmsrun/mmsrun/internal/report/workbook/sheets"
	"github.com/mmsrun/mmsrun/internal/table/heading"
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
		if _, ending := heading.OfShop(header); ending == heading.ShopLaunch && p.HasShops() {
			widths[header] = timeWidth
		}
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
			cells = append(cells, row.Shops...)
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

// sheetByPlan is sheetByDemand for the demands that have a sequence, with a row for each item of each of their shops.
func sheetByPlan[T any](document *report.Document, name string, columns []sheets.Column, items func(*report.Demand) []T, row func(*report.Demand, T) []any) sheets.Sheet {
	hasShops := document.HasShops()
	if hasShops {
		columns = append(columnsOf(nameWidth, "shop"), columns...)
	}
	return sheetByDemand(document, name, columns, func(d *report.Demand) iter.Seq[[]any] {
		return func(yield func([]any) bool) {
			if d.Recommended() == nil {
				return
			}
			for _, own := range d.ByShop() {
				for _, item := range items(own) {
					cells := row(own, item)
					if hasShops {
						cells = append([]any{own.Shop.Name}, cells...)
					}
					if !yield(cells) {
						return
					}
				}
			}
		}
	})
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
			if r.Fallback && d.Given {
				row[3] = sheets.Warning("not buildable")
			} else if r.Fallback {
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
