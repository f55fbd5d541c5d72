package bank

import (
	"slices"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/framework/shop"
	"github.com/mmsrun/mmsrun/internal/base/lists"
	"github.com/mmsrun/mmsrun/internal/plan"
)

// NamedShop is one shop's part in a day that is given by names. Its JSON is stored, and promised.
type NamedShop struct {
	Name string `json:"name"`
	// Order has, for each of the shop's positions, that unit's among the day's names, from 1.
	Order []int `json:"order"`
	// Lanes stands beside it.
	Lanes []int `json:"lanes,omitempty"`
}

// Equal reports whether two are stored alike.
func (s NamedShop) Equal(other NamedShop) bool {
	return s.Name == other.Name && slices.Equal(s.Order, other.Order) && slices.Equal(s.Lanes, other.Lanes)
}

func publishedShops(shops []framework.Shop, rows []plan.Row) (named []NamedShop) {
	for i, s := range shops {
		own := NamedShop{Name: s.Name}
		for k := range rows {
			own.Order = append(own.Order, k+1)
		}
		slices.SortStableFunc(own.Order, func(a, b int) int { return rows[a-1].Shops[i].Position - rows[b-1].Shops[i].Position })
		if s.Buffer.Lanes > 0 {
			own.Lanes = lists.Map(own.Order, func(position int) int { return rows[position-1].Shops[i].Lane })
		}
		named = append(named, own)
	}
	return named
}

// with returns the plant under some choices.
func (b *Bank) with(choices plan.Choices) *plan.Plant {
	choices.Routes = b.routesInPlan(choices.Routes)
	return b.plant.With(choices)
}

func (b *Bank) routesInPlan(routes plan.Routes) plan.Routes {
	return lists.Map(routes, func(r plan.Route) plan.Route { return plan.Route{Orders: b.planOf(r.Orders), Lanes: r.Lanes} })
}

// routeOf gives the empty slots of a route the units that they have in its day, first to first.
func (b *Bank) routeOf(r plan.Route, units []int) plan.Route {
	empties := slices.DeleteFunc(slices.Clone(units), func(unit int) bool { return !b.Units[unit].Empty })
	r.Orders = lists.Map(r.Orders, func(order []int) []int {
		open := empties
		return lists.Map(order, func(unit int) int {
			if unit == plan.Empty {
				unit, open = open[0], open[1:]
			}
			return unit
		})
	})
	return r
}

func (b *Bank) routesOf(routes plan.Routes, days [][]int) (own plan.Routes) {
	for day, r := range routes {
		own = append(own, b.routeOf(r, days[day]))
	}
	return own
}

// Follow is [plan.Plant.Follow].
func (b *Bank) Follow(days [][]int, earlier plan.Routes) (plan.Routes, error) {
	if !b.plant.HasShops() {
		return nil, nil
	}
	routes, err := b.plant.Follow(b.planOf(days), b.routesInPlan(earlier))
	return b.routesOf(routes, days), err
}

// FollowDay is [plan.Plant.FollowDay].
func (b *Bank) FollowDay(days [][]int, routes plan.Routes, day int) (plan.Route, error) {
	route, err := b.plant.FollowDay(b.planOf(days), b.routesInPlan(routes), day)
	return b.routeOf(route, days[day]), err
}

// InTurn returns a day in an order that any buffer can do: what its shops have fixed comes first. It takes those
// of some spare units that a shop has built or frozen.
func (b *Bank) InTurn(days [][]int, routes plan.Routes, day int, spare []int) []int {
	days = slices.Clone(days)
	had, units := len(days[day]), slices.Concat(days[day], spare)
	days[day] = units
	c, indexes := b.Case(days, routes, day)
	p := c.Problem
	if p.Validate() != nil {
		return units[:had]
	}
	needed := make([]bool, len(units))
	var order []int
	for i, own := range shop.OneOrder(p, indexes) {
		fixed := len(p.Start(i))
		if order = shop.Exits(own.Units(), indexes); p.Shops[i].Given {
			fixed = len(p.Done(i))
		}
		for _, k := range order[:fixed] {
			needed[k] = true
		}
	}
	return lists.Map(slices.DeleteFunc(order, func(k int) bool { return k >= had && !needed[k] }), func(k int) int { return units[k] })
}
