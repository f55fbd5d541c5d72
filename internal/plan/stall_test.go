package plan_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/mmsrun/mmsrun/builtin"
	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/internal/dev/testrun"
	"github.com/mmsrun/mmsrun/internal/plan"
)

// standsStill reports whether a plan begins a run that stays too short while a whole run waits in the backlog:
// through a later day with free slots, or for good.
func standsStill(h *plan.Horizon, schedule plan.Plan) bool {
	for line, own := range h.Lines {
		for _, c := range own.Problem.Rules {
			if shortest, _ := c.Options["min"].(int); c.Type == "run" && c.Options["carry_over"] == true && !c.ForgivePrevious && waitsForARun(h, schedule, line, c.Where, shortest) {
				return true
			}
		}
	}
	return false
}

func waitsForARun(h *plan.Horizon, schedule plan.Plan, line int, where framework.Selector, shortest int) bool {
	p := h.Lines[line].Problem
	colourOf := func(unit framework.Unit) string {
		if !where.Matches(p, unit) {
			return ""
		}
		return unit.Attributes["colour"]
	}
	backlog := func(mayHave func(u int) bool) (counts map[string]int, hasRun bool) {
		counts = map[string]int{}
		for u, unit := range p.Orders {
			if mayHave(u) && !slices.Contains(slices.Concat(schedule...), u) {
				counts[colourOf(unit)]++
				hasRun = hasRun || counts[colourOf(unit)] >= shortest || colourOf(unit) == ""
			}
		}
		return counts, hasRun
	}
	colour, length, begun := "", 0, -1
	build := func(unit framework.Unit, day int) {
		if length++; colourOf(unit) != colour {
			colour, length, begun = colourOf(unit), 1, day
		}
	}
	isShort := func() bool { return begun >= 0 && colour != "" && length < shortest }
	for _, unit := range p.Previous {
		build(unit, -1)
	}
	for day, d := range h.Days {
		if d.Line != line {
			continue
		}
		units := slices.DeleteFunc(slices.Clone(schedule[day]), func(u int) bool { return u == plan.Empty })
		for _, u := range units {
			build(p.Orders[u], day)
		}
		if _, hasRun := backlog(func(u int) bool { return mayBuild(h, day, u) }); hasRun && isShort() && begun < day && len(units) < d.Slots {
			return true
		}
	}
	counts, hasRun := backlog(func(u int) bool { return h.Lines[line].Where.Matches(p, p.Orders[u]) })
	return hasRun && isShort() && length+counts[colour] < shortest
}

func TestNoLineStandsStillForARunThatIsTooShort(t *testing.T) {
	for seed := range testrun.Cases(*banks / 3) {
		r := rand.New(rand.NewPCG(uint64(seed), 4))
		h := randomHorizon(r, oneOf(r, size{7, 1, 1, 4}, size{7, 1, 2, 3}, size{6, 1, 3, 2}, size{5, 2, 2, 2}), entry("local_search", 200))
		checkBest(t, seed, withBlocks(t, r, h))
	}
}

// The board plans again from any plan, such as one with a single unit.
func TestImproveLeavesNoLineStandingStill(t *testing.T) {
	stalled := 0
	for seed := 0; seed < testrun.Cases(*banks/3) || stalled == 0 && seed < *banks; seed++ {
		r := rand.New(rand.NewPCG(uint64(seed), 5))
		h := withBlocks(t, r, randomHorizon(r, oneOf(r, size{7, 1, 2, 3}, size{6, 1, 3, 2}), entry("local_search", 200)))
		start := make(plan.Plan, len(h.Days))
		if start[0] = []int{r.IntN(len(h.Orders))}; !mayBuild(h, 0, start[0][0]) || !isBuildable(h, builtin.NewRegistry(), start) {
			start[0] = nil
		}
		if standsStill(h, start) {
			stalled++
		}
		week := must(h.Plant().Improve(t.Context(), start, "board", plan.Config{}))
		if standsStill(h, week.Plan) || !isBuildable(h, builtin.NewRegistry(), week.Plan) {
			t.Errorf("seed %d: %v has come of %v%s", seed, week.Plan, start, describe(h))
		}
	}
	if stalled == 0 {
		t.Error("no plan stood still to begin with")
	}
}

func withBlocks(t *testing.T, r *rand.Rand, h *plan.Horizon) *plan.Horizon {
	for i, line := range h.Lines {
		p := *line.Problem // like lines share one
		h.Lines[i].Problem, p.Rules = &p, append(slices.Clip(p.Rules), framework.Criterion{
			Name: "blocks", Type: "run", Hard: true, Options: framework.Options{"attribute": "colour", "carry_over": true, "min": 2 + r.IntN(2)},
		})
	}
	if err := h.Prepare(builtin.NewRegistry(), h.Days); err != nil {
		t.Fatal(err)
	}
	return h
}
