// Package headed finds a grid's header, gives its columns their roles, and reads cells
// as names, numbers and times.
package headed

import (
	"fmt"
	"iter"
	"slices"
	"strings"

	"github.com/mmsrun/mmsrun/internal/read/fault"
	"github.com/mmsrun/mmsrun/internal/read/grid"
)

const maxNameSize = 32_767

// maxFaults is a screenful. Reading stops there.
const maxFaults = 20

// Reader is one pass over a grid. Its methods note faults and carry on, so that the
// user gets many at once.
type Reader struct {
	Src  Source
	Kind *Kind
	Grid *grid.Grid

	HeaderRow int
	Header    []string
	// title is the rows above the header, and sample is the first few below it.
	title, Sample []*grid.Row
	Roles         map[string]Match
	// Taken columns have a use, or are left out. The ignored ones are left out by a setting.
	Taken, Ignored map[int]bool
	Renamed        map[int]string
	filters        []filter
	// Needed is how many cells a row must have to reach every column in use.
	Needed int

	decimals decimals
	// showsSeconds is whether any time in a sheet has seconds, once that is known.
	showsSeconds *bool
	// TookSeconds is set once a time has had no stated unit.
	TookSeconds bool

	Faults, Warnings fault.Faults
}

type filter struct {
	column int
	value  string
}

// ReadGrid has shape make a result of a grid, twice if a late number settles the decimal mark.
func ReadGrid[T any](g *grid.Grid, src Source, k *Kind, shape func(*Reader) *T) (*T, fault.Faults, error) {
	r := newReader(g, src, k)
	if r.Failed() {
		return nil, nil, r.Faults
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
		return nil, nil, r.Faults
	}
	return result, r.Warnings, nil
}

