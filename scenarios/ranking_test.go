package scenarios

import (
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/mmsrun/mmsrun/builtin"
	"github.com/mmsrun/mmsrun/internal/base/lists"
	"github.com/mmsrun/mmsrun/internal/plan"
	"github.com/mmsrun/mmsrun/internal/report"
)

func TestTheManualRanksTheThesisAsTheStudyDoes(t *testing.T) {
	manual, err := os.ReadFile("../docs/research/thesis.md")
	if err != nil {
		t.Fatal(err)
	}
	outcome, err := plan.OfDemands(builtin.NewRegistry(), load(t, "wu1994")).Solve(t.Context(), plan.Config{})
	if err != nil {
		t.Fatal(err)
	}
	contests := report.New(outcome).Contests()
	if len(contests) != 4 {
		t.Fatalf("there are %d contests", len(contests))
	}
	_, section, _ := strings.Cut(string(manual), "## What is beyond chance")
	names := func(text string) []string { return regexp.MustCompile("[a-z_0-9]+").FindAllString(text, -1) }
	for _, c := range contests {
		_, row, _ := strings.Cut(section, "\n| `"+c.Figure+"` |")
		row, _, _ = strings.Cut(row, "\n")
		var claimed, found []string
		for chain := range strings.SplitSeq(row, "|") {
			groups := lists.Map(strings.Split(chain, ">"), names)
			for i, group := range groups {
				for _, better := range group {
					claimed = append(claimed, lists.Map(slices.Concat(groups[i+1:]...), func(worse string) string { return better + " > " + worse })...)
				}
			}
		}
		for _, pair := range c.Pairs {
			if pair.Differs {
				found = append(found, pair.First+" > "+pair.Second)
			}
			heuristics := strings.HasPrefix(pair.First, "miltenburg_3") && strings.HasPrefix(pair.Second, "miltenburg_3")
			if heuristics && pair.Ties != 79 {
				t.Errorf("on %s the heuristics tie in %d cases", c.Figure, pair.Ties)
			}
		}
		if slices.Sort(found); !slices.Equal(found, slices.Sorted(slices.Values(claimed))) || len(c.Failed) != 1 || c.Failed["miltenburg_1"] != 30 {
			t.Errorf("on %s the manual has %q, and the study %q, with the failures %v", c.Figure, claimed, found, c.Failed)
		}
	}
}
