package builtin_test

import (
	"context"
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/mmsrun/mmsrun/builtin/internal/exact"
	"github.com/mmsrun/mmsrun/builtin/internal/goal"
	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/framework/runner"
)

func TestCostsLookNoFurtherBackThanTheirReach(t *testing.T) {
	forScorers(t, 60, []int{5, 12}, func(t trial) error {
		if t.scorer.Reach == 0 {
			return nil
		}
		known, cost := map[string]float64{}, make([]float64, 1)
		for range 30 {
			prefix, classes := t.scorer.Begin(), []int(nil)
			for k := range t.problem.Size() {
				unit := t.IntN(len(t.problem.Units()))
				classes = append(classes, t.scorer.Class(unit))
				prefix.Costs([]int{unit}, cost)
				window := fmt.Sprint(k, classes[max(0, k-t.scorer.Reach):])
				if before, seen := known[window]; seen && before != cost[0] {
					return fmt.Errorf("position and window %s cost both %v and %v", window, before, cost[0])
				}
				known[window], prefix = cost[0], prefix.Extend(unit, nil)
			}
		}
		return nil
	})
}

// crowded has ratios on the products of a day without orders, all in one priority.
func (d dice) crowded() *framework.Problem {
	p := lettered(1+d.IntN(2), 1+d.IntN(2), d.IntN(3), d.IntN(3))
	for range pick(d, 0, 0, 2) {
		p.Previous = append(p.Previous, framework.Unit{Product: d.IntN(4)})
	}
	p.Objective = []framework.Priority{nil}
	for i, products := range [][]string{{"A", "B"}, {"A", "C"}, {"B", "C"}, {"D", "A"}}[:2+d.IntN(3)] {
		rule := d.criterion(p, "ratio")
		rule.Name, rule.Where = fmt.Sprint("ratio", i), framework.Selector{"product": products}
		rule.Options = framework.Options{"at_most": 1, "of": 2 + d.IntN(2), "count": rule.Options["count"], "open_end": d.chance(0.5)}
		if window := 2 + d.IntN(4); d.chance(0.2) {
			rule.Options = framework.Options{"at_least": d.IntN(window + 1), "of": window, "count": rule.Options["count"]}
		}
		add(p, rule)
		p.Objective[0] = append(p.Objective[0], framework.Term{Name: rule.Name, Weight: pick(d, 1, 1, 1, 0.3, 30)})
	}
	return p
}

// inLots is a poor plan, so that what is known caps no bound.
func inLots(g *goal.Goal) goal.Plan {
	var lots []int32
	for c, class := range g.Classes {
		lots = append(lots, slices.Repeat([]int32{int32(c)}, class.Count)...)
	}
	return g.Judge(lots)
}

func TestPairBoundsHoldAgainstBruteForce(t *testing.T) {
	t.Parallel()
	raised := 0
	forSeeds(t, 400, func(d dice) error {
		p := d.crowded()
		e, least := judge(p), math.Inf(1)
		everySequence(p, func(s framework.Sequence) { least = min(least, must(e.Evaluate(s)).Objective[0]) })
		g := must(goal.New(e.Request()))
		apart := g.Levels[0].Floor()
		exact.RaiseByPairs(t.Context(), g, g.Levels[0], inLots(g), math.MaxInt64, 1)
		bound := g.Levels[0].Floor()
		if bound > apart {
			raised++
		}
		if bound > least && !near(bound, least) {
			return fmt.Errorf("the bound for %v under %v is %v, but a sequence scores %v", p.Demand, p.Rules, bound, least)
		}
		return nil
	})
	if raised < 50 {
		t.Errorf("only %d bounds were raised, too few to test anything", raised)
	}
}

// The As need every other position and the Bs every third, so they collide. The least excess was found by dynamic programming.
func TestAPairOfRatiosProvesWhatNeitherDoesAlone(t *testing.T) {
	t.Parallel()
	const least = 9
	p := lettered(30, 20, 10)
	for product, window := range map[string]int{"A": 2, "B": 3} {
		add(p, framework.Criterion{Name: product, Type: "ratio", Where: framework.Selector{"product": {product}}, Options: framework.Options{"at_most": 1, "of": window}})
	}
	p.Objective = []framework.Priority{{{Name: "A", Weight: 1}, {Name: "B", Weight: 1}}}
	result := run(p, "auto", runner.Entry{Iterations: 2_000_000})
	if !result.Optimal || result.ObjectiveBound != least || result.Evaluation.Objective[0] != least || result.Bounds["A"]+result.Bounds["B"] != 0 {
		t.Errorf("got %v with bounds %v and %v, want a proof of %v", result.Evaluation.Objective, result.Bounds, result.ObjectiveBound, least)
	}
	for _, weight := range []float64{30, 2.5} {
		p.Objective = []framework.Priority{{{Name: "A", Weight: weight}, {Name: "B", Weight: weight}}}
		if result := run(p, "auto", runner.Entry{Iterations: 2_000_000}); !result.Optimal || result.ObjectiveBound != weight*least {
			t.Errorf("weights of %v give the bound %v, want a proof of %v", weight, result.ObjectiveBound, weight*least)
		}
	}
}

func TestRoundingRaisesNoPairBound(t *testing.T) {
	t.Parallel()
	forSeeds(t, 1500, func(d dice) error {
		p := d.crowded()
		for i := range p.Objective[0] {
			p.Objective[0][i].Weight = pick(d, 1, 0.1, 0.1, 1e-300, 1e-9, 1e6, 3e11, 1e18)
		}
		e, least := judge(p), math.Inf(1)
		everySequence(p, func(s framework.Sequence) { least = min(least, must(e.Evaluate(s)).Objective[0]) })
		g := must(goal.New(e.Request()))
		exact.RaiseByPairs(t.Context(), g, g.Levels[0], inLots(g), math.MaxInt64, 1)
		if bound := g.Levels[0].Floor(); !(bound <= least*(1+1e-14)) {
			return fmt.Errorf("the bound on %v is %v, but a sequence scores %v", p.Objective, bound, least)
		}
		return nil
	})
}

func TestPairBoundsStopWhereTimeRunsOut(t *testing.T) {
	p := lettered(30, 20, 10)
	for i, product := range []string{"A", "B"} {
		add(p, framework.Criterion{Name: product, Type: "ratio", Where: framework.Selector{"product": {product}}, Options: framework.Options{"at_most": 1, "of": 2 + i}})
	}
	g := must(goal.New(judge(p).Request()))
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	begun := 0
	for _, term := range g.Levels[0] {
		scorer, begin := *term.Scorer, term.Begin
		scorer.Begin = func() framework.Prefix {
			begun++
			cancel()
			return begin()
		}
		term.Scorer = &scorer
	}
	if exact.RaiseByPairs(ctx, g, g.Levels[0], inLots(g), math.MaxInt64, 1); begun != 1 || g.Levels[0].Floor() != 0 {
		t.Errorf("%d rules were begun, and the bound is %v: want 1 and 0", begun, g.Levels[0].Floor())
	}
}
