package table

import (
	"fmt"
	"iter"
	"slices"
	"strings"
	"time"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/internal/base/lists"
	"github.com/mmsrun/mmsrun/internal/table/fault"
	"github.com/mmsrun/mmsrun/internal/table/grid"
	"github.com/mmsrun/mmsrun/internal/table/headed"
	"github.com/mmsrun/mmsrun/internal/table/heading"
)

// Plan is a file of sequences: a name a line, or a table such as we write.
type Plan struct {
	// Sequences has one for each scenario and demand in the file, and at least one.
	Sequences []*Sequence
	// Attributes is nil unless the source asks for them.
	Attributes []headed.Name
	at         fault.Position
}

// Sequence is the units of one demand, position by position.
type Sequence struct {
	// Scenario and Demand are empty if the file does not say.
	Scenario, Demand string
	// Orders is nil if the file has none, and so is Products. Bare names could be
	// either, so they are in both.
	Orders, Products []string
	// Shifts and Values are by position, and nil unless the source asks for attributes. Values stands beside Plan.Attributes.
	Shifts []string
	Values [][]string
	// Launches has the rows' own times then too, if every row has one.
	Launches []time.Time

	rows []int
	at   fault.Position
	// stated has each row's product, blank or not, if the file has a column for it.
	stated  []string
	columns planColumns
	// ofShops has the columns that may be a shop's, and moved says that the rows' order has won over their positions.
	ofShops []shopCells
	moved   bool
	header  []string
	// isSaved says that it is from the JSON of a run.
	isSaved bool
}

// StatedProduct returns the product that stands beside a position's order, or "", and its cell.
func (s *Sequence) StatedProduct(position int) (string, fault.Position) {
	if s.stated == nil {
		return "", fault.Position{}
	}
	at := s.At(position)
	at.Column = s.columns.product + 1
	return s.stated[position], at
}

// DemandAt returns the first cell that holds Demand, which must not be empty.
func (s *Sequence) DemandAt() fault.Position {
	at := s.at
	at.Row, at.Column = slices.Min(s.rows), s.columns.demand+1
	return at
}

// At returns the place in the file of a position, which counts from 0.
func (s *Sequence) At(position int) fault.Position {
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
	return nil, fault.Faults{{At: p.at, Message: fmt.Sprintf("The file holds the sequences %s, and none clearly belongs to demand %s in scenario %s. Keep only the rows that are meant.",
		fault.QuoteAll(held), fault.Quote(demand), fault.Quote(scenario))}}
}

// ReadPlan reads a file of sequences.
func ReadPlan(src headed.Source) (*Plan, error) {
	k := planKind()
	g, err := openGrid(src, k)
	if err != nil {
		return nil, err
	}
	if !hasPlanHeader(g, src, k) {
		return readBareNames(g)
	}
	plan, _, err := headed.ReadGrid(g, src, k, planTable)
	return plan, err
}

// hasPlanHeader is strict with a single column, where "Model" may well be a product.
func hasPlanHeader(g *grid.Grid, src headed.Source, k *headed.Kind) bool {
	rows := grid.Head(g.Rows, src.HeaderRow)
	if len(rows) == 0 {
		return false
	}
	index := headed.FindHeader(rows, src, k)
	header := rows[index]
	if header.Filled() == 1 {
		word := heading.Fold(header.Text()[len(header.Text())-1])
		repeated := slices.ContainsFunc(rows[index+1:], func(r *grid.Row) bool { return slices.Equal(r.Text(), header.Text()) })
		return index == 0 && !repeated && (word == "product" || word == "order")
	}
	matches := headed.MatchRoles(header.Text(), k.Roles, nil)
	return len(matches["product"].Columns)+len(matches["order"].Columns) > 0
}

// readBareNames reads a name a line. A name may hold a comma, so lines are taken
// whole, unless a spreadsheet has padded each with empty cells.
func readBareNames(g *grid.Grid) (*Plan, error) {
	r := headed.Bare(g)
	rows := g.Rows
	if g.Lines != nil && !isPadded(rows) {
		rows = g.Lines
	}
	s := &Sequence{at: g.At}
	for next := range rows {
		column := len(next.Text()) - 1
		if next.Filled() != 1 {
			r.Fail(r.At(next.Number, column), `A plan with several columns needs a header with "product" or "order". Without a header, each row must have only one name.`)
			break
		}
		s.Products, s.rows = append(s.Products, r.Name(next, column, "name")), append(s.rows, next.Number)
	}
	if s.Orders = s.Products; len(s.rows) == 0 && !r.Failed() {
		r.Fail(g.At, "The file is empty.")
	}
	if r.Failed() {
		return nil, r.Faults
	}
	return &Plan{Sequences: []*Sequence{s}, at: g.At}, nil
}

func isPadded(rows iter.Seq[*grid.Row]) bool {
	for next := range rows {
		if len(next.Cells) == 1 || next.Filled() != 1 || next.Broken != "" {
			return false
		}
	}
	return true
}

// planColumns are the columns of a plan. Each is -1 if the plan lacks it.
type planColumns struct{ scenario, demand, position, product, order, launch, shift int }

