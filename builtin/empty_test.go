package builtin_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/mmsrun/mmsrun/builtin"
	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/framework/evaluator"
	"github.com/mmsrun/mmsrun/internal/base/lists"
)

// gappedDay lists some units, of which those of product 0 are empty slots.
func gappedDay(template framework.Problem, previous, units []int) (*evaluator.Evaluator, framework.Sequence) {
	p, listed := template, framework.Sequence{Products: units}
	p.Demand, p.Previous = make([]int, len(p.Products)), lists.Map(previous, func(product int) framework.Unit { return framework.Unit{Product: product} })
	for k, product := range units {
		p.Orders, listed.Orders = append(p.Orders, framework.Unit{Product: product}), append(listed.Orders, k)
		if p.Demand[product]++; product > 0 {
			p.Orders[k].Order = fmt.Sprint(k)
		}
	}
	judge, err := evaluator.New(&p, builtin.NewRegistry())
	if err != nil {
		panic(err)
	}
	return judge, listed
}

func TestRunsChangeoversAndSetupsPassOverEmptySlots(t *testing.T) {
	for seed := range uint64(200) {
		r := rand.New(rand.NewPCG(seed, 15))
		template := framework.Problem{
			Line: framework.Line{CycleTime: 60}, Stations: []framework.Station{{Name: "paint", Crew: 1 + int(seed%2)}},
			Setups:   []framework.Setup{{Attribute: "product", Time: 20}},
			Products: []framework.Product{{Name: "(empty)"}, {Name: "red", Times: []float64{50}}, {Name: "blue", Times: []float64{115}}},
			Measures: []framework.Criterion{{Name: "setup_time"}, {Name: "work_overload"}},
			Rules: []framework.Criterion{
				{Name: "changeover", Options: framework.Options{"attribute": "product"}},
				{Name: "run", Options: framework.Options{"attribute": "product", "min": 2, "max": 3, "multiple_of": 1 + r.IntN(2), "carry_over": r.IntN(2) == 0}},
			},
		}
		draw := func(count int) []int { return lists.Map(make([]int, count), func(int) int { return r.IntN(3) }) }
		built := func(units []int) []int {
			return slices.DeleteFunc(slices.Clone(units), func(u int) bool { return u == 0 })
		}
		previous, units := draw(r.IntN(4)), append(draw(9), 1)
		judge, listed := gappedDay(template, previous, units)
		plain, without := gappedDay(template, built(previous), built(units))
		for _, name := range []string{"changeover", "run", "setup_time", "work_overload"} {
			scorer, _ := judge.Scorer(name)
			other, _ := plain.Scorer(name)
			// An empty slot still takes a cycle, and a worker's turn.
			if blind := name != "work_overload" && (name != "setup_time" || seed%2 == 0); blind && scorer.Score(listed) != other.Score(without) {
				t.Fatalf("seed %d: %s is %v for %v behind %v, and %v without the empty slots", seed, name, scorer.Score(listed), units, previous, other.Score(without))
			}
			if fault := fastFormsFault(r, scorer, listed.Clone()); fault != "" {
				t.Fatalf("seed %d: %s for %v behind %v: %s", seed, name, units, previous, fault)
			}
		}
	}
}

// fastFormsFault holds a scorer's hint, prefix, explanation, floor and tracker to its score.
func fastFormsFault(r *rand.Rand, scorer *framework.Scorer, s framework.Sequence) string {
	if scorer.Hint != nil && !slices.Equal(slices.Sorted(slices.Values(scorer.Hint())), slices.Sorted(slices.Values(s.Orders))) {
		return fmt.Sprintf("the hint is %v", scorer.Hint())
	}
	prefix, cost, total := scorer.Begin(), []float64{0}, 0.0
	for _, unit := range s.Orders {
		prefix.Costs([]int{unit}, cost)
		prefix, total = prefix.Extend(unit, nil), total+cost[0]
	}
	if floor, _ := scorer.Floor(); total != scorer.Score(s) || floor > total {
		return fmt.Sprintf("the prefix has %v, and the floor is %v", total, floor)
	}
	if scorer.Explain != nil {
		for _, v := range scorer.Explain(s) {
			if total -= v.Amount; slices.ContainsFunc(v.Culprits, func(k int) bool { return k >= 0 && s.Products[k] == 0 }) {
				return fmt.Sprintf("%+v blames an empty slot", v)
			}
		}
		if total != 0 {
			return "the violations do not add up"
		}
	}
	tracker := scorer.Track(s)
	for range 30 {
		m := framework.Move{Start: r.IntN(len(s.Orders) - 1), Reverse: r.IntN(4) == 0}
		m.End = m.Start + 2 + r.IntN(len(s.Orders)-m.Start-1)
		m.Head = 1 + r.Int32N(int32(m.End-m.Start-1))
		if m.Tail = r.Int32N(int32(m.End-m.Start) - m.Head + 1); r.IntN(2) == 0 {
			m.Head, m.Tail = m.Tail, m.Head
		}
		promised := scorer.Score(s) + tracker.Delta(m)
		tracker.Apply(m)
		framework.Rearrange(m, s.Products)
		if framework.Rearrange(m, s.Orders); math.Abs(promised-scorer.Score(s)) > 1e-9 {
			return fmt.Sprintf("%+v was to give %v for %v", m, promised, s.Products)
		}
	}
	return ""
}
