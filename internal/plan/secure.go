package plan

import (
	"context"
	"slices"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/framework/runner"
	"github.com/mmsrun/mmsrun/internal/base/lists"
	"github.com/mmsrun/mmsrun/internal/plan/draft"
)

// secure keeps a buildable draft from being lost to the way that a day ends, in a shop or under a rule that the draft does not see.
// A day's result stands if it can be built, and the next day as drafted behind it. Otherwise the first of these takes its place
// that can: the same order with the earlier shops ending as the last does, and that with the draft as it was before.
func (s *solver) secure(ctx context.Context, t *task, report *runner.Report, before draft.Snapshot) (*runner.Report, error) {
	const why = "the order that was found would have cost this day or the next some of its orders"
	day := t.day
	if !s.draft.Guesses || s.draft.Loose || s.isFrozen(day) || day < len(s.untouched) || s.handsOver(day, report) {
		return report, nil
	}
	concluded, route := s.draft.Save(nil), s.routes.Of(day)
	for _, days := range []draft.Snapshot{concluded, before} {
		s.draft.Restore(days)
		l := s.listing(s.planOf(s.draft), day)
		alike := s.inOneOrder(l)
		if alike == nil {
			continue
		}
		for _, own := range []*runner.Report{s.endingAlike(ctx, l, alike), alike} {
			if own == nil || !s.handsOver(day, own) {
				continue
			}
			own, err := s.follow(t.listing, l.listed, ownName) // the sequencers' results are for that listing
			if err != nil || t.settled != "" {
				return own, err
			}
			report.Results = slices.DeleteFunc(report.Results, func(r runner.Result) bool { return r.Sequencer == ownName })
			return overrule(report, own, why), nil
		}
	}
	if s.draft.Restore(concluded); s.routes != nil {
		s.routes[day] = route
	}
	return report, nil
}

// handsOver reports whether a result needs no rescue, nor the line's next day behind it. It gives the day that result's route.
func (s *solver) handsOver(day int, report *runner.Report) bool {
	plan, d := s.planOf(s.draft), s.draft.Days[day]
	if len(report.Problem.Shops) > 0 {
		s.routes[day] = NewRoute(report.Problem, report.Recommended().Sequence, plan[day])
	}
	next := d.Line.DayAt(d.End())
	if isSound := s.isSound(day, report); !isSound || next == nil {
		return isSound
	}
	behind := s.inOneOrder(s.listing(plan, next.Index))
	return behind != nil && s.isSound(next.Index, behind)
}

// inOneOrder scores a day as it is listed, with every shop as near to that order as it can be. It is nil if the buffers cannot do the day.
func (s *solver) inOneOrder(l listing) *runner.Report {
	sequence, err := l.passage(s.Horizon, l.listed).through(Route{Orders: slices.Repeat([][]int{l.listed}, len(l.Problem.Shops))}, false)
	if err != nil {
		return nil
	}
	report, _ := replay(s.registry, l.Case, ownName, s.inOldLanes(l, sequence)) // without one, the day's result stands
	return report
}

// endingAlike searches the earlier shops' orders, but for the units that later days can see. It is nil unless that is no loss.
func (s *solver) endingAlike(ctx context.Context, l listing, alike *runner.Report) *runner.Report {
	if !draft.ReordersBehind(l.Problem, 0) {
		return nil
	}
	p, kinds, tail := *l.Problem, map[string]int32{}, s.draft.Tail(s.draft.Days[l.day])
	p.Frozen = p.Orders
	for k, u := range l.listed {
		kinds[p.Orders[k].Order] = s.search.Kind(s.inDraft(u))
	}
	closings := lists.Map(p.Shops[:len(p.Shops)-1], func(shop framework.Shop) closing {
		return closing{shop.Name, func(own *framework.Problem) *framework.Scorer { // it lacks what the shop has built
			size := len(own.Orders)
			return handover{lists.Map(own.Orders, func(u framework.Unit) int32 { return kinds[u.Order] }), slices.Repeat([]int{size}, size), make([]bool, size), max(0, size-tail)}.scorer()
		}}
	})
	found := s.searchWith(ctx, l.day, &p, 1, closings...)
	if found == nil {
		return nil
	}
	report, err := replay(s.registry, l.Case, ownName, s.inOldLanes(l, *found))
	if err != nil || report.Results[0].Evaluation.Compare(alike.Results[0].Evaluation) > 0 {
		return nil
	}
	return report
}
