package headed

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/mmsrun/mmsrun/internal/base/heading"
	"github.com/mmsrun/mmsrun/internal/read/condition"
	"github.com/mmsrun/mmsrun/internal/read/grid"
)

// filter is one item of the setting where.
type filter struct {
	column int
	value  string
}

// findFilters finds the columns that where and when name. A condition may use our name for one.
func (r *Reader) findFilters() {
	for _, theirs := range slices.Sorted(maps.Keys(r.Src.Where)) {
		if columns := r.FindColumns("where", theirs); len(columns) > 0 {
			r.filters = append(r.filters, filter{columns[0], r.Src.Where[theirs]})
		}
	}
	if r.Src.When == nil {
		return
	}
	r.tested = map[string]int{}
	for test := range r.Src.When.Tests() {
		theirs := test.Attribute
		if _, known := r.tested[theirs]; known {
			continue
		}
		for ours, header := range r.Src.Columns {
			if heading.Fold(ours) == heading.Fold(test.Attribute) {
				theirs = header
			}
		}
		if role := heading.Fold(theirs); heading.Index(r.Header, theirs) < 0 && r.Has(role) {
			r.tested[test.Attribute] = r.Roles[role].Columns[0]
		} else if columns := r.FindColumns("when", theirs); len(columns) > 0 {
			r.tested[test.Attribute] = columns[0]
		}
	}
}

// IsFilter reports whether a setting keeps rows by this column.
func (r *Reader) IsFilter(column int) bool {
	return r.IsFixed(column) || slices.Contains(slices.Collect(maps.Values(r.tested)), column)
}

// IsFixed reports whether where keeps just one value of this column.
func (r *Reader) IsFixed(column int) bool {
	return slices.ContainsFunc(r.filters, func(f filter) bool { return f.column == column })
}

func (r *Reader) passes(next *grid.Row) (bool, error) {
	for _, f := range r.filters {
		if next.TextAt(f.column) != f.value {
			return false, nil
		}
	}
	if r.Src.When == nil {
		return true, nil
	}
	return r.Src.When.Holds(func(attribute string) string { return next.TextAt(r.tested[attribute]) })
}

// keeps is passes, with the row accounted for.
func (r *Reader) keeps(next *grid.Row) bool {
	kept, err := r.passes(next)
	if bad, ok := errors.AsType[*condition.ValueError](err); ok {
		r.Fail(r.At(next.Number, r.tested[bad.Test.Attribute]), "In when, %v.", err)
	} else if !kept {
		r.LeaveOut(next.Number, "filtered out")
	}
	return kept && err == nil
}

// WhenLine writes the setting when, with one more test: a column is in, or not in, a list of literals.
func (r *Reader) WhenLine(column int, operator string, literals []string) string {
	text := fmt.Sprintf("%s %s (%s)", condition.Name(r.Label(column)), operator, strings.Join(literals, ", "))
	if r.Src.When != nil {
		text = fmt.Sprintf("(%s) and %s", r.Src.When.Text, text)
	}
	return Argument{Setting: "when", Value: text}.String()
}