func newReader(g *grid.Grid, src Source, k *Kind) *Reader {
	r := &Reader{
		Src: src, Kind: k, Grid: g, Warnings: slices.Clone(g.Warnings),
		Roles: map[string]Match{}, Taken: map[int]bool{}, Ignored: map[int]bool{}, Renamed: map[int]string{},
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

// Failed reports whether there is a fault so far.
func (r *Reader) Failed() bool { return len(r.Faults) > 0 }

// Fail notes a fault that the user must mend in the table.
func (r *Reader) Fail(at fault.Position, format string, args ...any) {
	r.Settle(at, "", "", format, args...)
}

// Settle notes a fault that a setting can settle.
func (r *Reader) Settle(at fault.Position, setting, likely, format string, args ...any) {
	switch {
	case len(r.Faults) < maxFaults:
		r.Faults = append(r.Faults, fault.Fault{At: at, Message: fmt.Sprintf(format, args...), Setting: setting, Likely: likely})
	case len(r.Faults) == maxFaults:
		r.Faults = append(r.Faults, fault.Fault{At: at, Message: "There are more faults from here on."})
	}
}

// SettleOnce is settle for an ambiguity that one setting settles all through the table.
func (r *Reader) SettleOnce(at fault.Position, setting, likely, format string, args ...any) {
	if !slices.ContainsFunc(r.Faults, func(f fault.Fault) bool { return f.Setting == setting }) {
		r.Settle(at, setting, likely, format, args...)
	}
}

// Warn notes a doubt, up to a screenful.
func (r *Reader) Warn(at fault.Position, format string, args ...any) {
	if len(r.Warnings) < maxFaults {
		r.Warnings = append(r.Warnings, fault.Fault{At: at, Message: fmt.Sprintf(format, args...)})
	}
}

// Claim marks a column as read.
func (r *Reader) Claim(column int) {
	r.Taken[column], r.Needed = true, max(r.Needed, column+1)
}

// IsFilter reports whether a setting keeps rows by this column.
func (r *Reader) IsFilter(column int) bool {
	return slices.ContainsFunc(r.filters, func(f filter) bool { return f.column == column })
}

// Rows yields the rows of data, once the columns are claimed. It yields none after a
// fault in the header, which would only be reported again for each.
func (r *Reader) Rows() iter.Seq[*grid.Row] {
	return func(yield func(*grid.Row) bool) {
		if r.Failed() {
			return
		}
		unheaded, empty := r.unheadedColumns(), true
		for next := range r.Grid.Rows {
			if next.Number <= r.HeaderRow && next.Broken == "" || r.repeatsHeader(next) || !r.isWhole(next, unheaded) || !r.passes(next) {
				if len(r.Faults) > maxFaults {
					return
				}
				continue
			}
			if empty = false; !yield(next) || len(r.Faults) > maxFaults {
				return
			}
		}
		switch {
		case !empty || r.Failed():
		case len(r.filters) > 0:
			r.Settle(r.At(r.HeaderRow, r.filters[0].column), "where", "", "No row has the values that where asks for. This column has %s.", fault.QuoteAll(r.ValuesOf(r.filters[0].column)))
		case r.Kind.Name != "previous": // a line may start empty
			r.Fail(r.At(r.HeaderRow, -1), "The table has a header, but no rows below it.")
		}
	}
}

// unheadedColumns lists the gaps in the header. What is left of the whole header is
// a margin or row numbers, and does not count.
func (r *Reader) unheadedColumns() []int {
	var gaps []int
	started := false
	for column, text := range r.Header {
		if started && text == "" && !r.Taken[column] {
			gaps = append(gaps, column)
		}
		started = started || text != "" || r.Taken[column]
	}
	return gaps
}

// repeatsHeader spots the header at the top of another page, or of an appended file.
func (r *Reader) repeatsHeader(next *grid.Row) bool {
	last := len(r.Header) - 1
	return last > 0 && next.TextAt(last) == r.Header[last] && slices.Equal(next.Text(), r.Header)
}

// isWhole checks that a row's cells are under the headers that they belong to.
func (r *Reader) isWhole(next *grid.Row, unheaded []int) bool {
	if next.Broken != "" {
		r.Fail(r.At(next.Number, -1), "%s", next.Broken)
		return false
	}
	for _, column := range unheaded {
		if !r.checkUnheaded(next, column) {
			return false
		}
	}
	for column := len(r.Header); column < len(next.Cells); column++ {
		if !r.checkUnheaded(next, column) {
			return false
		}
	}
	if len(next.Cells) < r.Needed && r.Grid.Separator != 0 && r.Src.ShortRows == "" && !isTotal(next.Cells[0].Text) {
		r.Settle(r.At(next.Number, len(next.Cells)), "short_rows", "",
			`The row that starts with %s has %d of the header's %d cells. Complete or delete it, or set short_rows = "pad" if the missing cells are blanks at its end.`,
			fault.Quote(next.Cells[0].Text), len(next.Cells), len(r.Header))
		return false
	}
	return true
}

func (r *Reader) checkUnheaded(next *grid.Row, column int) bool {
	if grid.Blank(next.At(column)) || r.Taken[column] {
		return true
	}
	hint := ""
	if r.Grid.Separator != 0 {
		hint = fmt.Sprintf(" If a name or a number in this row holds a %q, put it in quotes.", string(r.Grid.Separator))
	}
	r.Settle(r.At(next.Number, column), "ignore", "", "%s is in a column that has no header. Give it one, or leave it out with ignore = [%q].%s",
		fault.Quote(next.Cells[column].Text), fault.ColumnLetters(column), hint)
	return false
}

func (r *Reader) passes(next *grid.Row) bool {
	for _, f := range r.filters {
		if next.TextAt(f.column) != f.value {
			return false
		}
	}
	return true
}

// ValuesOf lists the different values in a column, as they first appear.
func (r *Reader) ValuesOf(column int) []string {
	var values []string
	seen := map[string]bool{}
	for next := range r.Grid.Rows {
		if text := next.At(column).Text; next.Number > r.HeaderRow && !seen[text] && !r.repeatsHeader(next) {
			seen[text], values = true, append(values, text)
		}
	}
	return values
}

// CheckValue refuses a cell of a sheet that has no value to read.
func (r *Reader) CheckValue(at fault.Position, c grid.Cell) bool {
	switch c.Kind {
	case grid.Error:
		r.Fail(at, "The cell holds the error %s. Mend its formula.", fault.Quote(c.Text))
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
	default:
		if isRounded(c) {
			r.Warn(at, "The %s %s looks like a long number that a spreadsheet has rounded. Export it again, with the column as text.", what, fault.Quote(c.Text))
		}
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
	if r.Src.Totals == "keep" || !isTotal(label) {
		return false
	}
	if r.Src.Totals == "" {
		before := len(r.Faults)
		r.SettleOnce(at, "totals", "skip", `%s may be a sum of the others. Set totals = "skip" to leave sums out, or totals = "keep" if it is a real name.`, fault.Quote(label))
		if len(r.Faults) > before && at.Row == r.HeaderRow {
			r.Faults[before].Header = label
		}
	}
	return true
}

// SkipsTotalRow looks for the label in the key column or, if that is blank, in the
// first cell that is not.
func (r *Reader) SkipsTotalRow(next *grid.Row, column int) bool {
	if grid.Blank(next.At(column)) {
		column = slices.IndexFunc(next.Cells, func(c grid.Cell) bool { return !grid.Blank(c) })
	}
	return r.skipsTotal(r.At(next.Number, column), next.At(column).Text)
}

// Bare returns a reader of a grid that has no header.
func Bare(g *grid.Grid) *Reader { return &Reader{Grid: g, Warnings: g.Warnings} }
