package table

import (
	"fmt"
	"iter"
	"slices"
	"strings"
)

// Plan is a file of sequences: a name a line, or a table such as we write.
type Plan struct {
	// Sequences has one for each scenario and demand in the file, and at least one.
	Sequences []*Sequence
	at        Position
}

// Sequence is the units of one demand, position by position.
type Sequence struct {
	// Scenario and Demand are empty if the file does not say.
	Scenario, Demand string
	// Orders is nil if the file has none, and so is Products. Bare names could be
	// either, so they are in both.
	Orders, Products []string
	// Warnings are about this sequence and about the whole file.
	Warnings Faults

	rows []int
	at   Position
	// stated has each row's product, blank or not, if the file has a column for it.
	stated  []string
	columns planColumns
}

// StatedProduct returns the product that stands beside a position's order, or "", and its cell.
func (s *Sequence) StatedProduct(position int) (string, Position) {
	if s.stated == nil {
		return "", Position{}
	}
	at := s.At(position)
	at.Column = s.columns.product + 1
	return s.stated[position], at
}

// DemandAt returns the first cell that holds Demand, which must not be empty.
func (s *Sequence) DemandAt() Position {
	at := s.at
	at.Row, at.Column = slices.Min(s.rows), s.columns.demand+1
	return at
}

// At returns the place in the file of a position, which counts from 0.
func (s *Sequence) At(position int) Position {
	at := s.at
	at.Row = s.rows[position]
	return at
}

// Names returns the orders if they are wanted and the file has them, else the products.
func (s *Sequence) Names(wantOrders bool) []string {
	if wantOrders && s.Orders != nil || s.Products == nil {
		return s.Orders
	}
	return s.Products
}

// Select returns the sequence that is meant for a demand: the one with its names,
// or else the only one of that demand, of that scenario, or in the file.
func (p *Plan) Select(scenario, demand string) (*Sequence, error) {
	for _, fits := range []func(*Sequence) bool{
		func(s *Sequence) bool { return s.Scenario == scenario && s.Demand == demand },
		func(s *Sequence) bool { return s.Demand == demand },
		func(s *Sequence) bool { return s.Scenario == scenario },
		func(*Sequence) bool { return true },
	} {
		if found := slices.DeleteFunc(slices.Clone(p.Sequences), func(s *Sequence) bool { return !fits(s) }); len(found) == 1 {
			return found[0], nil
		} else if len(found) > 1 {
			break
		}
	}
	var held []string
	for _, s := range p.Sequences {
		held = append(held, strings.TrimPrefix(s.Scenario+"/"+s.Demand, "/"))
	}
	return nil, Faults{{At: p.at, Message: fmt.Sprintf("The file holds the sequences %s, and none is plainly that of demand %s in scenario %s. Keep only the rows that are meant.",
		quoteAll(held), quote(demand), quote(scenario))}}
}

// ReadPlan reads a file of sequences.
func ReadPlan(src Source) (*Plan, error) {
	k := planKind()
	g, err := openGrid(src, k)
	if err != nil {
		return nil, err
	}
	var plan *Plan
	var warnings Faults
	if hasPlanHeader(g, src, k) {
		plan, warnings, err = readGrid(g, src, k, (*reader).planTable)
	} else {
		plan, warnings, err = readBareNames(g)
	}
	if err != nil {
		return nil, err
	}
	for _, s := range plan.Sequences {
		s.Warnings = append(s.Warnings, warnings...)
	}
	return plan, nil
}

// hasPlanHeader is strict with a single column, where "Model" may well be a product.
func hasPlanHeader(g *grid, src Source, k *kind) bool {
	rows := head(g.rows, src.HeaderRow)
	if len(rows) == 0 {
		return false
	}
	index := findHeader(rows, src, k)
	header := rows[index]
	if header.filled() == 1 {
		word := Fold(header.text()[len(header.text())-1])
		repeated := slices.ContainsFunc(rows[index+1:], func(r *row) bool { return slices.Equal(r.text(), header.text()) })
		return index == 0 && !repeated && (word == "product" || word == "order")
	}
	matches := matchRoles(header.text(), k.roles, nil)
	return len(matches["product"].columns)+len(matches["order"].columns) > 0
}

