package table

import (
	"cmp"
	"math"
	"slices"

	"github.com/mmsrun/mmsrun/internal/table/grid"
	"github.com/mmsrun/mmsrun/internal/table/headed"
	"github.com/mmsrun/mmsrun/internal/table/heading"
)

// Record is what a replan's workbook hands on to the next, since the actuals need not reach far back.
type Record struct {
	// Launched has a sequence for each line and date.
	Launched *Plan
	// Built and Waiting have one for each line and shop, whose name is its Demand.
	Built, Waiting Plan
	Shifts         []Shift
	// Basis is a checksum of what the plan was made from, or empty.
	Basis string
}

// Shift is how well one shift kept to its plan.
type Shift struct {
	Line, Date, Name              string
	Planned, Launched, InSequence int
}

// ReadRecord returns an empty record for a file that lacks those sheets.
func ReadRecord(path string) (*Record, error) {
	record, src := &Record{Launched: new(Plan)}, headed.Source{Path: path, Context: headed.Context{MayBeEmpty: true, Describes: true}}
	book, err := grid.Open(path, "")
	if err != nil {
		return nil, err
	}
	read := func(sheet string, k *headed.Kind, shape func(*headed.Reader)) {
		var g *grid.Grid
		if err != nil || !book.HasSheets() || !slices.Contains(book.Sheets(), sheet) {
			return
		} else if g, err = book.Sheet(sheet, math.MaxInt); err == nil {
			src.Hidden = "keep"
			_, _, err = headed.ReadGrid(g, src, k, func(r *headed.Reader) *Record { shape(r); return record })
		}
	}
	read(heading.LaunchedSheet, planKind(), func(r *headed.Reader) { record.Launched = planTable(r) })
	read(heading.AdherenceSheet, shiftsKind(), func(r *headed.Reader) { record.Shifts = readShifts(r) })
	read(heading.BasisSheet, &headed.Kind{Name: "plan", Roles: []headed.Role{headed.NewRole("checksum")}}, func(r *headed.Reader) {
		for next := range r.PlainRows() {
			record.Basis = next.TextAt(0)
		}
	})
	src.Columns = map[string]string{"demand": "shop"}
	read(heading.BuiltSheet, planKind(), func(r *headed.Reader) { record.Built = *cmp.Or(planTable(r), new(Plan)) })
	read(heading.WaitingSheet, planKind(), func(r *headed.Reader) { record.Waiting = *cmp.Or(planTable(r), new(Plan)) })
	return record, err
}

func shiftsKind() *headed.Kind {
	k := &headed.Kind{Name: "plan"}
	for _, name := range []string{"scenario", "demand", "shift", "planned", "launched", "insequence"} {
		k.Roles = append(k.Roles, headed.NewRole(name))
	}
	return k
}

func readShifts(r *headed.Reader) (shifts []Shift) {
	var columns []int
	for _, role := range r.Kind.Roles {
		if columns = append(columns, r.Column(role.Name)); !r.Has(role.Name) {
			r.Fail(r.At(r.HeaderRow, -1), "The sheet lacks the column %q. Put it back, or delete the sheet.", role.Name)
		}
	}
	for next := range r.Rows() {
		count := func(i int) int { return int(r.Units(next, columns[i])) }
		shifts = append(shifts, Shift{next.TextAt(columns[0]), next.TextAt(columns[1]), next.TextAt(columns[2]), count(3), count(4), count(5)})
	}
	return shifts
}
