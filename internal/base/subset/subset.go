// Package subset narrows a problem to some of its units.
package subset

import (
	"slices"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/internal/base/lists"
	"github.com/mmsrun/mmsrun/internal/base/mention"
)

// All returns the whole demand as indexes into p.Units(), in rising order.
func All(p *framework.Problem) (units []int) {
	for u := range p.Orders {
		units = append(units, u)
	}
	for product := 0; product < len(p.Demand) && len(p.Orders) == 0; product++ {
		units = append(units, slices.Repeat([]int{product}, p.Demand[product])...)
	}
	return units
}

// Of returns the problem of only these units, which index p.Units(), and each one's index in it.
func Of(p *framework.Problem, units []int) (narrowed *framework.Problem, indexes []int) {
	all, part := p.Units(), *p
	part.Demand, part.Orders = make([]int, len(p.Demand)), nil
	for _, u := range units {
		part.Demand[all[u].Product]++
		if len(p.Orders) > 0 {
			part.Orders = append(part.Orders, all[u])
			u = len(part.Orders) - 1
		}
		indexes = append(indexes, u)
	}
	return &part, indexes
}

// Named returns the problem of the units that a plan names, by their orders or else their products.
// It is p itself if the plan cannot be a sequence for a part of it, so that resolving the plan says why.
func Named(p *framework.Problem, names []string) *framework.Problem {
	all, units := All(p), p.Units()
	for _, attribute := range []string{"order", "product"} {
		matched := mention.Match(names, all, func(u int) string {
			name, _ := p.Attribute(units[u], attribute)
			return name
		})
		if slices.Contains(matched, -1) {
			continue
		}
		slices.Sort(matched)
		if part, _ := Of(p, lists.Map(matched, func(i int) int { return all[i] })); part.Validate() == nil {
			return part
		}
	}
	return p
}
