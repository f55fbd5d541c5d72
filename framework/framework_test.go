package framework_test

import (
	"context"
	"encoding/json"
	"math"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/mmsrun/mmsrun/framework"
)

func wantError(t *testing.T, err error, want string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), want) {
		t.Errorf("got %v, want an error with %q", err, want)
	}
}

func TestRearrangeAgreesWithSource(t *testing.T) {
	const size = 40
	for end := 2; end < size; end++ {
		for head := range int32(end - 1) {
			for tail := range int32(end-1) - head + 1 {
				m := framework.Move{Start: 1, End: end, Head: head, Tail: tail, Reverse: head+tail == 0}
				got, want := make([]int, size), make([]int, size)
				for k := range size {
					got[k], want[k] = k, m.Source(k)
				}
				if framework.Rearrange(m, got); !slices.Equal(got, want) {
					t.Fatalf("%+v gives %v, want %v", m, got, want)
				}
			}
		}
	}
}

func described() []framework.Option {
	return []framework.Option{
		{Name: "on", Kind: framework.KindBool, Default: true},
		{Name: "width", Kind: framework.KindInt, Min: new(1.0), Max: new(9.0), Required: true},
		{Name: "heat", Kind: framework.KindNumber},
		{Name: "mode", Kind: framework.KindString, Choices: []string{"fast", "slow"}},
		{Name: "names", Kind: framework.KindStrings},
		{Name: "slot", Kind: framework.KindPosition},
		{Name: "pick", Kind: framework.KindSelector},
		{Name: "costs", Kind: framework.KindCosts},
	}
}

func fromJSON(t *testing.T, text string) (options framework.Options) {
	t.Helper()
	if err := json.Unmarshal([]byte(text), &options); err != nil {
		t.Fatal(err)
	}
	return options
}

func TestOptionsDecodeOnceAndForAll(t *testing.T) {
	options := fromJSON(t, `{"width": 3, "heat": 2, "names": ["a", 7], "slot": 4, "pick": {"x": 1, "y": ["a", true]}, "costs": {"a": {"b": 2}}}`)
	want := framework.Options{
		"on": true, "width": 3, "heat": 2.0, "names": []string{"a", "7"}, "slot": 4,
		"pick": framework.Selector{"x": {"1"}, "y": {"a", "true"}}, "costs": map[string]map[string]float64{"a": {"b": 2}},
	}
	for range 2 {
		var err error
		if options, err = framework.DecodeOptions(described(), options); err != nil || !reflect.DeepEqual(options, want) {
			t.Fatalf("got %#v, %v", options, err)
		}
	}
}

func TestWrongOptionsAreNamed(t *testing.T) {
	for given, want := range map[string]string{
		`{}`:                                      `"width": it is required`,
		`{"widht": 1}`:                            `Did you mean "width"?`,
		`{"width": 1.5}`:                          "whole number",
		`{"width": 0}`:                            "at least 1",
		`{"width": 10}`:                           "at most 9",
		`{"width": "1"}`:                          "must be a number",
		`{"width": 1, "on": 1}`:                   "true or false",
		`{"width": 1, "heat": 1e300}`:             "finite",
		`{"width": 1, "mode": "quick"}`:           "not one of fast, slow",
		`{"width": 1, "names": [[]]}`:             "item 1",
		`{"width": 1, "pick": "red"}`:             "a selector",
		`{"width": 1, "costs": {"a": {"b": -1}}}`: `"a": "b": it must be at least 0`,
	} {
		_, err := framework.DecodeOptions(described(), fromJSON(t, given))
		wantError(t, err, want)
	}
}

