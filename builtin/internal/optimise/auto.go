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
	"github.com/mmsrun/mmsrun/framework"
)

// Auto chooses and combines the other methods.
func Auto() framework.Sequencer {
	return search("auto", "The default: combines the other methods for the objective, and stops at a proof or at its time limit.", nil, func(j *job) {
		var passes *beam.Search
		for _, phase := range []func(){
			func() { j.start(thesis()...) },
			j.solveRates,
			func() {
				passes = beam.New(j.goal, j.best, j.budget, j.Cores)
				passes.Probe(j.budget.Share(min(0.1, j.beamShare())))
			},
			j.prove,
			func() { passes.Widen(j.budget.Share(j.beamShare())) },
			func() { anneal.Improve(j.goal, j.best, j.budget, j.Seed, j.Cores) },
		} {
			if j.done() {
				return
			}
			phase()
		}
	})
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
	}
}

// beamShare is the part of the budget for building from the front. A beam beats moves
// on sums of squares, does well with them in the goal, and otherwise only gives a start.
func (j *job) beamShare() float64 {
	switch {
	case j.goal.All(func(t *goal.Term) bool { return t.Quadratic }):
		return 0.9
	case j.goal.All(func(t *goal.Term) bool { return t.Gram == nil }):
		return 0.01
	}
	return 0.5
}
