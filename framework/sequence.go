package framework

import (
	"slices"

	"github.com/mmsrun/mmsrun/internal/base/lists"
)

// Sequence is an order of building, position by position.
type Sequence struct {
	// Products indexes Problem.Products.
	Products []int
	// Orders indexes Problem.Orders. A sequencer may leave it nil: each product's
	// orders are then taken as they are listed. A [Scorer] always gets it filled
	// in when the problem has orders.
	Orders []int
	// Upstream has the order of each shop before the last. Without it, all shops build in one order, as far
	// as their frozen units allow. Of units that are alike, the first into a buffer is the first out.
	Upstream []Sequence `json:",omitempty"`
	// Lanes has the lane, from 1, that each position's unit takes in the buffer before this shop, or 0 for
	// one that has already left that buffer. A sequencer may leave it nil, or leave some 0, and the evaluator then finds lanes.
	Lanes []int `json:",omitempty"`
}

// InShop returns the order of one of Problem.Shops.
func (s Sequence) InShop(shop int) Sequence {
	if shop < len(s.Upstream) {
		return s.Upstream[shop]
	}
	s.Upstream = nil
	return s
}

// InSeries is the reverse of [Sequence.InShop]: it joins the orders of all shops.
func InSeries(shops []Sequence) Sequence {
	last := len(shops) - 1
	s := shops[last]
	if s.Upstream = nil; last > 0 {
		s.Upstream = shops[:last:last]
	}
	return s
}

// SequenceOf returns the sequence of some indexes into [Problem.Units]. It keeps the slice.
func (p *Problem) SequenceOf(units []int) Sequence {
	if len(p.Orders) == 0 {
		return Sequence{Products: units}
	}
	return Sequence{Products: lists.Map(units, func(order int) int { return p.Orders[order].Product }), Orders: units}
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
	clone := Sequence{Products: slices.Clone(s.Products), Orders: slices.Clone(s.Orders), Lanes: slices.Clone(s.Lanes)}
	for _, own := range s.Upstream {
		clone.Upstream = append(clone.Upstream, own.Clone())
	}
	return clone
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
