package framework_test

import (
	"testing"

	"github.com/mmsrun/mmsrun/framework"
)

func TestSelectorsAreDescribedInThePlantsWords(t *testing.T) {
	p := &framework.Problem{
		Products:   []framework.Product{{Name: "van"}, {Name: "bus"}, framework.EmptySlot()},
		Conditions: map[string]framework.Condition{"hidden": {Text: "weight >\n  3"}},
	}
	for want, where := range map[string]framework.Selector{
		"2 units":                    {"product": {"van", "bus"}},
		"2 units with product = van": {"product": {"van"}},
		"2 units with colour = red or blank and x = 1": {"colour": {"red", ""}, "x": {"1"}},
		"2 units with colour = a or b or 3 others":     {"colour": {"a", "b", "c", "d", "e"}},
		"2 units with weight > 3":                      {"hidden": {"yes"}},
		"2 units with (weight > 3) and x = 1":          {"hidden": {"yes"}, "x": {"1"}},
	} {
		if got := where.Count(p, 2); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}
