package framework

import (
	"slices"
)

// Sequence is an order of building, position by position.
type Sequence struct {
	// Products indexes Problem.Products.
	Products []int
	// Orders indexes Problem.Orders. A sequencer may leave it nil: each product's
	// orders are then taken as they are listed. A [Scorer] always gets it filled
	// in when the problem has orders.
	Orders []int
}

// Units returns each position's index into [Problem.Units].
func (s Sequence) Units() []int {
	if len(s.Orders) > 0 {
		return s.Orders
	}
	return s.Products
}

// Clone returns a copy that shares nothing with s.
func (s Sequence) Clone() Sequence {
	return Sequence{Products: slices.Clone(s.Products), Orders: slices.Clone(s.Orders)}
}

// Arrange makes a full sequence from a list of products that meets the demand.
// It brings the frozen units to the front, and gives each product its orders as
// they are listed. A sequencer that knows neither can return its result.
func (p *Problem) Arrange(products []int) Sequence {
	arranged := make([]int, 0, len(products))
	taken := make([]int, len(p.Products))
	for _, unit := range p.Frozen {
		arranged = append(arranged, unit.Product)
		taken[unit.Product]++
	}
	for _, product := range products {
		if taken[product] > 0 {
			taken[product]--
			continue
		}
		arranged = append(arranged, product)
	}
	return Sequence{Products: arranged, Orders: p.assignOrders(arranged)}
}

// assignOrders returns nil if there are no orders, or too few of some product.
func (p *Problem) assignOrders(products []int) []int {
	if len(p.Orders) == 0 {
		return nil
	}
	orders, pinned := make([]int, len(products)), make([]bool, len(p.Orders))
	for k, order := range p.FrozenOrders() {
		if order >= 0 {
			orders[k], pinned[order] = order, true
		}
	}
	waiting := make([][]int, len(p.Products))
	for order, unit := range p.Orders {
		if !pinned[order] {
			waiting[unit.Product] = append(waiting[unit.Product], order)
		}
	}
	for k, product := range products {
		if k < len(p.Frozen) && p.Frozen[k].Order != "" {
			continue
		}
		if len(waiting[product]) == 0 {
			return nil
		}
		orders[k], waiting[product] = waiting[product][0], waiting[product][1:]
	}
	return orders
}
