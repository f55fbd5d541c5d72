package assemble

import (
	"slices"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/internal/base/lists"
	"github.com/mmsrun/mmsrun/internal/plan"
	"github.com/mmsrun/mmsrun/internal/scenario/diag"
	"github.com/mmsrun/mmsrun/internal/table/heading"
)

// splitVariants gives a product one entry in the problem for each build that its units have. The units point at
// those of the edition in force. If they are a bank's, it returns what they are in each.
func (a *assembler) splitVariants(p *framework.Problem, d *demand) (editions []plan.Edition) {
	if len(a.conditions) == 0 && len(a.editions) == 1 {
		return nil
	}
	builds, kindOf := make([][]*build, len(p.Products)), map[*build]int{}
	note := func(kind int) {
		b, product := a.builds[kind], a.kinds[kind].Product
		if _, seen := kindOf[b]; !seen {
			kindOf[b], builds[product] = kind, append(builds[product], b)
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
	for _, s := range slices.Backward(d.starts) {
		for _, kind := range s.previousKinds {
			note(kind)
		}
	}
	var banked []int
	if a.Bank != nil && len(a.editions) > 1 {
		banked = unitKinds(p, d)
		a.eachEdition(func() {
			for _, kind := range banked {
				note(kind)
			}
		})
	}
	entries, products := map[*build]int{}, p.Products
	p.Products = nil
	for product, own := range builds {
		for _, b := range own {
			variant := products[product]
			b.give(&variant)
			entries[b], p.Products = len(p.Products), append(p.Products, variant)
			d.variantKinds = append(d.variantKinds, kindOf[b])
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
	p.Demand, p.Orders = demand, point(p.Orders, d.orderKinds)
	for _, unit := range p.Orders {
		p.Demand[unit.Product]++
	}
	firstEntry := func(product int) int { return entries[builds[product][0]] }
	for shop, s := range d.starts {
		previous, frozen := startOf(p, shop)
		*previous = point(*previous, s.previousKinds)
		a.pointFrozen(p, *frozen, s.FrozenAt, listed, firstEntry)
		if shop < len(p.Shops) {
			changeWaiting(&p.Shops[shop].Buffer, func(units []framework.Unit) { a.pointFrozen(p, units, s.WaitingAt, listed, firstEntry) })
		}
	}
	for i := 0; banked != nil && i < len(a.editions); i++ {
		e := a.editions[i]
		editions = append(editions, plan.Edition{
			From: e.from, Products: lists.Map(banked, func(kind int) int { return entries[e.builds[kind]] }),
			Lacks: lists.Map(banked, func(kind int) bool { return a.lacks(e, a.kinds[kind].Product) }),
		})
	}
	return editions
}

// unitKinds has the kind of each unit: as the orders list them, or else product by product.
func unitKinds(p *framework.Problem, d *demand) (kinds []int) {
	if len(d.orders) > 0 {
		return d.orderKinds
	}
	for product, units := range p.Demand {
		kinds = append(kinds, slices.Repeat([]int{product}, units)...)
	}
	return kinds
}

// pointFrozen gives frozen or waiting units their variants. A frozen product whose orders differ could stand for
// any of them, which is a fault. listed is the order list by the user's products.
func (a *assembler) pointFrozen(p *framework.Problem, frozen []framework.Unit, places []diag.Place, listed []framework.Unit, firstEntry func(product int) int) {
	if len(frozen) == 0 {
		return
	}
	indexes, named := map[string]int{}, ordersOf(frozen)
	for i, unit := range listed {
		indexes[unit.Order] = i
	}
	for k, wanted := range frozen {
		if wanted.Order != "" {
			frozen[k] = p.Orders[indexes[wanted.Order]]
			continue
		}
		frozen[k].Product = firstEntry(wanted.Product)
		if next := frozen[k].Product + 1; len(listed) > 0 && next < len(p.Products) && p.Demand[next] > 0 && p.Products[next].Name == a.products.names[wanted.Product] {
			isOwn := func(unit framework.Unit) bool { return unit.Product == wanted.Product }
			free := slices.IndexFunc(listed, func(unit framework.Unit) bool { return isOwn(unit) && named[unit.Order] == 0 })
			example := listed[max(free, slices.IndexFunc(listed, isOwn))].Order
			named[example]++
			a.faults.Errorf(places[k], "the orders of %q differ in their parts or times. Name the order that is frozen here, such as %q", a.products.names[wanted.Product], example)
		}
	}
}

// checkAttributesGiven finds a lot without orders that lacks all that the conditions of its parts or times ask about.
func (a *assembler) checkAttributesGiven(d *demand, lot lot) {
	if len(d.orders) > 0 || !a.hasOrders || a.described[lot.product] {
		return
	}
	for _, line := range slices.Concat(a.bills.optional[lot.product], a.routings.optional[lot.product], a.work.optional[lot.product], a.work.optional[a.everyProduct()]) {
		for test := range a.conditions[line.condition].Tests() {
			if attribute := a.spelling(heading.Fold(test.Attribute)); attribute != "product" {
				a.faults.Errorf(lot.at, `the parts or times of %q depend on %s, but demand %q has no orders to give that. Make it an order list, or give the product a value, blank or not: product %[1]q { attributes = { %[2]q = "" } }`,
					a.products.names[lot.product], attribute, d.name)
				return
			}
		}
	}
}
