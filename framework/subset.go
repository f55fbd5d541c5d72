package framework

import (
	"slices"

	"github.com/mmsrun/mmsrun/internal/base/lists"
)

// Demanded returns the whole demand as indexes into p.Units(), in rising order.
func (p *Problem) Demanded() []int {
	if len(p.Orders) > 0 {
		return lists.Indexes(len(p.Orders))
	}
	return p.lots()
}

// lots returns the demand by product, each in one lot.
func (p *Problem) lots() (products []int) {
	for product, units := range p.Demand {
		products = append(products, slices.Repeat([]int{product}, units)...)
	}
	return products
}

// Subset returns the problem of only these units, which index p.Units(), and each one's index in it.
func (p *Problem) Subset(units []int) (narrowed *Problem, indexes []int) {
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

// SubsetNamed returns the problem of the units that a plan names, by their orders or else their products.
// It is p itself if the plan cannot be a sequence for a part of it, so that resolving the plan says why.
func (p *Problem) SubsetNamed(names []string) *Problem {
	all, units := p.Demanded(), p.Units()
	for _, attribute := range []string{"order", "product"} {
		matched := match(names, len(all), func(i int) string {
			name, _ := p.Attribute(units[all[i]], attribute)
			return name
		})
		if slices.Contains(matched, -1) {
			continue
		}
		slices.Sort(matched)
		if part, _ := p.Subset(lists.Map(matched, func(i int) int { return all[i] })); part.Validate() == nil {
			return part
		}
	}
	return p
}
