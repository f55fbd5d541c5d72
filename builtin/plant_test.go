package builtin_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/mmsrun/mmsrun/builtin"
	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/framework/evaluator"
	"github.com/mmsrun/mmsrun/framework/runner"
	"github.com/mmsrun/mmsrun/internal/base/decimal"
	"github.com/mmsrun/mmsrun/internal/base/lists"
)

func spelt(p *framework.Problem, letters string) framework.Sequence {
	return must(evaluator.Resolve(p, strings.Split(letters, "")))
}

func TestWorkedStations(t *testing.T) {
	for name, c := range map[string]struct {
		station framework.Station
		setups  []framework.Setup
		factor  float64
		want    map[string]float64
	}{
		"plain": {factor: 1, want: map[string]float64{"work_overload": 5, "helper_calls": 1, "drift": 45, "line_length": 80}},
		"skip":  {factor: 1, station: framework.Station{Skips: true}, want: map[string]float64{"work_overload": 70, "helper_calls": 1}},
		"setup": {factor: 1, setups: []framework.Setup{{Attribute: "product", Time: 8}}, want: map[string]float64{"work_overload": 21, "helper_calls": 2, "setup_time": 16}},
		"crew":  {factor: 2, station: framework.Station{Crew: 2, Window: 150}, want: map[string]float64{"work_overload": 10, "helper_calls": 1}},
	} {
		p := &framework.Problem{
			Line: framework.Line{CycleTime: 60, Window: 75}, Stations: []framework.Station{c.station}, Setups: c.setups, Demand: []int{3, 1},
			Products: []framework.Product{{Name: "H", Times: []float64{70 * c.factor}}, {Name: "N", Times: []float64{50 * c.factor}}},
		}
		for measure, want := range c.want {
			if got := must(judge(aimAt(p, measure)).Evaluate(spelt(p, "HHNH"))).Scores[measure]; got != want {
				t.Errorf("%s: %s is %v, want %v", name, measure, got, want)
			}
		}
	}
}

