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
	line.Demand, line.Orders, line.Shops = make([]int, len(line.Products)), d.orders, a.shops()
	for _, lot := range d.lots {
		line.Demand[lot.product] += lot.units
	}
	if !d.faulty && a.Complete && line.Size() <= framework.MaxUnits {
		a.addWaiting(&line, d)
	}
	for shop, s := range d.starts {
		previous, frozen := startOf(&line, shop)
		if *previous = s.previous; len(s.frozen) > 0 && !d.faulty {
			*frozen = a.frozen(&line, s.frozen, line.Done(shop))
		}
	}
	return &line
}

// frozen takes each name for an order if there is one of that number, and else for a product. The shop has built some units.
func (a *assembler) frozen(p *framework.Problem, names []decl.Name, done []framework.Unit) (frozen []framework.Unit) {
	orders, unfrozen := make(map[string]int, len(p.Orders)), make(map[string]int, len(p.Orders))
	candidates := slices.Clone(a.products.names)
	for i, unit := range p.Orders {
		orders[unit.Order], candidates = i, append(candidates, unit.Order)
		unfrozen[unit.Order]++
	}
	first, left := map[string]diag.Place{}, slices.Clone(p.Demand)
	for _, unit := range done {
		unfrozen[unit.Order]--
		left[unit.Product]--
	}
	for _, name := range names {
		var unit framework.Unit
		order, isOrder := orders[name.Text]
		switch known := false; {
		case isOrder && unfrozen[name.Text] == 0 && first[name.Text] == nil:
			a.faults.Errorf(name.At, "order %q waits in a later buffer, so this shop has built it already. Remove it from the frozen units", name.Text)
			continue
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
			what := "frozen"
			if len(done) > 0 {
				what = "frozen, or waiting in later buffers,"
			}
			a.faults.Errorf(name.At, "more units of %q are %s than the %d that are demanded", a.products.names[unit.Product], what, p.Demand[unit.Product])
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
	for shop := range d.starts {
		a.checkPrevious(d, p, shop)
	}
	a.checkShops(d, p)
}

// checkLots takes the lots that are built.
func (a *assembler) checkLots(d *demand, lots []lot) {
	for _, lot := range lots {
		if i := slices.IndexFunc(a.editions, func(e *edition) bool { return !a.lacks(e, lot.product) }); a.Bank != nil {
			a.edition = a.editions[max(0, i)] // a bank's units wait for the days that have lines for them
		}
		a.checkListed(d, lot, decl.BOM)
		if a.Tasks == nil || a.Tasks.isBesideTimes {
			a.checkListed(d, lot, decl.Times)
		}
		a.checkTasked(lot)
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
		a.faults.Errorf(lot.at, "product %q is demanded, but its lines in the %s are not valid %s. Correct their dates, starting at %s, or take the product out of the demand",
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
