package plan

import (
	"context"
	"errors"
	"slices"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/internal/base/lists"
	"github.com/mmsrun/mmsrun/internal/plan/assign"
)

// Improve plans a whole horizon again, starting from a plan. Frozen and pinned units keep their line, day and
// position, and held ones stay in the backlog: see [Plant.With]. The outcome is scored as by [Plant.Score], under a name.
// It is never worse than the plan: by faults, then hard rules, weighted days late, backlog, empty slots, units
// moved from the published plan, and the days' objectives. If nothing better is found, it has that very plan.
// When ctx ends, it is the best so far. Of the config, only Progress and Activity count.
func (p *Plant) Improve(ctx context.Context, plan Plan, name string, config Config) (*Outcome, error) {
	h := p.Horizon
	if h == nil {
		return nil, errors.New("only a horizon can be planned again as a whole")
	}
	before, err := p.score(plan, name)
	if err != nil {
		return nil, err
	}
	chosen := before.inquiry.settled
	s := h.newSolver(config)
	s.pins, s.total = chosen.pins, 1+len(h.Days)
	copy(s.routes, before.Routes)
	s.tell("choosing days", 0)
	start := h.trimmed(plan, chosen)
	if s.draft, err = h.newDraft(start); err != nil {
		return nil, err
	}
	s.seed, s.effort = h.budget()
	s.search = assign.New(s.draft, h.goalFrom(start, chosen), s.seed, s.effort)
	s.search.Improve(ctx)
	for day := range h.Days {
		if ctx.Err() == nil {
			s.tell(h.Days[day].Demand, 1+day)
		}
		if s.reroute(ctx, day) != nil {
			return explained(before, nil)
		}
		if ctx.Err() == nil {
			s.refine(ctx, day)
		}
	}
	s.tell("scoring", s.total)
	choices := p.choices
	choices.Routes = s.routes
	after, err := p.With(choices).score(h.planOf(s.draft), name)
	if err != nil || after.merit().Compare(before.merit()) < 0 {
		return explained(after, err)
	}
	return explained(before, nil)
}

// trimmed sends to the backlog the units that a day may not have, or has no slot for, as far as that shifts no pin.
func (h *Horizon) trimmed(plan Plan, chosen settled) Plan {
	plan = plan.Clone()
	for day := range plan {
		for k := len(plan[day]) - 1; k >= len(h.fixed[day]) && !chosen.isPinned(day, k, k+1); k-- {
			if k >= h.Days[day].Slots || !h.Allows(day, plan[day][k]) {
				plan[day] = slices.Delete(plan[day], k, k+1)
			}
		}
	}
	return plan
}

// goalFrom has no day for a held unit. Without a published plan, a unit would rather keep the day that it has.
func (h *Horizon) goalFrom(plan Plan, chosen settled) *assign.Goal {
	if h.published != nil {
		plan = h.expected()
	}
	goal := h.replanning(plan)
	goal.Pins, goal.Earliest = chosen.pins, lists.Map(goal.Earliest, slices.Clone)
	for u, isHeld := range chosen.held {
		for line := 0; isHeld && line < len(h.Lines); line++ {
			goal.Earliest[line][u] = int32(len(h.Days))
		}
	}
	return goal
}

// reroute gives a day that may have changed its route. The error says that it has none, at least round its pins.
func (s *solver) reroute(ctx context.Context, day int) error {
	if len(s.shopsOf(day)) == 0 || s.draft.Days[day].Len == 0 {
		return nil
	}
	if len(s.pins[day]) == 0 {
		if err := s.admit(day); err != nil {
			return err
		}
	}
	l := s.listing(s.planOf(s.draft), day)
	report, err := s.complete(ctx, l, l.listed, ownName)
	if err == nil {
		s.take(l, report.Results[0].Sequence)
	}
	return err
}

// refine works on a day's own objective. As in any replan, a published day keeps its order unless its line weighs that.
func (s *solver) refine(ctx context.Context, day int) {
	plan, d := s.planOf(s.draft), s.draft.Days[day]
	if d.Len-d.Fixed < 2 || s.published != nil && (len(s.published[day]) > 0 && !s.weighsStability(day, max(0, len(s.shopsOf(day))-1)) || slices.ContainsFunc(plan[day], s.isCarried)) {
		return
	}
	l := s.listing(plan, day)
	found, strain := s.polish(ctx, day, l.Problem, l.listed), s.draft.Strain
	if found == nil {
		return
	}
	units := reordered(l.listed, *found)
	if slices.ContainsFunc(s.pins[day], func(k int) bool { return units[k] != plan[day][k] }) || s.missed(day, units) > s.missed(day, plan[day]) || s.loses(l, *found) {
		return
	}
	if s.draft.Set(d, lists.Map(units, s.inDraft)); s.draft.Strain > strain {
		s.draft.Set(d, lists.Map(plan[day], s.inDraft))
	} else {
		s.take(l, *found)
	}
}

// loses reports whether a sequence is worse than a day as it is. A search starts from the last shop's order, but not from the others'.
func (s *solver) loses(l listing, sequence framework.Sequence) bool {
	if len(l.Problem.Shops) == 0 {
		return false
	}
	now, err := s.follow(l, l.listed, ownName)
	other, fault := replay(s.registry, l.Case, ownName, sequence)
	return err != nil || fault != nil || other.Results[0].Evaluation.Compare(now.Results[0].Evaluation) > 0
}

// merit ranks whole plans that are scored. It adds up the days' priorities, but for the one that due times put in front.
func (w *Outcome) merit() framework.Evaluation {
	var hard float64
	var objective []float64
	for _, day := range w.Days {
		if day.Report == nil {
			continue
		}
		judged := day.Report.Recommended().Evaluation
		own := judged.Objective[max(0, len(judged.Objective)-max(1, len(w.Horizon.Lines[day.Line].Problem.Objective))):]
		hard, objective = hard+judged.Hard, append(objective, make([]float64, max(0, len(own)-len(objective)))...)
		for i, value := range own {
			objective[i] += value
		}
	}
	scores := w.Scores()
	return framework.Evaluation{Hard: float64(len(w.Faults)), Objective: append([]float64{hard, float64(w.inquiry.draft.StallStrain()), w.DaysLate, scores[ScoreBacklog], scores[ScoreEmptySlots], float64(w.Moved)}, objective...)}
}
