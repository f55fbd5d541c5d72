package headed

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"sort"

	"github.com/mmsrun/mmsrun/internal/base/words"
	"github.com/mmsrun/mmsrun/internal/table/condition"
	"github.com/mmsrun/mmsrun/internal/table/grid"
	"github.com/mmsrun/mmsrun/internal/table/heading"
)

// Sieve has the reader leave out each row for which a function gives a reason.
func (r *Reader) Sieve(reason func(*grid.Row) string) { r.sieves = append(r.sieves, reason) }

const filteredOut = "filtered out"

// findFilters finds the columns that where and when name. A condition may use our name for one.
func (r *Reader) findFilters() {
	for _, theirs := range slices.Sorted(maps.Keys(r.Src.Where)) {
		if columns, wanted := r.FindColumns("where", theirs), r.Src.Where[theirs]; len(columns) > 0 {
			r.fixed = append(r.fixed, columns[0])
			r.Sieve(func(next *grid.Row) string { return reasonIf(next.TextAt(columns[0]) != wanted, filteredOut) })
		}
	}
	if r.findHidden(); r.Src.When == nil {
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
func (r *Reader) IsFixed(column int) bool { return slices.Contains(r.fixed, column) }

// AsksFor reports whether a filter keeps the rows with some value in a column on purpose.
func (r *Reader) AsksFor(column int, value string) bool {
	if r.IsFixed(column) || r.Src.When == nil {
		return r.IsFixed(column)
	}
	for test := range r.Src.When.Tests() {
		if r.tested[test.Attribute] == column && (test.Operator != condition.OneOf || slices.Contains(test.Values, value)) {
			return true
		}
	}
	return false
}

// Sifts reports whether any row may be left out.
func (r *Reader) Sifts() bool { return r.sieves != nil || r.Src.When != nil }

func reasonIf(holds bool, reason string) string {
	if holds {
		return reason
	}
	return ""
}

// findHidden stops at hidden rows, which a filter may have left there on purpose or by chance. A plan is always whole.
func (r *Reader) findHidden() {
	hidden := r.Grid.Hidden[sort.SearchInts(r.Grid.Hidden, r.HeaderRow+1):]
	switch {
	case len(hidden) == 0 || r.readsExactly || r.Src.Hidden == "keep":
	case r.Src.Hidden == "skip":
		r.Sieve(func(next *grid.Row) string {
			_, isHidden := slices.BinarySearch(hidden, next.Number)
			return reasonIf(isHidden, "hidden")
		})
	default:
		r.Ask(r.At(hidden[0], -1), fmt.Sprintf("The sheet hides or filters out %s, and this is the first.", words.Counted(len(hidden), "row")),
			Set("hidden_rows", "keep", "if they count"), Set("hidden_rows", "skip", "to leave them out"))
	}
}

// reasonAgainst says why a row is left out, or gives "" for one that is kept.
func (r *Reader) reasonAgainst(next *grid.Row) (string, error) {
	if r.Src.When != nil {
		if holds, err := r.Src.When.Holds(func(attribute string) string { return next.TextAt(r.tested[attribute]) }); !holds || err != nil {
			return filteredOut, err
		}
	}
	for _, sieve := range r.sieves {
		if reason := sieve(next); reason != "" {
			return reason, nil
		}
	}
	return "", nil
}

// Passes reports whether a row is kept, and notes nothing.
func (r *Reader) Passes(next *grid.Row) bool {
	reason, _ := r.reasonAgainst(next)
	return reason == ""
}

// IsChosen reports whether a row meets where and when, whatever else may leave it out.
func (r *Reader) IsChosen(next *grid.Row) bool {
	reason, _ := r.reasonAgainst(next)
	return reason != filteredOut
}

// keeps is Passes, with the row accounted for.
func (r *Reader) keeps(next *grid.Row) bool {
	reason, err := r.reasonAgainst(next)
	if bad, ok := errors.AsType[*condition.ValueError](err); ok {
		r.Fail(r.At(next.Number, r.tested[bad.Test.Attribute]), "In when, %v.", err)
	} else if reason != "" {
		r.LeaveOut(next.Number, reason)
	}
	return reason == ""
}
