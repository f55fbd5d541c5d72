package plan

import (
	"cmp"
	"slices"
	"time"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/framework/runner"
	"github.com/mmsrun/mmsrun/internal/base/lists"
)

// task is what one day's sequencers are asked. In a replan that is only to find places for the units that are new to the day.
type task struct {
	day int
	// Case is the day as it is scored, and held as the sequencers get it. Both list the same units.
	runner.Case
	held   runner.Case
	listed []int
	// kept has the orders that are to stay in this order among themselves, or is nil.
	kept []string
	// settled is what the result is called if no sequencer has anything to do.
	settled string
}

// keptMeasure is the name of the first priority that holds a day to its published order. No scenario can give it.
const keptMeasure = " "

func (s *solver) newTask(day int, c runner.Case, listed []int) *task {
	t := &task{day: day, Case: c, held: c, listed: listed}
	if s.isFrozen(day) {
		t.settled = "published"
	}
	if s.expected == nil || s.isFrozen(day) {
		return t
	}
	p, front := *c.Problem, len(c.Problem.Frozen)
	for k, u := range listed {
		if s.isCarried(u) {
			front = max(front, k+1)
		}
	}
	t.held.Problem, p.Frozen = &p, frozenFront(p.Orders, front)
	published := map[int]bool{}
	for _, u := range s.expected[day] {
		published[u] = u != Empty
	}
	staying := slices.DeleteFunc(slices.Clone(listed[front:]), func(u int) bool { return !published[u] })
	if _, err := s.registry.Measure("stability"); err != nil || len(staying) == 0 || s.weighsStability(day) {
		return t
	}
	t.kept = slices.DeleteFunc(lists.Map(slices.Concat(listed[:front], staying), s.number), func(number string) bool { return number == "" })
	p.Measures = append(slices.Clip(p.Measures), framework.Criterion{Name: keptMeasure, Type: "stability", Options: framework.Options{"sequence": t.kept}})
	p.Objective = slices.Concat([]framework.Priority{{{Name: keptMeasure, Weight: 1}}}, p.Objective)
	fresh := len(listed) - front - len(staying) - empties(listed[front:])
	switch own, err := s.replayListed(c, ownName); {
	case err != nil || own.Results[0].Evaluation.Hard > 0:
	case fresh > 0:
		t.shorten(min(1, 0.1+4*float64(fresh)/float64(len(listed))))
	case len(lists.LongestCommon(s.expected[day], listed)) == len(listed):
		t.settled = "published"
	default:
		t.settled = ownName
	}
	return t
}

// weighsStability reports whether a line's own objective says what a move from an earlier plan costs.
func (h *Horizon) weighsStability(day int) bool {
	line := h.Lines[h.Days[day].Line]
	return slices.ContainsFunc(slices.Concat(line.Problem.Objective...), func(term framework.Term) bool {
		return slices.ContainsFunc(line.References, func(r *Reference) bool { return r.Criterion == term.Name })
	})
}

// shorten gives the sequencers a share of their budgets.
func (t *task) shorten(share float64) {
	t.held.Entries = lists.Map(t.held.Entries, func(entry runner.Entry) runner.Entry {
		if entry.Iterations > 0 {
			entry.Iterations = 1 + int64(share*float64(entry.Iterations))
		} else if entry.Sequencer.TimeLimit > 0 {
			entry.TimeLimit = time.Duration(share * float64(cmp.Or(entry.TimeLimit, entry.Sequencer.TimeLimit)))
		}
		return entry
	})
}

// release makes a report on the held day one on the day itself. What was proven of the one says nothing of the other.
func (t *task) release(report *runner.Report) *runner.Report {
	p := *report.Problem
	report.Problem, p.Frozen = &p, t.Problem.Frozen
	if t.kept == nil && len(t.held.Problem.Frozen) == len(p.Frozen) {
		return report
	}
	drop := func(e *framework.Evaluation) {
		if t.kept != nil && e != nil && len(e.Objective) > 0 {
			delete(e.Scores, keptMeasure)
			e.Objective, e.Rounding = e.Objective[1:], e.Rounding[min(1, len(e.Rounding)):]
		}
	}
	for i := range report.Results {
		r := &report.Results[i]
		r.Optimal, r.Bounds, r.ObjectiveBound, r.Progress = false, nil, 0, nil
		drop(&r.Evaluation)
	}
	if drop(report.AsListed); t.kept != nil {
		p.Objective, p.Measures = p.Objective[1:], slices.DeleteFunc(slices.Clone(p.Measures), func(c framework.Criterion) bool { return c.Name == keptMeasure })
	}
	return report
}

// strays reports whether a result that is no nearer to keeping the hard rules leaves the kept order, or gains nothing.
func (t *task) strays(found, own *runner.Result) bool {
	if t.kept == nil || found.Evaluation.Hard < own.Evaluation.Hard {
		return false
	}
	numbers := lists.Map(found.Sequence.Orders, func(order int) string { return t.Problem.Orders[order].Order })
	return len(lists.LongestCommon(t.kept, numbers)) < len(t.kept) || found.Evaluation.Compare(own.Evaluation) > 0
}
