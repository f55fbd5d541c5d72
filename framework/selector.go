package framework

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/mmsrun/mmsrun/internal/base/lists"
	"github.com/mmsrun/mmsrun/internal/base/words"
)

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

// Describe writes the selector in the plant's words, as in "colour = red or blue and sunroof = yes". A condition
// appears as the user wrote it, and a long list is cut short. It is empty for a selector that picks every unit.
func (s Selector) Describe(p *Problem) string {
	const mostValues, mostTerms, longest = 3, 3, 60
	var terms []string
	for _, attribute := range slices.Sorted(maps.Keys(s)) {
		values := s[attribute]
		if condition, isCondition := p.Conditions[attribute]; isCondition {
			text := words.Shortened(strings.Join(strings.Fields(condition.Text), " "), longest)
			if len(s) > 1 {
				text = "(" + text + ")"
			}
			terms = append(terms, text)
			continue
		}
		// Such a list only keeps the empty slot out.
		if attribute == "product" && slices.ContainsFunc(p.Products, func(product Product) bool { return product.Empty }) &&
			!slices.ContainsFunc(p.Products, func(product Product) bool { return product.Empty == slices.Contains(values, product.Name) }) {
			continue
		}
		shown := lists.Map(values[:min(len(values), mostValues)], func(value string) string { return cmp.Or(words.Shortened(value, longest/2), "blank") })
		if len(values) > mostValues {
			shown = append(shown[:mostValues-1], fmt.Sprintf("%d others", len(values)-mostValues+1))
		}
		terms = append(terms, attribute+" = "+cmp.Or(strings.Join(shown, " or "), "nothing"))
	}
	if len(terms) > mostTerms {
		terms = append(terms[:mostTerms], "more")
	}
	return strings.Join(terms, " and ")
}

// Count writes a number of the units that the selector picks, as in "3 units with sunroof = yes", or just "3 units".
func (s Selector) Count(p *Problem, units int) string {
	if described := s.Describe(p); described != "" {
		return words.Count(units, "unit") + " with " + described
	}
	return words.Count(units, "unit")
}
