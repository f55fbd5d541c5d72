package portable_test

import (
	"maps"
	"slices"
	"testing"

	"github.com/mmsrun/mmsrun/builtin"
	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/framework/evaluator"
	"github.com/mmsrun/mmsrun/internal/base/lists"
	"github.com/mmsrun/mmsrun/internal/plugin/portable"
)

func TestEmptySlotsAreNumberedUnlessARulePassesOverThem(t *testing.T) {
	gap := framework.Criterion{Name: "spacing", Hard: true, Where: framework.Selector{"product": {"A"}}, Options: framework.Options{"min_gap": 1}}
	paint := framework.Criterion{Name: "changeover", Options: framework.Options{"attribute": "product"}}
	for _, c := range []struct {
		rules   []framework.Criterion
		numbers []string
	}{
		{[]framework.Criterion{gap}, []string{"1", "(empty)#2", "1#2", "(empty)#3"}},
		{[]framework.Criterion{gap, paint}, []string{"1", "", "1#2", ""}},
	} {
		host := must(evaluator.New(&framework.Problem{
			Products: []framework.Product{{Name: "A"}, {Name: "(empty)"}}, Demand: []int{2, 2}, Rules: c.rules,
			Orders: []framework.Unit{{Order: "1"}, {Product: 1}, {Order: "1"}, {Product: 1}},
		}, builtin.NewRegistry()))
		sent := portable.Problem(host.Problem(), builtin.NewRegistry())
		numbers := lists.Map(sent.Orders, func(unit framework.Unit) string { return unit.Order })
		if !slices.Equal(numbers, c.numbers) {
			t.Errorf("the plugin gets %q", numbers)
		}
		s := framework.Sequence{Products: []int{0, 1, 0, 1}}
		if got, want := must(must(evaluator.New(sent, builtin.NewRegistry())).Evaluate(s)), must(host.Evaluate(s)); !maps.Equal(got.Scores, want.Scores) {
			t.Errorf("the plugin has %v, and the host %v", got.Scores, want.Scores)
		}
	}
}
