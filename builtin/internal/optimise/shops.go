package optimise

import (
	"github.com/mmsrun/mmsrun/builtin/internal/construct"
	"github.com/mmsrun/mmsrun/builtin/internal/flow"
	"github.com/mmsrun/mmsrun/builtin/internal/goal"
	"github.com/mmsrun/mmsrun/builtin/internal/plan"
	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/framework/lineup"
	"github.com/mmsrun/mmsrun/framework/shop"
)

// shopsJob is a search at work on a line with shops. Its own strategy orders the anchor.
type shopsJob struct {
	*flow.Line
	request  framework.Request
	budget   goal.Budget
	strategy func(*job)
	// anchored has the anchor's best order so far for each strictness, or nil.
	anchored [flow.OneOrder + 1][]int
}

func searchShops(request framework.Request, budget goal.Budget, strategy func(*job)) (framework.Answer, error) {
	line, err := flow.New(request, construct.Levelled(request.Problem))
	if err != nil {
		return framework.Answer{}, err
	}
	j := &shopsJob{Line: line, request: request, budget: budget, strategy: strategy}
	j.Offer(j.Spread(plan.AsListed(request.Problem).Units()))
	if j.Report(); budget.Left() > 0 {
		if j.TryHints(); j.TryWhole() && !request.Options.Has("width") { // a round begins afresh, and seldom gets back to orders that are held
			j.Polish(j.Best, budget.Share(wholeShare))
		}
		j.Report()
	}
	switch anchor := j.Anchor(flow.Relaxed); {
	case anchor.IsAlone:
		j.Offer(j.Spread(j.order(anchor, budget)))
	case request.Options.Has("width"):
		j.Extend(anchor, j.Spread(j.order(anchor, budget)), budget, request.Options.Int("width"))
	default:
		j.rounds(anchor)
	}
	answer := j.Answer()
	answer.Iterations = budget.Spent()
	return answer, nil
}

func (j *shopsJob) done() bool { return j.budget.Left() == 0 || j.Optimal() }

// rounds begins with a short one, which often reaches the floors, and shows whether the buffers can keep the hard rules.
func (j *shopsJob) rounds(anchor flow.Anchor) {
	if !j.done() {
		j.Enumerate(j.budget, proofWork(j.budget))
	}
	limit, cancel := j.budget.Share(firstRoundLimit).Ending()
	defer cancel()
	if j.round(anchor, limit.Share(firstRoundShare/firstRoundLimit)); !j.KeepsRules() && !j.done() {
		j.round(anchor, j.budget.Share(restartShare))
	}
	if !j.KeepsRules() && !j.done() && !anchor.IsFixed {
		// One order for all shops may keep them, and every buffer can do that.
		strict := j.Anchor(flow.Strict)
		if j.round(strict, j.budget.Share(strictShare)); j.KeepsRules() {
			anchor = strict
		}
	}
	if anchor.Gathered >= 0 && !j.done() && !anchor.IsFixed {
		if single := j.Anchor(flow.OneOrder); j.leads(single, anchor.Gathered) {
			j.round(single, j.budget.Share(leaderShare))
		}
	}
	j.round(anchor, j.budget)
}

// leads tries an anchor for as long as it gains fast on a level, and reports whether it clearly beats the best
// plan there before any buffer helps. Where the rules leave room for long blocks, gathering is the slower way to them.
func (j *shopsJob) leads(anchor flow.Anchor, level int) bool {
	rival := j.Best.Value[level]
	for last := j.Spread(anchor.Order(j.Best)).Value[level]; !j.done(); {
		plan := j.Spread(j.order(anchor, j.budget.Share(oneOrderShare)))
		if j.Offer(plan); j.Best.Value[level] < clearLead*rival && plan.Value[level] < clearLead*rival {
			return true
		} else if plan.Value[level] >= clearLead*last {
			break
		}
		last = plan.Value[level]
	}
	return false
}

func (j *shopsJob) round(anchor flow.Anchor, budget goal.Budget) {
	if j.done() {
		return
	}
	spread := j.Spread(j.order(anchor, budget.Share(anchorShare)))
	from := j.Extend(anchor, spread, budget.Share(crossingShare), 0)
	j.Report()
	// It may be worse than the best only for want of a mend, and a polished one has had its chance.
	j.Polish(from, budget)
}

// order runs the strategy on the anchor's stand-in, from the best of the orders at which it was left.
func (j *shopsJob) order(anchor flow.Anchor, budget goal.Budget) []int {
	p, kept := anchor.Request.Problem, &j.anchored[anchor.Strictness]
	if *kept == nil || anchor.IsFixed {
		*kept = anchor.Order(j.Spread(anchor.Order(j.Best)))
	}
	if anchor.IsFixed && !anchor.IsAlone {
		return *kept
	}
	g, _ := goal.New(anchor.Request) // a stand-in has all its scorers
	g.Guiding = anchor.Guiding
	budget, cancel := budget.Ending()
	defer cancel()
	own := &job{Request: anchor.Request, goal: g, best: goal.NewBest(g, lineup.FromUnits(p, *kept)), budget: budget}
	for strictness, other := range j.anchored {
		if other != nil && strictness != int(anchor.Strictness) {
			own.best.Offer(own.judge(lineup.FromUnits(p, other)))
		}
	}
	if !own.done() {
		j.run(own)
	}
	if *kept = g.Sequence(own.best.Classes).Units(); own.best.Optimal() {
		j.Settle(anchor, *kept)
	}
	return *kept
}

// run reports the anchor's gains as one order for all shops, unless the result must not depend on the clock.
func (j *shopsJob) run(own *job) {
	if !j.budget.Counted {
		defer own.best.Relay(func(s framework.Sequence) {
			if plan, err := shop.Check(j.request.Problem, shop.OneOrder(j.request.Problem, s.Units())); err == nil {
				j.request.Report(plan)
			}
		})()
	}
	j.strategy(own)
}
