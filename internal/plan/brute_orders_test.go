package plan_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"github.com/mmsrun/mmsrun/builtin"
	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/internal/dev/testrun"
	"github.com/mmsrun/mmsrun/internal/plan"
)

// strictHorizon is a random one with larger orders, due times of day, and perhaps a limit on splitting.
func strictHorizon(r *rand.Rand, s size) *plan.Horizon {
	h := randomHorizon(r, s, entry(oneOf(r, "local_search", "miltenburg_3_h1"), 200))
	h.Split, h.Columns.Due = oneOf(r, plan.SplitAny, plan.SplitSameLine, plan.SplitNever), "due"
	bank := h.Lines[0].Problem // all lines share its orders and its demand
	for u := range h.Orders {
		switch {
		case u > 0 && (r.IntN(4) == 0 || slices.ContainsFunc(h.Orders[:u], func(o plan.Order) bool { return o.Number == h.Orders[u].Number })):
			bank.Demand[bank.Orders[u].Product]--
			h.Orders[u], bank.Orders[u] = h.Orders[u-1], bank.Orders[u-1]
			bank.Demand[bank.Orders[u].Product]++
		case r.IntN(3) > 0:
			h.Orders[u].Due = date(r.IntN(s.days)).Add(time.Duration(2+r.IntN(2*s.slots)) * 30 * time.Minute)
			bank.Orders[u].Attributes["due"] = h.Orders[u].Due.Format(time.DateTime)
		}
	}
	if err := h.Prepare(builtin.NewRegistry(), h.Days); err != nil {
		panic(err)
	}
	return h
}

// timedWorth is [worth] with a day more for each unit that is launched after its time on the date that it is due.
func timedWorth(h *plan.Horizon, schedule plan.Plan) []float64 {
	value := worth(h, schedule)
	for day, units := range schedule {
		for k, u := range units {
			if d := h.Days[day]; u != plan.Empty && h.Orders[u].Due.After(d.Date) && d.Launch.Add(time.Duration(k)*time.Hour).After(h.Orders[u].Due) {
				value[0] += h.Orders[u].Weight
			}
		}
	}
	return value
}

func isSplit(h *plan.Horizon, schedule plan.Plan) bool {
	built := slices.Repeat([]int{-1}, len(h.Orders))
	for day, units := range schedule {
		for _, u := range units {
			if u != plan.Empty {
				built[u] = day
			}
		}
	}
	for u, a := range built {
		for v, b := range built {
			twoLines := a >= 0 && b >= 0 && h.Days[a].Line != h.Days[b].Line
			if h.Orders[u].Number == h.Orders[v].Number && (h.Split == plan.SplitNever && a != b || h.Split == plan.SplitSameLine && twoLines) {
				return true
			}
		}
	}
	return false
}

// anyPlan shows every order of every assignment to accept, until that returns true.
func anyPlan(h *plan.Horizon, schedule plan.Plan, day int, accept func() bool) bool {
	if day == len(schedule) {
		return accept()
	}
	for u := plan.Empty; u < len(h.Orders) && len(schedule[day]) < h.Days[day].Slots; u++ {
		isFree := h.EmptySlots > 0 && !slices.Contains(schedule[day], u)
		if u != plan.Empty {
			isFree = mayBuild(h, day, u) && !slices.ContainsFunc(schedule, func(units []int) bool { return slices.Contains(units, u) })
		}
		if isFree {
			if schedule[day] = append(schedule[day], u); anyPlan(h, schedule, day, accept) {
				return true
			}
			schedule[day] = schedule[day][:len(schedule[day])-1]
		}
	}
	return anyPlan(h, schedule, day+1, accept)
}

func checkStrict(t *testing.T, seed int, registry *framework.Registry, week *plan.Outcome) {
	t.Helper()
	h := week.Horizon
	about := fmt.Sprintf("seed %d, split %s: %v", seed, h.Split, week.Plan)
	checkWhole(t, week)
	if value := timedWorth(h, week.Plan); value[0] != week.DaysLate {
		t.Errorf("%s is worth %v, but %v days late are reported", about, value, week.DaysLate)
	}
	if isSplit(h, week.Plan) || !isBuildable(h, registry, week.Plan) {
		t.Errorf("%s splits an order or breaks a rule%s", about, describe(h))
	}
}

func TestDueTimesAndSplitsEqualBruteForce(t *testing.T) {
	registry := builtin.NewRegistry()
	for seed := range testrun.Cases(*banks / 2) {
		r := rand.New(rand.NewPCG(uint64(seed), 8))
		h := strictHorizon(r, oneOf(r, size{6, 1, 1, 5}, size{6, 1, 2, 3}, size{5, 1, 3, 2}, size{5, 2, 2, 2}, size{6, 2, 1, 3}))
		week := must(h.Solve(t.Context(), plan.Config{}))
		checkStrict(t, seed, registry, week)
		for _, delay := range slices.Concat(week.Late, week.Backlog) {
			if delay.Reason == plan.ReasonUnplanned {
				t.Errorf("seed %d: %v has no good reason for %+v%s", seed, week.Plan, delay, describe(h))
			}
		}
		value, other, tried := timedWorth(h, week.Plan), make(plan.Plan, len(h.Days)), 0
		if anyPlan(h, other, 0, func() bool {
			if tried++; tried%997 == 0 && isSplit(h, other) != (len(must(h.Plant().Assess(other)).Faults) > 0) {
				t.Errorf("seed %d: the faults of %v are not those of split %s", seed, other, h.Split)
			}
			return slices.Compare(timedWorth(h, other), value) < 0 && !isSplit(h, other) && !standsStill(h, other) && isBuildable(h, registry, other)
		}) {
			t.Errorf("seed %d: %v is worth %v, and %v only %v%s", seed, week.Plan, value, other, timedWorth(h, other), describe(h))
		}
	}
}

func TestBanksTooLargeToSearchInFullKeepDueTimesAndSplits(t *testing.T) {
	testrun.Long(t)
	registry := builtin.NewRegistry()
	for seed := range 4 {
		h := strictHorizon(rand.New(rand.NewPCG(uint64(seed), 9)), size{18, 2, 2, 4})
		h.Split = []plan.Split{plan.SplitNever, plan.SplitSameLine}[seed%2]
		checkStrict(t, seed, registry, must(h.Solve(t.Context(), plan.Config{})))
	}
}
