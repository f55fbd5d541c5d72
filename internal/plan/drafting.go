package plan

import (
	"context"
	"runtime"
	"slices"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/framework/evaluator"
	"github.com/mmsrun/mmsrun/framework/runner"
	"github.com/mmsrun/mmsrun/framework/shape"
	"github.com/mmsrun/mmsrun/framework/shop"
	"github.com/mmsrun/mmsrun/internal/base/lists"
	"github.com/mmsrun/mmsrun/internal/plan/assign"
	"github.com/mmsrun/mmsrun/internal/plan/draft"
)

// inDraft numbers a plan's unit as a draft does, which has the empty slot after the bank.
func (h *Horizon) inDraft(unit int) int32 {
	if unit == Empty {
		return int32(len(h.Orders))
	}
	return int32(unit)
}

func (h *Horizon) inPlan(u int32) int {
	if int(u) == len(h.Orders) {
		return Empty
	}
	return int(u)
}

func (h *Horizon) snapshotOf(plan Plan) draft.Snapshot {
	return lists.Map(plan, func(units []int) []int32 { return lists.Map(units, h.inDraft) })
}

func (h *Horizon) planOf(w *draft.Draft) Plan {
	return lists.Map(w.Days, func(day *draft.Day) []int { return lists.Map(day.Units(), h.inPlan) })
}

// newDraft returns a draft that has a plan's units. With nil it has none, and no day is frozen.
func (h *Horizon) newDraft(plan Plan) (*draft.Draft, error) {
	w := &draft.Draft{OneOrder: h.oneOrder != nil}
	for line, p := range h.problems {
		w.AddLine(p).Past = h.pastOf(line)
	}
	for i, d := range h.Days {
		day := w.AddDay(w.Lines[d.Line], d.Launch, d.Slots)
		if edition := h.editions[i]; edition != nil {
			day.Build(edition.Products)
		}
		day.Proven = h.snapshotOf(h.proven.Of(i).Orders)
		if plan != nil && h.isFrozen(i) {
			w.Freeze(day, lists.Map(plan[i], h.inDraft))
			day.InShops = h.snapshotOf(h.oneOrder.Of(i).Orders)
		}
	}
	if err := w.Follow(h.registry, func(p *framework.Problem) *framework.Problem { return Fit(p, h.registry) }, h.stocks); err != nil {
		return nil, err
	}
	for i, units := range plan {
		if day := w.Days[i]; !day.Frozen {
			w.Set(day, lists.Map(units, h.inDraft))
			day.Fixed = min(len(h.fixed[i]), len(units))
		}
	}
	return w, nil
}

func (s *solver) orderer(ctx context.Context) assign.Orderer {
	return func(day *draft.Day) []int32 { return lists.Map(s.keepHardRules(ctx, day.Index), s.inDraft) }
}

// keepHardRules works on a day's hard rules alone, and then on its due times.
func (s *solver) keepHardRules(ctx context.Context, day int) []int {
	plan := s.planOf(s.draft)
	p := s.asDrafted(s.Case(plan, day).Problem)
	p.Rules = slices.DeleteFunc(p.Rules, func(c framework.Criterion) bool { return !c.Hard && c.Name != dueRule })
	var hard, due framework.Priority
	for _, c := range p.Rules {
		if term := (framework.Term{Name: c.Name, Weight: 1}); c.Hard {
			hard = append(hard, term)
		} else {
			due = append(due, term)
		}
	}
	p.Measures, p.Objective = fewestMeasures(), slices.DeleteFunc([]framework.Priority{hard, due}, func(terms framework.Priority) bool { return terms == nil })
	judge, err := s.judge.For(p)
	if err != nil {
		return plan[day]
	}
	share := 1.0
	if len(judge.Conflicts()) > 0 { // units have to be exchanged anyway
		share = 0.125
	}
	if found := s.searchDay(ctx, judge, len(plan[day]), share); found != nil {
		return reordered(plan[day], *found)
	}
	return plan[day]
}

// fewestMeasures has one, since with none four would be scored. No scenario can give a rule its name.
func fewestMeasures() []framework.Criterion {
	return []framework.Criterion{{Name: " ", Type: "variance"}}
}

// asDrafted returns a day's last shop, with those rules of the others that the draft holds its order to, whatever the clock says.
func (s *solver) asDrafted(p *framework.Problem) *framework.Problem {
	if len(p.Shops) == 0 {
		return p
	}
	last := len(p.Shops) - 1
	view, _ := shop.In(p, last) // only an earlier shop can fail
	view.Problem.Rules = nil
	for _, c := range p.Rules {
		wanted := p.ShopOf(c.Shop) == last
		if s.registry.Traits(c).Local {
			wanted = s.oneOrder != nil || !draft.ReordersBehind(p, p.ShopOf(c.Shop))
		}
		switch s.registry.Shape(c).(type) {
		case shape.Precedence, shape.Cumulative:
			wanted = true
		}
		if c.Shop = ""; wanted {
			view.Problem.Rules = append(view.Problem.Rules, c)
		}
	}
	return view.Problem
}

// searchDay returns the best that the built-in local search finds for a day of some size, or nil.
// Its budget is in iterations, so that a run that resumes from a checkpoint comes to the same days.
func (s *solver) searchDay(ctx context.Context, judge *evaluator.Evaluator, units int, share float64) *framework.Sequence {
	search, err := s.registry.Sequencer("local_search")
	if err != nil {
		return nil
	}
	size := float64(units)
	iterations := share * min(200*size*size, (2e6+3000*size)*s.effort)
	job := runner.Job{Evaluator: judge, Entry: runner.Entry{Sequencer: search, Iterations: 1 + int64(iterations)}, Seed: s.seed}
	if outcome := job.Run(ctx, runtime.GOMAXPROCS(0)); outcome.Status == framework.StatusOK {
		return &outcome.Sequence
	}
	return nil
}

// reordered applies a sequence for a day's case to the day's units.
func reordered(units []int, sequence framework.Sequence) []int {
	return lists.Map(sequence.Orders, func(order int) int { return units[order] })
}
