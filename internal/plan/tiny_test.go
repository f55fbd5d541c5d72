package plan_test

import (
	"fmt"
	"math/rand/v2"
	"time"

	"github.com/mmsrun/mmsrun/builtin"
	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/framework/runner"
	"github.com/mmsrun/mmsrun/internal/base/lists"
	"github.com/mmsrun/mmsrun/internal/plan"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// date counts days from a Monday. The lines of these tests work every day.
func date(day int) time.Time { return time.Date(2026, 3, 2+day, 0, 0, 0, 0, time.UTC) }

func oneOf[T any](r *rand.Rand, choices ...T) T { return choices[r.IntN(len(choices))] }

// randomRule draws a hard rule of any type that the draft follows.
func randomRule(r *rand.Rand, name string, slots int) framework.Criterion {
	roof, bar := framework.Selector{"roof": {"yes"}}, framework.Selector{"bar": {"yes"}}
	c := framework.Criterion{Name: name, Hard: true, Where: oneOf(r, roof, bar), ForgivePrevious: r.IntN(3) == 0}
	type options = framework.Options
	switch r.IntN(12) {
	case 0, 1, 2:
		of := 2 + r.IntN(3)
		c.Type, c.Options = "ratio", options{"at_most": 1 + r.IntN(of-1), "of": of}
	case 3:
		c.Type, c.Options = "ratio", options{"at_least": 1, "of": 2 + r.IntN(2)}
	case 4:
		c.Type, c.Options = "spacing", options{"min_gap": 1 + r.IntN(3)}
	case 5, 6:
		c.Type, c.Where = "run", oneOf(r, nil, nil, roof)
		c.Options = options{"attribute": "colour", "carry_over": r.IntN(2) == 0, oneOf(r, "max", "max", "min", "multiple_of"): 1 + r.IntN(2)}
	case 7:
		c.Type, c.Options = "follow", options{oneOf(r, "must", "must_not"): oneOf(r, roof, bar)}
	case 8:
		c.Type, c.Where = "changeover", oneOf(r, nil, roof)
		c.Options = options{"attribute": "colour", "costs": map[string]map[string]float64{"red": {"blue": 0, "white": 2}, "blue": {"white": 0}}}
	case 9:
		c.Type, c.Options = "quantity", options{"every": 1 + r.IntN(slots), oneOf(r, "max", "max", "min"): 1}
	case 10:
		c.Type, c.Options = "position", options{oneOf(r, "earliest", "latest"): 1 + r.IntN(slots)}
	default:
		c.Type, c.Where, c.Options = "precedence", roof, options{"before": bar}
	}
	return c
}

// size is that of a random horizon.
type size struct{ orders, lines, days, slots int }

// randomHorizon draws orders, rules, previous units and a supply that all lines share.
func randomHorizon(r *rand.Rand, s size, entries ...runner.Entry) *plan.Horizon {
	h := &plan.Horizon{Name: "test", From: date(0), To: date(s.days - 1), EmptySlots: oneOf(r, 0, 0, 1)}
	bank := framework.Problem{
		Line:     framework.Line{CycleTime: 3600, Shifts: []framework.Period{{Name: "day", From: time.Hour, To: time.Duration(1+s.slots) * time.Hour}}},
		Parts:    []framework.Part{{Name: "battery"}},
		Products: []framework.Product{{Name: "diesel"}, {Name: "electric", Parts: []framework.Use{{Part: 0, Quantity: 1}}}},
		Demand:   make([]int, 2),
	}
	randomUnit := func(number string) framework.Unit {
		return framework.Unit{Order: number, Product: r.IntN(2), Attributes: map[string]string{
			"roof": oneOf(r, "yes", "no"), "bar": oneOf(r, "yes", "no", "no"), "colour": oneOf(r, "red", "red", "blue", "white"),
		}}
	}
	for len(h.Orders) < s.orders {
		order := plan.Order{Number: fmt.Sprint("order", len(h.Orders)), Weight: oneOf(r, 1, 1, 2, 5, 0.5)}
		if r.IntN(3) == 0 {
			order.Release = date(r.IntN(s.days + 1))
		}
		if r.IntN(5) > 0 {
			order.Due = date(r.IntN(s.days + 2)).Add(-1)
		}
		for unit, units := randomUnit(order.Number), oneOf(r, 1, 1, 1, 1, 2); units > 0 && len(h.Orders) < s.orders; units-- {
			h.Orders, bank.Orders = append(h.Orders, order), append(bank.Orders, unit)
			bank.Demand[unit.Product]++
		}
	}
	if r.IntN(2) == 0 {
		randomSupply(r, s, &bank)
	}
	for i := range s.lines {
		p := bank
		for k := range r.IntN(4) {
			p.Rules = append(p.Rules, randomRule(r, fmt.Sprint("rule", k), s.slots))
		}
		if bank.Supply != nil {
			p.Rules = append(p.Rules, framework.Criterion{Name: "shortage", Hard: true})
		}
		for range r.IntN(3) {
			p.Previous = append(p.Previous, randomUnit(""))
		}
		p.Objective = []framework.Priority{{{Name: "variance", Weight: 1}}}
		line := plan.Line{Case: runner.Case{Scenario: fmt.Sprint("line", i), Problem: &p, Entries: entries}}
		if i > 0 && r.IntN(2) == 0 {
			line.Where = framework.Selector{"product": {"diesel"}}
		}
		h.Lines = append(h.Lines, line)
	}
	hours := lists.Map(h.Lines, func(line plan.Line) framework.Line { return line.Problem.Line })
	if err := h.Prepare(builtin.NewRegistry(), plan.WorkDays(hours, h.From, h.To)); err != nil {
		panic(err)
	}
	return h
}

// randomSupply has batteries, which may expire, and perhaps packs that hold one.
func randomSupply(r *rand.Rand, s size, bank *framework.Problem) {
	// A moment within a day is only for one line, where it is plain who gets the pieces.
	moment := func() time.Time {
		if s.lines > 1 {
			return date(r.IntN(s.days))
		}
		return date(r.IntN(s.days)).Add(time.Duration(r.IntN(60*(s.slots+1))) * time.Minute)
	}
	bank.Supply = []framework.Delivery{{Part: "battery", Quantity: float64(r.IntN(1 + s.orders/4))}, {Part: "battery", Quantity: float64(1 + s.orders/6), Time: moment()}}
	if r.IntN(2) == 0 {
		bank.OtherParts = []framework.Part{{Name: "pack"}}
		bank.Subassemblies = []framework.Subassembly{{Part: "pack", Made: true, Contents: []framework.Content{{Part: "battery", Quantity: 1}}}, {Part: "pack", Made: true}}
		bank.Products[1].OtherParts, bank.Products[1].Subassemblies = []framework.Use{{Quantity: 1}}, []int{0}
		if s.lines == 1 && r.IntN(3) == 0 { // a diesel takes a pack too, and has no use for its battery
			bank.Products[0].OtherParts, bank.Products[0].Subassemblies = []framework.Use{{Quantity: 1}}, []int{1}
		}
		bank.Supply = append(bank.Supply, framework.Delivery{Part: "pack", Quantity: float64(1 + r.IntN(1+s.orders/4)), Time: oneOf(r, time.Time{}, moment())})
	}
	for i := range bank.Supply {
		bank.Supply[i].Expires = oneOf(r, time.Time{}, time.Time{}, moment())
	}
}

func entry(name string, iterations int64) runner.Entry {
	return runner.Entry{Sequencer: must(builtin.NewRegistry().Sequencer(name)), Iterations: iterations}
}
