package assemble

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/internal/base/suggest"
	"github.com/mmsrun/mmsrun/internal/scenario/decl"
	"github.com/mmsrun/mmsrun/internal/scenario/diag"
	"github.com/mmsrun/mmsrun/internal/table"
	"github.com/mmsrun/mmsrun/internal/table/fault"
)

func (a *assembler) problem(line framework.Problem, d *demand) *framework.Problem {
	line.Demand, line.Orders, line.Previous = make([]int, len(line.Products)), d.orders, d.previous
	for _, lot := range d.lots {
		line.Demand[lot.product] += lot.units
	}
	if d.block != nil && len(d.block.Frozen) > 0 && !d.faulty {
		line.Frozen = a.frozen(&line, d.block.Frozen)
	}
	return &line
}

// frozen takes each name for an order if there is one of that number, and else for a product.
func (a *assembler) frozen(p *framework.Problem, names []decl.Name) (frozen []framework.Unit) {
	orders, unfrozen := make(map[string]int, len(p.Orders)), make(map[string]int, len(p.Orders))
	candidates := slices.Clone(a.products.names)
	for i, unit := range p.Orders {
		orders[unit.Order], candidates = i, append(candidates, unit.Order)
		unfrozen[unit.Order]++
	}
	first, left := map[string]diag.Place{}, slices.Clone(p.Demand)
	for _, name := range names {
		var unit framework.Unit
		order, isOrder := orders[name.Text]
		switch known := false; {
		case isOrder && unfrozen[name.Text] == 0:
			a.faults.Errorf(name.At, "duplicate frozen order %q: it is first frozen at %s", name.Text, diag.Cite(first[name.Text]))
			continue
		case isOrder:
			unit, first[name.Text] = p.Orders[order], cmp.Or[diag.Place](first[name.Text], name.At)
			unfrozen[name.Text]--
		case len(orders) > 0 && !a.products.has(name.Text):
			a.faults.Errorf(name.At, "this demand has no order or product %q.%s", name.Text, a.faults.Hint(name.Text, candidates))
			continue
		default:
			if unit.Product, known = a.lookUp(&a.products, "product", name); !known {
				continue
			}
		}
		if left[unit.Product]--; left[unit.Product] == -1 {
			a.faults.Errorf(name.At, "more units of %q are frozen than the %d that are demanded", a.products.names[unit.Product], p.Demand[unit.Product])
		}
		frozen = append(frozen, unit)
	}
	return frozen
}

func (a *assembler) checkDemand(d *demand, p *framework.Problem) {
	switch size := p.Size(); {
	case size == 0 && a.launched != nil && !d.faulty:
		a.faults.Errorf(d.at, "every unit of %q has been launched, so nothing is left to plan", d.name)
	case size == 0 && d.header != "":
		a.faults.Errorf(d.at, "demand %q is empty: it needs at least one unit. If nothing is built then, leave the column out with ignore = [%q]", d.name, d.header)
	case size == 0 && !d.faulty:
		a.faults.Errorf(d.at, "demand %q is empty: it needs at least one unit", d.name)
	case size > framework.MaxUnits:
		a.faults.Errorf(d.at, "demand %q has %d units, which is over the limit of %d", d.name, size, framework.MaxUnits)
	}
	if !a.Complete {
		return
	}
	if a.Bank == nil {
		a.checkLots(d, d.lots)
	}
	a.checkPrevious(d, p)
}

// checkLots takes the lots that are built.
func (a *assembler) checkLots(d *demand, lots []lot) {
	for _, lot := range lots {
		if i := slices.IndexFunc(a.editions, func(e *edition) bool { return !a.lacks(e, lot.product) }); a.Bank != nil {
			a.edition = a.editions[max(0, i)] // a bank's units wait for the days that have lines for them
		}
		a.checkListed(d, lot, decl.BOM)
		a.checkListed(d, lot, decl.Times)
		a.checkAttributesGiven(d, lot)
	}
	a.checkDescribed(d, lots)
}

// checkListed keeps a product that was left out from passing for one that needs nothing.
func (a *assembler) checkListed(d *demand, lot lot, kind decl.Kind) {
	l, document, argument := a.ledgerOf(kind), "bill of materials", "parts"
	if kind == decl.Times {
		document, argument = "routing", "times"
	}
	lists := func(e *edition) bool { return e.ledgerOf(kind).given[lot.product] != nil }
	if lists(a.edition) || !l.written && !l.tabled || a.Bank != nil && slices.ContainsFunc(a.editions, lists) {
		return
	}
	name := a.products.names[lot.product]
	if at, when := a.lapsed(d, kind, name); at != nil {
		a.faults.Errorf(lot.at, "product %q is demanded, but its lines in the %s are not valid %s. Mend their dates, from %s on, or take the product out of the demand",
			name, document, when, diag.Cite(at))
		return
	}
	if _, inTable := a.products.places[lot.product].(fault.Position); !inTable && !l.tabled {
		a.faults.Errorf(a.products.places[lot.product], "product %q has no %s, as others do. If it needs none, say so: %s = {}", name, argument, argument)
		return
	}
	advice := ""
	if name == table.DefaultProduct {
		advice = ` It stands for every order of a list that has no product column: name the column with columns = { product = "HEADER" }.`
	} else if a.faults.Showing() {
		advice = nearestListed(name, l)
	}
	a.faults.Errorf(lot.at, "product %q is demanded, but missing from the %s.%s If it needs no %s, say so: product %q { %s = {} }",
		name, document, advice, argument, name, argument)
}

func nearestListed(name string, l *ledger) string {
	var listed []string
	for product, at := range l.given {
		if at != nil {
			listed = append(listed, l.owners.names[product])
		}
	}
	if nearest := suggest.Nearest(name, listed); nearest != "" {
		return fmt.Sprintf(" Did you mean %q?", nearest)
	}
	return ""
}

func (a *assembler) checkPrevious(d *demand, p *framework.Problem) {
	onLine := map[string]bool{}
	for _, unit := range p.Previous {
		onLine[unit.Order] = unit.Order != ""
	}
	if i := slices.IndexFunc(p.Orders, func(unit framework.Unit) bool { return onLine[unit.Order] }); i >= 0 && d.previousList.Source.Repeats != "add" {
		a.faults.Errorf(d.previousRow(func(e table.Entry) bool { return e.Order == p.Orders[i].Order }),
			`order %q is already on the line, but demand %q has it too. Take it out of one. If the demand has only its further units, set repeats = "add" in the table "previous"`, p.Orders[i].Order, d.name)
	}
	p = p.ReadEmptySlots()
	unrouted := func(unit framework.Unit) bool { return !p.IsEmpty(unit) && a.routings.given[unit.Product] == nil }
	if i := slices.IndexFunc(p.Previous, unrouted); i >= 0 && a.routings.tabled && a.launched == nil { // a launched product may have run out
		name, mend := a.products.names[p.Previous[i].Product], "Add its times"
		if d.previousList != nil && !d.previousList.List.HasProducts {
			mend = `Give the table "previous" a column of products`
		}
		a.faults.Errorf(d.previousRow(func(e table.Entry) bool { return e.Product == name }),
			"product %q is on the line, but missing from the routing. %s. If it needs no work, say so: product %[1]q { times = {} }", name, mend)
	}
}

// previousRow places the first previous unit of a kind, as nearly as it can.
func (d *demand) previousRow(wanted func(table.Entry) bool) diag.Place {
	if d.previousList == nil {
		return d.previousAt
	}
	entries := d.previousList.List.Entries
	return entries[slices.IndexFunc(entries, wanted)].At
}
