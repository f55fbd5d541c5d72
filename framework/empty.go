package framework

import "slices"

// EmptyName is what plans and reports call an empty slot. A real product may have the name too.
const EmptyName = "(empty)"

// EmptySlot returns the product of a slot that is left empty to part two units.
func EmptySlot() Product { return Product{Name: EmptyName, Empty: true} }

func (p Product) passesForEmpty() bool { return p.Name == EmptyName && !p.Empty }

// IsEmpty reports whether a unit is an empty slot.
func (p *Problem) IsEmpty(unit Unit) bool { return p.Products[unit.Product].Empty }

// HasEmpty reports whether there is an empty slot, in the day or before it.
func (p *Problem) HasEmpty() bool {
	return slices.ContainsFunc(p.Orders, p.IsEmpty) || slices.ContainsFunc(p.Previous, p.IsEmpty) ||
		slices.ContainsFunc(p.Shops, func(s Shop) bool { return slices.ContainsFunc(s.Previous, p.IsEmpty) })
}

// ReadEmptySlots takes in a problem whose order list spells an empty slot as a plan does: [EmptyName]
// with no order number. It returns one in which [Product.Empty] says so, or p itself if there is none.
func (p *Problem) ReadEmptySlots() *Problem {
	named := Product.passesForEmpty
	if len(p.Orders) == 0 || !slices.ContainsFunc(p.Products, named) {
		return p
	}
	numbered := func(unit Unit) bool { return unit.Order != "" }
	spelled := func(unit Unit) bool { return !numbered(unit) && named(p.Products[unit.Product]) }
	ordered := func(unit Unit) bool { return numbered(unit) && named(p.Products[unit.Product]) }
	read, units := *p, slices.Concat(p.Orders, p.Previous)
	for _, s := range p.Shops {
		units = append(units, s.Previous...)
	}
	read.Products = slices.Clone(p.Products)
	if !slices.ContainsFunc(units, ordered) {
		for _, unit := range units {
			read.Products[unit.Product].Empty = p.IsEmpty(unit) || spelled(unit)
		}
		return &read
	}
	// A real product has the name, so the slots need an entry of their own.
	slot := Unit{Product: len(p.Products)}
	read.Products, read.Demand = append(read.Products, EmptySlot()), append(slices.Clone(p.Demand), 0)
	read.Orders, read.Previous = slices.Clone(p.Orders), slices.Clone(p.Previous)
	for i, unit := range p.Orders {
		if spelled(unit) {
			read.Orders[i] = slot
			read.Demand[unit.Product]--
			read.Demand[slot.Product]++
		}
	}
	// Where the previous units are given by product, a missing number says nothing.
	byOrder := slices.ContainsFunc(p.Previous, numbered)
	for i, unit := range p.Previous {
		if byOrder && spelled(unit) {
			read.Previous[i] = slot
		}
	}
	read.Shops = p.MapShopUnits(func(unit Unit) Unit {
		if byOrder && spelled(unit) {
			return slot
		}
		return unit
	})
	if !slices.ContainsFunc(slices.Concat(read.Orders, read.Previous), func(unit Unit) bool { return unit.Product == slot.Product }) {
		return p
	}
	return &read
}
