package anneal

import (
	"math"

	"github.com/mmsrun/mmsrun/builtin/internal/goal"
)

// KeepRules works on the first level alone, until it is at its floor. It spares nothing else. It is
// for rules that can all be kept: where they cannot, [Improve] finds a plan that breaks fewer.
func KeepRules(g *goal.Goal, best *goal.Best, budget goal.Budget, seed int64, cores int) {
	if s := newSearch(g, best, budget, seed, cores); s != nil && !s.reached(0, 1) {
		s.press(budget)
	}
}

// press makes moves in which a rule counts for more the longer it stays broken. So a stubborn fault is traded for
// two that are easier to mend, where heat alone would break other places sooner.
func (s *search) press(budget goal.Budget) {
	for _, l := range s.lanes {
		l.pressing = true
	}
	s.focusOn(0)
	heat := newThermostat(s.goal.Levels[0], s.lanes[0].sampleSteps(s.best.Classes, budget), false).hot
	heat *= min(hottestPress, pressedDay/float64(s.goal.Size))
	length := max(shortestEpoch(s.goal, budget), budget.Worth(pressMoves))
	for current := s.best.Plan; budget.Left() > 0 && !s.reached(0, 1); {
		current = s.epoch(current, budget.Take(length), func(int64) float64 { return heat })
	}
	for _, l := range s.lanes {
		l.pressing = false
	}
}

// reweigh presses harder on the broken rules, and keeps the record by the rules' own weights.
func (l *lane) reweigh() {
	slack, pressures := 0.0, 0.0
	for i := range l.terms {
		t := &l.terms[i]
		t.weight, t.slack = t.weight/t.pressure, t.slack/t.pressure
		if slack += t.slack; t.slack > l.tolerance[0] {
			t.pressure *= pressureRise
		}
		t.pressure += float64(pressureFade * (1 - t.pressure))
		pressures += t.pressure
	}
	for i := range l.terms {
		t := &l.terms[i]
		t.pressure *= float64(len(l.terms)) / pressures
		t.weight, t.slack = t.weight*t.pressure, t.slack*t.pressure
	}
	if l.sumSlack(); slack <= l.leastSlack {
		l.leastSlack = slack
		copy(l.record, l.classes)
	}
	l.behind, l.unsaved, l.nextWeighing = math.Inf(1), false, l.tried+weighEvery
}

// RepairNeeds is the least of a budget that gives Repair a fair try. Setting up costs no iterations.
func RepairNeeds(g *goal.Goal, budget goal.Budget) int64 {
	if budget.Counted {
		return 0
	}
	return repairEpochs * shortestEpoch(g, budget)
}

// Repair is for a good plan that breaks a few hard rules. It moves units only from around the faults,
// and lets the next level suffer more and more for as long as that mends nothing.
func Repair(g *goal.Goal, best *goal.Best, budget goal.Budget, seed int64, cores int) {
	s := newSearch(g, best, budget, seed, cores)
	if s == nil || best.KeepsRules() || len(g.Levels) == 1 {
		return
	}
	s.focusOn(1)
	for _, l := range s.lanes {
		l.repairing = true
	}
	positionCost := best.Value[1] / float64(g.Size)
	for heat := 1.0; heat <= hottestRepair && budget.Left() > 0 && !best.KeepsRules(); {
		before := best.Value[0]
		s.epoch(best.Plan, budget.Take(shortestEpoch(g, budget)), func(int64) float64 { return heat * positionCost })
		if best.Value[0] >= before {
			heat *= repairRise
		}
	}
}
