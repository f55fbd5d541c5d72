package plan_test

import (
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"github.com/mmsrun/mmsrun/builtin"
	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/internal/base/lists"
	"github.com/mmsrun/mmsrun/internal/dev/testrun"
	"github.com/mmsrun/mmsrun/internal/plan"
)

// withCopies returns as much of a horizon with more units as the literal judges read.
func withCopies(h *plan.Horizon, like, count int) *plan.Horizon {
	more := *h
	more.Orders = slices.Concat(h.Orders, slices.Repeat(h.Orders[like:like+1], count))
	more.Lines = lists.Map(h.Lines, func(line plan.Line) plan.Line {
		p, unit := *line.Problem, line.Problem.Orders[like]
		unit.Order = "new"
		p.Orders, line.Problem = slices.Concat(p.Orders, slices.Repeat([]framework.Unit{unit}, count)), &p
		return line
	})
	return &more
}

// builtOn returns each unit's date. The backlog counts as built on the day after the horizon.
func builtOn(h *plan.Horizon, schedule plan.Plan) []time.Time {
	dates := slices.Repeat([]time.Time{h.To.AddDate(0, 0, 1)}, len(h.Orders))
	for day, units := range schedule {
		for _, u := range units {
			if u != plan.Empty {
				dates[u] = h.Days[day].Date
			}
		}
	}
	return dates
}

// isTooLate takes the dates that the bank's own units had.
func isTooLate(h *plan.Horizon, was []time.Time, by time.Time, u int, on time.Time) bool {
	if u >= len(was) {
		return on.After(by)
	}
	return !h.Orders[u].Due.IsZero() && on.After(h.Orders[u].Due) && on.After(was[u])
}

// canKeep tries every assignment and every order behind so many frozen days.
func canKeep(h *plan.Horizon, registry *framework.Registry, base plan.Plan, frozen int, was []time.Time, by time.Time) bool {
	schedule := make(plan.Plan, len(h.Days))
	copy(schedule, base[:frozen])
	fixed := slices.Concat(schedule...)
	var place func(item int) bool
	place = func(item int) bool {
		if item == len(h.Orders)+h.EmptySlots*len(h.Days) {
			return canBeOrdered(h, registry, schedule.Clone(), frozen)
		}
		u := item
		if item >= len(h.Orders) {
			u = plan.Empty
		} else if slices.Contains(fixed, u) {
			return place(item + 1)
		}
		if (u == plan.Empty || !isTooLate(h, was, by, u, h.To.AddDate(0, 0, 1))) && place(item+1) {
			return true
		}
		for day := frozen; day < len(schedule); day++ {
			if len(schedule[day]) < h.Days[day].Slots && (u != plan.Empty && mayBuild(h, day, u) && !isTooLate(h, was, by, u, h.Days[day].Date) || item-len(h.Orders) == day) {
				if schedule[day] = append(schedule[day], u); place(item + 1) {
					return true
				}
				schedule[day] = schedule[day][:len(schedule[day])-1]
			}
		}
		return false
	}
	return place(0)
}

func TestPromisesOnTinyBanksEqualBruteForce(t *testing.T) {
	testrun.Long(t)
	registry, reasons, dated := builtin.NewRegistry(), map[plan.Reason]int{}, 0
	for seed := range *banks / 3 {
		r := rand.New(rand.NewPCG(uint64(seed), 25))
		shape := oneOf(r, size{4, 1, 1, 5}, size{4, 1, 2, 3}, size{5, 1, 2, 4}, size{4, 1, 3, 2}, size{5, 1, 3, 3}, size{4, 2, 2, 2}, size{4, 2, 3, 1}, size{4, 2, 1, 3})
		h := randomHorizon(r, shape, entry("local_search", 200))
		base, frozen, like, count := must(h.Solve(t.Context(), plan.Config{})).Plan, 0, r.IntN(shape.orders), 1+r.IntN(3)
		from := base
		if r.IntN(3) == 0 {
			if err := h.Publish(base, date(0)); err != nil {
				t.Fatal(err)
			}
			from, frozen = nil, shape.lines
			base = must(h.Solve(t.Context(), plan.Config{})).Plan
		}
		promise := must(h.Plant().Promise(t.Context(), from, plan.Request{Like: h.Orders[like].Number, Quantity: count}))
		more, was := withCopies(h, like, count), builtOn(h, base)
		var want time.Time
		for day := 0; day < shape.days && want.IsZero(); day++ {
			if canKeep(more, registry, base, frozen, was, date(day)) {
				want = date(day)
			}
		}
		if reasons[promise.Limit.Reason]++; !promise.Date.Equal(want) || !promise.Proven {
			t.Errorf("seed %d: %d like %d on %v with %d frozen: got %v (proven: %v, %+v), want %v%s", seed, count, like, base, frozen, promise.Date, promise.Proven, promise.Limit, want, describe(h))
		}
		if promise.Date.IsZero() {
			continue
		}
		if dated++; !isBuildable(more, registry, promise.Plan) || !slices.EqualFunc(promise.Plan[:frozen], base[:frozen], slices.Equal) {
			t.Errorf("seed %d: %v breaks a rule, or the frozen zone of %v%s", seed, promise.Plan, base, describe(h))
		}
		for u, on := range builtOn(more, promise.Plan) {
			if isTooLate(more, was, promise.Date, u, on) {
				t.Errorf("seed %d: unit %d is too late in %v, from %v%s", seed, u, promise.Plan, base, describe(h))
			}
		}
	}
	for _, reason := range []plan.Reason{plan.ReasonNone, plan.ReasonRule, plan.ReasonPart, plan.ReasonCapacity, plan.ReasonFrozen, plan.ReasonRelease} {
		if reasons[reason] == 0 {
			t.Errorf("no bank has the limit %q", reason)
		}
	}
	t.Log(dated, "have a date", reasons)
}
