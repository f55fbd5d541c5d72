// Package anneal improves a plan by moves. It knows no measure or rule by name:
// it prices moves with their trackers, and aims them with their classes and spots.
package anneal

import (
	"github.com/mmsrun/mmsrun/builtin/internal/goal"
)

// Improve works on one level after another, until the budget is spent or all are at their floors.
func Improve(g *goal.Goal, best *goal.Best, budget goal.Budget, seed int64, cores int) {
	s := newSearch(g, best, budget, seed, cores)
	if s == nil {
		return
	}
	if len(g.Levels) > 1 && !g.IsVast() {
		s.mend(budget.Share(openingShare))
		s.sweep(budget.Share(openingShare)) // so that an interrupt finds no level untouched
	}
	// A last level that reaches its floor leaves time to go round again.
	for budget.Left() > 0 && !best.Optimal() {
		s.sweep(budget)
	}
}

// newSearch returns nil if there is nothing to gain, or no time to set up.
func newSearch(g *goal.Goal, best *goal.Best, budget goal.Budget, seed int64, cores int) *search {
	// Tracking a level measure takes about a nanosecond for each unit and product, and cannot be cut short.
	setUp := int64(0)
	if !budget.Counted && !g.All(func(t *goal.Term) bool { return t.Gram == nil }) {
		setUp = 2 * int64(g.Size) * int64(len(g.Problem.Products))
	}
	if budget.Left() <= setUp || best.Optimal() {
		return nil
	}
	s, lanes := &search{goal: g, best: best, cores: cores}, cores
	if budget.Counted {
		lanes = countedLanes
	}
	for i := range lanes {
		s.lanes = append(s.lanes, newLane(g, seed, i))
	}
	return s
}

// mend descends with an eye on all levels, for as long as that improves those above the last.
// Annealing an upper level shuffles the lower ones, which is a waste if the start is good at them.
func (s *search) mend(budget goal.Budget) {
	last := len(s.goal.Levels) - 1
	s.focusOn(last)
	for before := goal.Value(nil); budget.Left() > 0 && !s.reached(0, last); {
		if before != nil && s.goal.Compare(s.best.Value, before) == 0 {
			return
		}
		before = s.best.Value[:last]
		s.epoch(s.best.Plan, budget.Take(s.epochLength(budget)), func(int64) float64 { return 0 })
	}
}

func (s *search) sweep(budget goal.Budget) {
	for focus := range s.goal.Levels {
		if budget.Left() > 0 && !s.reached(focus, focus+1) {
			s.stage(focus, budget)
		}
	}
}

type search struct {
	goal  *goal.Goal
	best  *goal.Best
	lanes []*lane
	cores int
	// focus is the level that is being annealed.
	focus int
}

// reached reports whether a range of levels is at its floors.
func (s *search) reached(from, to int) bool {
	for i := from; i < to; i++ {
		if !s.goal.Levels[i].Reached(s.best.Value[i]) {
			return false
		}
	}
	return true
}

func (s *search) focusOn(focus int) {
	s.focus = focus
	s.lanes[0].focus = focus
	s.lanes[0].start(s.best.Classes)
	arms := newArms(s.goal, focus, len(s.lanes[0].sieves) > 0)
	for _, l := range s.lanes {
		l.focus = focus
		l.use(arms)
	}
}

// stage anneals one level in rounds of growing length, each from the best plan.
// If later levels need the time, it takes a share, and leaves early once it has stalled.
func (s *search) stage(focus int, whole goal.Budget) {
	budget, patience := whole, whole.Left()
	if share := whole.Share(upperShare); focus < len(s.goal.Levels)-1 && share.Left() > 0 {
		budget, patience = share, whole.Share(patienceShare).Left()
		if s.goal.Guiding && focus == len(s.goal.Levels)-2 {
			budget, patience = whole.Share(guidedShare), whole.Left()
		}
		if s.goal.Hard && focus == 0 {
			budget, patience = whole.Share(hardShare), whole.Left()
		}
	}
	if s.goal.Hard && focus == 0 {
		if s.press(budget.Share(pressShare)); s.reached(0, 1) {
			return
		}
	}
	s.focusOn(focus)
	start := budget.Now()
	gainAt, value := start, s.best.Value[focus]
	over := func() bool {
		if s.best.Value[focus] < value {
			gainAt, value = budget.Now(), s.best.Value[focus]
		}
		return s.reached(focus, focus+1) || budget.Now()-gainAt > max(patience, 2*(gainAt-start))
	}
	for _, l := range s.lanes {
		l.reorders = s.best.KeepsRules()
	}
	steps := s.lanes[0].sampleSteps(s.best.Classes, budget)
	heat, factor := newThermostat(s.goal.Levels[focus], steps, focus == 0 && s.lanes[0].focused), 1.0
	for length := max(1, budget.Left()/allRounds); budget.Left() > 0 && !over(); length *= roundGrowth {
		if budget.Left() < 2*length {
			length = budget.Left()
		}
		before := s.best.Value[focus]
		heat.adjust(factor, (before-s.goal.Levels[focus].Floor())/float64(s.goal.Size))
		s.round(budget.Take(length), &heat, over)
		switch gain := before - s.best.Value[focus]; {
		case gain > roughGain*(before-s.goal.Levels[focus].Floor()):
			factor = heatRise
		case gain > 0:
			factor = 1
		default:
			factor = heatFall
		}
	}
}

// round cools once, from the best plan. The lanes meet after each of its epochs.
func (s *search) round(budget goal.Budget, heat *thermostat, over func() bool) {
	temperature := func(now int64) float64 { return heat.at(budget.Progress(now)) }
	for current, length := s.best.Plan, s.epochLength(budget); budget.Left() > 0 && !over(); {
		current = s.epoch(current, budget.Take(length), temperature)
	}
}

func (s *search) epochLength(budget goal.Budget) int64 {
	return max(budget.Left()/epochsInRound, shortestEpoch(s.goal, budget))
}

// shortestEpoch is long enough that scoring in full and tracking afresh cost little.
func shortestEpoch(g *goal.Goal, budget goal.Budget) int64 {
	return budget.Worth(int64(g.Size) * epochMoves)
}
