package optimise

import (
	"context"
	"math"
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
	return search("auto", "The default, and the one to plan with. It combines the other methods, and stops when its sequence is proven best or its time is up.", nil, (*job).auto)
}

func (j *job) auto() {
	if j.start(thesis()...); !j.done() {
		j.solveRates()
	}
	from := j.best
	// Only on level measures can a beam beat moves, and one product is always level.
	levelled := slices.IndexFunc(j.goal.Levels, func(level goal.Level) bool {
		return len(j.goal.Problem.Products) > 1 && slices.ContainsFunc(level, func(t *goal.Term) bool { return t.Gram != nil })
	})
	switch {
	case j.goal.IsVast():
	case levelled >= 0:
		from = j.race(levelled)
	default:
		j.prove()
		j.repair(j.best, firstRepairShare)
		j.keepRules()
		if j.goal.SumsRules() && !j.done() {
			beam.Even(j.goal, j.best, j.budget.Share(evenShare))
		}
		j.boundPairs()
	}
	anneal.Improve(j.goal, from, j.budget, j.Seed, j.Cores)
}

// race gives moves a short trial on a level that the beam has tried. If they do not clearly beat it, the beam
// gets most of the time. It returns the plan for moves to go on from, whose higher levels may need mending.
func (j *job) race(level int) *goal.Best {
	start := j.best.Branch(j.best.Plan) // the beam takes its bearings from this, which keeping the rules may spoil
	needed := passMargin * float64(beam.FirstPassNeeds(j.goal)) / float64(1+j.budget.Left())
	dear := needed > dearPassShare && !j.budget.Counted
	if dear {
		share := 1 - needed
		if share < 0 {
			share = rebuildShare
		}
		if j.rebuild(share); j.done() {
			return j.best
		}
	}
	passes := beam.New(j.goal, start, j.budget, j.Cores)
	passes.Probe(j.budget.Share(autoProbeShare))
	j.prove()
	share := beamShare
	if level == j.goal.FirstAim() && !slices.ContainsFunc(j.goal.Levels[level], func(t *goal.Term) bool { return t.Gram != nil && !t.Quadratic }) {
		share = beamShareOfSquares
	}
	if !dear && !j.done() && !j.goal.All(func(t *goal.Term) bool { return t.Quadratic }) {
		passes.Pass(j.budget.Share(trialShare), math.MaxInt) // moves can polish a narrow pass, which proves nothing
	}
	j.repair(j.lead(passes, level), firstRepairShare)
	j.keepRules() // a wide pass is a luxury until some plan can be built
	anneal.Improve(j.goal, j.best, j.budget.Share(trialShare), j.Seed, j.Cores)
	if j.done() || j.best.Value[level] < clearWin*min(passes.Found.Value[level], passes.Last.Value[level]) {
		return j.best
	}
	passes.Widen(j.budget.Share(share))
	from := j.lead(passes, level)
	if j.repair(from, lastRepairShare); from.KeepsRules() {
		return from
	}
	return j.best
}

// lead returns whichever plan is best on one level, whatever it does on those above.
func (j *job) lead(passes *beam.Search, level int) *goal.Best {
	from := j.best
	for _, plan := range []goal.Plan{passes.Found, passes.Last} {
		if plan.Value[level] < from.Value[level] {
			from = j.best.Branch(plan)
		}
	}
	return from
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
			time.AfterFunc(time.Duration(j.budget.Share(ratesShare).Left()), cancel)
		}
		if sequence, least, err := method.run(ctx, j.Problem); err == nil {
			j.goal.Raise(method.measure, least)
			j.best.Offer(j.judge(sequence))
		}
		cancel()
	}
}

// boundPairs raises the floor of the objective's first priority.
func (j *job) boundPairs() {
	first := j.goal.FirstAim()
	// A priority whose weights are all 0 has no level.
	if first < len(j.goal.Levels) && !j.done() && slices.ContainsFunc(j.Problem.Objective[0], func(t framework.Term) bool { return t.Weight > 0 }) {
		exact.RaiseByPairs(j.budget, j.goal, j.goal.Levels[first], j.best.Plan, int64(pairsShare*float64(proofWork(j.budget))), j.Cores)
	}
}

// proofWork is the steps of a proof that fit into about half of the budget.
func proofWork(budget goal.Budget) int64 {
	if budget.Counted {
		return countedProofWork
	}
	return 1 + budget.Left()/nanosecondsForProofStep
}

// prove tries a complete search, where one would fit.
func (j *job) prove() {
	if j.done() {
		return
	}
	work := proofWork(j.budget)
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
