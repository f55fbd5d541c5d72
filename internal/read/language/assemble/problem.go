package assemble

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/internal/base/empty"
	"github.com/mmsrun/mmsrun/internal/base/suggest"
	"github.com/mmsrun/mmsrun/internal/read/fault"
	"github.com/mmsrun/mmsrun/internal/read/language/decl"
	"github.com/mmsrun/mmsrun/internal/read/language/diag"
	"github.com/mmsrun/mmsrun/internal/read/table"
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
	for _, lot := range d.lots {
		if a.Bank == nil {
			a.checkLot(lot)
		}
	}
	a.checkPrevious(d, p)
	a.warnOfMissingAttributes(d)
}

func (a *assembler) checkLot(lot lot) {
	a.checkListed(lot, &a.bills, "bill of materials", "parts")
	a.checkListed(lot, &a.routings, "routing", "times")
	if a.described != nil && !a.described[lot.product] && a.productAttributes[lot.product] == nil {
		a.described[lot.product] = true // one warning will do
		a.faults.Warnf(lot.at, "product %q is demanded, but missing from the products table, so it has no attributes for rules to select",
			a.products.names[lot.product])
	}
}

// checkListed keeps a product that was left out from passing for one that needs nothing.
func (a *assembler) checkListed(lot lot, l *ledger, document, argument string) {
	if l.given[lot.product] != nil || !l.written && !l.tabled {
		return
	}
	name := a.products.names[lot.product]
	if _, inTable := a.products.places[lot.product].(fault.Position); !inTable && !l.tabled {
		a.faults.Warnf(a.products.places[lot.product], "product %q has no %s, as others do. If it needs none, say so: %s = {}", name, argument, argument)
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
	if i := slices.IndexFunc(p.Orders, func(unit framework.Unit) bool { return onLine[unit.Order] }); i >= 0 {
		a.faults.Warnf(d.previousAt, "order %q is already on the line, but demand %q has it too", p.Orders[i].Order, d.name)
	}
	unrouted := func(unit framework.Unit) bool { return a.routings.given[unit.Product] == nil && !empty.Is(p, unit) }
	if i := slices.IndexFunc(p.Previous, unrouted); i >= 0 && a.routings.tabled {
		a.faults.Warnf(d.previousAt, "product %q is on the line but missing from the routing, so it counts as no work", a.products.names[p.Previous[i].Product])
	}
}
