// Package lineup puts the units of a demand in simple orders, as for a [framework.Scorer]'s Hint.
package lineup

import "github.com/mmsrun/mmsrun/framework"

// Count returns how many units of the demand an index into p.Units() stands for.
func Count(p *framework.Problem, unit int) int {
	if len(p.Orders) > 0 {
		return 1
	}
	return p.Demand[unit]
}
