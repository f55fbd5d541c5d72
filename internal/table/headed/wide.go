package headed

import (
	"fmt"
	"slices"

	"github.com/mmsrun/mmsrun/internal/table/fault"
	"github.com/mmsrun/mmsrun/internal/table/grid"
)

// NumberColumns claims the columns that are each one part, station or demand, and
// leaves out descriptions and sums.
func (r *Reader) NumberColumns(what string) []FreeColumn {
	open := r.dropDescriptions()
	for _, column := range open {
		switch text, at := r.Header[column], r.At(r.HeaderRow, column); {
		case len(open) == 1: // it cannot be a sum of the others, nor beside the point
		case r.skipsTotal(at, text):
			r.Pass(column, "total")
		case IsBookkeeping(text):
			r.Ask(at, fmt.Sprintf("The column %s may not be a %s.", fault.Quote(text), what), r.Ignoring(column, "to leave it out").LikelyIf(true), r.Keeping(column, "if it is one"))
		}
	}
	columns := r.FreeColumns(what, func(name string) string { return name })
	for _, column := range columns {
		if example := r.onlyWordsIn(column.Index); example != "" {
			r.Ask(column.At, fmt.Sprintf("The column %s would be a %s, but it holds text such as %s.", fault.Quote(column.Text), what, fault.Quote(example)),
				r.Ignoring(column.Index, "to leave it out, or say what it is in columns").LikelyIf(true))
		}
	}
	if len(columns) == 0 && !r.Failed() {
		r.Fail(r.At(r.HeaderRow, -1), "There is no column for a %s beside the products. The headers are %s.%s", what, fault.QuoteAll(r.Header), r.separatorHint())
	}
	return columns
}

// dropDescriptions returns the columns that are still open. A part may be called
// "control unit", so the cells have the last word.
func (r *Reader) dropDescriptions() (open []int) {
	var suspects []int
	for column, text := range r.Header {
		if r.IsFixed(column) || r.IsFilter(column) && r.onlyWordsIn(column) != "" {
			r.Taken[column] = true
		} else if !r.Taken[column] && r.Renamed[column] == "" && IsDescriptive(text) {
			suspects = append(suspects, column)
		}
	}
	for i, numbers := range r.AreMostlyNumbers(suspects) {
		if !numbers {
			r.Pass(suspects[i], Descriptive)
		}
	}
	for column, text := range r.Header {
		if !r.Taken[column] && r.Renamed[column] == "" && text != "" {
			open = append(open, column)
		}
	}
	return open
}

// AreMostlyNumbers reports, for each column, whether more of its cells are numbers than words.
func (r *Reader) AreMostlyNumbers(columns []int) []bool {
	if len(columns) == 0 {
		return nil
	}
	balance, mostly := make([]int, len(columns)), make([]bool, len(columns))
	for next := range r.Grid.Rows {
		for i, column := range columns {
			switch c := next.At(column); {
			case next.Number <= r.HeaderRow || IsNothing(c.Text):
			case LooksNumeric(c) || c.Kind == grid.Error || c.Kind == grid.Uncalculated:
				balance[i]++
			default:
				balance[i]--
			}
			mostly[i] = balance[i] > 0
		}
	}
	return mostly
}

// onlyWordsIn returns an example if a column starts with several words or dates, and nothing else.
func (r *Reader) onlyWordsIn(column int) string {
	var words []string
	for _, below := range r.Sample {
		switch c := below.At(column); {
		case IsNothing(c.Text):
		case IsDate(c):
			words = append(words, c.Text)
		case c.Kind != grid.Text || IsDigit(c.Text[0]) || LooksNumeric(c):
			return ""
		default:
			words = append(words, c.Text)
		}
	}
	if len(words) < 2 || slices.Contains(words, r.Heading(column)) {
		return ""
	}
	return words[0]
}

// ReadsBothWays is true of a number such as 1.200, whose value depends on the decimal mark.
func ReadsBothWays(text string) bool {
	point, isPoint := ParseNumber(text, '.')
	comma, isComma := ParseNumber(text, ',')
	return isPoint && isComma && point != comma
}

// KeyOfRow is [Reader.LookUp] for a table that has one row for each name.
func (r *Reader) KeyOfRow(list *NameList, next *grid.Row, column int, what string) int {
	known := len(list.Names)
	key := r.LookUp(list, next, column, what)
	if key < 0 || key == known || r.Src.Repeats == "add" {
		return key
	}
	r.Ask(r.At(next.Number, column), fmt.Sprintf("The %s %s is already in %s. Delete one row, or name the headers in columns if this is a long table.",
		what, fault.Quote(list.Names[key].Text), list.Names[key].At.Place()), Set("repeats", "add", "to add them up"))
	return -1
}
