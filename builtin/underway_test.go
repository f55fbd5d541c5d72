package builtin_test

import (
	"math/bits"
	"slices"
	"testing"
	"time"

	"github.com/mmsrun/mmsrun/builtin"
	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/framework/evaluator"
)

// A day of two products is a number, with a bit for each position. Every day is cut at every position.
func TestTheRestOfADayKeepsARuleJustWhenTheWholeDayDoes(t *testing.T) {
	const size = 8
	registry, start := builtin.NewRegistry(), time.Date(2026, 3, 2, 6, 0, 0, 0, time.UTC)
	line := framework.Line{CycleTime: 3600, Start: start, Shifts: []framework.Period{
		{Name: "early", From: 6 * time.Hour, To: 10 * time.Hour}, {Name: "late", From: 10 * time.Hour, To: 14 * time.Hour},
	}}
	roof := framework.Selector{"product": {"roof"}}
	for _, rule := range []framework.Criterion{
		{Type: "quantity", Where: roof, Options: framework.Options{"every": "shift", "min": 1, "max": 2}},
		{Type: "quantity", Where: roof, Options: framework.Options{"every": 3, "max": 1}},
		{Type: "quantity", Where: roof, Options: framework.Options{"every": "2h", "max": 1}},
		{Type: "quantity", Where: roof, Options: framework.Options{"from": 2, "to": -3, "min": 2, "max": 3}},
		{Type: "position", Where: roof, Options: framework.Options{"earliest": 3, "latest": 6}},
		{Type: "run", Options: framework.Options{"attribute": "product", "min": 2, "max": 3}},
	} {
		keeps := func(day, cut int) bool {
			// Yesterday ended with roofs, which count for none of these rules.
			p := &framework.Problem{Line: line, Products: []framework.Product{{Name: "plain"}, {Name: "roof"}}, Demand: make([]int, 2), Previous: []framework.Unit{{Product: 1}, {Product: 1}}}
			p.Line.Start, p.Rules = start.Add(time.Duration(cut)*time.Hour), []framework.Criterion{rule}
			p.Rules[0].Name, p.Rules[0].Hard = "rule", true
			if cut > 0 {
				p.Underway = &framework.Underway{Start: start, Passed: cut}
			}
			var rest []int
			for k := range size {
				if product := day >> k & 1; k < cut {
					p.Previous, p.Underway.Slots = append(p.Previous, framework.Unit{Product: product}), append(p.Underway.Slots, k)
				} else {
					rest, p.Demand[product] = append(rest, product), p.Demand[product]+1
				}
			}
			judge, err := evaluator.New(p, registry)
			if err != nil {
				t.Fatal(err)
			}
			scored, err := judge.Evaluate(framework.Sequence{Products: rest})
			if err != nil {
				t.Fatal(err)
			}
			return scored.Hard == 0
		}
		var sound []int
		for day := range 1 << size {
			if keeps(day, 0) {
				sound = append(sound, day)
			}
		}
		if len(sound) < 4 {
			t.Fatalf("%v: only %d days keep it", rule.Options, len(sound))
		}
		for day := range 1 << size {
			for cut := 1; cut < size; cut++ {
				mayStillKeep := slices.ContainsFunc(sound, func(other int) bool { return bits.TrailingZeros(uint(other^day)) >= cut })
				if mayStillKeep && keeps(day, cut) != slices.Contains(sound, day) {
					t.Fatalf("%s %v: the day %08b is judged otherwise after %d launches", rule.Type, rule.Options, day, cut)
				}
			}
		}
	}
}
