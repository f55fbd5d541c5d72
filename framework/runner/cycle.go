package runner

import (
	"context"
	"slices"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/internal/base/lists"
	"github.com/mmsrun/mmsrun/internal/base/mix"
)

// runCycle has the sequencer order the shortest cycle of the demand, and repeats it.
// What is proven about the cycle is not proven about the whole, so claims are dropped.
func (j Job) runCycle(ctx context.Context, whole framework.Request) (framework.Answer, error) {
	folded := whole.Problem.Fold()
	demand, repeats := mix.ShortestCycle(folded.Demand)
	if repeats == 1 {
		return j.Entry.Sequencer.Run(ctx, whole)
	}
	judge, err := j.Evaluator.For(cycleOf(whole.Problem, folded, demand))
	if err != nil {
		return framework.Decline("repeat_cycle does not apply to this problem: %v", err), nil
	}
	// Cycles are compared as cycles. Judged on the whole, the winner would depend on which were reported.
	kept, request := &keeper{evaluator: judge}, judge.Request()
	request.Options, request.Seed, request.Iterations = whole.Options, whole.Seed, whole.Iterations
	request.Cores, request.Report = whole.Cores, kept.offer
	answer, err := j.Entry.Sequencer.Run(ctx, request)
	if err != nil && !cutOff(ctx, err) {
		return answer, err
	}
	if answer, err = kept.settle(answer); err != nil {
		return framework.Answer{Reason: framework.ReasonInvalidSequence}, err
	}
	if answer.Optimal, answer.Bounds, answer.ObjectiveBound = false, nil, 0; answer.Status == framework.StatusOK {
		answer.Sequence = folded.Arrange(slices.Repeat(answer.Sequence.Products, repeats))
	}
	return answer, nil
}

// cycleOf returns the problem of the demand's shortest cycle. A cycle is made
// of the user's products, so it leaves out the orders and the rules that may concern them.
func cycleOf(p *framework.Problem, folded *framework.Folded, demand []int) *framework.Problem {
	short := *p
	short.Demand, short.Orders, short.Frozen = demand, nil, nil
	short.Shops = lists.Map(p.Shops, func(s framework.Shop) framework.Shop { return framework.Shop{Name: s.Name} })
	if folded.Varies() {
		// A place in the cycle goes to another variant each time round. What is on the line is known.
		short.Products, short.Previous = folded.Means(), slices.Clone(p.Previous)
		for i, unit := range p.Previous {
			short.Previous[i].Product = len(short.Products)
			short.Products, short.Demand = append(short.Products, p.Products[unit.Product]), append(short.Demand, 0)
		}
	}
	if len(p.Orders) > 0 {
		short.Rules, short.Objective = nil, nil
		for _, priority := range p.Objective {
			priority = slices.DeleteFunc(slices.Clone(priority), func(term framework.Term) bool {
				return slices.ContainsFunc(p.Rules, func(rule framework.Criterion) bool { return rule.Name == term.Name })
			})
			if len(priority) > 0 {
				short.Objective = append(short.Objective, priority)
			}
		}
	}
	return &short
}
