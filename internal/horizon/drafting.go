package horizon

import (
	"context"
	"slices"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/framework/runner"
	"github.com/mmsrun/mmsrun/internal/base/lists"
	"github.com/mmsrun/mmsrun/internal/horizon/draft"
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

// newDraft returns a draft that has only the frozen days, as some plan has them.
func (h *Horizon) newDraft(frozen Plan) (*draft.Draft, error) {
	w := new(draft.Draft)
	for _, p := range h.problems {
		w.AddLine(p)
	}
	for i, d := range h.Days {
		if day := w.AddDay(w.Lines[d.Line], d.Launch, d.Slots); h.isFrozen(i) {
			w.Freeze(day, lists.Map(frozen[i], h.inDraft))
		}
	}
	return w, w.Follow(h.judge, h.stocks)
}

// keepHardRules has the built-in local search work on a day's hard rules alone. It returns the best order that it finds.
func (h *Horizon) keepHardRules(ctx context.Context, plan Plan, day int, seed int64, effort float64) []int {
	search, err := h.registry.Sequencer("local_search")
	if err != nil || len(plan[day]) < 2 {
		return plan[day]
	}
	p := h.Case(plan, day).Problem
	p.Rules = slices.DeleteFunc(p.Rules, func(c framework.Criterion) bool { return !c.Hard })
	p.Measures = []framework.Criterion{{Name: " ", Type: "variance"}} // or else four are scored
	p.Objective = []framework.Priority{{{Name: " "}}}
	judge, err := h.judge.For(p)
	if err != nil {
		return plan[day]
	}
	size := float64(len(plan[day]))
	iterations := min(20*size*size, (2e6+3000*size)*effort)
	if len(judge.Conflicts()) > 0 { // units have to be exchanged anyway
		iterations /= 8
	}
	job := runner.Job{Evaluator: judge, Entry: runner.Entry{Sequencer: search, Iterations: 1 + int64(iterations)}, Seed: seed}
	if outcome := job.Run(ctx, cores()); outcome.Status == framework.StatusOK {
		return reordered(plan[day], outcome.Sequence)
	}
	return plan[day]
}

// reordered applies a sequence for a day's case to the day's units.
func reordered(units []int, sequence framework.Sequence) []int {
	return lists.Map(sequence.Orders, func(order int) int { return units[order] })
}
