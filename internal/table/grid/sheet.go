package grid

import (
	"fmt"
	"slices"

	"github.com/mmsrun/mmsrun/internal/base/lists"
	"github.com/mmsrun/mmsrun/internal/base/textfile"
	"github.com/mmsrun/mmsrun/internal/table/fault"
	"github.com/mmsrun/mmsrun/internal/table/grid/sheet"
	"github.com/mmsrun/mmsrun/internal/table/heading"
)

func unreadable(at fault.Position, err error) fault.Faults {
	return fault.New(at, "The workbook cannot be read: %v.", err)
}

// Sheets lists a workbook's sheets, hidden ones too.
func (f *File) Sheets() []string {
	return lists.Map(f.sheets, func(s sheet.Sheet) string { return s.Name })
}

// SheetsInUse lists the sheets that are neither hidden nor empty.
func (f *File) SheetsInUse() ([]string, error) {
	var names []string
	for _, s := range f.sheets {
		if s.Hidden {
			continue
		}
		rows, err := s.Read(1)
		if err != nil {
			return nil, unreadable(fault.Position{File: f.path}, err)
		}
		if len(rows) > 0 {
			names = append(names, s.Name)
		}
	}
	return names, nil
}

// Sheet makes a grid of up to limit rows of a sheet.
func (f *File) Sheet(name string, limit int) (*Grid, error) {
	g := &Grid{At: fault.Position{File: f.path, Sheet: name}}
	i := slices.IndexFunc(f.sheets, func(s sheet.Sheet) bool { return s.Name == name })
	if i < 0 {
		return nil, unreadable(g.At, fmt.Errorf("it has no sheet %q", name))
	}
	rows, err := f.sheets[i].Read(limit)
	if err != nil {
		return nil, unreadable(g.At, err)
	}
	g.fill(slices.DeleteFunc(rows, isRuleRow))
	return g, nil
}

func (g *Grid) fill(rows []sheet.Row) {
	exact := g.At.Sheet == heading.PlanSheet && len(rows) > 0 && heading.IsPlan(spread(rows[0], &Row{}).Text())
	for _, r := range rows {
		if r.Hidden {
			g.Hidden = append(g.Hidden, r.Number)
		}
		for i := range r.Cells {
			text := &r.Cells[i].Text
			r.Cells[i].Indent = max(r.Cells[i].Indent, indentOf(*text))
			// We write names to a workbook as they are: an apostrophe there is no guard.
			if *text = textfile.Normalize(*text); !exact {
				*text = tidy(*text)
			}
		}
	}
	g.Rows = func(yield func(*Row) bool) {
		var reused Row
		for _, r := range rows {
			if spread(r, &reused).Filled() > 0 && !yield(&reused) {
				return
			}
		}
	}
}

// spread puts each of a sheet's cells in its column.
func spread(from sheet.Row, to *Row) *Row {
	to.Number, to.Cells = from.Number, to.Cells[:0]
	for _, c := range from.Cells {
		for len(to.Cells) < c.Column {
			to.Cells = append(to.Cells, Cell{})
		}
		to.Cells = append(to.Cells, c.Value)
	}
	return to
}
