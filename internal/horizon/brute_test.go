package horizon_test

import (
	"flag"
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/mmsrun/mmsrun/builtin"
	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/framework/evaluator"
	"github.com/mmsrun/mmsrun/internal/horizon"
)

var banks = flag.Int("banks", 150, "the tiny banks to hold to brute force")

// worth is a plan's weighted days late, backlog and empty slots, worked out from the dates alone.
func worth(h *horizon.Horizon, plan horizon.Plan) []float64 {
	built := slices.Repeat([]int{-1}, len(h.Orders))
	value := make([]float64, 3)
	for day, units := range plan {
		for _, u := range units {
			if u == horizon.Empty {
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

func mayBuild(h *horizon.Horizon, day, u int) bool {
	line := h.Lines[h.Days[day].Line]
	return !h.Days[day].Date.Before(h.Orders[u].Release) && line.Where.Matches(line.Problem, line.Problem.Orders[u])
}

// literalDay has the evaluator judge a day behind all that its line has built, with the pieces that all earlier days have left.
func literalDay(h *horizon.Horizon, registry *framework.Registry, plan horizon.Plan, day int) *evaluator.Evaluator {
	p := *h.Lines[h.Days[day].Line].Problem
	bank := p.Orders
	p.Products, p.Demand = append(slices.Clone(p.Products), framework.Product{Name: "(empty)"}), make([]int, 3)
	p.Line.Start, p.Orders, p.Previous, p.Supply = h.Days[day].Launch, nil, slices.Clone(p.Previous), slices.Clone(p.Supply)
	for other, units := range plan[:day+1] {
		for _, u := range units {
			unit := framework.Unit{Product: 2}
			if u != horizon.Empty {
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
			if i := slices.IndexFunc(p.Supply, func(d framework.Delivery) bool { return d.Quantity > 0 }); i >= 0 && unit.Product == 1 {
				p.Supply[i].Quantity--
			}
		}
	}
	return must(evaluator.New(&p, registry))
}

func keepsRules(judge *evaluator.Evaluator, order []int) bool {
	s := framework.Sequence{Orders: order}
	for _, k := range order {
		s.Products = append(s.Products, judge.Problem().Orders[k].Product)
	}
	return must(judge.Evaluate(s)).Hard == 0
}

func asListed(count int) (order []int) {
	for k := range count {
		order = append(order, k)
	}
	return order
}

func isBuildable(h *horizon.Horizon, registry *framework.Registry, plan horizon.Plan) bool {
	for day, units := range plan {
		if len(units) > 0 && !keepsRules(literalDay(h, registry, plan, day), asListed(len(units))) {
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
func canBeOrdered(h *horizon.Horizon, registry *framework.Registry, plan horizon.Plan, day int) bool {
	if day == len(plan) || len(plan[day]) == 0 {
		return day == len(plan) || canBeOrdered(h, registry, plan, day+1)
	}
	judge, listed, order := literalDay(h, registry, plan, day), slices.Clone(plan[day]), asListed(len(plan[day]))
	return anyOrder(order, 0, func() bool {
		for k := range order {
			plan[day][k] = listed[order[k]]
		}
		return keepsRules(judge, order) && canBeOrdered(h, registry, plan, day+1)
	})
}

// better tries every assignment, and returns a buildable plan that beats a value, or nil.
func better(h *horizon.Horizon, registry *framework.Registry, than []float64) horizon.Plan {
	plan := make(horizon.Plan, len(h.Days))
	var found horizon.Plan
	var place func(item int)
	place = func(item int) {
		if item == len(h.Orders)+h.EmptySlots*len(h.Days) {
			if slices.Compare(worth(h, plan), than) < 0 {
				if tried := plan.Clone(); canBeOrdered(h, registry, tried, 0) {
					found = tried
				}
			}
			return
		}
		place(item + 1)
		for day := 0; day < len(plan) && found == nil; day++ {
			u := item
			if item >= len(h.Orders) {
				u = horizon.Empty
			}
			if len(plan[day]) < h.Days[day].Slots && (u != horizon.Empty && mayBuild(h, day, u) || item-len(h.Orders) == day) {
				plan[day] = append(plan[day], u)
				place(item + 1)
				plan[day] = plan[day][:len(plan[day])-1]
			}
		}
	}
	place(0)
	return found
}

func describe(h *horizon.Horizon) (text string) {
	for _, line := range h.Lines {
		text += fmt.Sprintf("\n%+v\nprevious %v, supply %v", line.Problem.Rules, line.Problem.Previous, line.Problem.Supply)
	}
	return fmt.Sprintf("%s\n%v\n%v", text, h.Lines[0].Problem.Orders, h.Orders)
}

func TestTinyBanksEqualBruteForce(t *testing.T) {
	registry := builtin.NewRegistry()
	for seed := range *banks {
		r := rand.New(rand.NewPCG(uint64(seed), 1))
		shape := oneOf(r, size{7, 1, 1, 5}, size{6, 1, 2, 3}, size{7, 1, 2, 4}, size{6, 1, 3, 2}, size{5, 2, 2, 2}, size{6, 2, 1, 3})
		h := randomHorizon(r, shape, entry(oneOf(r, "local_search", "miltenburg_3_h1"), 200))
		week := must(h.Solve(t.Context(), horizon.Config{}))
		checkWhole(t, week)
		value := worth(h, week.Plan)
		if scores := week.Scores(); !slices.Equal(value, []float64{week.DaysLate, scores["backlog"], scores["empty_slots"]}) {
			t.Errorf("seed %d: the plan is worth %v, but %v and %v are reported", seed, value, week.DaysLate, scores)
		}
		if !isBuildable(h, registry, week.Plan) {
			t.Errorf("seed %d: %v breaks a rule%s", seed, week.Plan, describe(h))
		}
		for _, delay := range slices.Concat(week.Late, week.Backlog) {
			if delay.Reason == horizon.ReasonUnplanned {
				t.Errorf("seed %d: %v has no good reason for %+v%s", seed, week.Plan, delay, describe(h))
			}
		}
		if other := better(h, registry, value); other != nil {
			t.Errorf("seed %d: %v is worth %v, and %v only %v%s", seed, week.Plan, value, other, worth(h, other), describe(h))
		}
	}
}
