package plan

import (
	"context"
	"errors"
	"slices"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/framework/runner"
	"github.com/mmsrun/mmsrun/internal/plan/draft"
)

// rescue is for a day that the draft has misjudged, as under an earlier shop's rule or one whose scorer reads the supply.
// It cuts a day that is not sound, fills its free slots again, and plans the later days anew. The report is nil for a day without units.
func (s *solver) rescue(ctx context.Context, day int, report *runner.Report) (*runner.Report, error) {
	plan, why := s.planOf(s.draft), "orders were added that the earlier shops have room for"
	var lost []int
	switch {
	case report != nil && !s.isSound(day, report):
		s.misled, lost, why = true, plan[day], "orders were deferred or exchanged, since no order of them all was found that keeps the hard rules"
		cut, isSound, err := s.cut(ctx, plan, day, report)
		if err != nil || !isSound {
			return report, err
		}
		report = cut
	case len(plan[day]) >= s.Days[day].Slots || !hasBufferedRule(s.problems[s.Days[day].Line]):
		return report, nil
	}
	if refilled := s.refill(ctx, day, plan, lost); refilled != nil {
		report = refilled
	} else if lost == nil {
		return report, nil
	}
	if s.search.Replan(); report != nil {
		report.Results[0].Message = why
	}
	return report, nil
}

// hasBufferedRule reports whether a hard rule is about an order that a draft does not have.
func hasBufferedRule(p *framework.Problem) bool {
	return slices.ContainsFunc(p.Rules, func(c framework.Criterion) bool { return c.Hard && draft.ReordersBehind(p, p.ShopOf(c.Shop)) })
}

// cut takes the units that the rules blame out of a plan's day until it is buildable. So it does with a last run that the next day
// cannot go on from. It reports whether that has helped, which it does not when frozen units are at fault.
func (s *solver) cut(ctx context.Context, plan Plan, day int, report *runner.Report) (_ *runner.Report, isSound bool, _ error) {
	fixed := len(report.Problem.Frozen)
	for size := len(plan[day]); len(plan[day]) > 0; {
		l := s.listing(plan, day)
		tried, err := s.follow(l, l.listed, ownName)
		if gone := size - len(l.listed); gone > 0 && gone&(gone-1) == 0 { // a search costs too much for every unit
			tried, err = s.complete(ctx, l, l.listed, ownName)
		}
		if _, isBlocked := errors.AsType[*RouteError](err); isBlocked {
			return nil, false, nil
		} else if err != nil {
			return nil, false, err
		}
		result := &tried.Results[0]
		s.take(l, result.Sequence)
		broken, k := s.mendable(tried.Problem, result), s.stray(day, tried.Problem, result.Sequence)
		if isSound = len(broken) == 0 && k < 0; isSound || len(plan[day]) == fixed {
			return tried, isSound, nil
		}
		if len(broken) > 0 {
			k = culprit(tried.Problem, result, broken, fixed)
		}
		blamed := plan[day][k]
		if plan[day] = slices.Delete(slices.Clone(plan[day]), k, k+1); s.Split == SplitNever && blamed != Empty {
			rest := slices.DeleteFunc(plan[day][fixed:], func(u int) bool { return s.number(u) == s.number(blamed) })
			plan[day] = plan[day][:fixed+len(rest)]
		}
	}
	if s.routes != nil {
		s.routes[day] = Route{}
	}
	return nil, true, nil
}

// isSound reports whether a day's result needs no rescue.
func (s *solver) isSound(day int, report *runner.Report) bool {
	best := report.Recommended()
	return len(s.mendable(report.Problem, best)) == 0 && s.stray(day, report.Problem, best.Sequence) < 0
}

// mendable lists the hard rules that a result breaks, but for those that want an even day: fewer units make none.
func (s *solver) mendable(p *framework.Problem, result *runner.Result) []framework.Criterion {
	return slices.DeleteFunc(slices.Clone(p.Rules), func(c framework.Criterion) bool {
		return !c.Hard || result.Evaluation.Scores[c.Name] == 0 || s.registry.Traits(c).Levels
	})
}

// culprit returns the last free position that a broken rule blames, or else the day's last.
func culprit(p *framework.Problem, result *runner.Result, broken []framework.Criterion, fixed int) int {
	blamed := -1
	for _, rule := range broken {
		for _, v := range result.Violations[rule.Name] {
			own := p.ShopOf(v.Shop)
			for _, k := range v.Culprits {
				if k >= len(p.Done(own)) { // the case lists its units in the last shop's order
					blamed = max(blamed, result.Sequence.InShop(own).Orders[k])
				}
			}
		}
	}
	if blamed < fixed {
		return len(p.Orders) - 1
	}
	return blamed
}
