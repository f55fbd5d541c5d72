package lineup

import (
	"cmp"
	"slices"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/internal/base/lists"
)

// SpreadOut returns the demand with each product spread evenly, so that a hint is level where its score leaves a choice.
func SpreadOut(p *framework.Problem) []int {
	units, seen := p.Units(), make([]float64, len(p.Products))
	return SortedBy(p.Demanded(), func(unit int) float64 {
		product := units[unit].Product
		seen[product]++
		return (seen[product] - 0.5) / float64(p.Demand[product])
	})
}

// SortedBy is a stable sort that asks for each unit's key once, in their order.
func SortedBy(units []int, key func(unit int) float64) []int {
	type keyed struct {
		unit int
		key  float64
	}
	sorted := lists.Map(units, func(unit int) keyed { return keyed{unit, key(unit)} })
	slices.SortStableFunc(sorted, func(a, b keyed) int { return cmp.Compare(a.key, b.key) })
	return lists.Map(sorted, func(k keyed) int { return k.unit })
}
