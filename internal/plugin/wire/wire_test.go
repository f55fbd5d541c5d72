package wire

import (
	"bytes"
	"fmt"
	"math"
	"reflect"
	"strings"
	"testing"

	"time"

	"google.golang.org/protobuf/proto"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/internal/plugin/wire/pb"
)

func everyOption() framework.Options {
	return framework.Options{
		"flag": false, "integer": -3, "number": 3.0, "text": "", "texts": []string{"a", ""}, "none": []string{},
		"selector": framework.Selector{"colour": {"red", "blue"}, "roof": {}},
		"costs":    map[string]map[string]float64{"red": {"white": 5, "blue": 0.1}, "blue": {"red": 0}},
	}
}

func wholeProblem() *framework.Problem {
	attributes := map[string]string{}
	for i := range 20 {
		attributes[fmt.Sprint("attribute", i)] = fmt.Sprint("Größe ", i)
	}
	units := func(order string) []framework.Unit {
		return []framework.Unit{{Order: order, Product: 1, Attributes: attributes}}
	}
	criteria := func(name string) []framework.Criterion {
		return []framework.Criterion{{Name: name, Type: "ratio", Options: everyOption(), Where: framework.Selector{"roof": {"yes"}}, Hard: true, ForgivePrevious: true, Shop: "paint"}}
	}
	periods := func(name string) []framework.Period {
		return []framework.Period{{Name: name, From: 22*time.Hour + time.Nanosecond, To: 6 * time.Hour, Days: []time.Weekday{time.Saturday, time.Sunday}, Dates: []time.Time{time.Date(2026, 3, 7, 0, 0, 0, 0, time.UTC)}}}
	}
	return &framework.Problem{
		Line: framework.Line{
			CycleTime: 58.5, Window: 70, Start: time.Date(2026, 3, 2, 6, 0, 0, 1, time.UTC),
			Shifts: periods("night"), Breaks: periods("lunch"),
			TimeZone: "Europe/Prague", Closed: []time.Time{time.Date(2026, 8, 3, 0, 0, 0, 0, time.UTC)},
			Downtime: []framework.Downtime{{Name: "press", From: time.Date(2026, 3, 3, 16, 0, 0, 0, time.UTC), To: time.Date(2026, 3, 3, 18, 0, 0, 0, time.UTC)}},
		},
		Parts:         []framework.Part{{Name: "bolt", Weight: new(0.0), Station: "trim", LeadTime: 7200, Container: 12.5}, {Name: "seat"}},
		Stations:      []framework.Station{{Name: "trim", Window: 80, Crew: 2, Skips: true, Shop: "paint"}},
		Setups:        []framework.Setup{{Station: 1, Attribute: "colour", Time: 8, Times: map[string]map[string]float64{"red": {"white": 20}}}},
		OtherParts:    []framework.Part{{Name: "pack", Weight: new(1.0), Station: "trim", LeadTime: 60, Container: 2}},
		Supply:        []framework.Delivery{{Part: "pack", Quantity: 2.5, Time: time.Date(2026, 3, 2, 6, 25, 0, 0, time.UTC), Expires: time.Date(2026, 3, 9, 0, 0, 0, 0, time.UTC)}, {Part: "bolt"}},
		Subassemblies: []framework.Subassembly{{Part: "pack", Made: true, Contents: []framework.Content{{Part: "bolt", Quantity: 4}}}},
		Products: []framework.Product{
			{
				Name: "A", Empty: true, Parts: []framework.Use{{Part: 1, Quantity: 0.1}}, OtherParts: []framework.Use{{Part: 1, Quantity: 2}}, Subassemblies: []int{1},
				Times: []float64{math.Pi}, Attributes: attributes,
			},
			{Name: "B"},
		},
		Demand: []int{framework.MaxUnits, 0}, Orders: units("007"), Previous: units("006"), Frozen: units("008"),
		Underway: &framework.Underway{Start: time.Date(2026, 3, 2, 6, 0, 0, 0, time.UTC), Passed: 3, Slots: []int{2}},
		Shops: []framework.Shop{{
			Name: "paint", Given: true, Previous: units("004"), Frozen: units("005"),
			Buffer: framework.Buffer{Lanes: 6, Depth: 10, Places: 40, Fill: 45, Waiting: []framework.Waiting{{Unit: units("003")[0], Lane: 2}}, Ahead: []int{3, 1}},
		}, {Name: "assembly"}},
		Lead: 44, OrderAttribute: "order number",
		Conditions: map[string]framework.Condition{"when: roof": {Text: "roof", Tested: []string{"roof"}}},
		Measures:   criteria("measure"), Rules: criteria("rule"),
		Objective: []framework.Priority{{{Name: "rule", Weight: 2}, {Name: "measure", Weight: 0.5}}, {{Name: "measure", Weight: 1}}},
	}
}

