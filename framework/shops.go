package framework

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/mmsrun/mmsrun/internal/base/lists"
	"github.com/mmsrun/mmsrun/internal/base/suggest"
)

// The limits of a line's shops.
const (
	MaxShops  = 20
	MaxLanes  = 200
	MaxPlaces = 100_000
)

// Shop is a stretch of the line with an order of its own. Units pass the shops as they are listed, at one
// pace, and each shop builds the same units in a day. Package shop has what follows from that.
type Shop struct {
	Name string
	// Buffer stands before the shop. The first has none.
	Buffer Buffer
	// Given fixes the first shop's order as Problem.Orders has it.
	Given bool
	// Previous and Frozen are as in a [Problem], for a shop before the last. Previous is all that the shop has
	// built, the waiting units too. Without it, that is Problem.Previous and then those. Frozen come behind them.
	Previous, Frozen []Unit
}

// Buffer lets a shop take units in another order than they come. It has Lanes or Places, or neither if the order stays.
type Buffer struct {
	// Lanes are first in, first out, and each holds Depth units.
	Lanes, Depth int
	// Places is the size of a store, from which any unit can be taken.
	Places int
	// Fill is the number of units in it just before one leaves. 0 means the default: see [Buffer.Held].
	Fill int
	// Waiting lists the units of the demand that the shops before have already built, in the order in which they came.
	Waiting []Waiting
	// Ahead has the lanes of the last units of the days before, in the order in which they leave.
	// They still take up room while this day's first units come in.
	Ahead []int
}

// Waiting is a unit that is in a buffer, or on its way there.
type Waiting struct {
	Unit Unit
	// Lane counts from 1. It is 0 in a store, and where the lane is still to be chosen.
	Lane int
}

// Capacity returns the units that the buffer has room for.
func (b Buffer) Capacity() int { return b.Lanes*b.Depth + b.Places }

// Held returns the fill. The default is all the places of a store, three quarters of those in lanes, and 1 without either.
func (b Buffer) Held() int { return cmp.Or(b.Fill, b.Places, (3*b.Lanes*b.Depth+3)/4, 1) }

// Reorders reports whether units can leave in another order than they came.
func (b Buffer) Reorders() bool { return b.Held() > 1 && b.Lanes != 1 }

// Validate reports the first fault in a buffer's sizes or lanes.
func (b Buffer) Validate() error {
	switch {
	case min(b.Lanes, b.Depth, b.Places, b.Fill) < 0 || b.Lanes > MaxLanes || max(b.Depth, b.Places) > MaxPlaces || b.Capacity() > MaxPlaces:
		return fmt.Errorf("a buffer has at most %d lanes and %d places in all, and no size below 1", MaxLanes, MaxPlaces)
	case (b.Lanes == 0) != (b.Depth == 0) || b.Lanes > 0 && b.Places > 0:
		return errors.New("a buffer has either lanes and their depth, or the places of a store")
	case b.Fill > b.Capacity():
		return fmt.Errorf("the fill is %d, but the buffer has only %d places", b.Fill, b.Capacity())
	}
	lanes, counts := lists.Map(b.Waiting, func(w Waiting) int { return w.Lane }), make([]int, b.Lanes+1)
	for i, lane := range slices.Concat(lanes, b.Ahead) {
		if lane < 0 || lane > b.Lanes {
			return fmt.Errorf("a unit is in lane %d, but the buffer has %d lanes", lane, b.Lanes)
		}
		if counts[lane]++; lane > 0 && i < len(lanes) && counts[lane] > b.Depth {
			return fmt.Errorf("lane %d has more units waiting than its depth of %d", lane, b.Depth)
		}
	}
	return nil
}

// ShopOf returns the index of the shop that a station or a criterion names, or -1. No name means the last.
func (p *Problem) ShopOf(name string) int {
	if name == "" {
		return max(0, len(p.Shops)-1)
	}
	return slices.IndexFunc(p.Shops, func(s Shop) bool { return s.Name == name })
}

// Done returns the units of the demand that a shop has already built: those that wait behind it, the furthest first.
func (p *Problem) Done(shop int) (units []Unit) {
	for i := len(p.Shops) - 1; i > shop; i-- {
		units = append(units, lists.Map(p.Shops[i].Buffer.Waiting, func(w Waiting) Unit { return w.Unit })...)
	}
	return units
}

// Start returns all that fixes a shop's first positions, in the form of Problem.Frozen:
// what it has done, and then its frozen units or its given order.
func (p *Problem) Start(shop int) []Unit {
	done := p.Done(shop)
	switch {
	case shop < len(p.Shops) && p.Shops[shop].Given:
		built := make([]bool, len(p.Orders))
		for _, order := range p.FindOrders(lists.Map(done, func(unit Unit) string { return unit.Order })) {
			if order >= 0 {
				built[order] = true
			}
		}
		for order, unit := range p.Orders {
			if !built[order] {
				done = append(done, unit)
			}
		}
		return done
	case shop < len(p.Shops)-1:
		return append(done, p.Shops[shop].Frozen...)
	}
	return p.Frozen
}

// WithFrozen returns the problem with another frozen start.
func (p *Problem) WithFrozen(frozen []Unit) *Problem {
	other := *p
	other.Frozen = frozen
	return &other
}

// CanBegin reports whether the demand has the units for a frozen start.
func (p *Problem) CanBegin(frozen []Unit) bool { return p.WithFrozen(frozen).validateUnits() == nil }

