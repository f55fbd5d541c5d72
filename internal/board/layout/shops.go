package layout

import (
	"errors"
	"slices"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/internal/base/lists"
	"github.com/mmsrun/mmsrun/internal/board/bank"
	"github.com/mmsrun/mmsrun/internal/plan"
)

// SameRoute reports whether two routes have the same orders and lanes.
func SameRoute(a, b plan.Route) bool {
	return slices.EqualFunc(a.Orders, b.Orders, slices.Equal) && slices.EqualFunc(a.Lanes, b.Lanes, slices.Equal)
}

// Follow returns the layout with routes that suit its days, and are near those that it has. The error says which fixed units are in the way.
func (l Layout) Follow() (Layout, error) {
	routes, err := l.Bank.Follow(l.Days, l.Routes)
	if err == nil {
		l.Routes = routes
	}
	return l, err
}

// FollowUpTo is [Layout.Follow] for the days before one.
func (l Layout) FollowUpTo(day int) (Layout, error) {
	days := make([][]int, len(l.Days))
	copy(days, l.Days[:day])
	routes, err := l.Bank.Follow(days, l.Routes)
	if routes != nil {
		copy(routes[day:], l.Routes[min(day, len(l.Routes)):])
		l.Routes = routes
	}
	return l, err
}

// WithRoute returns the layout with one day's route replaced.
func (l Layout) WithRoute(day int, route plan.Route) Layout {
	if l.Routes != nil {
		l.Routes = slices.Clone(l.Routes)
		l.Routes[day] = route
	}
	return l
}

func (l Layout) namedShops(day int) (shops []bank.NamedShop) {
	route := l.Routes.Of(day)
	if len(route.Orders) == 0 {
		return nil
	}
	positions := make(map[int]int, len(l.Days[day]))
	for k, unit := range l.Days[day] {
		positions[unit] = k + 1
	}
	for i, order := range route.Orders {
		shops = append(shops, bank.NamedShop{Name: l.Bank.Shops[day][i].Name, Order: lists.Map(order, func(unit int) int { return positions[unit] }), Lanes: route.Lanes[i]})
	}
	return shops
}

// recall gives the days the routes that their units had, also in other days: a frozen zone takes on what an earlier day has left.
// Claimed stands beside the names, and is negative for one that has no unit.
func (f *Fitted) recall(n Named, claimed [][]int) {
	if !slices.ContainsFunc(n.Days, func(d NamedDay) bool { return len(d.Shops) > 0 }) {
		return
	}
	places, routes := f.Places(), make(plan.Routes, len(f.Days))
	for i, named := range n.Days {
		var days []int
		for _, unit := range claimed[i] {
			if unit >= 0 && places[unit].Day != plan.Anywhere && len(named.Shops) > 0 {
				days = lists.AppendNew(days, places[unit].Day)
			}
		}
		for _, day := range days {
			shops, route := f.Bank.Shops[day], &routes[day]
			if route.Orders == nil {
				route.Orders, route.Lanes = make([][]int, len(shops)), make([][]int, len(shops))
			}
			for s, own := range named.through(shops) {
				for k, position := range own.Order {
					if position < 1 || position > len(claimed[i]) || claimed[i][position-1] < 0 || places[claimed[i][position-1]].Day != day {
						continue
					}
					if route.Orders[s] = append(route.Orders[s], claimed[i][position-1]); k < len(own.Lanes) && shops[s].Buffer.Lanes > 0 {
						route.Lanes[s] = append(route.Lanes[s], own.Lanes[k])
					}
				}
			}
		}
	}
	f.Routes = routes
}

// through returns a day's part in each of some shops. One that it does not know has the order of the next.
func (d NamedDay) through(shops []framework.Shop) []bank.NamedShop {
	parts, behind := make([]bank.NamedShop, len(shops)), make([]int, len(d.Names))
	for k := range behind {
		behind[k] = k + 1
	}
	for i, s := range slices.Backward(shops) {
		if parts[i].Order = behind; d.shop(s.Name) != nil {
			parts[i] = *d.shop(s.Name)
		}
		behind = parts[i].Order
	}
	return parts
}

func (d NamedDay) shop(name string) *bank.NamedShop {
	if i := slices.IndexFunc(d.Shops, func(s bank.NamedShop) bool { return s.Name == name }); i >= 0 {
		return &d.Shops[i]
	}
	return nil
}

// route repairs the days upstream. Where the files now fix units that are in the way, it is the day itself that must change.
// If even that fails, to score the layout says why.
func (f *Fitted) route() {
	for changed := map[int]bool{}; ; {
		followed, err := f.Follow()
		fault, blocked := errors.AsType[*plan.RouteError](err)
		if !blocked {
			f.Layout, f.Repaired = followed, followed.Repairs(f.Routes)
		}
		if !blocked || changed[fault.Day] {
			return
		}
		day := fault.Day
		before, _ := f.FollowUpTo(day) // those have just passed
		spare, _ := f.Backlog()
		units := f.Bank.InTurn(f.Days, before.Routes, day, slices.DeleteFunc(spare, func(unit int) bool { return f.Bank.Units[unit].Home != day }))
		f.Reordered, f.Days[day], changed[day] = append(f.Reordered, lists.OutOfTurn(f.Days[day], units)...), units, true
		for k, unit := range units {
			if f.Pinned(unit) {
				f.Pins[unit] = k
			}
		}
	}
}
