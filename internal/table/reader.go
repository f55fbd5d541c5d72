package table

import (
	"fmt"
	"iter"
	"slices"
	"strings"

	"github.com/mmsrun/mmsrun/internal/xlsx"
)

// maxFaults is a screenful. Reading stops there.
const maxFaults = 20

// reader is one pass over a grid. Its methods note faults and carry on, so that the
// user gets many at once.
type reader struct {
	src  Source
	kind *kind
	grid *grid

	headerRow int
	header    []string
	// title is the rows above the header, and sample is the first few below it.
	title, sample []*row
	roles         map[string]match
	// taken columns have a use, or are left out. The ignored ones are left out by a setting.
	taken, ignored map[int]bool
	renamed        map[int]string
	filters        []filter
	// needed is how many cells a row must have to reach every column in use.
	needed int

	decimals decimals
	// showsSeconds is whether any time in a sheet has seconds, once that is known.
	showsSeconds *bool
	// tookSeconds is set once a time has had no stated unit.
	tookSeconds bool

	faults, warnings Faults
}

type filter struct {
	column int
	value  string
}

// read opens a table and has shape make a result of it.
func read[T any](src Source, k *kind, shape func(*reader) *T) (*T, Faults, error) {
	var faults Faults
	for _, setting := range src.Settings() {
		if err := setting.Check(); err != nil {
			faults = append(faults, Fault{At: Position{File: src.Path}, Setting: setting.Name, Message: err.Error() + "."})
		}
	}
	if len(faults) > 0 {
		return nil, nil, faults
	}
	g, err := openGrid(src, k)
	if err != nil {
		return nil, nil, err
	}
	return readGrid(g, src, k, shape)
}

func readGrid[T any](g *grid, src Source, k *kind, shape func(*reader) *T) (*T, Faults, error) {
	r := newReader(g, src, k)
	if r.failed() {
		return nil, nil, r.faults
	}
	result := shape(r)
	if mark := r.decimals.hindsight(); mark != 0 {
		proof := r.decimals
		r = newReader(g, src, k)
		r.decimals = decimals{mark: mark, proof: proof.proof}
		result = shape(r)
	}
	r.failDoubtfulNumbers()
	if r.failed() {
		return nil, nil, r.faults
	}
	return result, r.warnings, nil
}

func newReader(g *grid, src Source, k *kind) *reader {
	r := &reader{
		src: src, kind: k, grid: g, warnings: slices.Clone(g.warnings),
		roles: map[string]match{}, taken: map[int]bool{}, ignored: map[int]bool{}, renamed: map[int]string{},
	}
	if src.Decimal != "" {
		r.decimals.mark = src.Decimal[0]
	}
	r.readHeader()
	return r
}

// at gives the position of a column, which counts from 0, or of the whole row for -1.
func (r *reader) at(row, column int) Position {
	at := r.grid.at
	at.Row, at.Column = row, column+1
	return at
}

func (r *reader) failed() bool { return len(r.faults) > 0 }

func (r *reader) fail(at Position, format string, args ...any) { r.settle(at, "", "", format, args...) }

// settle notes a fault that a setting can settle.
func (r *reader) settle(at Position, setting, likely, format string, args ...any) {
	switch {
	case len(r.faults) < maxFaults:
		r.faults = append(r.faults, Fault{At: at, Message: fmt.Sprintf(format, args...), Setting: setting, Likely: likely})
	case len(r.faults) == maxFaults:
		r.faults = append(r.faults, Fault{At: at, Message: "There are more faults from here on."})
	}
}

// settleOnce is settle for an ambiguity that one setting settles all through the table.
func (r *reader) settleOnce(at Position, setting, likely, format string, args ...any) {
	if !slices.ContainsFunc(r.faults, func(f Fault) bool { return f.Setting == setting }) {
		r.settle(at, setting, likely, format, args...)
	}
}

func (r *reader) warn(at Position, format string, args ...any) {
	if len(r.warnings) < maxFaults {
		r.warnings = append(r.warnings, Fault{At: at, Message: fmt.Sprintf(format, args...)})
	}
}

// claim marks a column as read.
func (r *reader) claim(column int) {
	r.taken[column], r.needed = true, max(r.needed, column+1)
}

func (r *reader) isFilter(column int) bool {
	return slices.ContainsFunc(r.filters, func(f filter) bool { return f.column == column })
}

// rows yields the rows of data, once the columns are claimed. It yields none after a
// fault in the header, which would only be reported again for each.
func (r *reader) rows() iter.Seq[*row] {
	return func(yield func(*row) bool) {
		if r.failed() {
			return
		}
		unheaded, empty := r.unheadedColumns(), true
		for next := range r.grid.rows {
			if next.number <= r.headerRow && next.broken == "" || r.repeatsHeader(next) || !r.isWhole(next, unheaded) || !r.passes(next) {
				if len(r.faults) > maxFaults {
					return
				}
				continue
			}
			if empty = false; !yield(next) || len(r.faults) > maxFaults {
				return
			}
		}
		switch {
		case !empty || r.failed():
		case len(r.filters) > 0:
			r.settle(r.at(r.headerRow, r.filters[0].column), "where", "", "No row has the values that where asks for. This column has %s.", quoteAll(r.valuesOf(r.filters[0].column)))
		case r.kind.name != "previous": // a line may start empty
			r.fail(r.at(r.headerRow, -1), "The table has a header, but no rows below it.")
		}
	}
}

