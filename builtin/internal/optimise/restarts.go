package optimise

import (
	"github.com/mmsrun/mmsrun/builtin/internal/anneal"
	"github.com/mmsrun/mmsrun/builtin/internal/beam"
	"github.com/mmsrun/mmsrun/builtin/internal/goal"
	"github.com/mmsrun/mmsrun/framework/lineup"
)

// keepRules looks for a buildable plan. It spares a start that is good in other ways if it can, and else tries fresh ones.
func (j *job) keepRules(start *goal.Best) {
	// On a long day the share may not even cover setting up, and a fresh start gives up all that this one is good at.
	fair := min(anneal.RepairNeeds(j.goal, j.budget), j.budget.Share(lastRepairShare).Left())
	anneal.Repair(j.goal, start, j.budget.Take(max(fair, j.budget.Share(firstRepairShare).Left())), j.Seed, j.Cores)
	if j.done() || j.best.KeepsRules() {
		return
	}
	even := j.best.Branch(beam.Even(j.goal, j.best, j.budget.Share(autoProbeShare)))
	anneal.KeepRules(j.goal, even, j.budget.Share(restartShare), j.Seed, j.Cores)
	j.restartFromHints(restartShare, mostRestarts)
	anneal.KeepRules(j.goal, j.best, j.budget, j.Seed, j.Cores)
}

// startSoftRules tries the same fresh starts, briefly, on an objective that is one sum of rules.
func (j *job) startSoftRules() {
	if !j.goal.SumsRules() || j.done() {
		return
	}
	beam.Even(j.goal, j.best, j.budget.Share(autoProbeShare))
	anneal.Improve(j.goal, j.best, j.budget.Share(softTrialShare), j.Seed, j.Cores) // it shows which rules resist
	j.restartFromHints(softRestartShare, mostRestarts)
}

// restartFromHints is for rules that moves are slow to mend, such as a ratio that is full or a quota that all of a rare
// model must meet. The rule's own hint has the right shape, and while that is held, what else it breaks is mostly easy.
func (j *job) restartFromHints(share float64, restarts int) {
	level := j.goal.Levels[0]
	for _, term := range level {
		if restarts == 0 || j.done() || level.Reached(j.best.Value[0]) {
			return
		}
		if term.Hint != nil && term.Score(j.goal.Sequence(j.best.Classes)) > term.Least {
			restarts--
			holding := j.goal.Holding(term)
			found := goal.NewBest(holding, lineup.FromUnits(j.Problem, term.Hint()))
			anneal.Improve(holding, found, j.budget.Share(share), j.Seed, j.Cores)
			j.best.Offer(j.goal.Judge(found.Classes))
		}
	}
}
