package runner_test

import (
	"fmt"
	"math"
	"testing"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/framework/runner"
	"github.com/mmsrun/mmsrun/internal/base/lists"
)

// A B A B has a variance of 1, which is the least, and A A B B one of 3.
func TestAProofHoldsForEveryResultOfItsValue(t *testing.T) {
	bound := func(value float64) map[string]float64 { return map[string]float64{"variance": value} }
	apart := framework.Criterion{Name: "spacing", Hard: true, Where: framework.Selector{"product": {"A"}}, Options: framework.Options{"min_gap": 3}}
	for name, test := range map[string]struct {
		last   framework.Answer
		plugin string
		rules  []framework.Criterion
		want   string
	}{
		"no proof":             {last: framework.Answer{Sequence: level()}, want: "[false false false]"},
		"a tie":                {last: framework.Answer{Sequence: level(), Optimal: true}, want: "[true false true]"},
		"a bound that is met":  {last: framework.Answer{Sequence: lots(), Bounds: bound(1)}, want: "[true false false]"},
		"a bound on the sum":   {last: framework.Answer{Sequence: lots(), Bounds: bound(0), ObjectiveBound: 1}, want: "[true false false]"},
		"a lower bound":        {last: framework.Answer{Sequence: lots(), Bounds: bound(0.999)}, want: "[false false false]"},
		"an endless bound":     {last: framework.Answer{Sequence: lots(), Bounds: bound(math.Inf(1))}, want: "[false false false]"},
		"a beaten claim":       {last: framework.Answer{Sequence: lots(), Optimal: true}, want: "[false false false]"},
		"a beaten bound":       {last: framework.Answer{Sequence: lots(), Bounds: bound(3)}, want: "[false false false]"},
		"a plugin's claims":    {last: framework.Answer{Sequence: level(), Optimal: true, Bounds: bound(1)}, plugin: "sum", want: "[false false false]"},
		"nothing is buildable": {last: framework.Answer{Sequence: level(), Optimal: true, Bounds: bound(1)}, rules: []framework.Criterion{apart}, want: "[false false false]"},
	} {
		c := runner.Case{Problem: problem(), Entries: lists.Map([]framework.Answer{{Sequence: level()}, {Sequence: lots()}, test.last}, func(answer framework.Answer) runner.Entry {
			return entry(answering(answer, nil))
		})}
		c.Problem.Rules, c.Entries[2].Plugin = test.rules, test.plugin
		results := runCase(t.Context(), t, c, runner.Config{}).Results
		if got := fmt.Sprint(lists.Map(results, func(r runner.Result) bool { return r.Optimal })); got != test.want {
			t.Errorf("%s: optimal is %s, want %s", name, got, test.want)
		}
	}
}
