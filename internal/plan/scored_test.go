package plan_test

import (
	"math/rand/v2"
	"testing"

	"github.com/mmsrun/mmsrun/builtin"
	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/internal/dev/testrun"
	"github.com/mmsrun/mmsrun/internal/plan"
)

// hideShapes leaves each of a horizon's rules nothing but its Score. The supply stays as it is, since lines share it.
func hideShapes(t *testing.T, h *plan.Horizon) {
	t.Helper()
	known, hidden := builtin.NewRegistry(), new(framework.Registry)
	check := func(err error) {
		if err != nil {
			t.Fatal(err)
		}
	}
	for _, measure := range known.Measures() {
		check(hidden.AddMeasure(measure))
	}
	for _, sequencer := range known.Sequencers() {
		check(hidden.AddSequencer(sequencer))
	}
	for _, rule := range known.Rules() {
		if prepare := rule.Prepare; rule.Name != "shortage" {
			rule.Shape, rule.Prepare = nil, func(p *framework.Problem, c framework.Criterion, cache *framework.Cache) (*framework.Scorer, error) {
				scorer, err := prepare(p, c, cache)
				if err != nil {
					return nil, err
				}
				return &framework.Scorer{Score: scorer.Score}, nil
			}
		}
		check(hidden.AddRule(rule))
	}
	check(h.Prepare(hidden, h.Days))
}

func TestTheDraftFollowsARuleByItsScoreAlone(t *testing.T) {
	testrun.Long(t)
	registry, verdicts := builtin.NewRegistry(), map[bool]int{}
	for seed := range uint64(60) {
		r := rand.New(rand.NewPCG(seed, 8))
		h := randomHorizon(r, size{12, 1 + r.IntN(2), 3, 5})
		hideShapes(t, h)
		w := must(h.Draft())
		for range 30 {
			if randomSplice(r, w); w.Strain > 0 && r.IntN(4) > 0 {
				w.Undo()
			}
			w.Commit()
			buildable := isBuildable(h, registry, h.PlanOf(w))
			if verdicts[buildable]++; buildable != (w.Strain == 0) {
				t.Fatalf("seed %d: %v has a strain of %d%s", seed, h.PlanOf(w), w.Strain, describe(h))
			}
		}
	}
	if min(verdicts[true], verdicts[false]) < 100 {
		t.Errorf("the plans are too much alike: %v", verdicts)
	}
}

func TestRulesWithOnlyAScoreAreKeptAsWellAsBruteForceCan(t *testing.T) {
	registry := builtin.NewRegistry()
	for seed := range uint64(testrun.Cases(25)) {
		h := randomHorizon(rand.New(rand.NewPCG(seed, 9)), size{6, 1, 2, 3}, entry("local_search", 200))
		hideShapes(t, h)
		week := must(h.Solve(t.Context(), plan.Config{}))
		if checkWhole(t, week); !isBuildable(h, registry, week.Plan) {
			t.Errorf("seed %d: %v breaks a rule%s", seed, week.Plan, describe(h))
		}
		if other := better(h, registry, worth(h, week.Plan)); other != nil {
			t.Errorf("seed %d: %v is worth %v, and %v only %v%s", seed, week.Plan, worth(h, week.Plan), other, worth(h, other), describe(h))
		}
	}
}
