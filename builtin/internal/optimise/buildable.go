package optimise

import (
	"github.com/mmsrun/mmsrun/builtin/internal/anneal"
	"github.com/mmsrun/mmsrun/builtin/internal/beam"
	"github.com/mmsrun/mmsrun/builtin/internal/goal"
	"github.com/mmsrun/mmsrun/builtin/internal/plan"
)

// keepRules looks for a buildable plan. It spares a start that is good in other ways if it can, and else tries fresh ones.
func (j *job) keepRules(start *goal.Best) {
	anneal.Repair(j.goal, start, j.budget.Share(firstRepairShare), j.Seed, j.Cores)
	if j.done() || j.best.KeepsRules() {
		return
	}
	even := j.best.Branch(beam.Even(j.goal, j.best, j.budget.Share(autoProbeShare)))
	anneal.KeepRules(j.goal, even, j.budget.Share(restartShare), j.Seed, j.Cores)
	j.restartFromHints()
	anneal.KeepRules(j.goal, j.best, j.budget, j.Seed, j.Cores)
}

// restartFromHints is for hard rules that moves are slow to mend, such as a quota that all of a rare
// model must meet. The rule's own hint has the right shape, and while that is held, what else it breaks is mostly easy.
func (j *job) restartFromHints() {
	restarts := 0
	for _, term := range j.goal.Levels[0] {
		if restarts == mostRestarts || j.done() || j.best.KeepsRules() {
			return
		}
		if term.Hint != nil && term.Score(j.goal.Sequence(j.best.Classes)) > term.Least {
			restarts++
			holding := j.goal.Holding(term)
			found := goal.NewBest(holding, plan.FromUnits(j.Problem, term.Hint()))
			anneal.Improve(holding, found, j.budget.Share(restartShare), j.Seed, j.Cores)
			j.best.Offer(j.goal.Judge(found.Classes))
		}
	}
}
