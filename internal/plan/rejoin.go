package plan

import (
	"context"
	"slices"

	"github.com/mmsrun/mmsrun/framework/runner"
)

// rejoin is for frozen units that are pushed over a day's border, away from the rest of their run in an earlier shop.
// That shop ends the day before on the last few of those, if the two days then keep the hard rules better.
func (s *solver) rejoin(ctx context.Context, day int) error {
	plan, before := s.planOf(s.draft), day-1
	for before >= 0 && (s.Days[before].Line != s.Days[day].Line || len(plan[before]) == 0) {
		before--
	}
	if before < 0 || !s.isFrozen(before) {
		return nil
	}
	hard := func(day int) float64 { return s.reports[day].Recommended().Evaluation.Hard }
	for _, e := range s.endings(before) {
		value, l := e.firstBroken(s.reports[day]), s.listing(plan, before)
		for count := 1; value != "" && count <= 3*e.Shortest; count++ {
			reports, routes, was, wasBefore := slices.Clone(s.reports), slices.Clone(s.routes), hard(day), hard(before)
			s.routes[before] = e.endOn(l, routes[before], value, count)
			var err error
			if s.reports[before], err = s.follow(l, l.listed, reports[before].Recommended().Sequencer); err != nil {
				return err
			}
			if s.take(l, s.reports[before].Recommended().Sequence); hard(before) <= wasBefore {
				next := s.listing(plan, day)
				if s.reports[day], err = s.complete(ctx, next, next.listed, reports[day].Recommended().Sequencer); err != nil {
					return err
				}
				if s.take(next, s.reports[day].Recommended().Sequence); hard(day) < was {
					break
				}
			}
			copy(s.reports, reports)
			copy(s.routes, routes)
		}
	}
	return nil
}

// firstBroken returns the value of the first of a day's own runs that breaks the rule, or "".
func (e ending) firstBroken(report *runner.Report) string {
	p, result := report.Problem, report.Recommended()
	marks, values := e.Marks(p, p.Orders)
	own := result.Sequence.InShop(p.ShopOf(e.shop)).Orders
	for _, v := range result.Violations[e.rule] {
		for _, k := range v.Culprits {
			if k >= 0 && marks[own[k]] > 0 {
				return values[marks[own[k]]]
			}
		}
	}
	return ""
}

// endOn returns a day's route with so many of its last units of a value at the end of the shop's order. The buffers may not be able to do it.
func (e ending) endOn(l listing, r Route, value string, count int) Route {
	shop := l.Problem.ShopOf(e.shop)
	marks, values := e.Marks(l.Problem, l.Problem.Orders)
	order, end := slices.Clone(r.Orders[shop]), []int(nil)
	for k, u := range slices.Backward(l.listed) {
		if len(end) < count && marks[k] > 0 && values[marks[k]] == value {
			end, order = slices.Insert(end, 0, u), slices.DeleteFunc(order, func(other int) bool { return other == u })
		}
	}
	r.Orders = slices.Clone(r.Orders)
	r.Orders[shop] = append(order, end...)
	return r
}
