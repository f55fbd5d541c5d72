package optimise

import (
	"context"
	"slices"
	"time"

	"github.com/mmsrun/mmsrun/builtin/internal/anneal"
	"github.com/mmsrun/mmsrun/builtin/internal/beam"
	"github.com/mmsrun/mmsrun/builtin/internal/construct"
	"github.com/mmsrun/mmsrun/builtin/internal/exact"
	"github.com/mmsrun/mmsrun/builtin/internal/goal"
	"github.com/mmsrun/mmsrun/builtin/internal/plan"
	"github.com/mmsrun/mmsrun/framework"
)

// Auto chooses and combines the other methods.
func Auto() framework.Sequencer {
	return search("auto", "The default: combines the other methods for the objective, and stops at a proof or at its time limit.", nil, (*job).auto)
}

func (j *job) auto() {
	if j.start(thesis()...); !j.done() {
		j.solveRates()
	}
	// Only on level measures can a beam beat moves.
	levelled := slices.IndexFunc(j.goal.Levels, func(level goal.Level) bool {
		return slices.ContainsFunc(level, func(t *goal.Term) bool { return t.Gram != nil })
	})
	var passes *beam.Search
	if levelled >= 0 && !j.done() {
		passes = beam.New(j.goal, j.best, j.budget, j.Cores)
		passes.Probe(j.budget.Share(0.1))
	}
	if !j.done() {
		j.prove()
		j.restartFromHints()
	}
	from := j.best
	if passes != nil && !j.done() {
		from = j.race(passes, levelled)
	}
	anneal.Improve(j.goal, from, j.budget, j.Seed, j.Cores)
}

// restartFromHints is for hard rules that moves are slow to mend, such as a quota that all of a rare
// model must meet. The rule's own hint has the right shape, and while that is held, what else it breaks is mostly easy.
func (j *job) restartFromHints() {
	const trialShare, restartShare, mostRestarts = 0.02, 0.15, 3
	stuck := func(t *goal.Term) bool {
		return t.Hint != nil && !j.goal.Levels[0].Reached(j.best.Value[0]) && t.Score(j.goal.Sequence(j.best.Classes)) > t.Least
	}
	if !j.goal.Hard || !slices.ContainsFunc(j.goal.Levels[0], stuck) {
		return
	}
	anneal.Improve(j.goal, j.best, j.budget.Share(trialShare), j.Seed, j.Cores)
	restarts := 0
	for _, term := range j.goal.Levels[0] {
		if restarts < mostRestarts && !j.done() && stuck(term) {
			restarts++
			holding := j.goal.Holding(term)
			found := goal.NewBest(holding, plan.FromUnits(j.Problem, term.Hint()))
			anneal.Improve(holding, found, j.budget.Share(restartShare), j.Seed, j.Cores)
			j.best.Offer(j.goal.Judge(found.Classes))
		}
	}
}

// race gives moves a short trial on a level that the beam has tried. If they do not clearly beat it, the beam
// gets most of the time. It returns the plan for moves to go on from, whose higher levels may need mending.
func (j *job) race(passes *beam.Search, level int) *goal.Best {
	anneal.Improve(j.goal, j.best, j.budget.Share(0.04), j.Seed, j.Cores)
	if j.done() || j.best.Value[level] < 0.95*passes.Found.Value[level] {
		return j.best
	}
	share := 0.5
	if j.goal.All(func(t *goal.Term) bool { return t.Quadratic }) {
		share = 0.9
	}
	if passes.Widen(j.budget.Share(share)); j.best.Value[level] <= passes.Found.Value[level] {
		return j.best
	}
	return j.best.Branch(passes.Found)
}

// thesis lists the sequencers that auto must not lose to. Quick and Dirty is every
// optimiser's first sequence, and where miltenburg_1 is feasible its repairs equal it.
func thesis() []framework.Sequencer {
	return []framework.Sequencer{
		construct.GoalChasing1(), construct.Miltenburg3H2(), construct.Miltenburg3H1(),
		construct.TimeSpread(), construct.GoalChasing2(),
	}
}

// solveRates finds the optimum of each measure of product rates in the goal: a floor, and a start.
func (j *job) solveRates() {
	for _, method := range []rateMethod{leastMaxDeviation(), leastVariance()} {
		if !slices.ContainsFunc(j.goal.Terms(), func(t *goal.Term) bool { return t.Type == method.measure }) {
			continue
		}
		ctx, cancel := context.WithCancel(j.budget)
		if !j.budget.Counted && len(j.goal.Terms()) > 1 {
			time.AfterFunc(time.Duration(j.budget.Left()/2), cancel)
		}
		if sequence, least, err := method.run(ctx, j.Problem); err == nil {
			j.goal.Raise(method.measure, least)
			j.best.Offer(j.judge(sequence))
		}
		cancel()
	}
}

// prove tries a complete search, where one would fit into about half of the budget.
func (j *job) prove() {
	// In steps of some nanoseconds. A count of iterations says little about patience, so it gets a second or so.
	work := int64(300_000_000)
	if !j.budget.Counted {
		work = 1 + j.budget.Left()/8
	}
	if exact.Obstacle(j.goal) == "" {
		// Failing only means going on without a proof.
		_ = exact.ShortestPath(j.budget, j.goal, j.best, exact.Limits{Memory: defaultMegabytes << 20, Work: work})
		return
	}
	p := j.Problem
	oneScore := 100 + (j.goal.Size+len(p.Previous))*(4+len(p.Parts)/8+len(p.Stations)/8)
	if exact.Sequences(j.goal)*float64(oneScore*len(j.goal.Terms())) <= float64(work)/4 {
		exact.Enumerate(j.budget, j.goal, j.best)
	} else {
		exact.EnumerateBuildable(j.budget, j.goal, j.best)
	}
}
