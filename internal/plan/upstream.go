package plan

import (
	"context"
	"slices"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/framework/runner"
	"github.com/mmsrun/mmsrun/framework/shop"
	"github.com/mmsrun/mmsrun/internal/base/lists"
	"github.com/mmsrun/mmsrun/internal/plan/draft"
)

// listing is a day's case, and the units that it lists.
type listing struct {
	day int
	runner.Case
	listed []int
}

func (s *solver) listing(plan Plan, day int) listing {
	return listing{day, s.Case(plan, day), plan[day]}
}

// passage is for the day's units in some order.
func (l listing) passage(h *Horizon, units []int) passage {
	return h.passageOf(l.Problem, l.day, units, positionsIn(l.listed, units))
}

// take makes a sequence's route the one that its day has, and that its later orders stay near.
func (s *solver) take(l listing, sequence framework.Sequence) {
	if len(l.Problem.Shops) > 0 {
		s.routes[l.day] = NewRoute(l.Problem, sequence, reordered(l.listed, sequence))
	}
}

// follow scores a day in an order of the last shop, with the earlier shops as near as can be to the route that it has.
func (s *solver) follow(l listing, units []int, name string) (*runner.Report, error) {
	sequence, err := l.passage(s.Horizon, units).through(s.routes.Of(l.day), false)
	if err != nil {
		return nil, err
	}
	return replay(s.registry, l.Case, name, sequence)
}

// complete is [solver.follow] with a search of the earlier shops' orders: for the objective if the day has no route yet,
// and else for the least change that keeps their hard rules, or for the objective where an open day has lost its order anyway.
func (s *solver) complete(ctx context.Context, l listing, units []int, name string) (*runner.Report, error) {
	isNew := len(s.routes.Of(l.day).Orders)+len(s.publishedRoute(l.day, units).Orders) == 0
	return s.searchUpstream(ctx, l, units, name, isNew)
}

// searchUpstream is told whether the earlier shops are free to leave the route that the day has.
func (s *solver) searchUpstream(ctx context.Context, l listing, units []int, name string, free bool) (*runner.Report, error) {
	report, err := s.follow(l, units, name)
	if err != nil || !draft.ReordersBehind(l.Problem, 0) {
		return report, err
	}
	start := &report.Results[0]
	p, share := *l.Problem, 1.0
	p.Frozen = lists.Map(start.Sequence.Orders, func(order int) framework.Unit { return p.Orders[order] })
	if !free {
		isBroken := breaksUpstream(&p, start) || s.strands(l, start.Sequence)
		switch isUpset := s.upset(l, start.Sequence); {
		case isBroken && isUpset == nil:
			keep(&p, namesUpstream(&p, start.Sequence, func(int, int) bool { return true }))
		case isUpset != nil:
			keep(&p, namesUpstream(&p, start.Sequence, func(position, _ int) bool { return !isUpset[position] }))
			stayNear(&p, start.Sequence)
		default:
			return report, nil
		}
		share = 0.25
	}
	found := s.searchWith(ctx, l.day, &p, share)
	if found == nil {
		return report, nil
	}
	searched, err := replay(s.registry, l.Case, name, s.inOldLanes(l, *found))
	if err != nil || s.standingOf(l, &searched.Results[0]).Compare(s.standingOf(l, start)) < 0 {
		return searched, err
	}
	return report, nil
}

// upset is nil unless a repair has put an open day's published units out of their order in an earlier shop. It then marks the
// positions that are within a buffer's reach of a change. A repair is blind to the objective, and may have scattered a shop's blocks.
func (s *solver) upset(l listing, repaired framework.Sequence) []bool {
	route, p := s.routes.Of(l.day), l.Problem
	if len(route.Orders) == 0 {
		route = s.publishedRoute(l.day, l.listed)
	}
	if s.published == nil || s.isFrozen(l.day) || len(route.Orders) != len(p.Shops) {
		return nil
	}
	reach, published := 0, map[int]bool{}
	for _, shop := range p.Shops {
		reach = max(reach, shop.Buffer.Held())
	}
	for _, u := range s.published[l.day] {
		published[u] = u != Empty
	}
	marks, isUpset := make([]bool, len(l.listed)), false
	for i, own := range repaired.Upstream {
		done := len(p.Done(i))
		now := reordered(l.listed, own)
		// was has each unit's place in the route, or -1 if it is out of turn or new.
		was := slices.Repeat([]int{-1}, len(now))
		staying := slices.DeleteFunc(slices.Clone(route.Orders[i]), func(u int) bool { return !published[u] })
		for _, pair := range lists.LongestCommon(lists.Map(staying, s.number), lists.Map(now[done:], s.number)) {
			was[done+pair[1]] = pair[0]
		}
		for k := done; k < len(now); k++ {
			isUpset = isUpset || was[k] < 0 && published[now[k]]
			if was[k] < 0 || k > done && was[k] != was[k-1]+1 {
				for near := max(0, k-reach); near < min(len(marks), k+reach); near++ {
					marks[near] = true
				}
			}
		}
	}
	if !isUpset {
		return nil
	}
	return marks
}

