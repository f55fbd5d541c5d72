// Package optimise holds the sequencers that look for the best sequence for the
// problem's own objective, and for the proof that it is.
package optimise

import (
	"context"
	"slices"
	"time"

	"github.com/mmsrun/mmsrun/builtin/internal/construct"
	"github.com/mmsrun/mmsrun/builtin/internal/goal"
	"github.com/mmsrun/mmsrun/builtin/internal/plan"
	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/framework/lineup"
	"github.com/mmsrun/mmsrun/internal/base/parallel"
)

const defaultTimeLimit = 10 * time.Second

// hintWork is the units times terms that may be scored for hints. A hint serves one term, so among very many it is worth little.
const hintWork = 30_000_000

// job is one optimiser at work on one request.
type job struct {
	framework.Request
	goal   *goal.Goal
	best   *goal.Best
	budget goal.Budget
}

// optimiser makes a sequencer's function from a strategy, which returns an answer only to decline.
func optimiser(strategy func(*job) *framework.Answer) func(context.Context, framework.Request) (framework.Answer, error) {
	return func(ctx context.Context, request framework.Request) (framework.Answer, error) {
		j := &job{Request: request, budget: goal.NewBudget(ctx, request.Iterations)}
		var err error
		if j.goal, err = goal.New(request); err != nil {
			return framework.Answer{}, err
		}
		j.best = goal.NewBest(j.goal, construct.Levelled(request.Problem))
		if declined := strategy(j); declined != nil {
			return *declined, nil
		}
		answer := j.best.Answer()
		answer.Iterations = j.budget.Spent()
		return answer, nil
	}
}

// search describes an optimiser that improves until it is stopped.
func search(name, help string, options []framework.Option, strategy func(*job)) framework.Sequencer {
	run := optimiser(func(j *job) *framework.Answer {
		if !j.done() {
			defer j.best.Relay(j.Report)()
			strategy(j)
		}
		return nil
	})
	return framework.Sequencer{
		Name: name, Help: help, Options: options, TimeLimit: defaultTimeLimit,
		Run: func(ctx context.Context, request framework.Request) (framework.Answer, error) {
			if _, limited := ctx.Deadline(); !limited && request.Iterations <= 0 {
				var cancel context.CancelFunc
				ctx, cancel = context.WithTimeout(ctx, defaultTimeLimit)
				defer cancel()
			}
			if len(request.Problem.Shops) > 0 {
				return searchShops(request, goal.NewBudget(ctx, request.Iterations), strategy)
			}
			return run(ctx, request)
		},
	}
}

// done reports whether there is nothing more to do, or no time to do it.
func (j *job) done() bool { return j.budget.Err() != nil || j.best.Optimal() }

// judge scores a sequence with its orders filled in.
func (j *job) judge(s framework.Sequence) goal.Plan { return j.goal.Judge(j.goal.ClassesOf(s)) }

// start tries the order list as it stands, the scorers' hints, and those of some
// constructive sequencers that have their data.
func (j *job) start(sequencers ...framework.Sequencer) {
	p := j.Problem
	var starts []func() framework.Sequence
	if len(p.Orders) > 0 {
		starts = append(starts, func() framework.Sequence { return plan.AsListed(p) })
	}
	// If not all hints can be tried, the objective's come first: moves mend the hard rules anyway.
	terms := slices.Concat(slices.Concat(j.goal.Levels[j.goal.FirstAim():], j.goal.Levels[:j.goal.FirstAim()])...)
	hints := max(1, hintWork/(j.goal.Size*len(terms)+1))
	for _, term := range terms {
		if term.Hint != nil && hints > 0 {
			hints--
			starts = append(starts, func() framework.Sequence { return lineup.FromUnits(p, term.Hint()) })
		}
	}
	share := 1.0
	if j.goal.Hard {
		share = blindStartShare
	}
	budget, cancel := j.budget.Share(share).Ending()
	defer cancel()
	for _, sequencer := range sequencers {
		if sequencer.Needs.Check(p) == nil {
			starts = append(starts, func() framework.Sequence {
				// One that is cut off only means a start less.
				if answer, _ := sequencer.Run(budget, j.Request); answer.Sequence.Products != nil {
					return p.Arrange(answer.Sequence.Products)
				}
				return framework.Sequence{}
			})
		}
	}
	plans := make([]goal.Plan, len(starts))
	parallel.Each(len(starts), j.Cores, func(_, i int) {
		if j.budget.Err() != nil {
			return
		}
		if s := starts[i](); s.Products != nil {
			plans[i] = j.judge(s)
		}
	})
	for _, found := range plans {
		if found.Classes != nil {
			j.best.Offer(found)
		}
	}
}