// MapShopUnits returns the shops with each unit that they list replaced, as when products are numbered anew.
func (p *Problem) MapShopUnits(replace func(Unit) Unit) []Shop {
	shops := slices.Clone(p.Shops)
	for i := range shops {
		s := &shops[i]
		s.Previous, s.Frozen, s.Buffer.Waiting = slices.Clone(s.Previous), slices.Clone(s.Frozen), slices.Clone(s.Buffer.Waiting)
		for _, units := range [][]Unit{s.Previous, s.Frozen} {
			for k := range units {
				units[k] = replace(units[k])
			}
		}
		for k := range s.Buffer.Waiting {
			s.Buffer.Waiting[k].Unit = replace(s.Buffer.Waiting[k].Unit)
		}
	}
	return shops
}

// CheckShop returns an error if a station or a criterion names a shop that there is not.
func (p *Problem) CheckShop(name string) error {
	if p.ShopOf(name) >= 0 {
		return nil
	}
	return fmt.Errorf("there is no shop %q.%s", name, suggest.Hint(name, lists.Map(p.Shops, func(s Shop) string { return s.Name })))
}

// CheckSubassemblies returns an error if a subassembly and one of its contents count in different shops, and the one of
// the two that is fitted earlier. Which units get one from the supply depends on its own shop's order and clock, and
// no other shop's score can follow those. Parts without a station count in the shop unplaced.
func (p *Problem) CheckSubassemblies(unplaced int) (earlier string, err error) {
	if len(p.Shops) < 2 || len(p.Subassemblies) == 0 {
		return "", nil
	}
	stations, shops := map[string]int{}, map[string]int{}
	for _, station := range p.Stations {
		stations[station.Name] = p.ShopOf(station.Shop)
	}
	for _, part := range slices.Concat(p.Parts, p.OtherParts) {
		shop, placed := stations[part.Station]
		if shops[part.Name] = shop; !placed {
			shops[part.Name] = unplaced
		}
	}
	for _, s := range p.Subassemblies {
		for _, c := range s.Contents {
			outer, inner := shops[s.Part], shops[c.Part]
			if outer == inner || min(outer, inner) < 0 {
				continue
			}
			if earlier = s.Part; inner < outer {
				earlier = c.Part
			}
			return earlier, fmt.Errorf("the supply of %q counts in shop %q, so it cannot reduce the need for its part %q, which counts in shop %q. "+
				"Give the two a station in the same shop, or none. If %[1]q is always bought, set its explode = false", s.Part, p.Shops[outer].Name, c.Part, p.Shops[inner].Name)
		}
	}
	return "", nil
}

func (p *Problem) validateShops() error {
	if len(p.Shops) > MaxShops {
		return fmt.Errorf("the line has %d shops, and may have %d", len(p.Shops), MaxShops)
	}
	for _, station := range p.Stations {
		if err := p.CheckShop(station.Shop); err != nil {
			return fmt.Errorf("station %q: %w", station.Name, err)
		}
	}
	// A waiting unit is blamed on its own buffer, which comes later than the shops that have built it.
	for i, s := range slices.Backward(p.Shops) {
		if err := p.validateShop(i); err != nil {
			return fmt.Errorf("shop %q: %w", s.Name, err)
		}
	}
	_, err := p.CheckSubassemblies(p.ShopOf(""))
	return err
}

func (p *Problem) validateShop(i int) error {
	s, last := p.Shops[i], i == len(p.Shops)-1
	switch {
	case s.Name == "" || p.ShopOf(s.Name) != i:
		return errors.New("each shop needs a name of its own")
	case i == 0 && s.Buffer.Capacity()+len(s.Buffer.Waiting) > 0:
		return errors.New("a buffer stands between two shops, so the first has none")
	case s.Given && (i > 0 || len(p.Orders) == 0 || len(s.Frozen) > 0 || last && len(p.Frozen) > 0):
		return errors.New("only the first shop's order can be given, by an order list, and it then has no frozen units besides")
	case last && len(s.Previous)+len(s.Frozen) > 0:
		return errors.New("the last shop's previous and frozen units are the problem's own")
	case len(p.Orders) > 0 && slices.ContainsFunc(s.Buffer.Waiting, func(w Waiting) bool {
		return w.Unit.Order == "" && !slices.ContainsFunc(p.Orders, func(order Unit) bool { return order.Order == "" && order.Product == w.Unit.Product })
	}):
		return errors.New("a waiting unit needs its order number")
	}
	own := p.WithFrozen(p.Start(i))
	own.Previous, own.Underway, own.Shops = s.Previous, nil, nil
	return cmp.Or(s.Buffer.Validate(), p.validateWaiting(i), own.validateUnits())
}

// validateWaiting holds the units in a shop's buffer, and in those behind it, to the demand.
func (p *Problem) validateWaiting(shop int) error {
	units, left := p.Done(shop-1), slices.Clone(p.Demand)
	for k, order := range p.FindOrders(lists.Map(units, func(unit Unit) string { return unit.Order })) {
		unit := units[k]
		switch {
		case unit.Product < 0 || unit.Product >= len(p.Products):
			return fmt.Errorf("a unit has product number %d, but there are %d products", unit.Product, len(p.Products))
		case unit.Order != "" && (order < 0 || p.Orders[order].Product != unit.Product):
			return fmt.Errorf("the waiting order %q is not in the order list, or waits more often than it has units", unit.Order)
		case left[unit.Product] == 0:
			return fmt.Errorf("more units of %q are waiting than the demand of %d", p.Products[unit.Product].Name, p.Demand[unit.Product])
		}
		left[unit.Product]--
	}
	return nil
}
