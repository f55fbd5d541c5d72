package plan

import (
	"slices"
	"testing"

	"github.com/mmsrun/mmsrun/framework"
)

func TestAFrozenProductIsNotTakenForAnEmptySlot(t *testing.T) {
	p := &framework.Problem{
		Products: []framework.Product{{Name: "van"}, {Name: framework.EmptyName}}, Demand: []int{2, 2},
		Orders: []framework.Unit{{Product: 1}, {Order: "1"}, {Product: 1}, {Order: "2"}},
		Frozen: []framework.Unit{{Product: 0}, {Product: 1}},
	}
	if err := p.Validate(); err != nil {
		t.Fatal(err)
	}
	for _, s := range []framework.Sequence{AsListed(p), p.Arrange([]int{1, 1, 0, 0})} {
		if want := []int{1, 0, 2, 3}; !slices.Equal(s.Orders, want) {
			t.Errorf("the orders are %v, want %v", s.Orders, want)
		}
	}
}
