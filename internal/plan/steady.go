package plan

import (
	"context"
	"maps"
	"slices"

	"github.com/mmsrun/mmsrun/internal/base/lists"
)

// A draft only guesses at an earlier shop's rules, and a small change to a day can upset that shop's whole order.
// What is here keeps a replan from changing published days for a guess, or for a small gain.

// prove asks the evaluator about the published days, where a draft can only guess at an earlier shop's rules.
func (h *Horizon) prove() {
	if h.published == nil || !slices.ContainsFunc(h.problems, hasBufferedRule) {
		return
	}
	expected := h.expected()
	routes, err := h.Plant().Follow(expected, nil)
	if err != nil {
		return
	}
	for day, scores := range h.along(routes).hardScores(expected, lists.Indexes(len(expected))) {
		if slices.ContainsFunc(slices.Collect(maps.Values(scores)), func(score float64) bool { return score > 0 }) {
			routes[day] = Route{}
		}
	}
	h.proven = routes
}

// steadied plans again with the first full days that are proven held as published, if a plan has changed them.
// That plan stands only if it has less lateness, or builds more further units than it changes.
func (s *solver) steadied(ctx context.Context, week *Outcome) (*solver, *Outcome) {
	count, isChanged := 0, false
	for day, units := range s.expected {
		if len(s.proven.Of(day).Orders) == 0 || len(units) != s.Days[day].Slots || !slices.Equal(units, s.published[day]) {
			break
		}
		count, isChanged = day+1, isChanged || !slices.Equal(lists.Map(units, s.number), lists.Map(week.Plan[day], s.number))
	}
	if !isChanged || slices.ContainsFunc(s.Lines, func(line Line) bool { return len(line.References) > 0 }) { // its objective may want changes
		return s, week
	}
	held := s.newSolver(s.Config)
	held.steady = s.expected[:count]
	steady, err := held.solve(ctx)
	if err != nil || ctx.Err() != nil {
		return s, week
	}
	if week.replaces(steady, true) {
		week.steadyDays, week.spared = count, week.sooner(steady)
		return s, week
	}
	if len(steady.Backlog)-len(week.Backlog) > week.upsets()-steady.upsets() {
		return s, week
	}
	return held, steady
}

// sooner names the orders that another plan makes later.
func (w *Outcome) sooner(other *Outcome) (numbers []string) {
	late := map[string]int{}
	for _, delay := range slices.Concat(w.Late, w.Backlog) {
		late[w.Horizon.number(delay.Unit)] += delay.DaysLate
	}
	for _, delay := range slices.Concat(other.Late, other.Backlog) {
		number := w.Horizon.number(delay.Unit)
		if late[number] -= delay.DaysLate; late[number] < 0 {
			numbers = append(numbers, number)
		}
	}
	return lists.Distinct(numbers)
}

// upsets counts the published units that have left their day or their turn.
func (w *Outcome) upsets() int {
	return lists.Count(w.Changes, func(c Change) bool { return c.Kind == ChangeMoved || c.Kind == ChangeResequenced })
}

// These count the first levels of a merit's objective.
const throughLateness, throughMoves = 3, 6

// replaces reports whether a plan is worth what it does to the published sequence. The days' objectives never are,
// and nor is a smaller backlog if the other plan shows that days can stay as published.
func (w *Outcome) replaces(other *Outcome, canStay bool) bool {
	own, others := w.merit(), other.merit()
	switch {
	case canStay:
		own.Objective, others.Objective = own.Objective[:throughLateness], others.Objective[:throughLateness]
	case w.upsets() > other.upsets():
		own.Objective, others.Objective = own.Objective[:throughMoves], others.Objective[:throughMoves]
	}
	return own.Compare(others) < 0
}

// lacksFrom reports whether a plan has a fault, a broken rule or a standstill, or a late unit that the days before one do not have.
func (w *Outcome) lacksFrom(day int) bool {
	merit := w.merit()
	return merit.Hard > 0 || slices.Max(merit.Objective[:throughLateness-1]) > 0 || slices.ContainsFunc(slices.Concat(w.Late, w.Backlog), func(delay Delay) bool {
		own := w.inquiry.days[delay.Unit]
		return delay.DaysLate > 0 && (own < 0 || own >= day)
	})
}
