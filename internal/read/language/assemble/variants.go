package assemble

import (
	"slices"

	"github.com/mmsrun/mmsrun/framework"
)

// splitVariants gives a product one entry in the problem for each build that its units have.
func (a *assembler) splitVariants(p *framework.Problem, d *demand) {
	if len(a.conditions) == 0 {
		return
	}
	builds, seen := make([][]*build, len(p.Products)), map[*build]bool{}
	note := func(kind int) {
		if b, product := a.builds[kind], a.kinds[kind].Product; !seen[b] {
			seen[b], builds[product] = true, append(builds[product], b)
		}
	}
	for _, kind := range d.orderKinds {
		note(kind)
	}
	for product := range p.Products {
		if len(builds[product]) == 0 {
			note(product)
		}
	}
	for _, kind := range d.previousKinds {
		note(kind)
	}
	entries, products := map[*build]int{}, p.Products
	p.Products = nil
	for product, own := range builds {
		for _, b := range own {
			variant := products[product]
			b.give(&variant)
			entries[b], p.Products = len(p.Products), append(p.Products, variant)
		}
	}
	point := func(units []framework.Unit, kinds []int) []framework.Unit {
		units = slices.Clone(units)
		for i, kind := range kinds {
			units[i].Product = entries[a.builds[kind]]
		}
		return units
	}
	demand := make([]int, len(p.Products))
	for product, units := range p.Demand {
		if len(p.Orders) == 0 && units > 0 {
			demand[entries[a.builds[product]]] = units
		}
	}
	listed := p.Orders
	p.Demand, p.Orders, p.Previous = demand, point(p.Orders, d.orderKinds), point(p.Previous, d.previousKinds)
	for _, unit := range p.Orders {
		p.Demand[unit.Product]++
	}
	a.pointFrozen(p, d, listed, func(product int) int { return entries[builds[product][0]] })
}

// pointFrozen gives the frozen units their variants. A frozen product whose orders differ cannot stand for
// any of them, so it takes the first that is free. listed is the order list by the user's products.
func (a *assembler) pointFrozen(p *framework.Problem, d *demand, listed []framework.Unit, firstEntry func(product int) int) {
	taken := make([]bool, len(listed))
	take := func(k int, fits func(framework.Unit) bool) {
		for i, unit := range listed {
			if !taken[i] && fits(unit) {
				taken[i], p.Frozen[k] = true, p.Orders[i]
				return
			}
		}
	}
	frozen := slices.Clone(p.Frozen)
	for k, wanted := range frozen {
		if wanted.Order != "" {
			take(k, func(unit framework.Unit) bool { return unit.Order == wanted.Order })
		}
	}
	for k, wanted := range frozen {
		if wanted.Order != "" {
			continue
		}
		p.Frozen[k].Product = firstEntry(wanted.Product)
		if next := p.Frozen[k].Product + 1; len(listed) > 0 && next < len(p.Products) && p.Demand[next] > 0 && p.Products[next].Name == a.products.names[wanted.Product] {
			take(k, func(unit framework.Unit) bool { return unit.Product == wanted.Product })
			a.faults.Warnf(d.block.Frozen[k].At, "the orders of %q differ in their parts or times, so the first that is free, %q, is frozen here. Name the order that is meant",
				a.products.names[wanted.Product], p.Frozen[k].Order)
		}
	}
}

// warnOfMissingAttributes finds a demand whose units all lack what the conditions of its parts or times ask about.
func (a *assembler) warnOfMissingAttributes(d *demand) {
	if len(d.orders) > 0 || !a.hasOrders || !a.Complete {
		return
	}
	for _, lot := range d.lots {
		if a.productAttributes[lot.product] == nil && len(a.bills.optional[lot.product])+len(a.routings.optional[lot.product]) > 0 {
			a.faults.Warnf(lot.at, "the parts or times of %q depend on attributes, but demand %q has no orders to give them, so each counts as blank", a.products.names[lot.product], d.name)
			return
		}
	}
}
