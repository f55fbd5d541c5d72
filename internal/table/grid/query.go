package grid

import (
	"strings"

	"github.com/mmsrun/mmsrun/internal/base/formula"
	"github.com/mmsrun/mmsrun/internal/base/lists"
	"github.com/mmsrun/mmsrun/internal/base/textfile"
	"github.com/mmsrun/mmsrun/internal/table/fault"
	"github.com/mmsrun/mmsrun/internal/table/heading"
)

// Query is a table that a database gives.
type Query struct {
	// Label stands for a file's path in messages. Name is that of the first table that it selects from, or empty.
	Label, Name string
	Grid        func() (*Grid, error)
}

// OfResult makes a grid of a query's rows, which it keeps. The names of the columns are row 0.
func OfResult(label string, names []string, rows [][]Cell) *Grid {
	exact := heading.IsPlan(names)
	rows = append([][]Cell{lists.Map(names, func(name string) Cell { return Cell{Text: name} })}, rows...)
	for _, cells := range rows {
		for i := range cells {
			c := &cells[i]
			if c.Text = textfile.Normalize(c.Text); !exact {
				c.Indent, c.Text = indentOf(c.Text), strings.TrimFunc(c.Text, formula.IsPadding)
			}
		}
	}
	return &Grid{At: fault.Position{File: label, Names: &names}, Rows: func(yield func(*Row) bool) {
		var reused Row
		for number, cells := range rows {
			reused.Number, reused.Cells = number, append(reused.Cells[:0], cells...)
			if (number == 0 || reused.Filled() > 0) && !yield(&reused) {
				return
			}
		}
	}}
}
