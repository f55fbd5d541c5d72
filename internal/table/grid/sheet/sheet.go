// Package sheet is what the readers of all workbook formats share: values, rows, and
// the limits within which rows are built.
package sheet

import (
	"fmt"
	"slices"
)

// Kind is what a cell holds.
type Kind uint8

// The kinds of value.
const (
	Text Kind = iota
	Number
	Bool
	// Date is a day, perhaps with a time.
	Date
	// Clock is a time of day or a duration.
	Clock
	// Error is the result of a formula that failed, such as #N/A.
	Error
	// Uncalculated is a formula whose value was not stored.
	Uncalculated
)

// Fields is which parts of a time a number format shows.
type Fields uint8

// The ways to show a time.
const (
	HoursMinutes Fields = iota + 1
	HoursMinutesSeconds
	MinutesSeconds
)

// Value is what a cell holds. The zero Value is a blank cell.
type Value struct {
	// Text is the value as a name: a number has the leading zeros that its format
	// shows, a date is 2026-03-02, and an uncalculated formula is its source.
	Text string
	// Unit is the literal text that a Number's format shows after it, or else before it.
	// It is "%" only where the format scales the number, so that 0.2 is shown as 20%.
	Unit string
	// Number is set for a Number, and is a Clock's seconds.
	Number float64
	Kind   Kind
	// Shows is set for a Clock.
	Shows Fields
	// Merged marks a copy of the cell above, which is merged downwards.
	Merged bool
	// Indent counts the spaces that stood before Text.
	Indent uint8
}

// Cell is a cell that is not blank.
type Cell struct {
	Value
	// Column counts from 0.
	Column int
}

// Row is a row that is not empty. Its cells are in rising order of column.
type Row struct {
	// Number counts from 1.
	Number int
	Cells  []Cell
	Hidden bool
}

// Width counts the blank cells to the left of a filled one too.
func (r Row) Width() int { return r.Cells[len(r.Cells)-1].Column + 1 }

// Sheet is one table of a workbook.
type Sheet struct {
	Name   string
	Hidden bool
	// Read returns up to limit rows from the top, which the caller may change.
	Read func(limit int) ([]Row, error)
}

// Held makes a sheet of rows that are in memory.
func Held(name string, hidden bool, rows []Row) Sheet {
	return Sheet{name, hidden, func(limit int) ([]Row, error) {
		first := slices.Clone(rows[:min(limit, len(rows))])
		for i := range first {
			first[i].Cells = slices.Clone(first[i].Cells)
		}
		return first, nil
	}}
}

// NameApart gives each sheet a name of its own, since sheets are chosen by name.
func NameApart(sheets []Sheet, unnamed string) {
	taken := map[string]bool{"": true}
	for i := range sheets {
		name := sheets[i].Name
		for n := i + 1; taken[name]; n++ {
			name = fmt.Sprintf("%s %d", unnamed, n)
		}
		sheets[i].Name, taken[name] = name, true
	}
}
