package plan_test

import (
	"cmp"
	"flag"
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"github.com/mmsrun/mmsrun/builtin"
	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/framework/evaluator"
	"github.com/mmsrun/mmsrun/internal/base/lists"
	"github.com/mmsrun/mmsrun/internal/dev/testrun"
	"github.com/mmsrun/mmsrun/internal/plan"
)

var banks = flag.Int("banks", 100, "the tiny banks to hold to brute force")

// worth is a plan's weighted days late, backlog and empty slots, worked out from the dates alone.
func worth(h *plan.Horizon, schedule plan.Plan) []float64 {
	built := slices.Repeat([]int{-1}, len(h.Orders))
	value := make([]float64, 3)
	for day, units := range schedule {
		for _, u := range units {
			if u == plan.Empty {
				value[2]++
			} else {
				built[u] = day
			}
		}
	}
	for u, order := range h.Orders {
		on := h.To.AddDate(0, 0, 1)
		if built[u] < 0 {
			value[1]++
		} else {
			on = h.Days[built[u]].Date
		}
		for ; !order.Due.IsZero() && on.After(order.Due); on = on.AddDate(0, 0, -1) {
			value[0] += order.Weight
		}
	}
	return value
}

func mayBuild(h *plan.Horizon, day, u int) bool {
	if own, isBound := h.BoundTo(u); isBound && own != h.Days[day].Line {
		return false
	}
	line := h.Lines[h.Days[day].Line]
	return !h.Days[day].Date.Before(h.Orders[u].Release) && line.Where.Matches(line.Problem, line.Problem.Orders[u])
}

// literalDay has the evaluator judge a day behind all that its line has built, with the pieces that all earlier days have left.
func literalDay(h *plan.Horizon, registry *framework.Registry, schedule plan.Plan, day int) *evaluator.Evaluator {
	p := *h.Lines[h.Days[day].Line].Problem
	bank := p.Orders
	p.Products, p.Demand = append(slices.Clone(p.Products), framework.Product{Name: "(empty)"}), make([]int, 3)
	p.Line.Start, p.Orders, p.Previous, p.Supply = h.Days[day].Launch, nil, slices.Clone(p.Previous), slices.Clone(p.Supply)
	for other, units := range schedule[:day+1] {
		for k, u := range units {
			unit := framework.Unit{Product: 2}
			if u != plan.Empty {
				unit = bank[u]
			}
			if other == day {
				p.Orders = append(p.Orders, unit)
				p.Demand[unit.Product]++
				continue
			}
			if h.Days[other].Line == h.Days[day].Line {
				p.Previous = append(p.Previous, unit)
			}
			launch := h.Days[other].Launch.Add(time.Duration(k) * time.Hour)
			if packed := p.Products[unit.Product].OtherParts != nil && takeOne(p.Supply, "pack", launch); !packed && unit.Product == 1 {
				takeOne(p.Supply, "battery", launch)
			}
		}
	}
	return must(evaluator.New(&p, registry))
}

// takeOne takes the piece that expires first, if there is any.
func takeOne(supply []framework.Delivery, part string, now time.Time) bool {
	end := func(i int) time.Time { return cmp.Or(supply[i].Expires, date(1000)) }
	first := -1
	for i, d := range supply {
		if d.Part == part && d.Quantity > 0 && !d.Time.After(now) && end(i).After(now) && (first < 0 || end(i).Before(end(first))) {
			first = i
		}
	}
	if first >= 0 {
		supply[first].Quantity--
	}
	return first >= 0
}

func keepsRules(judge *evaluator.Evaluator, order []int) bool {
	s := framework.Sequence{Orders: order}
	for _, k := range order {
		s.Products = append(s.Products, judge.Problem().Orders[k].Product)
	}
	return must(judge.Evaluate(s)).Hard == 0
}

func isBuildable(h *plan.Horizon, registry *framework.Registry, schedule plan.Plan) bool {
	for day, units := range schedule {
		if len(units) > 0 && !keepsRules(literalDay(h, registry, schedule, day), lists.Indexes(len(units))) {
			return false
		}
	}
	return true
}

