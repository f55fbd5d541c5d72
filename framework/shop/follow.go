package shop

import (
	"slices"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/framework/lineup"
	"github.com/mmsrun/mmsrun/internal/base/lists"
)

// OneOrder returns an order for each shop from one list of the demand, by indexes into p.Units(). What any shop
// has fixed comes first, and the rest is the same in all, unless it takes several buffers to bring a fixed unit forward.
// If the buffers cannot do what it returns, the fixed units are at fault.
func OneOrder(p *framework.Problem, units []int) []framework.Sequence {
	for i := range slices.Backward(p.Shops) {
		units = fronted(p, p.Start(i), units)
	}
	orders, groups := make([]framework.Sequence, len(p.Shops)), Groups(p)
	for _, g := range groups {
		for i := g.First; i <= g.Last; i++ {
			units = fronted(p, p.Start(i), fronted(p, g.Start, units))
			orders[i] = p.SequenceOf(units)
		}
	}
	if len(groups) < 3 || !slices.ContainsFunc(groups[2:], func(g Group) bool { return len(g.Start) > 0 }) {
		return orders
	}
	if _, err := Check(p, orders); err != nil {
		if plan, err := pulled(p, units, false); err == nil {
			return append(plan.Upstream, plan.InShop(len(orders)-1))
		}
	}
	return orders
}

func fronted(p *framework.Problem, start []framework.Unit, units []int) []int {
	if len(start) == 0 {
		return units
	}
	return lineup.FromUnits(p.WithFrozen(start), units).Units()
}

// Follow repairs a plan upstream. It takes a new order for the last shop, which must meet the demand, and returns orders
// and lanes for all shops that are near those of an earlier plan. That may be empty, lack units, or have further mentions
// of some. Units that are new or have moved come in as they leave. The error is an [*Error]: fixed units are in the way.
func Follow(p *framework.Problem, last, earlier framework.Sequence) (framework.Sequence, error) {
	followed, err := follow(p, last, earlier)
	if err != nil && len(earlier.Products) > 0 {
		if fresh, again := follow(p, last, framework.Sequence{}); again == nil {
			return fresh, nil
		}
	}
	if err != nil && len(Groups(p)) > 2 {
		if fresh, again := pulled(p, last.Units(), true); again == nil {
			return fresh, nil
		}
	}
	return followed, err
}

func follow(p *framework.Problem, last, earlier framework.Sequence) (framework.Sequence, error) {
	groups, numbers := Groups(p), numberingOf(p)
	alike := numbers.alike
	orders := make([]framework.Sequence, len(p.Shops))
	behind := framework.Sequence{Products: last.Products, Orders: last.Orders}
	for n, g := range slices.Backward(groups) {
		for i := g.First; i <= g.Last; i++ {
			// Lanes that change no order stay as they were, if they can.
			if orders[i] = behind; i > g.First && len(earlier.InShop(i).Lanes) == len(behind.Products) {
				orders[i].Lanes, _ = PassageInto(p, i).Pass(Exits(alike(behind), alike(behind)), nil, earlier.InShop(i).Lanes)
			}
		}
		if n == 0 {
			break
		}
		r := repair{PassageInto(p, g.First), alike(behind), alike(earlier.InShop(g.First - 1)), alike(earlier.InShop(g.First)), earlier.InShop(g.First).Lanes}
		start := groups[n-1].Start
		exits, lanes := r.run(len(start), func(exits []int) []int {
			units := lists.Map(exits, func(exit int) int { return behind.Units()[exit] })
			return Exits(alike(p.SequenceOf(fronted(p, start, units))), r.behind)
		})
		orders[g.First].Lanes = lanes
		behind = p.SequenceOf(lists.Map(exits, func(exit int) int { return behind.Units()[exit] }))
	}
	// Shops that share an order may have frozen units of their own, which the check then finds in the way.
	for i := range orders[:len(orders)-1] {
		own := p.SequenceOf(fronted(p, p.Start(i), numbers.rising(orders[i]).Units()))
		orders[i].Products, orders[i].Orders = own.Products, own.Orders
	}
	return check(p, numbers, orders)
}

// repair is one buffer's part in following. Its orders are by twins.
type repair struct {
	Passage
	behind, wasBefore, wasBehind, wereLanes []int
}

// run returns each entry's exit, and each exit's lane if it has found any. Settle brings so many fixed entries to the front.
func (r repair) run(fixed int, settle func(exits []int) []int) (exits, lanes []int) {
	stayed, preferred := make([]bool, len(r.behind)), make([]int, len(r.behind))
	for _, pair := range lists.LongestCommon(r.wasBehind, r.behind) {
		stayed[pair[1]] = true
	}
	for k, exit := range Exits(r.wasBehind, r.behind) {
		if exit >= 0 && k < len(r.wereLanes) {
			preferred[exit] = r.wereLanes[k]
		}
	}
	exits = settle(r.wish(slices.Repeat([]bool{true}, len(stayed))))
	r.hasty = len(r.wereLanes) > 0 && fixed < len(exits)
	if lanes, obstacle := r.Pass(exits, nil, preferred); obstacle == nil {
		return exits, lanes
	}
	exits = settle(r.wish(stayed))
	wish := slices.Clone(exits)
	lanes, eased := r.ease(exits, fixed, preferred)
	if slices.Contains(stayed, true) && (!eased || !slices.Equal(exits, wish)) {
		other, kept := r.keepLanes(wish, fixed, stayed, preferred)
		inTurn := func(exits []int) int { return len(lists.LongestCommon(wish, exits)) }
		if otherLanes, ok := r.ease(other, fixed, kept); ok && (!eased || inTurn(other) > inTurn(exits)) {
			exits, lanes, eased = other, otherLanes, true
		}
	}
	if !eased || r.Lanes == 0 {
		return exits, nil
	}
	return exits, lanes
}

// wish keeps the earlier order of entries among some exits. Each of the others is its own entry.
func (r repair) wish(keep []bool) []int {
	exits, known := make([]int, len(keep)), make([]bool, len(keep))
	kept := slices.DeleteFunc(Exits(r.wasBefore, r.behind), func(exit int) bool { return exit < 0 || !keep[exit] })
	for _, exit := range kept {
		known[exit] = true
	}
	for entry := range exits {
		if exits[entry] = entry; known[entry] {
			exits[entry], kept = kept[0], kept[1:]
		}
	}
	return exits
}
