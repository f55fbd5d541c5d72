// Package empty knows the slot that a horizon leaves empty to part two units.
package empty

import (
	"slices"

	"github.com/mmsrun/mmsrun/framework"
)

// Product is what an empty slot is called. It has no order number, no parts and no work.
const Product = "(empty)"

// Is reports whether a unit is an empty slot. Without an order list, the name is a product like any other.
func Is(p *framework.Problem, unit framework.Unit) bool {
	return unit.Order == "" && len(p.Orders) > 0 && p.Products[unit.Product].Name == Product
}

// In reports whether a problem has an empty slot, in the day or before it.
func In(p *framework.Problem) bool {
	is := func(unit framework.Unit) bool { return Is(p, unit) }
	return slices.ContainsFunc(p.Orders, is) || slices.ContainsFunc(p.Previous, is)
}

// PassedOver reports whether a type of rule takes the units on both sides of an empty slot for neighbours.
func PassedOver(ruleType string) bool { return ruleType == "run" || ruleType == "changeover" }