func TestRegistryRefusesFaultyDescriptions(t *testing.T) {
	run := func(context.Context, framework.Request) (framework.Answer, error) { return framework.Answer{}, nil }
	var registry framework.Registry
	if err := registry.AddSequencer(framework.Sequencer{Name: "first", Run: run}); err != nil {
		t.Fatal(err)
	}
	for want, s := range map[string]framework.Sequencer{
		"already registered": {Name: "first", Run: run},
		"starts with":        {Name: "a.b", Run: run},
		"no function":        {Name: "idle"},
		"kind":               {Name: "s", Run: run, Options: []framework.Option{{Name: "o"}}},
		"default is wrong":   {Name: "s", Run: run, Options: []framework.Option{{Name: "o", Kind: framework.KindInt, Default: "1"}}},
		"used twice":         {Name: "s", Run: run, Options: slices.Repeat(described()[:1], 2)},
	} {
		wantError(t, registry.AddSequencer(s), want)
	}
	_, err := registry.Sequencer("frist")
	wantError(t, err, `Did you mean "first"?`)
}

func ordered() *framework.Problem {
	return &framework.Problem{
		Line: framework.Line{CycleTime: 60}, Parts: make([]framework.Part, 2), Stations: make([]framework.Station, 1),
		Products: []framework.Product{{Name: "A"}, {Name: "B"}}, Demand: []int{3, 1},
		Orders: []framework.Unit{{Order: "01"}, {Order: "02"}, {Order: "03", Product: 1}, {Order: "04"}},
		Frozen: []framework.Unit{{Product: 0}, {Order: "01"}},
	}
}

func TestArrangeKeepsTheFrozenStartAndTheListedOrder(t *testing.T) {
	want := framework.Sequence{Products: []int{0, 0, 1, 0}, Orders: []int{1, 0, 2, 3}}
	if got := ordered().Arrange([]int{1, 0, 0, 0}); !reflect.DeepEqual(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestValidateFindsContradictions(t *testing.T) {
	if err := ordered().Validate(); err != nil {
		t.Fatal(err)
	}
	for want, spoil := range map[string]func(*framework.Problem){
		"shorter than its cycle": func(p *framework.Problem) { p.Line.Window = 59 },
		"station":                func(p *framework.Problem) { p.Stations[0].Window = 59 },
		"weight":                 func(p *framework.Problem) { p.Parts[0].Weight = new(math.NaN()) },
		"rising order":           func(p *framework.Problem) { p.Products[0].Parts = []framework.Use{{Part: 1}, {Part: 1}} },
		"quantity":               func(p *framework.Problem) { p.Products[0].Parts = []framework.Use{{Quantity: math.Inf(1)}} },
		"2 times for 1 stations": func(p *framework.Problem) { p.Products[0].Times = []float64{1, 2} },
		"1 entries for 2":        func(p *framework.Problem) { p.Demand = []int{1} },
		"is 0 units":             func(p *framework.Problem) { p.Demand = []int{0, 0} },
		"it has 3 orders":        func(p *framework.Problem) { p.Demand[0] = 4 },
		"number of its own":      func(p *framework.Problem) { p.Orders[1].Order = "" },
		"its units differ":       func(p *framework.Problem) { p.Orders[2].Order = "01" },
		"or attributes": func(p *framework.Problem) {
			p.Orders[1] = framework.Unit{Order: "01", Attributes: map[string]string{"a": "b"}}
		},
		"product number 2":  func(p *framework.Problem) { p.Previous = []framework.Unit{{Product: 2}} },
		"frozen more often": func(p *framework.Problem) { p.Frozen[0].Order = "01" },
		"2 units of \"B\"":  func(p *framework.Problem) { p.Frozen = []framework.Unit{{Product: 1}, {Product: 1}} },
	} {
		p := ordered()
		spoil(p)
		wantError(t, p.Validate(), want)
	}
}

func TestCompareLooksAtHardRulesThenPriorities(t *testing.T) {
	rising := []framework.Evaluation{
		{Objective: []float64{0, 9}},
		{Objective: []float64{math.Nextafter(0.3, 1), 1}}, // rounding must not overrule the next priority
		{Objective: []float64{0.3, 2}},
		{Hard: 1, Objective: []float64{0, 0}},
	}
	for i, a := range rising {
		for j, b := range rising {
			if got, want := a.Compare(b), max(-1, min(1, i-j)); got != want {
				t.Errorf("%v against %v gives %d, want %d", a, b, got, want)
			}
		}
	}
}
