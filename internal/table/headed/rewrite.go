package headed

import (
	"slices"

	"github.com/mmsrun/mmsrun/internal/base/lists"
	"github.com/mmsrun/mmsrun/internal/table/grid"
)

// FillDown gives each row whose key is blank the cells of the row above, in some columns.
func (r *Reader) FillDown(key int, columns []int) {
	filled, rows := *r.Grid, r.Grid.Rows
	filled.Pieces = nil
	filled.Rows = func(yield func(*grid.Row) bool) {
		above := make([]grid.Cell, len(columns))
		for next := range rows {
			continues := grid.Blank(next.At(key)) && !IsTotal(next.At(firstFilled(next)).Text) && r.remarkIn(next) == noRemark
			for i, column := range columns {
				if !continues && next.Number > r.HeaderRow && !grid.Blank(next.At(key)) && !r.repeatsHeader(next) {
					above[i] = next.At(column)
				}
				for continues && len(next.Cells) <= column {
					next.Cells = append(next.Cells, grid.Cell{})
				}
				if continues {
					next.Cells[column] = above[i]
				}
			}
			if !yield(next) {
				return
			}
		}
	}
	r.Grid = &filled
}

// Rewrite has a function change the cells of every row of data before it is read. It gets a copy, as wide as the header.
func (r *Reader) Rewrite(change func(cells []grid.Cell)) {
	changed := func(next *grid.Row) *grid.Row {
		if next.Number <= r.HeaderRow || next.Broken != "" || r.repeatsHeader(next) || r.remarkIn(next) != noRemark {
			return next
		}
		cells := slices.Concat(next.Cells, make([]grid.Cell, max(0, max(len(r.Header), r.Needed)-len(next.Cells))))
		change(cells)
		return &grid.Row{Number: next.Number, Cells: cells}
	}
	g, rows := *r.Grid, r.Grid.Rows
	g.Pieces, g.Rows = nil, func(yield func(*grid.Row) bool) {
		for next := range rows {
			if !yield(changed(next)) {
				return
			}
		}
	}
	r.Grid, r.Sample = &g, lists.Map(r.Sample, changed)
}