// readBareNames reads a name a line. A name may hold a comma, so lines are taken
// whole, unless a spreadsheet has padded each with empty cells.
func readBareNames(g *grid) (*Plan, Faults, error) {
	r := &reader{grid: g, warnings: g.warnings}
	rows := g.rows
	if g.lines != nil && !isPadded(rows) {
		rows = g.lines
	}
	s := &Sequence{at: g.at}
	for next := range rows {
		column := len(next.text()) - 1
		if next.filled() != 1 {
			r.fail(r.at(next.number, column), `A plan with several columns needs a header with "product" or "order". Without one, it is a name a row.`)
			break
		}
		s.Products, s.rows = append(s.Products, r.name(next, column, "name")), append(s.rows, next.number)
	}
	if s.Orders = s.Products; len(s.rows) == 0 && !r.failed() {
		r.fail(g.at, "The file is empty.")
	}
	if r.failed() {
		return nil, nil, r.faults
	}
	return &Plan{Sequences: []*Sequence{s}, at: g.at}, r.warnings, nil
}

func isPadded(rows iter.Seq[*row]) bool {
	for next := range rows {
		if len(next.cells) == 1 || next.filled() != 1 || next.broken != "" {
			return false
		}
	}
	return true
}

// AttributePrefix leads the header of an attribute that is named like one of a plan's own columns.
const AttributePrefix = "attribute:"

// planColumns are the columns of a plan. Each is -1 if the plan lacks it.
type planColumns struct{ scenario, demand, position, product, order, launch int }

// isPlanHeader reports whether a header has the columns that all our plans have.
func isPlanHeader(header []string) bool {
	for _, name := range []string{"scenario", "demand", "position", "product"} {
		if indexOfName(header, name) < 0 {
			return false
		}
	}
	return true
}

// ownPlanColumns claims the columns of one of our plans that are not attributes.
func (r *reader) ownPlanColumns() *planColumns {
	find := func(name string) int {
		column := slices.IndexFunc(r.header, func(text string) bool { return Fold(text) == name })
		if _, set := r.src.Columns[name]; set && r.has(name) {
			return r.column(name)
		}
		if column < 0 || r.ignored[column] {
			return -1
		}
		r.claim(column)
		return column
	}
	find("warning")
	return &planColumns{find("scenario"), find("demand"), find("position"), find("product"), find("order"), find("launch")}
}

func (r *reader) planTable() *Plan {
	var columns *planColumns
	if isPlanHeader(r.header) {
		columns = r.ownPlanColumns()
	} else {
		columns = &planColumns{r.column("scenario"), r.column("demand"), r.column("position"), r.column("product"), r.column("order"), r.column("launch")}
	}
	var groups [][]slot
	index := map[[2]string]int{}
	for next := range r.rows() {
		s := r.slot(next, columns)
		if columns.order >= 0 && (columns.product < 0 || !blank(next.at(columns.order))) {
			s.order = r.name(next, columns.order, "order")
		}
		if columns.product >= 0 && (s.order == "" || !blank(next.at(columns.product))) {
			s.product = r.name(next, columns.product, "product")
		}
		group, known := index[[2]string{s.scenario, s.demand}]
		if !known {
			group, groups = len(groups), append(groups, nil)
			index[[2]string{s.scenario, s.demand}] = group
		}
		groups[group] = append(groups[group], s)
	}
	plan := &Plan{at: r.grid.at}
	for _, slots := range groups {
		if len(groups) > 1 && columns.demand >= 0 && slots[0].demand == "" {
			r.fail(r.at(slots[0].row, columns.demand), "The demand is blank, so the row belongs to no sequence. Fill it in.")
		}
		plan.Sequences = append(plan.Sequences, r.sequence(slots, columns))
	}
	return plan
}

func (r *reader) sequence(slots []slot, columns *planColumns) *Sequence {
	s := &Sequence{Scenario: slots[0].scenario, Demand: slots[0].demand, at: r.grid.at, columns: *columns}
	order, doubt := sequenceOf(slots, r.at(0, columns.position))
	s.Warnings = doubt
	for _, i := range order {
		s.Orders, s.Products, s.rows = append(s.Orders, slots[i].order), append(s.Products, slots[i].product), append(s.rows, slots[i].row)
	}
	if gap := slices.Index(s.Orders, ""); gap >= 0 {
		if slices.ContainsFunc(s.Orders, func(order string) bool { return order != "" }) {
			r.fail(r.at(s.rows[gap], columns.order), "The order is blank. Fill it in, or delete the row.")
		}
		s.Orders = nil
	}
	if s.stated = s.Products; slices.Contains(s.Products, "") {
		s.Products = nil
	}
	return s
}
