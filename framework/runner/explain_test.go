package runner_test

import (
	"fmt"
	"testing"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/framework/runner"
)

// In one lot of A, every full window breaks a ratio.
func TestViolationsPastTheLimitAreCountedAndShortListsStayWhole(t *testing.T) {
	const size = 60_000
	p, lengths := problem(), []int{2, size - 9, 3, 4}
	p.Demand = []int{size, 0}
	for _, of := range lengths {
		p.Rules = append(p.Rules, framework.Criterion{Name: fmt.Sprint("of", of), Type: "ratio", Options: framework.Options{"at_most": 1, "of": of}})
	}
	lot := entry(answering(framework.Answer{Sequence: framework.Sequence{Products: make([]int, size)}}, nil))
	result, total := runCase(t.Context(), t, runner.Case{Problem: p, Entries: []runner.Entry{lot}}, runner.Config{}).Results[0], 0
	for i, rule := range p.Rules {
		listed, omitted, want := result.Violations[rule.Name], result.ViolationsOmitted[rule.Name], size-lengths[i]+1
		if total += len(listed); len(listed)+omitted != want || len(listed) < min(want, 10_000) || listed[len(listed)-1].First != len(listed)-1 {
			t.Errorf("%s lists %d and omits %d, want the first of %d", rule.Name, len(listed), omitted, want)
		}
	}
	if total > 100_000 {
		t.Errorf("%d violations are kept", total)
	}
}