// ownPlanColumns claims the columns of one of our plans that are not attributes.
func ownPlanColumns(r *headed.Reader) *planColumns {
	find := func(name string) int {
		column := slices.IndexFunc(r.Header, func(text string) bool { return heading.Fold(text) == name })
		if _, set := r.Src.Columns[name]; set && r.Has(name) {
			return r.Column(name)
		}
		if column < 0 || r.Ignored[column] {
			return -1
		}
		r.Claim(column, name)
		return column
	}
	find("warning")
	claimShopColumns(r)
	return &planColumns{find("scenario"), find("demand"), find("position"), find("product"), find("order"), find("launch"), find(heading.ShiftColumn)}
}

func planTable(r *headed.Reader) *Plan {
	var columns *planColumns
	if heading.IsPlan(r.Header) {
		columns = ownPlanColumns(r)
	} else {
		columns = &planColumns{r.Column("scenario"), r.Column("demand"), r.Column("position"), r.Column("product"), r.Column("order"), r.Column("launch"), -1}
	}
	plan := &Plan{at: r.Grid.At}
	var attributes []headed.FreeColumn
	if r.Src.Describes && heading.IsPlan(r.Header) {
		attributes = r.FreeColumns("attribute", func(header string) string { return header })
	}
	for _, column := range attributes {
		plan.Attributes = append(plan.Attributes, headed.Name{Text: strings.TrimPrefix(column.Text, heading.AttributePrefix), At: column.At})
	}
	var groups [][]slot
	ofShops := findShopColumns(r)
	index := map[[2]string]int{}
	for next := range r.Rows() {
		s := readSlot(next, columns)
		s.values = lists.Map(attributes, func(column headed.FreeColumn) string { return next.TextAt(column.Index) })
		s.ofShops = lists.Map(ofShops, func(column shopCells) string { return next.TextAt(column.index) })
		if columns.order >= 0 && (columns.product < 0 || !grid.Blank(next.At(columns.order))) {
			s.order = r.Name(next, columns.order, "order")
		}
		if columns.product >= 0 && (s.order == "" || !grid.Blank(next.At(columns.product))) {
			s.product = r.Name(next, columns.product, "product")
		}
		group, known := index[[2]string{s.scenario, s.demand}]
		if !known {
			group, groups = len(groups), append(groups, nil)
			index[[2]string{s.scenario, s.demand}] = group
		}
		groups[group] = append(groups[group], s)
	}
	if !heading.IsPlan(r.Header) {
		checkQuantities(r, columns)
	}
	for _, slots := range groups {
		if len(groups) > 1 && columns.demand >= 0 && slots[0].demand == "" {
			r.Fail(r.At(slots[0].row, columns.demand), "The demand is blank, so the row belongs to no sequence. Fill it in.")
		}
		plan.Sequences = append(plan.Sequences, readSequence(r, slots, columns, ofShops))
	}
	return plan
}

// checkQuantities spares a list that has a row for each unit, beside its order's quantity.
func checkQuantities(r *headed.Reader, columns *planColumns) {
	found := headed.MatchRoles(r.Header, []headed.Role{quantityRole()}, nil)["quantity"].Columns
	named := columns.order
	if named < 0 {
		named = columns.product
	}
	if len(found) == 0 || named < 0 {
		return
	}
	rows := map[string]float64{}
	for next := range r.KeptRows() {
		rows[next.At(named).Text]++
	}
	for next := range r.KeptRows() {
		if quantity, ok := parsePosition(next.At(found[0]).Text); ok && quantity != 1 && (columns.order < 0 || quantity != rows[next.At(named).Text]) {
			r.Fail(r.At(next.Number, found[0]), "A row of a plan is one unit, but this one has the quantity %s. Give each unit a row, if it has none yet, and delete this column.", next.At(found[0]).Text)
			return
		}
	}
}

func readSequence(r *headed.Reader, slots []slot, columns *planColumns, ofShops []shopCells) *Sequence {
	s := &Sequence{Scenario: slots[0].scenario, Demand: slots[0].demand, at: r.Grid.At, columns: *columns, ofShops: slices.Clone(ofShops), header: r.Header}
	order := sequenceOf(r, slots, columns.position)
	s.moved = ofShops != nil && slices.IsSorted(order) && len(fallsOf(slots)) > 0
	for _, i := range order {
		for c, text := range slots[i].ofShops {
			s.ofShops[c].texts = append(s.ofShops[c].texts, text)
		}
		s.Orders, s.Products, s.rows = append(s.Orders, slots[i].order), append(s.Products, slots[i].product), append(s.rows, slots[i].row)
		if r.Src.Describes {
			s.Shifts, s.Values = append(s.Shifts, slots[i].shift), append(s.Values, slots[i].values)
		}
	}
	if r.Src.Describes {
		s.readLaunches(slots)
	}
	gap := -1
	for k, order := range slices.Backward(s.Orders) {
		if order == "" && (s.Products[k] != framework.EmptyName || columns.order < 0) {
			gap = k
		}
	}
	if gap >= 0 {
		if slices.ContainsFunc(s.Orders, func(order string) bool { return order != "" }) {
			r.Fail(r.At(s.rows[gap], columns.order), "The order is blank. Fill it in, or delete the row.")
		}
		s.Orders = nil
	}
	if s.stated = s.Products; slices.Contains(s.Products, "") {
		s.Products = nil
	}
	return s
}

func (s *Sequence) readLaunches(slots []slot) {
	if launches := launchesOf(slots); !slices.ContainsFunc(launches, time.Time.IsZero) {
		s.Launches = launches
	}
}
