package layout

import (
	"slices"

	"github.com/mmsrun/mmsrun/internal/base/lists"
	"github.com/mmsrun/mmsrun/internal/board/bank"
	"github.com/mmsrun/mmsrun/internal/plan"
	"github.com/mmsrun/mmsrun/internal/report/difference"
)

// done returns, by shop, the units of a day that it has already built. A plan has them in the order in which
// they wait now, which need not be the one in which they were built, so no comparison looks at them.
func (l Layout) done(day int) (units [][]int) {
	if route := l.Routes.Of(day); len(route.Orders) > 0 {
		c, _ := l.Bank.Case(l.Days, l.Routes, day)
		for i, order := range route.Orders {
			units = append(units, order[:len(c.Problem.Done(i))])
		}
	}
	return units
}

func (l Layout) name(unit int) string { return l.Bank.Units[unit].Name() }

// tally counts the names of some units.
func (l Layout) tally(counts map[string]int, units []int) map[string]int {
	for _, unit := range units {
		counts[l.name(unit)]++
	}
	return counts
}

// Repair is the fewest units whose moves explain how the order of a shop before the last has changed.
type Repair struct {
	Shop  string
	Units []int
}

// Repairs compares the layout's routes with earlier ones. A unit that has come to a day, or left it, counts for nothing.
func (l Layout) Repairs(earlier plan.Routes) (repairs []Repair) {
	for day, route := range l.Routes {
		was := earlier.Of(day).Orders
		if len(was) != len(route.Orders) || len(was) == 0 || slices.EqualFunc(was[:len(was)-1], route.Orders[:len(was)-1], slices.Equal) {
			continue
		}
		for i, done := range l.done(day)[:len(was)-1] {
			moved, shop := l.moved(was[i], route.Orders[i][len(done):], l.tally(map[string]int{}, done)), l.Bank.Shops[day][i].Name
			if known := slices.IndexFunc(repairs, func(r Repair) bool { return r.Shop == shop }); known >= 0 {
				repairs[known].Units = append(repairs[known].Units, moved...)
			} else if moved != nil {
				repairs = append(repairs, Repair{shop, moved})
			}
		}
	}
	return repairs
}

// moved goes by names. It passes over so many of the first mentions of some in the earlier order.
func (l Layout) moved(before, after []int, passed map[string]int) (moved []int) {
	before = slices.DeleteFunc(slices.Clone(before), func(unit int) bool {
		passed[l.name(unit)]--
		return passed[l.name(unit)] >= 0
	})
	left, inTurn := l.tally(map[string]int{}, before), map[int]bool{}
	for _, pair := range lists.LongestCommon(lists.Map(before, l.name), lists.Map(after, l.name)) {
		left[l.name(after[pair[1]])]--
		inTurn[pair[1]] = true
	}
	for k, unit := range after {
		if !inTurn[k] && left[l.name(unit)] > 0 {
			left[l.name(unit)]--
			moved = append(moved, unit)
		}
	}
	return moved
}

// ShopPair is one shop's sequences in two plans, with the lanes.
type ShopPair struct {
	Name          string
	Before, After []difference.Sequence
}

// Beside sets the layout beside another plan in each shop that both have, but for a last one without lanes.
func (l Layout) Beside(other Named) (pairs []ShopPair) {
	own := l.Named()
	for day := range l.Routes {
		for i, done := range l.done(day) {
			s := l.Bank.Shops[day][i]
			if i == len(l.Bank.Shops[day])-1 && s.Buffer.Lanes == 0 || !slices.ContainsFunc(other.Days, func(d NamedDay) bool { return d.shop(s.Name) != nil }) {
				continue
			}
			k := slices.IndexFunc(pairs, func(p ShopPair) bool { return p.Name == s.Name })
			if k < 0 {
				k, pairs = len(pairs), append(pairs, ShopPair{s.Name, other.inShop(s.Name), own.inShop(s.Name)})
			}
			pairs[k].After[day].Built = len(done)
		}
	}
	return pairs
}

// inShop is [Named.Sequences] in the order of a shop.
func (n Named) inShop(shop string) []difference.Sequence {
	sequences := n.Sequences()
	for i, day := range n.Days {
		s, own := day.shop(shop), &sequences[i]
		if s == nil || slices.ContainsFunc(s.Order, func(position int) bool { return position < 1 || position > len(day.Names) }) {
			continue
		}
		own.Names, own.Lanes = lists.Map(s.Order, func(position int) string { return day.Names[position-1] }), make([]int, len(s.Order))
		copy(own.Lanes, s.Lanes)
	}
	return sequences
}

// Is reports whether some names are the layout's, but for the order of what its shops have built.
func (l Layout) Is(n Named) bool {
	own := l.Named()
	if own.Equal(n) {
		return true
	}
	alike := func(a, b bank.NamedShop) bool {
		return a.Name == b.Name && len(a.Order) == len(b.Order) && len(a.Lanes) == len(b.Lanes)
	}
	for day := range min(len(own.Days), len(n.Days)) {
		if slices.EqualFunc(own.Days[day].Shops, n.Days[day].Shops, alike) {
			own.Days[day].Shops = n.Days[day].Shops
		}
	}
	if !own.Equal(n) {
		return false
	}
	var found difference.Difference
	for _, shop := range l.Beside(n) {
		found.AddShop(shop.Name, shop.Before, shop.After)
	}
	return !slices.ContainsFunc(found.Shops, func(s difference.Shop) bool { return s.Adherence < 1 || len(s.Lanes) > 0 })
}
