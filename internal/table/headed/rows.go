package headed

import (
	"fmt"
	"iter"
	"regexp"
	"slices"
	"strings"

	"github.com/mmsrun/mmsrun/internal/base/lists"
	"github.com/mmsrun/mmsrun/internal/base/words"
	"github.com/mmsrun/mmsrun/internal/table/fault"
	"github.com/mmsrun/mmsrun/internal/table/grid"
	"github.com/mmsrun/mmsrun/internal/table/heading"
)

// Rows yields the rows of data that the filters keep, once the columns are claimed. It yields
// none after a fault in the header, which would only be reported again for each.
func (r *Reader) Rows() iter.Seq[*grid.Row] {
	return func(yield func(*grid.Row) bool) {
		for next, kept := range r.AllRows() {
			if kept && !yield(next) {
				return
			}
		}
	}
}

// AllRows is Rows with those that a filter leaves out, which may still give others their place.
func (r *Reader) AllRows() iter.Seq2[*grid.Row, bool] {
	return func(yield func(*grid.Row, bool) bool) {
		if r.Failed() {
			return
		}
		unheaded, empty, unfiltered := r.unheadedColumns(), true, !r.Sifts()
		for next := range r.Grid.Rows {
			if r.IsFull() {
				return
			}
			if next.Number <= r.HeaderRow && next.Broken == "" || r.repeatsHeader(next) {
				continue
			}
			if r.rows++; !r.endsFull(next) && r.skipsRemark(next) || !r.isWhole(next, unheaded) {
				continue
			}
			kept := unfiltered || r.keeps(next)
			if empty = empty && !kept; !yield(next, kept) {
				return
			}
		}
		if empty && !r.Failed() {
			r.failEmpty()
		}
	}
}

func (r *Reader) failEmpty() {
	reasons := lists.Map(r.leftOut, func(o Omission) string { return fmt.Sprint(len(o.Rows), " ", o.Reason) })
	switch filtered := slices.ContainsFunc(r.leftOut, func(o Omission) bool { return o.Reason == filteredOut && len(o.Rows) == r.rows }); {
	case filtered && len(r.fixed) > 0:
		r.Fail(r.At(r.HeaderRow, r.fixed[0]), "No row has the values that the setting where asks for. This column has %s.", fault.QuoteAll(r.ValuesOf(r.fixed[0])))
	case filtered:
		r.Fail(r.At(r.HeaderRow, -1), "No row meets the condition in the setting when.")
	case r.Kind.Name == "previous" || r.Src.MayBeEmpty || r.Kind.Name == "supply" && r.rows > 0: // a line may start empty, and all stock be blocked
	case r.Sifts() && r.rows > 0:
		r.Fail(r.At(r.HeaderRow, -1), "No row is left: %s. Export the rows that are still open.", words.Joined(reasons))
	case r.isQuery():
		r.Fail(r.Grid.At, "The query gives no rows.")
	default:
		r.Fail(r.At(r.HeaderRow, -1), "The table has a header, but no rows below it.")
	}
}

// PlainRows yields the rows that look like data, filtered out or not, and notes nothing.
func (r *Reader) PlainRows() iter.Seq[*grid.Row] { return r.plainRows(r.Grid.Rows) }

// KeptRows is PlainRows without those that a filter leaves out.
func (r *Reader) KeptRows() iter.Seq[*grid.Row] {
	return func(yield func(*grid.Row) bool) {
		for next := range r.PlainRows() {
			if r.Passes(next) && !yield(next) {
				return
			}
		}
	}
}

func (r *Reader) plainRows(rows iter.Seq[*grid.Row]) iter.Seq[*grid.Row] {
	return func(yield func(*grid.Row) bool) {
		for next := range rows {
			if next.Number <= r.HeaderRow || next.Broken != "" || r.repeatsHeader(next) || r.remarkIn(next) != noRemark {
				continue
			}
			if (r.Src.Totals == "keep" || !IsTotal(next.Cells[firstFilled(next)].Text)) && !yield(next) {
				return
			}
		}
	}
}

func firstFilled(next *grid.Row) int {
	return max(0, slices.IndexFunc(next.Cells, func(c grid.Cell) bool { return !grid.Blank(c) }))
}

// repeatsHeader spots the header at the top of another page, or of an appended file.
func (r *Reader) repeatsHeader(next *grid.Row) bool {
	last := len(r.Header) - 1
	return last > 0 && next.TextAt(last) == r.Header[last] && slices.Equal(next.Text(), r.Header)
}

// remark is how sure it is that a row is a page's footer or title, and no data.
type remark int

const (
	noRemark remark = iota
	likelyRemark
	plainRemark
)

