package plan

import (
	"slices"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/framework/runner"
	"github.com/mmsrun/mmsrun/internal/base/lists"
)

// rescue is for a day that the evaluator refuses and the draft does not, as under a rule whose scorer reads
// the supply. It takes out the units that the rules blame until the day is buildable, and offers them to later days.
// If that does not help, as when frozen units are at fault, the day stays as it is.
func (s *solver) rescue(day int, report *runner.Report) (*runner.Report, error) {
	if len(s.mendable(report.Problem, report.Recommended())) == 0 {
		return report, nil
	}
	plan, fixed := s.planOf(s.draft), len(report.Problem.Frozen)
	for {
		if len(plan[day]) == 0 {
			s.search.Cut(s.draft.Days[day], nil)
			return nil, nil
		}
		tried, err := s.replayListed(s.Case(plan, day), ownName)
		if err != nil {
			return nil, err
		}
		result := &tried.Results[0]
		broken := s.mendable(tried.Problem, result)
		if len(broken) == 0 {
			result.Message = "orders were deferred, since no order of them all was found that keeps the hard rules"
			s.search.Cut(s.draft.Days[day], lists.Map(plan[day], s.inDraft))
			return tried, nil
		}
		if len(plan[day]) == fixed {
			return report, nil
		}
		k := culprit(result, broken, fixed, len(plan[day]))
		blamed := plan[day][k]
		if plan[day] = slices.Delete(plan[day], k, k+1); s.Split == SplitNever && blamed != Empty {
			rest := slices.DeleteFunc(plan[day][fixed:], func(u int) bool { return s.number(u) == s.number(blamed) })
			plan[day] = plan[day][:fixed+len(rest)]
		}
	}
}

// mendable lists the hard rules that a result breaks, but for those that want an even day: fewer units make none.
func (s *solver) mendable(p *framework.Problem, result *runner.Result) []framework.Criterion {
	return slices.DeleteFunc(slices.Clone(p.Rules), func(c framework.Criterion) bool {
		return !c.Hard || result.Evaluation.Scores[c.Name] == 0 || s.registry.Traits(c).Levels
	})
}

// culprit returns the last free position that a broken rule blames, or else the day's last.
func culprit(result *runner.Result, broken []framework.Criterion, fixed, size int) int {
	blamed := -1
	for _, rule := range broken {
		for _, v := range result.Violations[rule.Name] {
			if len(v.Culprits) > 0 {
				blamed = max(blamed, slices.Max(v.Culprits))
			}
		}
	}
	if blamed < fixed {
		return size - 1
	}
	return blamed
}
