package evaluator_test

import (
	"fmt"
	"log"
	"math"
	"strings"
	"testing"

	"github.com/mmsrun/mmsrun/builtin"
	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/framework/evaluator"
)

func Example() {
	problem := &framework.Problem{Products: []framework.Product{{Name: "A"}, {Name: "B"}}, Demand: []int{3, 3}}
	judge, err := evaluator.New(problem, builtin.NewRegistry())
	if err != nil {
		log.Fatal(err)
	}
	judged, err := judge.Evaluate(framework.Sequence{Products: []int{0, 0, 1, 0, 1, 1}})
	fmt.Println(judged.Scores, err)
	_, err = judge.Evaluate(framework.Sequence{Products: []int{0, 1, 0, 1, 0}})
	fmt.Println(err)
	// Output:
	// map[variance:5.5] <nil>
	// the sequence of 5 units does not meet the demand of 6: it has 2 of "B" where 3 are demanded
}

func ordered() *framework.Problem {
	return &framework.Problem{
		Products: []framework.Product{{Name: "A"}, {Name: "B"}}, Demand: []int{2, 1},
		Orders: []framework.Unit{{Order: "01"}, {Order: "02"}, {Order: "03", Product: 1}},
		Frozen: []framework.Unit{{Order: "02"}},
	}
}

func TestCheckRefusesWrongSequences(t *testing.T) {
	for want, s := range map[string]framework.Sequence{
		"of 0 units":                          {},
		"position 2: there is no product":     {Products: []int{0, -1, 1}},
		`position 3: the sequence of 3 units`: {Products: []int{0, 1, 1}},
		`position 1: "A" is frozen here`:      {Products: []int{1, 0, 0}},
		"names 1 orders":                      {Products: []int{0, 0, 1}, Orders: []int{1}},
		"there is no order number 3":          {Products: []int{0, 0, 1}, Orders: []int{1, 0, 3}},
		`order "02" comes twice`:              {Products: []int{0, 0, 1}, Orders: []int{1, 1, 2}},
		`order "03" is for "B"`:               {Products: []int{0, 0, 1}, Orders: []int{1, 2, 0}},
		`order "02" is frozen here`:           {Products: []int{0, 0, 1}, Orders: []int{0, 1, 2}},
	} {
		if _, err := evaluator.Check(ordered(), s); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%v: got %v, want %q", s, err, want)
		}
	}
}

func TestResolveTakesOrdersOrProducts(t *testing.T) {
	for names, want := range map[string]string{
		"02 03 01":  "{[0 1 0] [1 2 0] [] []} <nil>",
		"A B A":     "{[0 1 0] [1 2 0] [] []} <nil>",
		"02 03":     `lacks 1 of the 3 orders, first "01"`,
		"02 003 01": `position 2: there is no order "003". Did you mean "03"?`,
		"02 02 01":  `position 2: order "02" comes twice`,
		"A b A":     `Did you mean "B"?`,
	} {
		if got := fmt.Sprintln(evaluator.Resolve(ordered(), strings.Fields(names))); !strings.Contains(got, want) {
			t.Errorf("%s: got %s, want %s", names, got, want)
		}
	}
}

func TestDefaults(t *testing.T) {
	parts, soft := []framework.Part{{}}, []framework.Criterion{{Name: "a"}, {Name: "b", Hard: true}, {Name: "c"}}
	written := []framework.Criterion{{Name: "idle_time"}, {Name: "variance"}}
	for want, p := range map[string]framework.Problem{
		"[[{variance 1}]] variance max_deviation":                                                          {},
		"[[{variance 1}]] time_spread variance max_deviation":                                              {Stations: []framework.Station{{}}, Rules: soft[1:2]},
		"[[{part_variance 1}]] goal_chasing_d weighted_d time_spread variance part_variance max_deviation": {Parts: parts},
		"[[{a 1} {c 1}] [{variance 1}]] variance max_deviation":                                            {Rules: soft},
		"[[{a 1} {c 1}] [{idle_time 1}]] idle_time variance max_deviation":                                 {Rules: soft, Measures: written},
	} {
		registry := builtin.NewRegistry()
		complete := evaluator.Complete(evaluator.Complete(&p, registry, "max_deviation"), registry)
		got := fmt.Sprint(complete.Objective)
		for _, measure := range complete.Measures {
			got += " " + measure.Type
		}
		if got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}

func TestNewNamesEveryFaultyCriterion(t *testing.T) {
	p := ordered()
	p.Measures = []framework.Criterion{{Name: "varience"}, {Name: "weighted_d"}, {Name: "variance", Hard: true}}
	p.Rules = []framework.Criterion{{Name: "weighted_d", Type: "spread"}, {Name: "gap", Type: "spacing"}}
	p.Objective = []framework.Priority{{{Name: "gaps", Weight: 1}, {Name: "gap", Weight: -1}}}
	_, err := evaluator.New(p, builtin.NewRegistry())
	for _, want := range []string{`Did you mean "variance"`, "needs parts", "only a rule", "have this name", `"min_gap": it is required`, `Did you mean "gap"`, "its weight"} {
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q in it", err, want)
		}
	}
}

func TestAScoreThatIsNoNumberIsAnError(t *testing.T) {
	var registry framework.Registry
	err := registry.AddMeasure(framework.Measure{Name: "variance", Prepare: func(*framework.Problem, framework.Criterion, *framework.Cache) (*framework.Scorer, error) {
		return &framework.Scorer{Score: func(framework.Sequence) float64 { return math.NaN() }}, nil
	}})
	if err != nil {
		t.Fatal(err)
	}
	judge, err := evaluator.New(ordered(), &registry)
	if err != nil {
		t.Fatal(err)
	}
	if _, err := judge.Evaluate(framework.Sequence{Products: []int{0, 0, 1}}); err == nil || !strings.Contains(err.Error(), "must be finite") {
		t.Errorf("got %v", err)
	}
}
