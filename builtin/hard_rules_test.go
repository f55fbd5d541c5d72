package builtin_test

import (
	"fmt"
	"math"
	"testing"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/framework/runner"
)

func TestBuildableFloorsHoldAgainstBruteForce(t *testing.T) {
	t.Parallel()
	raised := 0
	forSeeds(t, 600, func(d dice) error {
		p := d.line(2 + d.IntN(5))
		changes, limit := d.criterion(p, "changeover"), d.criterion(p, "run")
		limit.Hard, limit.Options = true, framework.Options{"attribute": changes.Options["attribute"], "max": 1 + d.IntN(2), "carry_over": d.chance(0.5)}
		if d.chance(0.6) {
			changes.Where, limit.Where = nil, nil
		}
		add(p, changes)
		add(p, limit)
		e, least := judge(p), math.Inf(1)
		everySequence(p, func(s framework.Sequence) {
			if judged := must(e.Evaluate(s)); judged.Hard == 0 {
				least = min(least, judged.Scores["changeover"])
			}
		})
		scorer := must(e.Scorer("changeover"))
		bound := scorer.BuildableFloor()
		if floor, _ := scorer.Floor(); bound > floor && !math.IsInf(least, 1) {
			raised++
		}
		if bound > least && !near(bound, least) {
			return fmt.Errorf("the floor under %v is %v, but a buildable sequence scores %v", p.Rules, bound, least)
		}
		return nil
	})
	if raised < 50 {
		t.Errorf("only %d floors were raised, too few to test anything", raised)
	}
}

func TestARunLimitProvesTheFewestChangeovers(t *testing.T) {
	for want, demand := range map[float64][]int{7: {40, 40}, 12: {70, 12}} {
		p := lettered(demand...)
		p.Rules = []framework.Criterion{
			{Name: "run", Hard: true, Options: framework.Options{"attribute": "product", "max": 10}},
			{Name: "changeover", Options: framework.Options{"attribute": "product"}},
		}
		p.Objective = []framework.Priority{{{Name: "changeover", Weight: 1}}}
		if result := run(p, "auto", runner.Entry{Iterations: 2_000_000}); !result.Optimal || result.Bounds["changeover"] != want {
			t.Errorf("%v: got %+v, want a proof of %v", demand, result, want)
		}
	}
}

func TestARatioIsKeptByItsHintWheneverItCanBe(t *testing.T) {
	t.Parallel()
	forSeeds(t, 300, func(d dice) error {
		p := d.line(pick(d, anySize...))
		ratio := d.criterion(p, "ratio")
		ratio.ForgivePrevious = false // which can hide that it cannot be kept
		add(p, ratio)
		scorer, units := must(judge(p).Scorer("ratio")), p.Units()
		var s framework.Sequence
		for _, unit := range scorer.Hint() {
			if s.Products = append(s.Products, units[unit].Product); len(p.Orders) > 0 {
				s.Orders = append(s.Orders, unit)
			}
		}
		if floor, _ := scorer.Floor(); floor == 0 && scorer.Score(s) > 0 {
			return fmt.Errorf("%v: the hint %v scores %v", p.Rules, s, scorer.Score(s))
		}
		return nil
	})
}

// The As must all come first and must not, which counting does not see. One lot of each makes 1 change, and runs of 2 make 7.
func TestAnUnbuildablePlanMeetsNoBoundOfBuildableOnes(t *testing.T) {
	p := lettered(8, 8)
	p.Rules = []framework.Criterion{
		{Name: "run", Hard: true, Options: framework.Options{"attribute": "product", "max": 2}},
		{Name: "position", Hard: true, Where: framework.Selector{"product": {"A"}}, Options: framework.Options{"latest": 8}},
		{Name: "changeover", Options: framework.Options{"attribute": "product"}},
	}
	result := run(p, "local_search", runner.Entry{Iterations: 10_000})
	if result.Status != framework.StatusInfeasible || len(judge(p).Conflicts()) > 0 || result.Bounds["changeover"] != 1 {
		t.Errorf("got %+v, want the bound 1, which holds for every sequence", result)
	}
}

// Each of six values is entered for 1, but for B, which follows F for less, and the first, which is free.
func TestAChangeoverFloorSeesOneCheapChangeAmongManyValues(t *testing.T) {
	p := lettered(1, 1, 1, 1, 1, 1)
	costs := map[string]map[string]float64{"F": {"B": 0.25, "A": 9}}
	p.Rules = []framework.Criterion{{Name: "changeover", Options: framework.Options{"attribute": "product", "costs": costs}}}
	if floor, _ := must(judge(p).Scorer("changeover")).Floor(); floor != 4.25 {
		t.Errorf("the floor is %v, want 4.25", floor)
	}
}