// wantEveryFieldSet fails when the framework gains a field that these tests do not carry.
func wantEveryFieldSet(t *testing.T, value reflect.Value, path string) {
	t.Helper()
	switch {
	case value.Kind() == reflect.Func, strings.HasSuffix(path, "Upstream[0].Upstream"):
	case value.IsZero():
		t.Errorf("%s is not set; add it to the protocol and to this test", path)
	case value.Kind() == reflect.Struct && value.Type() != reflect.TypeFor[time.Time]():
		for field, inner := range value.Fields() {
			wantEveryFieldSet(t, inner, path+"."+field.Name)
		}
	case value.Kind() == reflect.Slice:
		wantEveryFieldSet(t, value.Index(0), path+"[0]")
	}
}

func roundTrip[T any](t *testing.T, value T, marshal func(T) ([]byte, error), unmarshal func([]byte) (T, error)) {
	t.Helper()
	data, err := marshal(value)
	if err != nil {
		t.Fatal(err)
	}
	back, err := unmarshal(data)
	if err != nil || !reflect.DeepEqual(back, value) {
		t.Fatalf("sent %+v\ngot  %+v, %v", value, back, err)
	}
	for range 20 {
		if again, _ := marshal(back); !bytes.Equal(again, data) {
			t.Fatal("equal values gave different bytes")
		}
	}
}

func TestAProblemCrossesUnchanged(t *testing.T) {
	wantEveryFieldSet(t, reflect.ValueOf(*wholeProblem()), "Problem")
	roundTrip(t, wholeProblem(), MarshalProblem, UnmarshalProblem)
	roundTrip(t, &framework.Problem{}, MarshalProblem, UnmarshalProblem)
}

func TestOptionsCrossUnchanged(t *testing.T) {
	roundTrip(t, everyOption(), MarshalOptions, UnmarshalOptions)
	if _, err := MarshalOptions(framework.Options{"loose": []any{1}}); err == nil {
		t.Error("a value that is not decoded was taken")
	}
}

func TestAnAnswerCrossesUnchanged(t *testing.T) {
	answer := framework.Answer{
		Sequence: framework.Sequence{Products: []int{1, -1, math.MaxInt}, Orders: []int{2, 0, 1}, Lanes: []int{2, 0, 1}},
		Reason:   framework.ReasonTooLarge, Message: "why", Iterations: 1 << 40, Optimal: true,
		Bounds: map[string]float64{"a": 0.1, "b": 2, "c": 0}, ObjectiveBound: 3,
	}
	answer.Sequence.Upstream = []framework.Sequence{answer.Sequence, {Products: []int{3}}}
	for _, answer.Status = range []framework.Status{
		"", framework.StatusOK, framework.StatusInfeasible, framework.StatusDeclined, framework.StatusTimeout, framework.StatusError,
	} {
		roundTrip(t, answer, func(a framework.Answer) ([]byte, error) { return Marshal(EncodeAnswer(a)) }, func(data []byte) (framework.Answer, error) {
			message := new(pb.Answer)
			if err := proto.Unmarshal(data, message); err != nil {
				return framework.Answer{}, err
			}
			return DecodeAnswer(message)
		})
	}
	wantEveryFieldSet(t, reflect.ValueOf(answer), "Answer")
	if _, err := DecodeAnswer(&pb.Answer{Status: 99}); err == nil {
		t.Error("an unknown status was taken")
	}
}

func TestADescriptionCrossesUnchanged(t *testing.T) {
	sequencer := framework.Sequencer{
		Name: "search", Help: "help", Needs: framework.Needs{Parts: true, Times: true, CycleTime: true}, TimeLimit: 1500 * time.Millisecond,
		Options: []framework.Option{{
			Name: "heat", Help: "help", Kind: framework.KindNumber, Default: 1, Required: true, Min: new(0.0), Max: new(2.0), Choices: []string{"a"}, OrTime: true,
		}},
	}
	for _, kind := range kinds()[1:] {
		sequencer.Options = append(sequencer.Options, framework.Option{Name: string(kind), Kind: kind})
	}
	wantEveryFieldSet(t, reflect.ValueOf(sequencer), "Sequencer")
	back := DecodeSequencer(EncodeSequencer(sequencer))
	if sequencer.Options[0].Default = 1.0; !reflect.DeepEqual(back, sequencer) {
		t.Errorf("sent %+v\ngot  %+v", sequencer, back)
	}
}

func TestADurationIsAlwaysUsable(t *testing.T) {
	for seconds, positive := range map[float64]bool{math.NaN(): false, -1: false, 0: false, 1e-9: true, 1e300: true, math.Inf(1): true} {
		if got := Duration(seconds); got < 0 || got > 0 != positive {
			t.Errorf("%g s gave %v", seconds, got)
		}
	}
}

func FuzzUnmarshalProblem(f *testing.F) {
	seed, err := MarshalProblem(wholeProblem())
	if err != nil {
		f.Fatal(err)
	}
	f.Add(seed)
	f.Fuzz(func(t *testing.T, data []byte) {
		if p, err := UnmarshalProblem(data); err == nil {
			_ = p.Validate() // it may refuse, but not panic
			if _, err := MarshalProblem(p); err != nil {
				t.Errorf("what was decoded cannot be encoded: %v", err)
			}
		}
	})
}
