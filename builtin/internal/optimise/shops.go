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
	// anchored is the anchor's best order so far, or nil.
	anchored []int
}

func searchShops(request framework.Request, budget goal.Budget, strategy func(*job)) (framework.Answer, error) {
	line, err := flow.New(request, construct.Levelled(request.Problem))
	if err != nil {
		return framework.Answer{}, err
	}
	j := &shopsJob{Line: line, request: request, budget: budget, strategy: strategy}
	j.Offer(j.Spread(plan.AsListed(request.Problem).Units()))
	j.TryHints()
	j.Report()
	switch anchor := j.Anchor(false); {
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
	if j.round(anchor, j.budget.Share(firstRoundShare)); !j.KeepsRules() && !j.done() {
		j.round(anchor, j.budget.Share(restartShare))
	}
	if !j.KeepsRules() && !j.done() && !anchor.IsFixed {
		// One order for all shops may keep them, and every buffer can do that.
		strict, relaxed := j.Anchor(true), j.anchored
		if j.round(strict, j.budget.Share(strictShare)); j.KeepsRules() {
			anchor = strict
		} else {
			j.anchored = relaxed
		}
	}
	j.round(anchor, j.budget)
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

// order runs the strategy on the anchor's stand-in, from where it was left.
func (j *shopsJob) order(anchor flow.Anchor, budget goal.Budget) []int {
	p := anchor.Request.Problem
	if j.anchored == nil || anchor.IsFixed {
		j.anchored = anchor.Order(j.Spread(anchor.Order(j.Best)))
	}
	if anchor.IsFixed && !anchor.IsAlone {
		return j.anchored
	}
	g, _ := goal.New(anchor.Request) // a stand-in has all its scorers
	g.Guiding = anchor.Guiding
	budget, cancel := budget.Ending()
	defer cancel()
	own := &job{Request: anchor.Request, goal: g, best: goal.NewBest(g, lineup.FromUnits(p, j.anchored)), budget: budget}
	if !own.done() {
		j.run(own)
	}
	if j.anchored = g.Sequence(own.best.Classes).Units(); own.best.Optimal() {
		j.Settle(anchor, j.anchored)
	}
	return j.anchored
}

// run reports the anchor's gains as one order for all shops, unless the result must not depend on the clock.
func (j *shopsJob) run(own *job) {
	if !j.budget.Counted {
		defer own.best.Relay(func(s framework.Sequence) {
			j.request.Report(framework.InSeries(shop.OneOrder(j.request.Problem, s.Units())))
		})()
	}
	j.strategy(own)
}