func anyOrder(order []int, from int, accept func() bool) bool {
	for k := from; k < len(order); k++ {
		order[from], order[k] = order[k], order[from]
		if anyOrder(order, from+1, accept) {
			return true
		}
		order[from], order[k] = order[k], order[from]
	}
	return from == len(order) && accept()
}

// canBeOrdered tries every order of every day from one on, and leaves the plan in one that keeps the rules.
func canBeOrdered(h *plan.Horizon, registry *framework.Registry, schedule plan.Plan, day int) bool {
	if day == len(schedule) {
		return !standsStill(h, schedule)
	} else if len(schedule[day]) == 0 {
		return canBeOrdered(h, registry, schedule, day+1)
	}
	judge, listed, order := literalDay(h, registry, schedule, day), slices.Clone(schedule[day]), lists.Indexes(len(schedule[day]))
	return anyOrder(order, 0, func() bool {
		for k := range order {
			schedule[day][k] = listed[order[k]]
		}
		return keepsRules(judge, order) && canBeOrdered(h, registry, schedule, day+1)
	})
}

// better tries every assignment, and returns a buildable plan that beats a value, or nil.
func better(h *plan.Horizon, registry *framework.Registry, than []float64) plan.Plan {
	schedule := make(plan.Plan, len(h.Days))
	var found plan.Plan
	var place func(item int)
	place = func(item int) {
		if item == len(h.Orders)+h.EmptySlots*len(h.Days) {
			if slices.Compare(worth(h, schedule), than) < 0 {
				if tried := schedule.Clone(); canBeOrdered(h, registry, tried, 0) {
					found = tried
				}
			}
			return
		}
		place(item + 1)
		for day := 0; day < len(schedule) && found == nil; day++ {
			u := item
			if item >= len(h.Orders) {
				u = plan.Empty
			}
			if len(schedule[day]) < h.Days[day].Slots && (u != plan.Empty && mayBuild(h, day, u) || item-len(h.Orders) == day) {
				schedule[day] = append(schedule[day], u)
				place(item + 1)
				schedule[day] = schedule[day][:len(schedule[day])-1]
			}
		}
	}
	place(0)
	return found
}

func describe(h *plan.Horizon) (text string) {
	for _, line := range h.Lines {
		text += fmt.Sprintf("\n%+v\nprevious %v, supply %v", line.Problem.Rules, line.Problem.Previous, line.Problem.Supply)
	}
	return fmt.Sprintf("%s\n%v\n%v", text, h.Lines[0].Problem.Orders, h.Orders)
}

func TestTinyBanksEqualBruteForce(t *testing.T) {
	for seed := range testrun.Cases(*banks) {
		r := rand.New(rand.NewPCG(uint64(seed), 1))
		shape := oneOf(r, size{7, 1, 1, 5}, size{6, 1, 2, 3}, size{7, 1, 2, 4}, size{6, 1, 3, 2}, size{5, 2, 2, 2}, size{6, 2, 1, 3})
		checkBest(t, seed, randomHorizon(r, shape, entry(oneOf(r, "local_search", "miltenburg_3_h1"), 200)))
	}
}

func checkBest(t *testing.T, seed int, h *plan.Horizon) {
	t.Helper()
	registry := builtin.NewRegistry()
	week := must(h.Solve(t.Context(), plan.Config{}))
	checkWhole(t, week)
	value := worth(h, week.Plan)
	if scores := week.Scores(); !slices.Equal(value, []float64{week.DaysLate, scores["backlog"], scores["empty_slots"]}) {
		t.Errorf("seed %d: the plan is worth %v, but %v and %v are reported", seed, value, week.DaysLate, scores)
	}
	if !isBuildable(h, registry, week.Plan) || standsStill(h, week.Plan) {
		t.Errorf("seed %d: %v breaks a rule%s", seed, week.Plan, describe(h))
	}
	for _, delay := range slices.Concat(week.Late, week.Backlog) {
		if delay.Reason == plan.ReasonUnplanned {
			t.Errorf("seed %d: %v has no good reason for %+v%s", seed, week.Plan, delay, describe(h))
		}
	}
	if other := better(h, registry, value); other != nil {
		t.Errorf("seed %d: %v is worth %v, and %v only %v%s", seed, week.Plan, value, other, worth(h, other), describe(h))
	}
}
