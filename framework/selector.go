package framework

import "slices"

// Selector picks units by attribute. A unit matches if, for every attribute
// named, its value is one of those listed. A missing value counts as "".
type Selector map[string][]string

// Matches reports whether the selector picks a unit of the problem.
func (s Selector) Matches(p *Problem, unit Unit) bool {
	for attribute, wanted := range s {
		if value, _ := p.Attribute(unit, attribute); !slices.Contains(wanted, value) {
			return false
		}
	}
	// Where a real product has the name of an empty slot, that product is meant.
	return !p.IsEmpty(unit) || s["product"] == nil || !slices.ContainsFunc(p.Products, Product.passesForEmpty)
}
