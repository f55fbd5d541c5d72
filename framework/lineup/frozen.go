package lineup

import "github.com/mmsrun/mmsrun/framework"

// FromUnits makes a sequence from indexes into p.Units() that meet the demand.
// It brings the frozen units to the front and leaves the rest in their order.
func FromUnits(p *framework.Problem, units []int) framework.Sequence {
	if len(p.Orders) == 0 {
		return p.Arrange(units)
	}
	// A frozen order has its own position. A frozen product takes its first free order.
	pins, byProduct := Pins(p), map[int][]int{}
	for k, unit := range p.Frozen {
		if unit.Order == "" {
			byProduct[unit.Product] = append(byProduct[unit.Product], k)
		}
	}
	sequence := framework.Sequence{Products: make([]int, len(units)), Orders: make([]int, len(units))}
	next := len(p.Frozen)
	for _, order := range units {
		product := p.Orders[order].Product
		k, frozen := pins[order]
		switch open := byProduct[product]; {
		case frozen:
		case len(open) > 0:
			k, byProduct[product] = open[0], open[1:]
		default:
			k, next = next, next+1
		}
		sequence.Products[k], sequence.Orders[k] = product, order
	}
	return sequence
}

// Pins returns the positions of the frozen orders, by index into p.Orders. An order's
// units are interchangeable, so those that are frozen are always its first.
func Pins(p *framework.Problem) map[int]int {
	pins := map[int]int{}
	for k, order := range p.FrozenOrders() {
		if order >= 0 {
			pins[order] = k
		}
	}
	return pins
}
