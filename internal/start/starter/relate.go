package starter

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/mmsrun/mmsrun/framework/calendar"
	"github.com/mmsrun/mmsrun/internal/base/dates"
	"github.com/mmsrun/mmsrun/internal/table"
	"github.com/mmsrun/mmsrun/internal/table/fault"
	"github.com/mmsrun/mmsrun/internal/table/grid"
	"github.com/mmsrun/mmsrun/internal/table/headed"
	"github.com/mmsrun/mmsrun/internal/table/heading"
	"github.com/mmsrun/mmsrun/internal/table/measure"
	"github.com/mmsrun/mmsrun/internal/table/sense"
)

// relate settles by their values what the tables' headers leave open: which is the bill of what
// another builds, which is supply, and which column has the products.
func relate(blocks []*block) {
	findBills(blocks)
	for _, b := range blocks {
		if b.kind == "bom" || b.kind == "times" {
			b.guessValidity()
		}
	}
	bill, products, parts := readBills(blocks)
	for _, b := range blocks {
		ofProducts, ofParts := b.found.holding(products), b.found.holding(parts)
		if bill != nil && b != bill && ofParts != nil && ofProducts == nil && b.maySupply(bill, ofParts, parts) {
			b.kind, b.notes = "supply", []string{`its items are the parts of the bill, so it is taken for their supply.`}
		}
		switch b.kind {
		case "supply":
			b.name("part", ofParts)
		case "orders", "demand", "previous", "products":
			b.name("product", ofProducts)
		}
	}
}

// findLaunches finds the tables with a time of day in each row, and with the orders of another table or else no products.
// It fails for one that may as well be more orders.
func findLaunches(blocks []*block) error {
	for _, bank := range blocks {
		i := slices.IndexFunc(bank.found.profiles, func(p *headed.Profile) bool { return slices.Contains(bank.found.headed("order"), p.Column) })
		if bank.kind != "orders" || i < 0 {
			continue
		}
		orders := map[string]bool{}
		for _, c := range bank.found.profiles[i].Values {
			orders[c.Text] = true
		}
		for _, b := range blocks {
			held, isBare := b.found.holding(orders), b.found.headed("product") == nil
			isFree := !b.found.isTold && !b.found.isNamed && slices.Contains([]string{"orders", "demand", "products", numbers, ""}, b.kind)
			if isFree && b.found.isTimed() && (held != nil || isBare && b.kind == "orders") && (!bank.found.isTimed() || isBare && bank.found.headed("product") != nil) {
				b.kind, b.notes = actuals, []string{"it has an order and a time of day in each row, so it is taken for the launches. If it lists orders to build, name it with --orders."}
			}
			if b.kind == actuals {
				if held == nil && !b.found.isTold && !b.found.isNamed && headed.AnyHeader(b.found.header, sense.IsQuantity) {
					return fmt.Errorf("%s has orders with a quantity and a time of day, so it may list launches or more orders to build. Name it with --actuals or with --orders", b.at())
				}
				b.name("order", held)
			}
		}
	}
	return nil
}

// headed returns the columns whose headers fit a role of an order list.
func (f found) headed(role string) []int {
	return headed.MatchRoles(f.header, table.KindNamed("orders").Roles, nil)[role].Columns
}

// isTimed reports whether a column has a time of day in each row, and may say when a unit was launched.
func (f found) isTimed() bool {
	hasClock := func(c grid.Cell) bool {
		moment, _ := dates.Parse(c.Text, cmp.Or(dates.Proves(c.Text), dates.DayFirst))
		return calendar.IsClock(c.Text) || !moment.Equal(dates.Day(moment.Time)) && moment.HasTime
	}
	return slices.ContainsFunc(f.profiles, func(p *headed.Profile) bool {
		return p.Filled == p.Rows && p.Most(hasClock) && sense.MomentOf(p.Terms) != sense.Ordering &&
			!p.Terms.Any(strings.Join(dueHeaders(), " ")+" release ready earliest latest planned created entered modified changed updated")
	})
}

// findBills finds, among the tables that were taken for something else, the parts of what another table builds.
func findBills(blocks []*block) {
	for _, b := range blocks {
		if b.found.isTold || b.found.isNamed || b.kind != "demand" && b.kind != numbers && b.kind != "" && b.kind != "products" {
			continue
		}
		built := map[string]bool{}
		for _, other := range blocks {
			if other != b && (other.kind == "demand" || other.kind == "orders" || other.kind == "products") {
				for _, p := range other.found.profiles {
					for _, c := range p.Values {
						built[c.Text] = built[c.Text] || sense.IsText(p) || sense.SideOf(p.Terms) != sense.NoSide
					}
				}
			}
		}
		names := headed.Only(b.found.profiles, mayNameParts)
		owners := b.found.holding(built)
		switch {
		case built[b.source.Title()] || built[b.source.Sheet]:
			b.kind, b.notes = "bom", []string{`it is named after a product of another table, so it is taken for that product's parts.`}
		case owners != nil && !owners.IsUnique() && len(names) > 1 && !has(blocks, "bom") && !slices.ContainsFunc(b.found.header, isOfDemand):
			b.kind, b.notes = "bom", []string{`it lists the products of another table several times each, so table "bom" is a guess.`}
			b.adopt(headed.Set("layout", "long", ""))
		}
	}
}

