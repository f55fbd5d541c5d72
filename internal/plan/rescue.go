package plan

import (
	"context"
	"errors"
	"slices"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/framework/runner"
	"github.com/mmsrun/mmsrun/internal/base/lists"
)

// rescue is for a day that the evaluator refuses and the draft does not, as under a rule whose scorer reads
// the supply. It takes out the units that the rules blame until the day is buildable, and offers them to later days.
// So it does with a last run that the next day cannot go on from, which would cost that day all its orders.
// If that does not help, as when frozen units are at fault, the day stays as it is.
func (s *solver) rescue(ctx context.Context, day int, report *runner.Report) (*runner.Report, error) {
	if s.isSound(day, report) {
		return report, nil
	}
	plan, fixed := s.planOf(s.draft), len(report.Problem.Frozen)
	if s.misled = true; len(report.Problem.Shops) > 0 {
		s.routes[day] = NewRoute(report.Problem, report.Recommended().Sequence, plan[day])
	}
	for size := len(plan[day]); ; {
		if len(plan[day]) == 0 {
			s.search.Cut(s.draft.Days[day], nil)
			return nil, nil
		}
		l := s.listing(plan, day)
		tried, err := s.follow(l, l.listed, ownName)
		if gone := size - len(l.listed); gone > 0 && gone&(gone-1) == 0 { // a search costs too much for every unit
			tried, err = s.complete(ctx, l, l.listed, ownName)
		}
		if _, isBlocked := errors.AsType[*RouteError](err); isBlocked {
			return report, nil
		} else if err != nil {
			return nil, err
		}
		result := &tried.Results[0]
		s.take(l, result.Sequence)
		broken, k := s.mendable(tried.Problem, result), s.stray(day, tried.Problem, result.Sequence)
		if len(broken) == 0 && k < 0 {
			result.Message = "orders were deferred, since no order of them all was found that keeps the hard rules"
			s.search.Cut(s.draft.Days[day], lists.Map(plan[day], s.inDraft))
			return tried, nil
		}
		if len(plan[day]) == fixed {
			return report, nil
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
