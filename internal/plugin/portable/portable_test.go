package portable_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"github.com/mmsrun/mmsrun/builtin"
	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/framework/evaluator"
	"github.com/mmsrun/mmsrun/internal/base/lists"
	"github.com/mmsrun/mmsrun/internal/plugin/portable"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// day has variants, repeated numbers, and every way of naming an order. A number and
// an attribute already have the names that a restatement would choose first.
func day() *framework.Problem {
	three, two := framework.Unit{Order: "7", Product: 1}, framework.Unit{Order: "5", Product: 2}
	seven := framework.Selector{"order": {"7"}}
	p := &framework.Problem{
		Parts: []framework.Part{{Name: "roof"}},
		Products: []framework.Product{
			{Name: "A"}, {Name: "A", Parts: []framework.Use{{Quantity: 1}}}, {Name: "B", Attributes: map[string]string{"order number": "7"}},
		},
		Demand: []int{2, 3, 2},
		Orders: []framework.Unit{three, two, three, {Order: "7#2"}, three, two, {Order: "8"}},
		Frozen: []framework.Unit{three, three}, Previous: []framework.Unit{{Product: 2}, three},
		Measures: []framework.Criterion{
			{Name: "mix", Type: "variance"}, {Name: "part_variance"},
			{Name: "stability", Options: framework.Options{"sequence": []string{"5", "7", "8", "7", "7", "7", "gone", "5"}}},
			{Name: "lots", Type: "stability", Options: framework.Options{"file": []string{"B", "A", "A", "B"}}},
		},
		Rules: []framework.Criterion{
			{Name: "spacing", Hard: true, Where: seven, Options: framework.Options{"min_gap": 1}},
			{Name: "follow", Options: framework.Options{"must_not": seven}},
			{Name: "run", Options: framework.Options{"attribute": "order", "max": 1, "carry_over": true}},
			{Name: "changeover", Options: framework.Options{"attribute": "order", "costs": map[string]map[string]float64{"7": {"5": 9}}}},
			{Name: "position", Where: framework.Selector{"order": {"5", "7"}}, Options: framework.Options{"latest": "order"}},
		},
	}
	return must(evaluator.New(p, builtin.NewRegistry())).Problem()
}

func TestEveryScoreSurvivesUnderTheRulesOfVersion1(t *testing.T) {
	p := day()
	sent := portable.Problem(p, builtin.NewRegistry())
	if got, want := lists.Map(sent.Orders, func(unit framework.Unit) string { return unit.Order }), []string{"7", "5", "7#3", "7#2", "7#4", "5#2", "8"}; !slices.Equal(got, want) {
		t.Errorf("the numbers are %v, want %v", got, want)
	}
	if slices.ContainsFunc(sent.Measures, func(c framework.Criterion) bool { return c.Type == "variance" }) {
		t.Error("a plugin would score variance by variant")
	}
	if !reflect.DeepEqual(p, day()) {
		t.Error("the host's problem has changed")
	}
	host, plugin := must(evaluator.New(p, builtin.NewRegistry())), must(evaluator.New(sent, builtin.NewRegistry()))
	products, random := []int{0, 0, 1, 1, 1, 2, 2}, rand.New(rand.NewPCG(1, 1))
	for range 100 {
		random.Shuffle(len(products), func(i, j int) { products[i], products[j] = products[j], products[i] })
		s := sent.Arrange(products)
		got, want := must(plugin.Evaluate(s)), must(host.Evaluate(s))
		for name, score := range want.Scores {
			if math.Abs(got.Scores[name]-score) > 1e-9 || got.Compare(want) != 0 {
				t.Fatalf("%s of %v: the plugin has %v, and the host %v", name, s, got, want)
			}
		}
	}
}

func TestPlansInOptionsNameEachUnit(t *testing.T) {
	described := []framework.Option{{Name: "file", Kind: framework.KindPlanFile}, {Name: "tags", Kind: framework.KindStrings}}
	for _, plan := range [][]string{{"7", "7", "5", "7#2", "7", "5", "8"}, {"A", "A", "B", "A", "A", "B", "A"}} {
		got := portable.Options(day(), builtin.NewRegistry(), described, framework.Options{"file": plan, "tags": []string{"7", "7"}})
		if want := "map[file:[7 7#3 5 7#2 7#4 5#2 8] tags:[7 7]]"; fmt.Sprint(got) != want {
			t.Errorf("%v: got %v, want %s", plan, got, want)
		}
	}
}

func TestAPlainProblemTravelsAsItIs(t *testing.T) {
	p := day()
	p.Products[1].Name, p.Frozen = "C", nil
	for i := range p.Orders {
		p.Orders[i].Order = fmt.Sprint(i)
	}
	if got := portable.Problem(p, builtin.NewRegistry()); !reflect.DeepEqual(got, p) {
		t.Errorf("got %+v, want %+v", got, p)
	}
}
