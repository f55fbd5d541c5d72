package report

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/framework/shop"
	"github.com/mmsrun/mmsrun/internal/base/lists"
	"github.com/mmsrun/mmsrun/internal/base/words"
)

// Shop is a stretch of the line with an order of its own.
type Shop struct {
	Name string `json:"name"`
	// Buffer stands before the shop. It is the zero value if there is none.
	Buffer Buffer `json:"buffer,omitzero"`
	// Given says that the order list fixes the shop's order.
	Given bool `json:"given,omitempty"`
	// Built counts the first positions, whose units already wait in a later buffer and have no launch here.
	Built int `json:"built,omitempty"`
	// Lead is the cycles by which it launches a position before the last shop launches its own.
	Lead int `json:"lead"`
	// Line starts with the first position that is not built.
	Line Line `json:"line"`
}

// Buffer has lanes of some depth, or the places of a store.
type Buffer struct {
	Lanes  int `json:"lanes,omitempty"`
	Depth  int `json:"depth,omitempty"`
	Places int `json:"places,omitempty"`
	Fill   int `json:"fill"`
}

// String says what sets the shop apart, as in "after a buffer with 6 lanes of 10 places, filled to 45".
func (s Shop) String() string {
	var facts []string
	switch b := s.Buffer; {
	case b.Lanes > 0:
		facts = append(facts, fmt.Sprintf("after a buffer with %s of %d places, filled to %d", words.Count(b.Lanes, "lane"), b.Depth, b.Fill))
	case b.Places > 0:
		facts = append(facts, fmt.Sprintf("after a buffer that is a store of %s, filled to %d", words.Count(b.Places, "place"), b.Fill))
	}
	if s.Given {
		facts = append(facts, "in the given order")
	}
	if s.Built > 0 {
		facts = append(facts, words.Count(s.Built, "unit")+" taken to be through this shop")
	}
	if s.Lead > 0 {
		facts = append(facts, words.Count(s.Lead, "cycle")+" ahead")
	}
	return cmp.Or(strings.Join(facts, ", "), "no buffer before it")
}

// ShopOrder is one shop's order in a result.
type ShopOrder struct {
	Name     string   `json:"name"`
	Sequence []string `json:"sequence"`
	Orders   []string `json:"orders,omitempty"`
	// Lanes has each unit's lane before the shop, from 1, or 0 if it had already left that buffer.
	Lanes []int `json:"lanes,omitempty"`
}

// shopName returns that of a station's or a criterion's shop, or "" on a line without shops.
func shopName(p *framework.Problem, name string) string {
	if len(p.Shops) == 0 {
		return ""
	}
	return cmp.Or(name, p.Shops[len(p.Shops)-1].Name)
}

func newShops(p *framework.Problem) (shops []Shop) {
	for i, s := range p.Shops {
		view, untimed := shop.In(p, i)
		own := Shop{Name: s.Name, Given: s.Given, Built: view.Done, Lead: shop.Lead(p, i), Line: newLine(view.Problem)}
		if untimed != nil {
			own.Line.Start = ""
		}
		if b := s.Buffer; b.Capacity() > 0 {
			own.Buffer = Buffer{b.Lanes, b.Depth, b.Places, b.Held()}
		}
		shops = append(shops, own)
	}
	return shops
}

func named(p *framework.Problem, s framework.Sequence) ShopOrder {
	return ShopOrder{
		Sequence: lists.Map(s.Products, func(i int) string { return p.Products[i].Name }),
		Orders:   lists.Map(s.Orders, func(i int) string { return p.Orders[i].Order }), Lanes: s.Lanes,
	}
}

func newShopOrders(p *framework.Problem, s framework.Sequence) (orders []ShopOrder) {
	for i := 0; i < len(p.Shops) && len(s.Products) > 0; i++ {
		orders = append(orders, named(p, s.InShop(i)))
		orders[i].Name = p.Shops[i].Name
	}
	return orders
}

// In returns a result with the order and the violations of one shop. A line without shops is its own shop 0.
func (r *Result) In(shop int) *Result {
	if r.Shops == nil {
		return r
	}
	own, order := *r, r.Shops[shop]
	own.Sequence, own.Orders, own.Shops = order.Sequence, order.Orders, nil
	own.Violations = slices.DeleteFunc(slices.Clone(r.Violations), func(v Violation) bool { return v.Shop != order.Name })
	return &own
}

// Onward returns, for each index into one shop's order, that unit's index in another's. Of like units, the first in is the first out.
func (r *Result) Onward(from, to int) []int {
	numbers := map[[2]string]int{}
	units := func(order ShopOrder) []int {
		all := make([]int, len(order.Sequence))
		for k, product := range order.Sequence {
			key := [2]string{product}
			if order.Orders != nil {
				key[1] = order.Orders[k]
			}
			if _, known := numbers[key]; !known {
				numbers[key] = len(numbers)
			}
			all[k] = numbers[key]
		}
		return all
	}
	return shop.Exits(units(r.Shops[from]), units(r.Shops[to]))
}

// In returns a demand that has a sequence as one of its shops sees it: with that shop's clock, and its part of the
// recommended result and of the analysis. A line without shops is its own shop 0.
func (d *Demand) In(shop int) *Demand {
	if d.Shops == nil {
		return d
	}
	own, plan := *d, d.Recommended()
	own.Shop, own.Shops, own.Line, own.Results = d.Shops[shop], nil, d.Shops[shop].Line, []Result{*plan.In(shop)}
	if a := d.Analysis; a != nil {
		own.Analysis = &Analysis{
			Stretches: a.Stretches,
			Parts:     slices.DeleteFunc(slices.Clone(a.Parts), func(p Part) bool { return p.Shop != own.Shop.Name }),
			Stations:  slices.DeleteFunc(slices.Clone(a.Stations), func(s Station) bool { return s.Shop != own.Shop.Name }),
		}
	}
	if len(d.OrderAttributes) > 0 && shop < len(d.Shops)-1 {
		onward := plan.Onward(shop, len(d.Shops)-1)
		own.OrderAttributes = map[string]Column{}
		for name, column := range d.OrderAttributes {
			own.OrderAttributes[name] = Column{texts: column.texts, picks: lists.Map(onward, func(k int) int32 { return column.picks[k] })}
		}
	}
	return &own
}

// ByShop has [Demand.In] for each shop.
func (d *Demand) ByShop() []*Demand {
	shops := make([]*Demand, max(1, len(d.Shops)))
	for i := range shops {
		shops[i] = d.In(i)
	}
	return shops
}

// ToBuild counts the units that are not yet built.
func (d *Demand) ToBuild() int { return d.Units - d.Shop.Built }

// HasShops reports whether any demand's line has.
func (d *Document) HasShops() bool {
	return slices.ContainsFunc(d.Demands, func(demand Demand) bool { return demand.Shops != nil })
}

// Launches returns a function from an index into the sequence to that unit's launch, or to the zero time if it has none.
func (d *Demand) Launches() func(k int) time.Time {
	hours, _ := d.Calendar() // the demand's notes say why there is none
	return func(k int) time.Time {
		if hours == nil || k < d.Shop.Built {
			return time.Time{}
		}
		return hours.At(k - d.Shop.Built)
	}
}
