package runner

import (
	"context"
	"slices"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/framework/evaluator"
)

// runCycle has the sequencer order the shortest cycle of the demand, and repeats it.
// What is proven about the cycle is not proven about the whole, so claims are dropped.
func (j Job) runCycle(ctx context.Context, whole framework.Request) (framework.Answer, error) {
	cycle, repeats := shortestCycle(whole.Problem)
	if repeats == 1 {
		return j.Entry.Sequencer.Run(ctx, whole)
	}
	judge, err := j.Evaluator.For(cycle)
	if err != nil {
		return framework.Decline("repeat_cycle does not apply to this problem: %v", err), nil
	}
	repeat := func(once framework.Sequence) framework.Sequence {
		if _, err := evaluator.Check(cycle, once); err != nil {
			return once // empty, or wrong for the whole too, which the caller reports
		}
		return whole.Problem.Arrange(slices.Repeat(once.Products, repeats))
	}
	request := judge.Request()
	request.Options, request.Seed, request.Iterations, request.Cores = whole.Options, whole.Seed, whole.Iterations, whole.Cores
	request.Report = func(once framework.Sequence) { whole.Report(repeat(once)) }
	answer, err := j.Entry.Sequencer.Run(ctx, request)
	answer.Sequence, answer.Optimal, answer.Bounds = repeat(answer.Sequence), false, nil
	return answer, err
}

// shortestCycle divides the demand by its greatest common divisor. A cycle is made
// of products, so it leaves out the orders and the rules that may concern them.
func shortestCycle(p *framework.Problem) (cycle *framework.Problem, repeats int) {
	for _, units := range p.Demand {
		for units != 0 {
			repeats, units = units, repeats%units
		}
	}
	short := *p
	short.Demand, short.Orders, short.Frozen = make([]int, len(p.Demand)), nil, nil
	for i, units := range p.Demand {
		short.Demand[i] = units / repeats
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
	return &short, repeats
}