// standingOf ranks a result by the hard rules, then by what it leaves the next day, and then by its objective.
func (s *solver) standingOf(l listing, r *runner.Result) framework.Evaluation {
	e := r.Evaluation
	if s.strands(l, r.Sequence) {
		e.Hard += 0.5
	}
	return e
}

// breaksUpstream reports whether another order in the earlier shops might keep the hard rules better.
func breaksUpstream(p *framework.Problem, r *runner.Result) bool {
	return slices.ContainsFunc(p.Rules, func(c framework.Criterion) bool {
		isUpstream := func(name string) bool { return draft.ReordersBehind(p, p.ShopOf(name)) }
		return c.Hard && r.Evaluation.Scores[c.Name] > 0 &&
			(isUpstream(c.Shop) || slices.ContainsFunc(r.Violations[c.Name], func(v framework.Violation) bool { return isUpstream(v.Shop) }))
	})
}

// namesUpstream returns, by shop before the last, the numbers of some of the orders that it has still to build.
func namesUpstream(p *framework.Problem, sequence framework.Sequence, wanted func(position, order int) bool) [][]string {
	names := make([][]string, max(1, len(p.Shops)))
	for i, own := range sequence.Upstream {
		done := len(p.Done(i))
		for k, order := range own.Orders[done:] {
			if number := p.Orders[order].Order; number != "" && wanted(done+k, order) {
				names[i] = append(names[i], number)
			}
		}
	}
	return names
}

// inOldLanes gives a sequence's units their published lanes, as far as the buffers allow. No score depends on lanes.
func (s *solver) inOldLanes(l listing, sequence framework.Sequence) framework.Sequence {
	published := s.publishedRoute(l.day, l.listed)
	if len(published.Orders) == 0 {
		return sequence
	}
	earlier, _ := l.passage(s.Horizon, l.listed).sequenceOf(published)
	twins, orders := shop.Twins(l.Problem), []framework.Sequence{sequence.InShop(0)}
	for i := 1; i < len(l.Problem.Shops); i++ {
		own, was, old := sequence.InShop(i), earlier.InShop(i), map[int][]int{}
		for k, lane := range was.Lanes {
			old[twins[was.Orders[k]]] = append(old[twins[was.Orders[k]]], lane)
		}
		preferred := lists.Map(own.Orders, func(order int) (lane int) {
			if lanes := old[twins[order]]; len(lanes) > 0 {
				lane, old[twins[order]] = lanes[0], lanes[1:]
			}
			return lane
		})
		if lanes, obstacle := shop.PassageInto(l.Problem, i).Pass(shop.Exits(orders[i-1].Orders, own.Orders), nil, preferred); obstacle == nil {
			own.Lanes = lanes
		}
		orders = append(orders, own)
	}
	return framework.InSeries(orders)
}

// admit changes the draft's order of a day until the buffers can do it. The draft does not know that a unit may have to wait for those that
// the earlier shops have built. So such units are kept out of more and more of the first positions, and at last the bodies leave as they came.
func (s *solver) admit(day int) error {
	plan, d := s.planOf(s.draft), s.draft.Days[day]
	begun := s.upstream[s.Days[day].Line].begun()
	if len(begun) == 0 || len(plan[day]) == 0 {
		return nil
	}
	units, fixed := plan[day], min(len(plan[day]), len(s.fixed[day]))
	var err error
	try := func(order []int) bool {
		plan[day] = order
		if _, err = s.Horizon.passage(plan, day).through(Route{}, false); err == nil {
			s.draft.Set(d, lists.Map(order, s.inDraft))
			return true
		}
		return false
	}
	if try(units) {
		return nil
	}
	inTurn := append(lists.Map(s.bodiesIn(plan, day), func(b body) int { return b.unit }), begun...)
	for _, first := range [][]int{slices.Concat(inTurn, s.expected.of(day)), inTurn} {
		for count := 1; count < 2*len(units); count += 1 + count/2 {
			if try(broughtForward(units, fixed, count, first)) {
				return nil
			}
		}
	}
	order := slices.Clone(units)
	slices.SortStableFunc(order[fixed:], func(a, b int) int { return turnOf(inTurn, a) - turnOf(inTurn, b) })
	try(order)
	return err
}

// of returns nil for no plan.
func (p Plan) of(day int) []int {
	if p == nil {
		return nil
	}
	return p[day]
}

// broughtForward fills so many positions behind the fixed ones with the next of some units.
func broughtForward(units []int, fixed, count int, wanted []int) []int {
	front, rest := slices.Clone(units[:fixed]), []int(nil)
	for _, u := range units[fixed:] {
		if len(front) < fixed+count && slices.Contains(wanted, u) {
			front = append(front, u)
		} else {
			rest = append(rest, u)
		}
	}
	return append(front, rest...)
}

func turnOf(units []int, unit int) int {
	if k := slices.Index(units, unit); k >= 0 {
		return k
	}
	return len(units)
}

// positionsIn returns where each of some units stands in another list of the same.
func positionsIn(listed, units []int) []int {
	at := map[int][]int{}
	for k, u := range listed {
		at[u] = append(at[u], k)
	}
	return lists.Map(units, func(u int) (k int) {
		k, at[u] = at[u][0], at[u][1:]
		return k
	})
}
