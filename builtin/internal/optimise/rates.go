package optimise

import (
	"context"
	"errors"

	"github.com/mmsrun/mmsrun/builtin/internal/construct"
	"github.com/mmsrun/mmsrun/builtin/internal/level"
	"github.com/mmsrun/mmsrun/builtin/internal/rate"
	"github.com/mmsrun/mmsrun/framework"
)

// rateMethod finds the optimum of one measure of product rates, whatever the objective.
type rateMethod struct {
	measure string
	solve   func(ctx context.Context, demand, frozen []int) ([]int, error)
}

func leastVariance() rateMethod     { return rateMethod{"variance", rate.LeastVariance} }
func leastMaxDeviation() rateMethod { return rateMethod{"max_deviation", rate.LeastMaxDeviation} }

// Assignment finds the least variance.
func Assignment() framework.Sequencer {
	return leastVariance().sequencer("assignment", "Kubiak and Sethi's method: finds the least variance and proves it, even for a large demand.")
}

// MinMax finds the least max_deviation.
func MinMax() framework.Sequencer {
	return leastMaxDeviation().sequencer("min_max", "Steiner and Yeomans's method: finds the least max_deviation and proves it, even for a large demand.")
}

// run returns the best sequence and its score.
func (m rateMethod) run(ctx context.Context, p *framework.Problem) (framework.Sequence, float64, error) {
	folded := p.Fold()
	products, err := m.solve(ctx, folded.Demand, folded.Frozen())
	if err != nil {
		return framework.Sequence{}, 0, err
	}
	tally := level.NewTally(folded.Demand)
	for k, product := range products {
		tally.Change(product, k, 1)
	}
	variance, peak := tally.Close()
	return folded.Arrange(products), map[string]float64{"variance": variance, "max_deviation": peak}[m.measure], nil
}

func (m rateMethod) sequencer(name, help string) framework.Sequencer {
	return framework.Sequencer{
		Name: name, Help: help,
		Run: func(ctx context.Context, request framework.Request) (framework.Answer, error) {
			p := request.Problem
			sequence, least, err := m.run(ctx, p)
			if errors.Is(err, rate.ErrTooLarge) {
				return framework.Answer{Status: framework.StatusDeclined, Reason: framework.ReasonTooLarge, Message: err.Error()}, nil
			}
			if err != nil {
				return framework.Answer{}, err
			}
			bounds := construct.Bounds(p, m.measure, least)
			return framework.Answer{Sequence: sequence, Bounds: bounds, Optimal: judgedOnlyBy(request, sequence, bounds)}, nil
		},
	}
}

// judgedOnlyBy reports whether the objective holds nothing but these scores, and the sequence keeps the hard rules.
func judgedOnlyBy(request framework.Request, sequence framework.Sequence, scores map[string]float64) bool {
	for _, priority := range request.Problem.Objective {
		for _, term := range priority {
			if _, ok := scores[term.Name]; !ok && term.Weight > 0 {
				return false
			}
		}
	}
	for _, rule := range request.Problem.Rules {
		if scorer, err := request.Scorer(rule.Name); rule.Hard && (err != nil || scorer.Score(sequence) > 0) {
			return false
		}
	}
	return true
}
