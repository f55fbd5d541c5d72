// Package grid turns a file's bytes into rows of cells, whatever its format. It knows
// nothing of what they mean.
package grid

import (
	"iter"
	"math"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/mmsrun/mmsrun/internal/base/formula"
	"github.com/mmsrun/mmsrun/internal/table/fault"
	"github.com/mmsrun/mmsrun/internal/table/grid/sheet"
)

// The limits on a table. Package sheet has more for a workbook.
const (
	maxFileSize = 1 << 30
	maxColumns  = 200_000
)

// Cell is a value of any format. In a text file every cell is of kind Text or Error.
type Cell = sheet.Value

// The kinds of cell.
const (
	Text         = sheet.Text
	Number       = sheet.Number
	Bool         = sheet.Bool
	Date         = sheet.Date
	Clock        = sheet.Clock
	Error        = sheet.Error
	Uncalculated = sheet.Uncalculated
)

// What the format of a Clock may show.
const (
	MinutesSeconds      = sheet.MinutesSeconds
	HoursMinutesSeconds = sheet.HoursMinutesSeconds
)

// Row is a row that has something in it, other than a rule of dashes. Its cells are trimmed and unguarded.
type Row struct {
	Number int
	Cells  []Cell
	// Broken says why the file cannot be read on from this row, if it cannot.
	Broken string
}

// Clone returns a row that outlasts the next of [Grid.Rows].
func (r *Row) Clone() *Row { return &Row{r.Number, slices.Clone(r.Cells), r.Broken} }

// At gives a blank cell beyond the row's end, and for the -1 of a column that the table lacks.
func (r *Row) At(column int) Cell {
	if uint(column) < uint(len(r.Cells)) {
		return r.Cells[column]
	}
	return Cell{}
}

// TextAt is empty only for a blank cell.
func (r *Row) TextAt(column int) string {
	if uint(column) < uint(len(r.Cells)) {
		return r.Cells[column].Text
	}
	return ""
}

// Text returns the row's cells without the blank ones at its end.
func (r *Row) Text() []string {
	texts := make([]string, len(r.Cells))
	for i, c := range r.Cells {
		texts[i] = c.Text
	}
	for len(texts) > 0 && texts[len(texts)-1] == "" {
		texts = texts[:len(texts)-1]
	}
	return texts
}

// Filled counts the cells that are not blank.
func (r *Row) Filled() int {
	count := 0
	for _, c := range r.Cells {
		if !Blank(c) {
			count++
		}
	}
	return count
}

// Blank is true of a cell that holds nothing.
func Blank(c Cell) bool { return c.Text == "" && c.Kind == sheet.Text }

// Grid is a table as rows of cells, whatever its format.
type Grid struct {
	// At names the file and the sheet.
	At fault.Position
	// Rows may be ranged over again and again. It reuses the row that it yields.
	Rows iter.Seq[*Row]
	// Separator is 0 for a sheet.
	Separator byte
	// Lines is a text file with each line as one cell. It is nil for a sheet or a printed list.
	Lines iter.Seq[*Row]
	// Pieces gives a text file's rows in stretches that can be read side by side.
	// It is nil where Lines is.
	Pieces func() []iter.Seq[*Row]
	// Hidden lists, in rising order, the rows that a sheet hides or filters out.
	Hidden []int
}

// HeadSize is the number of rows among which the header is looked for.
const HeadSize = 60

// Head returns copies of the first rows.
func Head(rows iter.Seq[*Row], headerRow int) []*Row {
	var first []*Row
	for r := range rows {
		if r.Number < headerRow {
			continue
		}
		if first = append(first, r.Clone()); len(first) == HeadSize {
			break
		}
	}
	return first
}

// tidy takes off what is not part of a cell's value: padding, our formula guard, and
// the ="007" with which exports make Excel keep leading zeros.
func tidy(text string) string {
	if exact := formula.Unescape(text); exact != text {
		return exact
	}
	text = strings.TrimFunc(text, formula.IsPadding)
	if inner, ok := strings.CutPrefix(text, `="`); ok && inner != "" && strings.IndexByte(inner, '"') == len(inner)-1 {
		return inner[:len(inner)-1]
	}
	return formula.Unescape(text)
}

func indentOf(text string) uint8 {
	padding := text[:len(text)-len(strings.TrimLeftFunc(text, formula.IsPadding))]
	return uint8(min(utf8.RuneCountInString(padding), math.MaxUint8))
}
