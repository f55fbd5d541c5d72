package judge

import (
	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/framework/evaluator"
	"github.com/mmsrun/mmsrun/framework/shop"
	"github.com/mmsrun/mmsrun/internal/base/lists"
	"github.com/mmsrun/mmsrun/internal/plan"
)

// along has the evaluator check a route, which also numbers like units as the shops' scorers expect.
func (s *Setting) along(route plan.Route) (framework.Sequence, error) {
	orders := lists.Map(route.Orders, s.sequence)
	for i := range orders {
		orders[i].Lanes = route.Lanes[i]
	}
	return evaluator.Check(s.Case.Problem, framework.InSeries(orders))
}

// Follow scores the setting's units in an order, with the earlier shops near a sequence of its problem.
func (s *Setting) Follow(units []int, near framework.Sequence) (*Day, error) {
	p := s.Case.Problem
	if len(p.Shops) == 0 {
		return s.Score(units, plan.Route{})
	}
	followed, err := shop.Follow(p, s.sequence(units), near)
	if err != nil {
		return nil, err
	}
	return s.Score(units, plan.NewRoute(p, followed, units))
}

// UnitsIn returns the day's units in the order of a shop.
func (d *Day) UnitsIn(i int) []int {
	if i < len(d.Route.Orders) {
		return d.Route.Orders[i]
	}
	return d.Units
}

// Stays says, by position in a shop, since when each unit has stood in the buffer before it, and where. Both count from 1,
// and are 0 for one that has already left. Since is the position that leaves next when it comes. Its place is one of its
// lane's or of the store's, which no other unit has meanwhile.
func (d *Day) Stays(i int) (since, places []int) {
	b, own := shop.PassageInto(d.Case.Problem, i), d.Sequence.InShop(i)
	exits, entered := shop.Exits(d.Sequence.InShop(i-1).Units(), own.Units()), make([]int, b.Lanes+1)
	since, places = make([]int, len(exits)), make([]int, len(exits))
	for entry := b.Passed; entry < len(exits); entry++ {
		exit, left := exits[entry], entry-b.Fill
		switch since[exit] = max(b.Passed, left+1) + 1; {
		case b.Lanes > 0:
			places[exit] = entered[own.Lanes[exit]]%b.Depth + 1
			entered[own.Lanes[exit]]++
		case left < b.Passed:
			places[exit] = entry - b.Passed + 1
		default:
			places[exit] = places[left]
		}
	}
	return since, places
}
