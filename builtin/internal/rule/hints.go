package rule

import (
	"cmp"
	"slices"

	"github.com/mmsrun/mmsrun/builtin/internal/plan"
	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/internal/base/lists"
)

// spreadOut returns the demand with each product spread evenly, so that a hint is level where its rule leaves a choice.
func spreadOut(p *framework.Problem) []int {
	units, seen := p.Units(), make([]float64, len(p.Products))
	return sortedBy(plan.Units(p), func(unit int) float64 {
		product := units[unit].Product
		seen[product]++
		return (seen[product] - 0.5) / float64(p.Demand[product])
	})
}

// split returns the spread demand in two parts, for a marking of 0 and 1.
func (m marking) split() (others, selected []int) {
	var byMark [2][]int
	for _, unit := range spreadOut(m.problem) {
		byMark[m.of[unit]] = append(byMark[m.of[unit]], unit)
	}
	return byMark[0], byMark[1]
}

// interleave puts each selected unit behind some number of the others, which must never fall.
func interleave(others, selected []int, behind func(i int) int) []int {
	units, placed := make([]int, 0, len(others)+len(selected)), 0
	for i, unit := range selected {
		due := behind(i)
		units, placed = append(append(units, others[placed:due]...), unit), due
	}
	return append(units, others[placed:]...)
}

// sortedBy is a stable sort that asks for each unit's key once, in their order.
func sortedBy(units []int, key func(unit int) float64) []int {
	type keyed struct {
		unit int
		key  float64
	}
	sorted := lists.Map(units, func(unit int) keyed { return keyed{unit, key(unit)} })
	slices.SortStableFunc(sorted, func(a, b keyed) int { return cmp.Compare(a.key, b.key) })
	return lists.Map(sorted, func(k keyed) int { return k.unit })
}