func TestWorkedTimes(t *testing.T) {
	p := lettered(3, 1)
	p.Line = framework.Line{CycleTime: 600, Start: dawn}
	p.Parts, p.Products[0].Parts = []framework.Part{{Name: "battery"}}, []framework.Use{{Quantity: 1}}
	p.Supply = []framework.Delivery{{Part: "battery", Quantity: 1}, {Part: "battery", Quantity: 2, Time: dawn.Add(25 * time.Minute)}}
	p.Rules = []framework.Criterion{
		{Name: "shortage"},
		{Name: "position", Where: framework.Selector{"product": {"B"}}, Options: framework.Options{"latest": "2026-03-02 06:15"}},
	}
	for _, c := range [][3]string{
		{"AABA", "shortage", `[{1 1 [1] 1 "battery" is 1 piece short, first needed by 2026-03-02 06:10; the next delivery is at 2026-03-02 06:25. Waiting: 1 unit }]`},
		{"AAAB", "position", `[{3 3 [3] 2 2 positions late: it is due by 2026-03-02 06:15, which means position 2 }]`},
	} {
		if got := fmt.Sprint(must(judge(p).Explain(spelt(p, c[0])))[c[1]]); got != c[2] {
			t.Errorf("got %s, want %s", got, c[2])
		}
	}
	p.Rules[0].Hard = true
	const want = `[{[shortage] in any sequence, the line needs 2 pieces of "battery" by 2026-03-02 06:20, and has 1 piece by then}]`
	if got := fmt.Sprint(judge(p).Conflicts()); got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestWorkedPacks(t *testing.T) {
	p := lettered(12, 4)
	p.Rules = []framework.Criterion{{Name: "run", Hard: true, Options: framework.Options{"attribute": "product", "multiple_of": 4}}}
	if result := run(p, "auto", runner.Entry{Iterations: 100}); !result.Optimal || result.Evaluation.Objective[0] != 33 {
		t.Errorf("got %+v, want a proof of 33", result)
	}
}

// A rule's own hint keeps it whenever anything does, so that no search has to find the way.
func TestHintsKeepTheirRules(t *testing.T) {
	t.Parallel()
	forSeeds(t, 600, func(d dice) error {
		p := d.line(1 + d.IntN(6))
		p.Frozen = nil
		c := d.criterion(p, pick(d, "spacing", "precedence", "quantity"))
		add(p, c)
		scorer, possible := must(judge(p).Scorer(c.Name)), false
		everySequence(p, func(s framework.Sequence) { possible = possible || scorer.Score(s) == 0 })
		hint := framework.Sequence{Products: scorer.Hint()}
		if len(p.Orders) > 0 {
			hint = framework.Sequence{Orders: hint.Products, Products: lists.Map(hint.Products, func(order int) int { return p.Orders[order].Product })}
		}
		if score := scorer.Score(hint); possible && score > 0 {
			return fmt.Errorf("%v: the hint %v scores %v", c, hint, score)
		}
		return nil
	})
}

func TestTheOnlyBuildableSequenceIsProven(t *testing.T) {
	p := lettered(176, 23)
	p.Rules = []framework.Criterion{{Name: "spacing", Hard: true, Where: framework.Selector{"product": {"B"}}, Options: framework.Options{"min_gap": 8}}}
	if result := run(p, "auto", runner.Entry{Iterations: 1}); !result.Optimal {
		t.Errorf("got %+v", result)
	}
}

// Each unit of D that is outside its range counts 1, however far, and spacing leaves it no place to land.
func TestATightQuotaIsKept(t *testing.T) {
	t.Parallel()
	p := lettered(360, 140, 80, 20)
	hard := func(kind, product string, options framework.Options) {
		p.Rules = append(p.Rules, framework.Criterion{Name: kind + product, Type: kind, Hard: true, Where: framework.Selector{"product": {product}}, Options: options})
	}
	hard("quantity", "D", framework.Options{"from": -220, "min": 20})
	hard("spacing", "D", framework.Options{"min_gap": 10})
	hard("spacing", "B", framework.Options{"min_gap": 2})
	hard("quantity", "C", framework.Options{"every": 10, "min": 1})
	p.Objective = []framework.Priority{{{Name: "spacingB", Weight: 1}}}
	for seed := range int64(3) {
		if result := run(p, "auto", runner.Entry{Iterations: 1_000_000, Seeds: []int64{seed}}); result.Status != framework.StatusOK {
			t.Errorf("seed %d: %s", seed, result.Message)
		}
	}
}

// Where the frozen and previous units leave no way, the proof must not depend on a search.
func TestDeadOpeningsAreProven(t *testing.T) {
	t.Parallel()
	forSeeds(t, 600, func(d dice) error {
		p := d.line(1 + d.IntN(5))
		for i := range 1 + d.IntN(2) {
			rule := d.criterion(p, pick(d, "ratio", "spacing", "run", "follow", "quantity", "precedence", "shortage"))
			rule.Name, rule.Hard = fmt.Sprint("rule", i), true
			add(p, rule)
		}
		e, possible := judge(p), len(p.Frozen)+len(p.Previous) == 0
		everySequence(p, func(s framework.Sequence) { possible = possible || must(e.Evaluate(s)).Hard == 0 })
		if !possible && len(e.Conflicts()) == 0 {
			return fmt.Errorf("nothing proves that %v cannot be kept", p.Rules)
		}
		return nil
	})
}

// Times that no decimal holds, such as 3600/55, must lead to the same choices as the whole numbers that they are multiples of.
func TestRoundingOverrulesNoPriority(t *testing.T) {
	t.Parallel()
	forSeeds(t, 400, func(d dice) error {
		whole := lettered(1+d.IntN(3), 1+d.IntN(3), d.IntN(3))
		whole.Line, whole.Stations = framework.Line{CycleTime: 100, Window: pick(d, 100.0, 110, 120)}, make([]framework.Station, 1+d.IntN(2))
		for l := range whole.Stations {
			whole.Stations[l].Skips = d.chance(0.2)
			for i := range whole.Products {
				whole.Products[i].Times = append(whole.Products[i].Times, pick(d, 90.0, 90, 100, 101, 110, 110))
			}
		}
		first := pick(d, "workload_variance", "work_overload", "idle_time", "helper_calls", "drift", "line_length")
		whole.Rules = []framework.Criterion{pick(d,
			framework.Criterion{Name: "later", Type: "changeover", Options: framework.Options{"attribute": "product"}},
			framework.Criterion{Name: "later", Type: "position", Where: framework.Selector{"product": {"B"}}, Options: framework.Options{"latest": 1}},
			framework.Criterion{Name: "later", Type: "spread", Options: framework.Options{"attribute": "product"}})}
		whole.Objective = []framework.Priority{{{Name: first, Weight: 1}}, {{Name: "later", Weight: 1}}}

		takt, cut := 3600/pick(d, 55, 58, 54.8, 61.3, 7), pick(d, decimal.Round, func(x float64) float64 { return x })
		scale := func(hundredths float64) float64 { return cut(takt * (hundredths / 100)) }
		odd := *whole
		odd.Line, odd.Products = framework.Line{CycleTime: scale(100), Window: scale(whole.Line.Window)}, slices.Clone(whole.Products)
		for i, product := range whole.Products {
			odd.Products[i].Times = lists.Map(product.Times, scale)
		}
		got, want := run(&odd, "auto", runner.Entry{Iterations: 100}), run(whole, "auto", runner.Entry{Iterations: 100})
		if a, b := got.Evaluation.Objective, want.Evaluation.Objective; !got.Optimal || !near(a[1], b[1]) || (a[0] == 0) != (b[0] == 0) {
			return fmt.Errorf("%s with a takt of %v gives %v, and in whole numbers %v", first, takt, a, b)
		}
		return nil
	})
}

func TestMovesCrossTiesThatRoundingHides(t *testing.T) {
	const takt = 3600.0 / 58
	p := lettered(40, 40)
	p.Line, p.Stations = framework.Line{CycleTime: takt, Window: takt * 1.4}, make([]framework.Station, 1)
	p.Products[0].Times, p.Products[1].Times = []float64{takt * 1.1}, []float64{takt * 0.9}
	p.Rules = []framework.Criterion{{Name: "changeover", Options: framework.Options{"attribute": "product"}}}
	p.Objective = []framework.Priority{{{Name: "work_overload", Weight: 1}}, {{Name: "changeover", Weight: 1}}}
	// Lots of four fill the window exactly, and lots of three would take 26 changes.
	if got := run(p, "local_search", runner.Entry{Iterations: 400_000}).Evaluation.Objective; got[0] != 0 || got[1] > 22 {
		t.Errorf("got %v, want no overload and about 18 changes", got)
	}
}

func TestOptionsThatCannotBeMeant(t *testing.T) {
	for want, c := range map[string]framework.Criterion{
		"position 11 is outside the day":    {Name: "quantity", Options: framework.Options{"max": 1, "to": 11}},
		"position -11 is outside the day":   {Name: "quantity", Options: framework.Options{"max": 1, "from": -11}},
		"position 0 is outside the day":     {Name: "quantity", Options: framework.Options{"max": 1, "from": 0}},
		"position 9 is after to":            {Name: "quantity", Options: framework.Options{"max": 1, "from": -2, "to": 3}},
		"go from 2026-03-02 06:00 to":       {Name: "quantity", Options: framework.Options{"max": 1, "from": "14:00"}},
		"no unit is launched":               {Name: "quantity", Options: framework.Options{"max": 1, "to": "2026-03-01"}},
		"day first or month first":          {Name: "quantity", Options: framework.Options{"max": 1, "to": "03/02/2026"}},
		"neither a position nor a time":     {Name: "quantity", Options: framework.Options{"max": 1, "to": "noon"}},
		"has no shifts":                     {Name: "quantity", Options: framework.Options{"max": 1, "every": "shift"}},
		"shorter than a cycle":              {Name: "quantity", Options: framework.Options{"max": 1, "every": "1m"}},
		`"week" is not a number`:            {Name: "quantity", Options: framework.Options{"max": 1, "every": "week"}},
		"counts back from a time":           {Name: "position", Options: framework.Options{"latest": 3, "lead_time": 60}},
		`"soon" is not a number of seconds`: {Name: "position", Options: framework.Options{"latest": "06:30", "lead_time": "soon"}},
		"give its date too":                 {Name: "position", Options: framework.Options{"latest": "05:00"}},
		"set time_zone":                     {Name: "position", Options: framework.Options{"latest": "2026-03-02T07:00Z"}},
		"2026-03-03 is after latest":        {Name: "position", Options: framework.Options{"earliest": "2026-03-03", "latest": "2026-03-02"}},
		"no run from 5 to 7 is a multiple":  {Name: "run", Options: framework.Options{"attribute": "product", "min": 5, "max": 7, "multiple_of": 4}},
		`set "max", "min" or "multiple_of"`: {Name: "run", Options: framework.Options{"attribute": "product"}},
	} {
		p := lettered(5, 5)
		p.Line, p.Rules = framework.Line{CycleTime: 600, Start: dawn}, []framework.Criterion{c}
		if _, err := evaluator.New(p, builtin.NewRegistry()); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%v: the error is %v, want one with %q", c.Options, err, want)
		}
	}
}
