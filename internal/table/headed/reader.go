// Package headed finds a grid's header, gives its columns their roles, and reads cells
// as names, numbers and times.
package headed

import (
	"strings"

	"github.com/mmsrun/mmsrun/internal/table/fault"
	"github.com/mmsrun/mmsrun/internal/table/grid"
)

const maxNameSize = 32_767

// Reader is one pass over a grid. Its methods note faults and carry on, so that the
// user gets many at once.
type Reader struct {
	Src  Source
	Kind *Kind
	Grid *grid.Grid

	HeaderRow int
	Header    []string
	// title is the rows above the header, and Sample is the first few below it.
	title, Sample []*grid.Row
	Roles         map[string]Match
	// Taken columns have a use, or are left out. The ignored ones are left out by a setting.
	Taken, Ignored map[int]bool
	Renamed        map[int]string
	// sieves say why a row is left out, and fixed has the columns that where names.
	sieves []func(*grid.Row) string
	fixed  []int
	// tested has the column of each attribute that the setting when names.
	tested map[string]int
	// readsExactly is set if no row may be taken for a remark.
	readsExactly bool
	// Needed is how many cells a row must have to reach every column in use.
	Needed int

	decimals decimals
	// showsSeconds is whether any time in a sheet has seconds, once that is known.
	showsSeconds *bool
	// DefaultUnit is for the times that state none. It is the zero Unit if a setting must say.
	DefaultUnit Unit

	// What goes into the [Account].
	uses    map[int]string
	rows    int
	leftOut []Omission
	notes   []string

	Faults fault.Faults

	// LastOmission is why the last row was left out.
	LastOmission string
}

// ReadGrid has shape make a result of a grid, twice if a late number settles the decimal mark.
func ReadGrid[T any](g *grid.Grid, src Source, k *Kind, shape func(*Reader) *T) (*T, Account, error) {
	r := newReader(g, src, k)
	if r.Failed() {
		return nil, Account{}, r.Faults
	}
	result := shape(r)
	if mark := r.decimals.hindsight(); mark != 0 {
		proof := r.decimals
		r = newReader(g, src, k)
		r.decimals = decimals{mark: mark, proof: proof.proof}
		result = shape(r)
	}
	r.failDoubtfulNumbers()
	if r.Failed() {
		return nil, Account{}, r.Faults
	}
	return result, r.account(), nil
}

func newReader(g *grid.Grid, src Source, k *Kind) *Reader {
	r := &Reader{
		Src: src, Kind: k, Grid: g,
		Roles: map[string]Match{}, Taken: map[int]bool{}, Ignored: map[int]bool{}, Renamed: map[int]string{}, uses: map[int]string{},
	}
	if src.Decimal != "" {
		r.decimals.mark = src.Decimal[0]
	}
	r.readHeader()
	return r
}

// At gives the position of a column, which counts from 0, or of the whole row for -1.
func (r *Reader) At(row, column int) fault.Position {
	at := r.Grid.At
	at.Row, at.Column = row, column+1
	return at
}

// CheckValue refuses a cell of a sheet that has no value to read.
func (r *Reader) CheckValue(at fault.Position, c grid.Cell) bool {
	switch c.Kind {
	case grid.Error:
		r.Fail(at, "The cell holds the error %s. Correct its formula.", fault.Quote(c.Text))
	case grid.Uncalculated:
		r.Fail(at, "The formula %s has no stored value. Open the workbook in a spreadsheet program and save it, so that its formulas are calculated.", fault.Quote(c.Text))
	default:
		return true
	}
	return false
}

// Name reads an identifier, which what describes. It gives "" for a fault.
func (r *Reader) Name(next *grid.Row, column int, what string) string {
	c, at := next.At(column), r.At(next.Number, column)
	switch {
	case !r.CheckValue(at, c):
	case c.Text == "":
		r.Fail(at, "The %s is blank. Fill it in, or delete the row.", what)
	case len(c.Text) > maxNameSize:
		r.Fail(at, "The %s is longer than the limit of %d bytes.", what, maxNameSize)
	case c.Kind == grid.Date:
		r.Fail(at, "The %s is the date %s: a spreadsheet turns names such as 3-4 into dates. Format the column as text and type it again.", what, c.Text)
	case isRounded(c):
		r.Fail(at, "The %s %s is a long number that a spreadsheet has rounded. Export it again, with the column as text.", what, fault.Quote(c.Text))
	default:
		return c.Text
	}
	return ""
}

// isRounded spots 1.23457E+11, and a number with more digits than a sheet can store.
func isRounded(c grid.Cell) bool {
	if c.Kind == grid.Number {
		return c.Number >= 1e15
	}
	return len(c.Text) > 6 && IsDigit(c.Text[0]) && (c.Text[1] == '.' || c.Text[1] == ',') && strings.Contains(c.Text, "E+")
}

// skipsTotal reports whether a row or a column with this label is to be left out.
func (r *Reader) skipsTotal(at fault.Position, label string) bool {
	if r.Src.Totals == "keep" || !IsTotal(label) {
		return false
	}
	if at.Row != r.HeaderRow {
		r.LeaveOut(at.Row, "a total")
	}
	if r.Src.Totals == "" {
		r.Ask(at, fault.Quote(label)+" may be a sum of the others.", Set("totals", "skip", "to leave sums out").LikelyIf(true), Set("totals", "keep", "if it is a real name"))
	}
	return true
}

// SkipsTotalRow looks for the label in the key column or, if that is blank, in the
// first cell that is not.
func (r *Reader) SkipsTotalRow(next *grid.Row, column int) bool {
	if grid.Blank(next.At(column)) {
		column = firstFilled(next)
	}
	return r.skipsTotal(r.At(next.Number, column), next.At(column).Text)
}

// Bare returns a reader of a grid that has no header.
func Bare(g *grid.Grid) *Reader { return &Reader{Grid: g} }