// unheadedColumns lists the gaps in the header. What is left of the whole header is
// a margin or row numbers, and does not count.
func (r *reader) unheadedColumns() []int {
	var gaps []int
	started := false
	for column, text := range r.header {
		if started && text == "" && !r.taken[column] {
			gaps = append(gaps, column)
		}
		started = started || text != "" || r.taken[column]
	}
	return gaps
}

// repeatsHeader spots the header at the top of another page, or of an appended file.
func (r *reader) repeatsHeader(next *row) bool {
	last := len(r.header) - 1
	return last > 0 && next.textAt(last) == r.header[last] && slices.Equal(next.text(), r.header)
}

// isWhole checks that a row's cells are under the headers that they belong to.
func (r *reader) isWhole(next *row, unheaded []int) bool {
	if next.broken != "" {
		r.fail(r.at(next.number, -1), "%s", next.broken)
		return false
	}
	for _, column := range unheaded {
		if !r.checkUnheaded(next, column) {
			return false
		}
	}
	for column := len(r.header); column < len(next.cells); column++ {
		if !r.checkUnheaded(next, column) {
			return false
		}
	}
	if len(next.cells) < r.needed && r.grid.separator != 0 && r.src.ShortRows == "" && !isTotal(next.cells[0].Text) {
		r.settle(r.at(next.number, len(next.cells)), "short_rows", "",
			`The row that starts with %s has %d of the header's %d cells. Complete or delete it, or set short_rows = "pad" if the missing cells are blanks at its end.`,
			quote(next.cells[0].Text), len(next.cells), len(r.header))
		return false
	}
	return true
}

func (r *reader) checkUnheaded(next *row, column int) bool {
	if blank(next.at(column)) || r.taken[column] {
		return true
	}
	hint := ""
	if r.grid.separator != 0 {
		hint = fmt.Sprintf(" If a name or a number in this row holds a %q, put it in quotes.", string(r.grid.separator))
	}
	r.settle(r.at(next.number, column), "ignore", "", "%s is in a column that has no header. Give it one, or leave it out with ignore = [%q].%s",
		quote(next.cells[column].Text), columnLetters(column), hint)
	return false
}

func (r *reader) passes(next *row) bool {
	for _, f := range r.filters {
		if next.textAt(f.column) != f.value {
			return false
		}
	}
	return true
}

// valuesOf lists the different values in a column, as they first appear.
func (r *reader) valuesOf(column int) []string {
	var values []string
	seen := map[string]bool{}
	for next := range r.grid.rows {
		if text := next.at(column).Text; next.number > r.headerRow && !seen[text] && !r.repeatsHeader(next) {
			seen[text], values = true, append(values, text)
		}
	}
	return values
}

// checkValue refuses a cell of a sheet that has no value to read.
func (r *reader) checkValue(at Position, c cell) bool {
	switch c.Kind {
	case xlsx.Error:
		r.fail(at, "The cell holds the error %s. Mend its formula.", quote(c.Text))
	case xlsx.Uncalculated:
		r.fail(at, "The formula %s has no stored value. Open the workbook in a spreadsheet program and save it, so that its formulas are calculated.", quote(c.Text))
	default:
		return true
	}
	return false
}

// name reads an identifier, which what describes. It gives "" for a fault.
func (r *reader) name(next *row, column int, what string) string {
	c, at := next.at(column), r.at(next.number, column)
	switch {
	case !r.checkValue(at, c):
	case c.Text == "":
		r.fail(at, "The %s is blank. Fill it in, or delete the row.", what)
	case len(c.Text) > maxNameSize:
		r.fail(at, "The %s is longer than the limit of %d bytes.", what, maxNameSize)
	case c.Kind == xlsx.Date:
		r.fail(at, "The %s is the date %s: a spreadsheet turns names such as 3-4 into dates. Format the column as text and type it again.", what, c.Text)
	default:
		if isRounded(c) {
			r.warn(at, "The %s %s looks like a long number that a spreadsheet has rounded. Export it again, with the column as text.", what, quote(c.Text))
		}
		return c.Text
	}
	return ""
}

// isRounded spots 1.23457E+11, and a number with more digits than a sheet can store.
func isRounded(c cell) bool {
	if c.Kind == xlsx.Number {
		return c.Number >= 1e15
	}
	return len(c.Text) > 6 && isDigit(c.Text[0]) && (c.Text[1] == '.' || c.Text[1] == ',') && strings.Contains(c.Text, "E+")
}

// skipsTotal reports whether a row or a column with this label is to be left out.
func (r *reader) skipsTotal(at Position, label string) bool {
	if r.src.Totals == "keep" || !isTotal(label) {
		return false
	}
	if r.src.Totals == "" {
		before := len(r.faults)
		r.settleOnce(at, "totals", "skip", `%s may be a sum of the others. Set totals = "skip" to leave sums out, or totals = "keep" if it is a real name.`, quote(label))
		if len(r.faults) > before && at.Row == r.headerRow {
			r.faults[before].Header = label
		}
	}
	return true
}

// skipsTotalRow looks for the label in the key column or, if that is blank, in the
// first cell that is not.
func (r *reader) skipsTotalRow(next *row, column int) bool {
	if blank(next.at(column)) {
		column = slices.IndexFunc(next.cells, func(c cell) bool { return !blank(c) })
	}
	return r.skipsTotal(r.at(next.number, column), next.at(column).Text)
}
