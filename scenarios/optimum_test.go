package scenarios

import (
	"encoding/csv"
	"os"
	"strconv"
	"strings"
	"testing"

	"github.com/mmsrun/mmsrun/builtin"
	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/framework/runner"
	"github.com/mmsrun/mmsrun/internal/dev/testrun"
)

// testdata/optimum.csv was computed independently of this code.
func TestAutoProvesTheStudysOptima(t *testing.T) {
	testrun.Long(t)
	text, err := os.ReadFile("testdata/optimum.csv")
	if err != nil {
		t.Fatal(err)
	}
	rows, err := csv.NewReader(strings.NewReader(string(text))).ReadAll()
	if err != nil {
		t.Fatal(err)
	}
	auto, err := builtin.NewRegistry().Sequencer("auto")
	if err != nil {
		t.Fatal(err)
	}
	for column, measure := range rows[0][2:] {
		cases := load(t, "wu1994")
		for i := range cases {
			aimed := *cases[i].Problem
			aimed.Objective = []framework.Priority{{{Name: measure, Weight: 1}}}
			// A count of iterations keeps the clock out of the test.
			cases[i].Problem, cases[i].Entries = &aimed, []runner.Entry{{Sequencer: auto, Iterations: 10_000}}
		}
		outcomes := run(t, cases)
		for _, row := range rows[1:] {
			what := "structure_" + row[0] + " " + row[1] + " auto"
			want, err := strconv.ParseFloat(row[2+column], 64)
			if err != nil || !outcomes[what].Optimal {
				t.Fatalf("%s on %s is not proven: %+v, %v", what, measure, outcomes[what], err)
			}
			near(t, what+" "+measure, outcomes[what].Evaluation.Scores[measure], want)
			near(t, what+" bound on "+measure, outcomes[what].Bounds[measure], want)
		}
	}
}
