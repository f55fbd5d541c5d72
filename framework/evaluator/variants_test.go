package evaluator_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/mmsrun/mmsrun/builtin"
	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/framework/evaluator"
)

// fleet has two variants of A, and an order for three units of which one is frozen.
func fleet() *framework.Problem {
	three := framework.Unit{Order: "9001", Product: 1}
	return &framework.Problem{
		Products: []framework.Product{{Name: "A"}, {Name: "A"}, {Name: "B"}}, Demand: []int{1, 3, 1},
		Orders: []framework.Unit{three, three, {Order: "02"}, three, {Order: "03", Product: 2}},
		Frozen: []framework.Unit{three},
	}
}

func TestResolveTakesUnitsInTurn(t *testing.T) {
	for names, want := range map[string]string{
		"9001 03 9001 02 9001": "{[1 2 1 0 1] [0 4 1 2 3] [] []} <nil>",
		"A B A A A":            "{[1 2 1 0 1] [0 4 1 2 3] [] []} <nil>",
		"9001 9001 9001 9001":  `position 4: order "9001" comes more than 3 times`,
		"9001 03 02":           `lacks 2 of the 5 units, first of order "9001": name it once for each of its 3 units`,
		"02 03 9001 9001 9001": `position 1: order "9001" is frozen here, but the sequence has "02"`,
		"A B A A":              `it has 3 of "A" where 4 are demanded`,
		"B A A A A":            `position 1: "A" is frozen here, but the sequence has "B"`,
	} {
		if got := fmt.Sprintln(evaluator.Resolve(fleet(), strings.Fields(names))); !strings.Contains(got, want) {
			t.Errorf("%s: got %s, want %s", names, got, want)
		}
	}
}

func TestCheckNamesVariantsOnlyWhereTheyAreAtFault(t *testing.T) {
	for want, s := range map[string]framework.Sequence{
		"<nil>":                             {Products: []int{1, 1, 1, 0, 2}, Orders: []int{3, 1, 0, 2, 4}},
		`it has 3 of "A" where 4`:           {Products: []int{1, 1, 0, 2}},
		`2 of "A" (variant number 0) where`: {Products: []int{1, 1, 0, 0, 2}},
		`another variant of "A"`:            {Products: []int{1, 1, 1, 0, 2}, Orders: []int{0, 1, 2, 3, 4}},
		`one unit of order "9001"`:          {Products: []int{1, 1, 1, 0, 2}, Orders: []int{0, 0, 1, 2, 4}},
	} {
		if _, err := evaluator.Check(fleet(), s); !strings.Contains(fmt.Sprint(err), want) {
			t.Errorf("%v: got %v, want %q", s, err, want)
		}
	}
}

func TestAConflictCountsEveryUnitOfAnOrder(t *testing.T) {
	p := fleet()
	p.Frozen = nil
	p.Rules = []framework.Criterion{{Name: "position", Hard: true, Where: framework.Selector{"order": {"9001"}}, Options: framework.Options{"latest": 2}}}
	judge, err := evaluator.New(p, builtin.NewRegistry())
	if err != nil {
		t.Fatal(err)
	}
	if got, want := fmt.Sprint(judge.Conflicts()), `3 units ("9001") must all be in the 2 positions`; !strings.Contains(got, want) {
		t.Errorf("got %s, want %s", got, want)
	}
}
