package headed

import (
	"fmt"
	"slices"
	"strings"

	"github.com/mmsrun/mmsrun/internal/table/fault"
)

// Account says what was made of a table.
type Account struct {
	// At names the file and the sheet.
	At fault.Position
	// HeaderRow is 0 if there is no header. Rows counts those below it, left out or not.
	HeaderRow, Rows int
	Columns         []Use
	LeftOut         []Omission
	// Notes say how it was read, where that is not plain to see.
	Notes []string
}

// Use is what became of one column.
type Use struct {
	// Column counts from 0.
	Column       int
	Header, Role string
}

// The roles of a column that is not read.
const (
	Ignored     = "ignored"
	Descriptive = "descriptive"
)

// Omission is the rows that were left out for one reason.
type Omission struct {
	Reason string
	Rows   []int
}

// LeaveOut records that a row does not count.
func (r *Reader) LeaveOut(row int, reason string) {
	i := slices.IndexFunc(r.leftOut, func(o Omission) bool { return o.Reason == reason })
	if i < 0 {
		i, r.leftOut = len(r.leftOut), append(r.leftOut, Omission{Reason: reason})
	}
	if rows := r.leftOut[i].Rows; len(rows) == 0 || rows[len(rows)-1] != row { // a wide row has several lines
		r.leftOut[i].Rows = append(rows, row)
	}
	r.LastOmission = reason
}

// Note records a reading that the table leaves no doubt about, as a phrase.
func (r *Reader) Note(format string, args ...any) {
	if note := fmt.Sprintf(format, args...); len(r.notes) < maxFaults && !slices.Contains(r.notes, note) {
		r.notes = append(r.notes, note)
	}
}

// Claim marks a column as read, in a role.
func (r *Reader) Claim(column int, role string) {
	r.Pass(column, role)
	r.Needed = max(r.Needed, column+1)
}

// Pass accounts for a column that a row need not reach.
func (r *Reader) Pass(column int, role string) { r.Taken[column], r.uses[column] = true, role }

// Serving returns the first column that has been given a role, or -1.
func (r *Reader) Serving(role string) int {
	for column := range r.Header {
		if r.uses[column] == role {
			return column
		}
	}
	return -1
}

// Spare lists the columns that have a header, and no role or name so far. One that rows are kept by may still have a role.
func (r *Reader) Spare() (columns []int) {
	for column, text := range r.Header {
		if text != "" && !r.Taken[column] && r.Renamed[column] == "" {
			columns = append(columns, column)
		}
	}
	return columns
}

func (r *Reader) account() Account {
	a := Account{At: r.Grid.At, Rows: r.rows, LeftOut: r.leftOut, Notes: r.notes}
	if !r.Src.Headerless {
		a.HeaderRow = r.HeaderRow
	}
	for column := range max(len(r.Header), r.Needed) {
		role := r.uses[column]
		switch {
		case role != "" && (role != Descriptive || !r.IsFilter(column)):
		case r.IsFilter(column):
			role = "filter"
		case r.Ignored[column]:
			role = Ignored
		case r.Heading(column) == "":
			continue
		default:
			role = Descriptive
		}
		a.Columns = append(a.Columns, Use{column, strings.Clone(r.Heading(column)), role}) // or it would keep the whole file in memory
	}
	return a
}
