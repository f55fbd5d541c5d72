package optimise

import (
	"context"
	"math"
	"math/rand/v2"
	"sync"

	"github.com/mmsrun/mmsrun/builtin/internal/anneal"
	"github.com/mmsrun/mmsrun/builtin/internal/beam"
	"github.com/mmsrun/mmsrun/builtin/internal/belief"
	"github.com/mmsrun/mmsrun/builtin/internal/goal"
	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/internal/base/parallel"
)

// repair mends a start that is good in other ways, with as few moves as it can: first sparing the next level, and then not.
func (j *job) repair(start *goal.Best, share float64) {
	// On a long day the share may not even cover setting up, and a fresh start gives up all that this one is good at.
	fair := min(anneal.RepairNeeds(j.goal, j.budget), j.budget.Share(lastRepairShare).Left())
	budget := j.budget.Take(max(fair, j.budget.Share(share).Left()))
	if anneal.Repair(j.goal, start, budget.Take(max(fair, budget.Left()/2)), j.Seed, j.Cores); !start.KeepsRules() {
		anneal.KeepRules(j.goal, start, budget, j.Seed, j.Cores)
	}
}

// keepRules looks for a buildable plan, and else for the least bad one.
func (j *job) keepRules() {
	if j.rebuild(rebuildShare); !j.best.KeepsRules() {
		anneal.Improve(j.goal, j.best, j.budget, j.Seed, j.Cores)
	}
}

// rebuild takes the hard rules to their floor, if it can. In each round, moves work on the best plan,
// and then each core builds the day afresh by belief propagation, and mends what that leaves.
func (j *job) rebuild(share float64) {
	if j.done() || j.best.KeepsRules() {
		return
	}
	if len(j.Conflicts) > 0 {
		share = hopelessShare
	}
	budget, start := j.budget.Share(share), j.best.Classes
	first := *j.goal
	first.Levels = first.Levels[:1]
	best := goal.NewBest(&first, first.Sequence(j.best.Classes))
	random := rand.New(rand.NewPCG(uint64(j.Seed), 0))
	rules := sync.OnceValue(func() *belief.Rules { return belief.New(&first, budget) })
	moves := budget.Worth(int64(fewestMendingMoves + mendingMoves*j.goal.Size))
	beam.Even(&first, best, budget.Share(evenShare))
	for round := 0; budget.Left() > 0 && !best.Optimal(); round++ {
		if round > 0 { // the host hears of it, in case the job is cut off
			j.best.Offer(j.goal.Judge(best.Classes))
		}
		for before := math.Inf(1); best.Value[0] < fastGain*before && !best.Optimal(); {
			before = best.Value[0]
			anneal.KeepRules(&first, best, budget.Take(moves/3), random.Int64(), j.Cores)
		}
		if !best.Optimal() && rules() != nil {
			j.tryAfresh(rules(), &first, best, sweeps()[round%len(sweeps())], budget, moves, random)
		}
	}
	j.best.Offer(j.goal.Judge(best.Classes))
	j.best.Offer(j.goal.Judge(first.InOrderOf(best.Classes, start)))
}

// tryAfresh makes some tries side by side. By time, the first to succeed ends the others.
func (j *job) tryAfresh(rules *belief.Rules, g *goal.Goal, best *goal.Best, sweeps int, budget goal.Budget, moves int64, random *rand.Rand) {
	count := min(j.Cores, mostTries)
	if budget.Counted {
		count = countedTries
	}
	var cancel context.CancelFunc
	budget.Context, cancel = context.WithCancel(budget.Context)
	defer cancel()
	found, budgets, seed := make([]*goal.Best, count), make([]goal.Budget, count), random.Uint64()
	for i := range budgets {
		budgets[i] = budget.Apart(count)
	}
	parallel.Each(count, j.Cores, func(_, i int) {
		random := rand.New(rand.NewPCG(seed, uint64(i)))
		from, to := faultyStretch(g, best.Classes, random)
		found[i] = goal.NewBest(g, g.Sequence(rules.Rebuild(best.Classes, from, to, sweeps, budgets[i].Share(beliefShare), random)))
		if anneal.KeepRules(g, found[i], budgets[i].Take(moves), random.Int64(), 1); found[i].Optimal() && !budget.Counted {
			cancel()
		}
	})
	for i := range found {
		best.Offer(found[i].Plan)
		budget.Spend(budgets[i].Spent())
	}
}

// faultyStretch is all that is not frozen, or on a long day some of it around a fault.
func faultyStretch(g *goal.Goal, classes []int32, random *rand.Rand) (from, to int) {
	if from = len(g.Problem.Frozen); g.Size-from <= longestWholeDay {
		return from, g.Size
	}
	spots, sequence := []int{}, g.Sequence(classes)
	for _, term := range g.Levels[0] {
		if spotter, ok := term.Tracker(sequence).(framework.Spotter); ok {
			spots = spotter.Spots(spots)
		}
	}
	spot := random.IntN(g.Size)
	if len(spots) > 0 {
		spot = spots[random.IntN(len(spots))]
	}
	from = max(from, min(g.Size-rebuiltStretch, spot-random.IntN(rebuiltStretch)))
	return from, from + rebuiltStretch
}
