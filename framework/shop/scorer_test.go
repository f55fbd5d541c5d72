package shop_test

import (
	"slices"
	"strconv"
	"testing"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/framework/shape"
	"github.com/mmsrun/mmsrun/framework/shop"
)

// Two A's wait in the buffer, which breaks 1 in 2 and is past. Of the rest, A B A breaks it too, since it follows them.
func TestAShopsAutomatonStartsBehindWhatIsDone(t *testing.T) {
	p := &framework.Problem{Products: []framework.Product{{Name: "A"}, {Name: "B"}}, Demand: []int{4, 2}}
	for order, product := range []int{0, 0, 0, 0, 1, 1} {
		p.Orders = append(p.Orders, framework.Unit{Order: strconv.Itoa(order), Product: product})
	}
	p.Shops = []framework.Shop{{Name: "paint"}, {Name: "trim", Buffer: framework.Buffer{Places: 3, Waiting: []framework.Waiting{{Unit: p.Orders[0]}, {Unit: p.Orders[1]}}}}}
	view, err := shop.In(p, 0)
	if err != nil {
		t.Fatal(err)
	}
	isA := func(_ *framework.Problem, unit framework.Unit) bool { return unit.Product == 0 }
	inner, err := shape.Window{Of: isA, Length: 2, Limit: 1}.Scorer(view.Problem, framework.Criterion{}, nil)
	if err != nil {
		t.Fatal(err)
	}
	automaton := view.Whole(inner).Automaton()
	for order, want := range map[[6]int]int{
		{0, 1, 4, 2, 5, 3}: -1,
		{0, 1, 2, 4, 3, 5}: 2,
		{0, 1, 4, 2, 3, 5}: 4,
		{0, 1, 4, 0, 5, 3}: 3, // a unit that is done cannot come again
	} {
		state := automaton.Start
		fault := slices.IndexFunc(order[:], func(unit int) bool {
			var kept bool
			state, kept = automaton.Step(state, unit)
			return !kept
		})
		if fault != want {
			t.Errorf("the first fault of %v is at %d, want %d", order, fault, want)
		}
	}
}
