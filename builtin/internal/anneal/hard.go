package anneal

import "github.com/mmsrun/mmsrun/builtin/internal/goal"

// KeepRules anneals the hard rules alone, until they are at their floors. It spares nothing else.
func KeepRules(g *goal.Goal, best *goal.Best, budget goal.Budget, seed int64, cores int) {
	if s := newSearch(g, best, budget, seed, cores); s != nil && !best.KeepsRules() {
		s.stage(0, budget)
	}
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
