package layout

import (
	"errors"
	"slices"

	"github.com/mmsrun/mmsrun/internal/base/lists"
	"github.com/mmsrun/mmsrun/internal/plan"
)

// NamedShop is one shop's part in a [NamedDay].
type NamedShop struct {
	Name string `json:"name"`
	// Order has, for each of the shop's positions, that unit's among the day's names, from 1.
	Order []int `json:"order"`
	// Lanes stands beside it.
	Lanes []int `json:"lanes,omitempty"`
}

func (s NamedShop) equal(other NamedShop) bool {
	return s.Name == other.Name && slices.Equal(s.Order, other.Order) && slices.Equal(s.Lanes, other.Lanes)
}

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

// Repair is the fewest units whose moves explain how the order of a shop before the last has changed.
type Repair struct {
	Shop  string
	Units []int
}

// Repairs compares the layout's routes with earlier ones. A unit that has come to a day, or left it, counts for nothing.
func (l Layout) Repairs(earlier plan.Routes) (repairs []Repair) {
	name := func(unit int) string { return l.Bank.Units[unit].Name() }
	for day, route := range l.Routes {
		was := earlier.Of(day).Orders
		for i := 0; i < min(len(was), len(route.Orders))-1; i++ {
			if slices.Equal(was[i], route.Orders[i]) {
				continue
			}
			before, left, inTurn := lists.Map(was[i], name), map[string]int{}, map[int]bool{}
			for _, name := range before {
				left[name]++
			}
			for _, pair := range lists.LongestCommon(before, lists.Map(route.Orders[i], name)) {
				left[before[pair[0]]]--
				inTurn[pair[1]] = true
			}
			for k, unit := range route.Orders[i] {
				if !inTurn[k] && left[name(unit)] > 0 {
					left[name(unit)]--
					repairs = withRepair(repairs, l.Bank.Shops[day][i].Name, unit)
				}
			}
		}
	}
	return repairs
}

func withRepair(repairs []Repair, shop string, unit int) []Repair {
	i := slices.IndexFunc(repairs, func(r Repair) bool { return r.Shop == shop })
	if i < 0 {
		return append(repairs, Repair{shop, []int{unit}})
	}
	repairs[i].Units = append(repairs[i].Units, unit)
	return repairs
}

func (l Layout) namedShops(day int) (shops []NamedShop) {
	route := l.Routes.Of(day)
	if len(route.Orders) == 0 {
		return nil
	}
	positions := make(map[int]int, len(l.Days[day]))
	for k, unit := range l.Days[day] {
		positions[unit] = k + 1
	}
	for i, order := range route.Orders {
		shops = append(shops, NamedShop{l.Bank.Shops[day][i].Name, lists.Map(order, func(unit int) int { return positions[unit] }), route.Lanes[i]})
	}
	return shops
}

// recall gives a day the route that its names had. Units stands beside those, and is negative for one that is not in
// the day. A shop that they do not know has the order of the next.
func (f *Fitted) recall(day int, named []NamedShop, units []int) {
	shops := f.Bank.Shops[day]
	if len(named) == 0 || len(shops) == 0 {
		return
	}
	route := plan.Route{Orders: make([][]int, len(shops)), Lanes: make([][]int, len(shops))}
	behind := slices.DeleteFunc(slices.Clone(units), func(unit int) bool { return unit < 0 })
	for i, s := range slices.Backward(shops) {
		if known := slices.IndexFunc(named, func(n NamedShop) bool { return n.Name == s.Name }); known >= 0 {
			behind = nil
			for k, position := range named[known].Order {
				if position < 1 || position > len(units) || units[position-1] < 0 {
					continue
				}
				if behind = append(behind, units[position-1]); k < len(named[known].Lanes) && s.Buffer.Lanes > 0 {
					route.Lanes[i] = append(route.Lanes[i], named[known].Lanes[k])
				}
			}
		}
		route.Orders[i] = behind
	}
	if f.Routes == nil {
		f.Routes = make(plan.Routes, len(f.Days))
	}
	f.Routes[day] = route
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
		f.Reordered, f.Days[day], changed[day] = append(f.Reordered, outOfTurn(f.Days[day], units)...), units, true
		for k, unit := range units {
			if f.Pinned(unit) {
				f.Pins[unit] = k
			}
		}
	}
}
