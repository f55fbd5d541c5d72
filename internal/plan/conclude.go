package plan

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/framework/runner"
	"github.com/mmsrun/mmsrun/internal/base/lists"
)

// conclude settles the order of a day whose sequencers have run.
func (s *solver) conclude(ctx context.Context, t *task, report *runner.Report) (*runner.Report, error) {
	day, listed := t.day, t.listed
	found, why := report.Recommended(), "no sequencer found a sequence that keeps the hard rules"
	own, err := s.follow(t.listing, listed, ownName)
	if found == nil || found.Evaluation.Hard > 0 {
		own, err = s.complete(ctx, t.listing, listed, ownName)
	}
	if err != nil {
		return nil, err
	}
	if found == nil || found.Evaluation.Hard > 0 {
		s.take(t.listing, own.Results[0].Sequence)
	}
	var wanted []int
	if found != nil && found.Evaluation.Hard <= own.Results[0].Evaluation.Hard {
		wanted = reordered(listed, found.Sequence)
		why = fmt.Sprintf("the sequence that %s found ends with units that some of the next day's orders cannot follow", found.Sequencer)
	}
	if wanted != nil && s.missed(day, wanted) > s.missed(day, listed) {
		wanted, why = nil, fmt.Sprintf("the sequence that %s found launches units after they are due", found.Sequencer)
	}
	if wanted != nil && t.strays(found, &own.Results[0]) {
		wanted, why = nil, fmt.Sprintf("the sequence that %s found moves published units for no gain", found.Sequencer)
	}
	best := &own.Results[0]
	if wanted != nil && s.adopt(t, found.Sequence) {
		best, found.Sequence = found, s.inOldLanes(t.listing, found.Sequence)
	}
	// The draft's order says nothing of an earlier shop's rules, and a sequencer may know no shops.
	if breaksUpstream(t.Problem, best) || best != found && t.kept == nil {
		if err := s.adoptPolished(ctx, t, best); err != nil {
			return nil, err
		}
	}
	taken := lists.Map(s.draft.Days[day].Units(), s.inPlan)
	if slices.Equal(taken, wanted) && best == found && !breaksUpstream(t.Problem, found) && !s.strands(t.listing, found.Sequence) {
		return report, nil
	}
	if own, err = s.complete(ctx, t.listing, taken, ownName); err != nil {
		return nil, err
	}
	if t.kept == nil && len(t.Problem.Shops) > 0 { // a repair does not look at the objective
		s.take(t.listing, own.Results[0].Sequence)
		if own, err = s.searchUpstream(ctx, t.listing, taken, ownName, true); err != nil {
			return nil, err
		}
	}
	if !slices.Equal(taken, wanted) || s.standingOf(t.listing, &own.Results[0]).Compare(s.standingOf(t.listing, found)) < 0 {
		if found != nil && found.Evaluation.Hard > own.Results[0].Evaluation.Hard && len(t.Problem.Shops) > 0 {
			why = "no sequencer found a sequence that keeps the hard rules"
		}
		report = overrule(report, own, why)
	}
	return report, nil
}

// adopt gives the draft a sequence for a day, which it may change a little for the sake of the next. It reports whether it has.
func (s *solver) adopt(t *task, sequence framework.Sequence) bool {
	d := s.draft.Days[t.day]
	before := s.draft.Save(nil)
	if !s.search.Adopt(d, lists.Map(reordered(t.listed, sequence), s.inDraft), len(t.held.Problem.Frozen)) {
		return false
	}
	if len(t.Problem.Shops) == 0 {
		return true
	}
	if _, err := t.passage(s.Horizon, lists.Map(d.Units(), s.inPlan)).through(NewRoute(t.Problem, sequence, reordered(t.listed, sequence)), false); err != nil {
		s.draft.Restore(before)
		return false
	}
	s.take(t.listing, sequence)
	return true
}

// adoptPolished searches a day itself. With shops, what it finds must be no worse than a result that is at hand.
func (s *solver) adoptPolished(ctx context.Context, t *task, best *runner.Result) error {
	polished := s.polish(ctx, t.day, t.held.Problem, t.listed)
	if polished == nil {
		return nil
	}
	if len(t.Problem.Shops) > 0 {
		*polished = s.inOldLanes(t.listing, *polished)
		report, err := replay(s.registry, t.Case, ownName, *polished)
		if err != nil || report.Results[0].Evaluation.Hard > best.Evaluation.Hard {
			return err
		}
	}
	s.adopt(t, *polished)
	return nil
}

// overrule adds the horizon's own result to a report, as the one that is recommended.
func overrule(report, own *runner.Report, why string) *runner.Report {
	for i := range report.Results {
		report.Results[i].Best, report.Results[i].Fallback = false, false
	}
	result := own.Results[0]
	result.Message = cmp.Or(result.Message, why)
	report.Results, report.Checks = append(report.Results, result), own.Checks
	report.ShareProofs()
	return report
}
