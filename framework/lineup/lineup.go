// Package lineup lists the units of a demand, and puts them in simple orders, as for a [framework.Scorer]'s Hint.
package lineup

import "github.com/mmsrun/mmsrun/framework"

// Count returns how many units of the demand an index into p.Units() stands for.
func Count(p *framework.Problem, unit int) int {
	if len(p.Orders) > 0 {
		return 1
	}
	return p.Demand[unit]
}

// Units returns the demand as indexes into p.Units(), in rising order.
func Units(p *framework.Problem) []int {
	units := make([]int, 0, p.Size())
	for unit := 0; len(units) < cap(units); unit++ {
		for range Count(p, unit) {
			units = append(units, unit)
		}
	}
	return units
}
