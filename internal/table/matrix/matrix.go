// Package matrix reads a bill of materials or a routing, in whatever shape a system exports it.
//
// A long table goes through these steps, a file each: identify its three main columns, find those that
// change their meaning (extras), read its lines, place them in their tree, keep the valid and chosen
// ones, settle repeats, and judge the columns that are left.
package matrix

import (
	"time"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/internal/table/condition"
	"github.com/mmsrun/mmsrun/internal/table/fault"
	"github.com/mmsrun/mmsrun/internal/table/grid"
	"github.com/mmsrun/mmsrun/internal/table/headed"
	"github.com/mmsrun/mmsrun/internal/table/measure"
)

// Matrix is a bill of materials or a routing. A name may be among both Products
// and Items: it is then a subassembly.
type Matrix struct {
	Products []headed.Name
	// Items are the parts, the stations or the tasks.
	Items []headed.Name
	// Rows has what each product always takes. Use.Part indexes Items and rises along a row.
	// Zeros are left out. The caller may keep and change the rows.
	Rows [][]framework.Use
	// Lines has the lines with a condition, and all the others too if the source asks for a trace.
	Lines      []Line
	Conditions []Condition
	// Sealed names the subassemblies that are not to be exploded.
	Sealed []string
	// Units stands beside Items, and has what each part's quantities are in. Makes stands beside Products,
	// and has what the lines are for one of. Either may be shorter.
	Units, Makes []measure.Stated
	// Routes has the stations in the order in which each product passes them. Numbered says that
	// operation numbers give that order, and not just the rows or the columns.
	Routes   [][]int
	Numbered bool
	// Changes has, in rising order, the days on which other lines may be valid than on the day before.
	// It is empty if the table has no dates, or its own setting names the day.
	Changes []time.Time
	// Lapsed has, by product or subassembly, the first of its lines that is not valid on the day.
	Lapsed map[string]fault.Position
	// Tasks is nil unless the items are tasks.
	Tasks *Tasks
}

// Line is one amount, for one of its product.
type Line struct {
	Product int
	framework.Use
	// Condition indexes Conditions, or is -1.
	Condition int
	// Row and Column place the amount, and count from 1.
	Row, Column int
}

// Condition is a condition, and the first cell that holds it.
type Condition struct {
	*condition.Condition
	At fault.Position
}

// The roles that only the setting columns, or a column's values, can give.
const (
	levelRole     = "level"
	topRole       = "top_product"
	baseRole      = "base_quantity"
	fromRole      = "valid_from"
	toRole        = "valid_to"
	conditionRole = "condition"
	sealedRole    = "do_not_explode"
	unitRole      = "unit"
	makesRole     = "base_unit"
	scrapRole     = "scrap"
	factorRole    = "factor"
	batchRole     = "batch size"
)

// BillExtras lists the roles of a bill of materials beyond product, part and quantity.
func BillExtras() []string {
	return append(RoutingExtras(), levelRole, topRole, sealedRole, unitRole, makesRole, scrapRole)
}

// RoutingExtras lists the roles of a routing beyond product, station, time and unit.
func RoutingExtras() []string { return []string{baseRole, fromRole, toRole, conditionRole, factorRole} }

type reader struct {
	*headed.Reader
	// item and amount are roles: part and quantity, or station and time.
	item, amount string
	// at has the column of each role that the table has.
	at map[string]int
	// spare has the columns that no role claims.
	spare []*headed.Profile
	// outline says that the levels are numbers such as 1.2.1.
	outline bool
	// indented says that they show only in how far the items are set in.
	indented bool
	// hasRoots says that a row without a parent names a product alone.
	hasRoots bool
	// filledDown has the columns that are filled in on a product's first row only.
	filledDown []int
	selectors  []selector
	// unitRow is the row of units below the header, if there is one.
	unitRow *grid.Row

	result          Matrix
	products, items headed.NameList
	// units and isIndented are what the fast path has seen.
	units      firstUnits
	isIndented bool
}

// Read reads a table of the kind "bom", "times" or "tasks".
func Read(r *headed.Reader) *Matrix {
	m := newReader(r)
	if m.passOtherRecords(); len(m.Sample) == 0 { // no column has values to be known by
		m.Fail(m.At(m.HeaderRow, -1), "The table has a header, but no rows below it.")
		return &m.result
	}
	m.takeUnitRow()
	if m.isTasks() {
		m.readTasks()
	} else {
		m.readAnyLayout()
	}
	m.result.Products, m.result.Items = m.products.Names, m.items.Names
	return &m.result
}

func (m *reader) readAnyLayout() {
	m.spreadMarks()
	if m.foldSteps(); m.has(levelRole) || m.isLong() {
		m.readLong()
	} else {
		m.readWide()
	}
}

func newReader(r *headed.Reader) *reader {
	m := &reader{Reader: r, item: "part", amount: "quantity", at: map[string]int{}}
	switch r.Kind.Name {
	case "times":
		m.item, m.amount = "station", "time"
	case "tasks":
		m.item, m.amount = "task", "time"
	}
	return m
}

func (m *reader) isTimes() bool { return m.amount == "time" }

// column gives -1 for a role that the table lacks.
func (m *reader) column(role string) int {
	if column, has := m.at[role]; has {
		return column
	}
	return -1
}

func (m *reader) has(role string) bool { return m.column(role) >= 0 }

func (m *reader) assign(role string, column int) {
	m.at[role] = column
	m.Claim(column, role)
}

// assume stops at a column that only its values speak for, and offers the role as likely.
func (m *reader) assume(p *headed.Profile, role, what string) {
	m.AskAbout(p, "seems to be "+what+", but its header does not say so.", m.Naming(p.Column, role, "if it is").LikelyIf(true), m.Ignoring(p.Column, "to leave it out"))
}

// put adds an amount to the result. Its product and item must be in their lists.
func (m *reader) put(l Line) {
	m.add(l.Product, nil)
	if l.Quantity > 0 && l.Condition < 0 {
		m.result.Rows[l.Product] = append(m.result.Rows[l.Product], l.Use)
	}
	if l.Quantity > 0 && (l.Condition >= 0 || m.Src.Trace) {
		m.result.Lines = append(m.result.Lines, l)
	}
}

// add copies a run of amounts, so that a product listed in one piece gets no spare room.
func (m *reader) add(product int, run []framework.Use) {
	for len(m.result.Rows) < len(m.products.Names) {
		m.result.Rows = append(m.result.Rows, nil)
	}
	if len(run) > 0 {
		m.result.Rows[product] = append(m.result.Rows[product], run...)
	}
}