func mayNameParts(p *headed.Profile) bool {
	return sense.IsText(p) && !p.IsConstant() && !sense.IsFact(p.Terms) && !sense.IsStatus(p.Terms) && !sense.IsPlant(p.Terms) && !p.Most(headed.IsDate) && !p.All(measure.Is)
}

func isOfPurchase(header string) bool {
	return headed.TermsOf(header).Any("supplier vendor ~lieferant fournisseur proveedor fornitore received eta") || sense.IsPurchase(headed.TermsOf(header))
}

func isOfDemand(header string) bool {
	t := headed.TermsOf(header)
	return sense.NamesPeriod(header) || sense.IsPeriod(t) && !t.Any("date datum") || t.Any("demand forecast sales customer work production required ~bedarf")
}

// readBills returns what the bills and routings name, and a bill that has a row for each product and part, if there is
// one. A table with the parts of such a bill and no parents of its own does not count, as it may be their supply.
func readBills(blocks []*block) (bill *block, products, parts map[string]bool) {
	products, parts = map[string]bool{}, map[string]bool{}
	order := slices.DeleteFunc(slices.Clone(blocks), func(b *block) bool { return b.kind != "bom" && b.kind != "times" || len(blocks) == 1 })
	slices.SortStableFunc(order, func(a, b *block) int { return b.found.countParents() - a.found.countParents() })
	for _, b := range order {
		if held := b.found.holding(parts); bill != nil && held != nil && b.maySupply(bill, held, parts) {
			continue
		}
		copied := *b
		copied.source.Context = headed.NewContext()
		copied.read(nil)
		trial := copied.lookAhead(nil)
		if trial.Matrix == nil {
			continue
		}
		for _, name := range finishedProducts([]*block{trial}) {
			products[name] = true
		}
		hasRole := func(role string) bool {
			return slices.ContainsFunc(trial.Account.Columns, func(use headed.Use) bool { return use.Role == role })
		}
		for i := 0; b.kind == "bom" && hasRole("quantity") && i < len(trial.Matrix.Items); i++ {
			parts[trial.Matrix.Items[i].Text] = true
		}
		if bill == nil && b.kind == "bom" && hasRole("quantity") && (hasRole("product") || hasRole("level")) {
			bill = b
		}
	}
	return bill, products, parts
}

// countParents counts the headers that may name a part or its parent, or give its level.
func (f found) countParents() int {
	return len(headed.Only(f.profiles, func(p *headed.Profile) bool {
		return sense.SideOf(p.Terms) != sense.NoSide && !sense.IsFact(p.Terms) || sense.IsLevel(p.Terms)
	}))
}

// maySupply is false of a table of parts that is plainly a further bill, or a demand for spares.
func (b *block) maySupply(bill *block, held *headed.Profile, parts map[string]bool) bool {
	own := 0
	if sense.SideOf(held.Terms) != sense.NoSide {
		own = 1
	}
	return !b.found.isTold && !b.found.isNamed && !b.found.hasBOM && b.kind != "times" && b.kind != "previous" && b.kind != "supply" && (b.kind != "orders" || slices.ContainsFunc(b.found.header, isOfPurchase)) && b.found.countParents() <= own &&
		!slices.Equal(b.found.header, bill.found.header) && !parts[b.source.Title()] && !parts[b.source.Sheet] && !slices.ContainsFunc(b.found.header, isOfDemand) &&
		slices.ContainsFunc(b.found.profiles, func(p *headed.Profile) bool {
			return p != held && !sense.IsText(p) && (sense.TallyOf(p.Terms) != sense.NoTally || !sense.IsTrait(p.Terms))
		})
}

// holding returns the column with the most of some names, or nil. Small numbers may be among them by chance, so those need a header that fits.
func (f found) holding(names map[string]bool) *headed.Profile {
	best := headed.Best(f.profiles, func(p *headed.Profile) int {
		if !sense.IsText(p) && (sense.TallyOf(p.Terms) != sense.NoTally || sense.SideOf(p.Terms) == sense.NoSide && p.Some(func(c grid.Cell) bool { return len(c.Text) < 4 })) {
			return 0
		}
		held := len(p.Texts(func(c grid.Cell) bool { return names[c.Text] }))
		if held > 0 && sense.SideOf(p.Terms) != sense.NoSide && sense.SideOf(p.Terms) != sense.Record {
			return 2*held + 1
		}
		return 2 * held
	})
	if len(best) == 0 {
		return nil
	}
	return best[0]
}

// name gives a role to a column that the bill speaks for, unless its header already does.
func (b *block) name(role string, p *headed.Profile) {
	if p == nil || b.found.header[p.Column] == "" || heading.IsPlan(b.found.header) {
		return
	}
	header := b.found.header[p.Column]
	if !slices.Equal(headed.MatchRoles(b.found.header, table.KindNamed(b.kind).Roles, nil)[role].Columns, []int{p.Column}) {
		b.adopt(headed.SetItem("columns", role, header, ""))
		b.notes = append(b.notes, fmt.Sprintf("the column %s has the %ss that the other tables name.", fault.Quote(header), role))
	}
}
