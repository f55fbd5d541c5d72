package horizon

import (
	"slices"

	"github.com/mmsrun/mmsrun/framework/runner"
	"github.com/mmsrun/mmsrun/internal/base/lists"
)

// rescue is for a day that the evaluator refuses and the draft does not, as under a rule that the draft cannot
// follow. It takes out the units that the rules blame until the day is buildable, and offers them to later days.
// If that does not help, as when frozen units are at fault, the day stays as it is.
func (s *solver) rescue(day int, report *runner.Report) (*runner.Report, error) {
	if report.Recommended().Evaluation.Hard == 0 {
		return report, nil
	}
	plan, fixed := s.planOf(s.draft), len(report.Problem.Frozen)
	for {
		if len(plan[day]) == 0 {
			s.search.Cut(s.draft.Days[day], nil)
			return nil, nil
		}
		tried, err := s.replay(s.Case(plan, day), ownName, nil)
		if err != nil {
			return nil, err
		}
		result := &tried.Results[0]
		if result.Evaluation.Hard == 0 {
			result.Message = "orders were deferred, since no order of them all was found that keeps the hard rules"
			s.search.Cut(s.draft.Days[day], lists.Map(plan[day], s.inDraft))
			return tried, nil
		}
		if len(plan[day]) == fixed {
			return report, nil
		}
		k := culprit(tried, fixed, len(plan[day]))
		plan[day] = slices.Delete(plan[day], k, k+1)
	}
}

// culprit returns the last free position that a hard rule blames, or else the day's last.
func culprit(report *runner.Report, fixed, size int) int {
	blamed := -1
	for _, rule := range report.Problem.Rules {
		for _, v := range report.Results[0].Violations[rule.Name] {
			if rule.Hard && len(v.Culprits) > 0 {
				blamed = max(blamed, slices.Max(v.Culprits))
			}
		}
	}
	if blamed < fixed {
		return size - 1
	}
	return blamed
}