var footer = regexp.MustCompile(`(?i)^\W*((page|seite|página|pagina)\W+\d+(\W*(of|von|de|sur|di)?\W*\d+)?\W*$|\d+ (rows?|records?|lines?|entries|zeilen)\b[\pL ]*\W*$|` +
	`(printed|generated|exported|created|report run|gedruckt|erstellt) (on|by|at|from|am|von)\b|end of (report|list)|(applied filters|completion time|row count|elapsed)\W*:)`)

// remarkIn looks for a sentence that stands alone in its row, where the others have a code.
func (r *Reader) remarkIn(next *grid.Row) remark {
	const mostCells = 3 // such as a date, a title and a page number
	if r.endsFull(next) {
		return noRemark
	}
	filled, column := next.Filled(), firstFilled(next)
	if filled == 0 || filled > mostCells || filled == len(r.Header) && filled > 1 && !strings.Contains(next.TextAt(filled-1), " ") || r.readsExactly || r.Src.Totals == "keep" {
		return noRemark
	}
	text := next.Cells[column].Text
	isFooter := func(c grid.Cell) bool { return strings.Contains(c.Text, " ") && footer.MatchString(c.Text) }
	switch {
	case isFooter(next.Cells[column]) || filled < len(r.Header)-1 && slices.ContainsFunc(next.Cells, isFooter):
		return plainRemark
	case filled > 1 || strings.Count(text, " ") < 2 && !strings.Contains(text, ": ") || IsTotal(text):
		return noRemark
	case slices.ContainsFunc(r.Sample, func(other *grid.Row) bool {
		return (other == r.Sample[0] || other.Filled() > 1) && strings.Contains(other.TextAt(column), " ")
	}):
		return noRemark
	}
	return likelyRemark
}

// endsFull is the quick way through for most rows: they end in two cells, the last too short for a footer.
func (r *Reader) endsFull(next *grid.Row) bool {
	last := len(r.Header) - 1
	return last > 0 && last < len(next.Cells) && next.Cells[last-1].Text != "" && uint(len(next.Cells[last].Text)-1) < uint(len("Page "))
}

func (r *Reader) skipsRemark(next *grid.Row) bool {
	kind := r.remarkIn(next)
	if kind == noRemark || next.Broken != "" {
		return false
	}
	if kind == likelyRemark && r.Src.Totals == "" {
		r.Ask(r.At(next.Number, -1), fault.Quote(next.Cells[firstFilled(next)].Text)+" is the only cell in its row, so it may be a remark.",
			Set("totals", "skip", "to leave remarks out").LikelyIf(true), Set("totals", "keep", "if it is a real name"))
	}
	r.LeaveOut(next.Number, "a footer or a remark")
	return true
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
	if len(next.Cells) < r.Needed && r.Grid.Separator != 0 && r.Src.ShortRows == "" && !IsTotal(next.Cells[0].Text) {
		r.Ask(r.At(next.Number, len(next.Cells)), fmt.Sprintf("The row that starts with %s has %d of the header's %d cells. Complete or delete it if it was cut short.",
			fault.Quote(next.Cells[0].Text), len(next.Cells), len(r.Header)), Set("short_rows", "pad", "if the missing cells are blanks at its end"))
		return false
	}
	return true
}

func (r *Reader) checkUnheaded(next *grid.Row, column int) bool {
	if grid.Blank(next.At(column)) || r.Taken[column] {
		return true
	}
	hint := ""
	if r.Grid.Lines != nil { // separated text, which knows quotes
		hint = fmt.Sprintf(" If a name or a number in this row holds a %q, put it in quotes.", string(r.Grid.Separator))
	}
	r.Ask(r.At(next.Number, column), fault.Quote(next.Cells[column].Text)+" is in a column that has no header."+hint, r.Ignoring(column, "to leave the column out, or give it a header"))
	return false
}

// ValuesOf lists the different values in a column, as they first appear.
func (r *Reader) ValuesOf(column int) []string {
	var values []string
	seen := map[string]bool{}
	for next := range r.PlainRows() {
		if text := next.TextAt(column); !seen[text] {
			seen[text], values = true, append(values, text)
		}
	}
	return values
}

// isExact is true of a plan, whose every row is a unit.
func isExact(k *Kind, header []string) bool { return k.Name == "plan" || heading.IsPlan(header) }

// HasMoreRows reports whether the filters keep more than so many rows. It builds nothing.
func (r *Reader) HasMoreRows(limit int) bool {
	count := 0
	for next := range r.Grid.Rows {
		if r.Passes(next) && next.Number > r.HeaderRow {
			if count++; count > limit {
				return true
			}
		}
	}
	return false
}
