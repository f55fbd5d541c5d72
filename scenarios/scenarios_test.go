// Package scenarios holds the example scenarios, and tests that they give what they say.
package scenarios

import (
	"encoding/csv"
	"math"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/mmsrun/mmsrun/builtin"
	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/framework/evaluator"
	"github.com/mmsrun/mmsrun/framework/runner"
	"github.com/mmsrun/mmsrun/framework/scenario"
	"github.com/mmsrun/mmsrun/internal/dev/buffertest"
	"github.com/mmsrun/mmsrun/internal/scenario/diag"
	"github.com/mmsrun/mmsrun/internal/scenario/source"
)

func load(t *testing.T, path string) []runner.Case {
	t.Helper()
	campaign, err := scenario.Load(t.Context(), builtin.NewRegistry(), []string{path}, scenario.Options{})
	if err != nil {
		t.Fatal(err)
	}
	if len(campaign.Warnings) > 0 {
		t.Error(campaign.Warnings)
	}
	return campaign.Cases
}

// outcome is a result with its sequence spelled out.
type outcome struct {
	runner.Result
	sequence string
	checks   []runner.Verdict
}

// run returns the outcomes by "scenario demand sequencer".
func run(t *testing.T, cases []runner.Case) map[string]outcome {
	t.Helper()
	reports, err := runner.Run(t.Context(), builtin.NewRegistry(), cases, runner.Config{})
	if err != nil {
		t.Fatal(err)
	}
	outcomes := map[string]outcome{}
	for _, report := range reports {
		for _, result := range report.Results {
			var names []string
			for _, product := range result.Sequence.Products {
				names = append(names, report.Problem.Products[product].Name)
			}
			outcomes[report.Scenario+" "+report.Demand+" "+result.Sequencer] = outcome{result, strings.Join(names, " "), report.Checks}
		}
	}
	return outcomes
}

func near(t *testing.T, what string, got, want float64) {
	t.Helper()
	if math.Abs(got-want) > 1e-6 {
		t.Errorf("%s is %v, want %v", what, got, want)
	}
}

// testdata/expected.csv was computed independently of this code. A row with no sequence is infeasible.
func TestStudy(t *testing.T) {
	text, err := os.ReadFile("testdata/expected.csv")
	if err != nil {
		t.Fatal(err)
	}
	rows, err := csv.NewReader(strings.NewReader(string(text))).ReadAll()
	if err != nil {
		t.Fatal(err)
	}
	const firstScore = 4
	measures, rows := rows[0][firstScore:], rows[1:]
	cases := load(t, "wu1994")
	for i, c := range cases {
		if len(c.Problem.Measures) != 4 {
			t.Errorf("%s has %d measures, want the thesis's four", c.Scenario, len(c.Problem.Measures))
		}
		cases[i].Problem = evaluator.Complete(c.Problem, builtin.NewRegistry(), measures...)
	}
	outcomes := run(t, cases)
	if len(cases) != 83 || len(outcomes) != len(rows) {
		t.Errorf("%d cases gave %d results, want 83 and %d", len(cases), len(outcomes), len(rows))
	}
	for _, row := range rows {
		key := "structure_" + strings.Join(row[:3], " ")
		got := outcomes[key]
		if got.sequence != row[3] || row[3] == "" && got.Status != framework.StatusInfeasible {
			t.Errorf("%s is %s with %q, want %q", key, got.Status, got.sequence, row[3])
		}
		for i, measure := range measures {
			if want, err := strconv.ParseFloat(row[firstScore+i], 64); err == nil {
				near(t, key+" "+measure, got.Evaluation.Scores[measure], want)
			}
		}
	}
}

func TestWorkedExamples(t *testing.T) {
	outcomes := run(t, load(t, "."))
	for key, start := range map[string]string{
		"monden monday goal_chasing_1":          "A3 A2 A1 A3 A2 A3 A3 A1 A2 A3",
		"monden monday goal_chasing_2":          "A2 A3 A1 A3 A2 A3 A1 A3 A2 A3",
		"time_spread table_4 time_spread":       "P2 P1 P3 P1 P2 P1 P3",
		"time_spread table_4 workload_chasing":  "P2 P1 P3 P1 P2 P3 P1",
		"quick_and_dirty 6_6_1 quick_and_dirty": "P1 P2 P1 P2 P1 P2 P3 P1 P2 P1 P2 P1 P2",
		"miltenburg thesis miltenburg_3_h1":     "P1 P2 P3 P4 P5 P1 P2 P3 P4 P6",
		"miltenburg thesis miltenburg_3_h2":     "P1 P2 P3 P4 P1 P2 P3 P4 P5 P6",
	} {
		if !strings.HasPrefix(outcomes[key].sequence, start) {
			t.Errorf("%s builds %q, want it to start with %q", key, outcomes[key].sequence, start)
		}
	}
	if !outcomes["monden monday exact"].Optimal {
		t.Error("the README's first run shows no proof")
	}
	for key, variance := range map[string]float64{
		"quick_and_dirty 6_6_1 assignment": 4.615385, "miltenburg thesis assignment": 104.375,
		"miltenburg thesis miltenburg_3_h1": 116.375, "miltenburg thesis miltenburg_3_h2": 111.125,
		"miltenburg overlap miltenburg_3_h1": 40.977778, "miltenburg overlap miltenburg_3_h2": 37.377778,
	} {
		near(t, key, outcomes[key].Evaluation.Scores["variance"], variance)
	}
	for key, bound := range map[string]float64{"quick_and_dirty 6_6_1 miltenburg_1": 4.307692, "miltenburg thesis miltenburg_1": 96.125} {
		near(t, "the bound of "+key, outcomes[key].Bounds["variance"], bound)
	}
	for rule, score := range map[string]float64{
		"ratio": 2, "spacing": 2, "run": 2, "changeover": 3, "follow": 2, "position": 2, "quantity": 1, "precedence": 1, "spread": 5.5,
	} {
		near(t, rule, outcomes["rules six given"].Evaluation.Scores[rule], score)
	}
}

func TestExamplesAreFormatted(t *testing.T) {
	top, _ := filepath.Glob("*.hcl")
	below, _ := filepath.Glob("*/*.hcl")
	for _, path := range append(top, below...) {
		file := source.Read(path, nil, new(diag.List))
		if file == nil {
			t.Fatalf("%s does not parse", path)
		}
		if _, changed, err := file.Format(); changed || err != nil {
			t.Errorf("%s needs mmsrun fmt: %v", path, err)
		}
	}
}

// A budget of steps stands in for the time limit, so that a busy machine finds the same plan.
func TestPlant(t *testing.T) {
	cases := load(t, "plant")
	for _, c := range cases {
		for i := range c.Entries {
			c.Entries[i].TimeLimit, c.Entries[i].Iterations = 0, 300_000
		}
	}
	outcomes := run(t, cases)
	for _, key := range []string{"monday monday auto", "replan monday auto"} {
		if got := outcomes[key]; got.Status != framework.StatusOK || !got.checks[0].Holds {
			t.Errorf("%s is %s (%s), with the checks %v", key, got.Status, got.Message, got.checks)
		}
	}
	if listed := outcomes["monday monday as_listed"]; listed.Status != framework.StatusInfeasible {
		t.Errorf("the orders as listed are %s, so the example has nothing to show", listed.Status)
	}
}

func TestShops(t *testing.T) {
	cases := load(t, "shops")
	for _, c := range cases {
		c.Entries[0].TimeLimit, c.Entries[0].Iterations = 0, 30_000
	}
	outcomes := run(t, cases)
	for _, c := range cases {
		got := outcomes[c.Scenario+" "+c.Demand+" auto"]
		if got.Status != framework.StatusOK {
			t.Fatalf("%s is %s: %s", c.Scenario, got.Status, got.Message)
		}
		for i, shop := range c.Problem.Shops[1:] {
			b, own := shop.Buffer, got.Sequence.InShop(i+1)
			if err := buffertest.Play(buffertest.Buffer{Lanes: b.Lanes, Depth: b.Depth, Fill: b.Held()}, got.Sequence.InShop(i).Orders, own.Orders, own.Lanes); err != nil {
				t.Errorf("%s, before %s: %v", c.Scenario, shop.Name, err)
			}
		}
	}
	if changes := outcomes["day tuesday auto"].Evaluation.Scores["colour_changes"]; changes > 10 {
		t.Errorf("paint changes among five colours %v times, so it has no blocks to show", changes)
	}
	near(t, "the distance from the planned order", outcomes["live coming auto"].Evaluation.Scores["stability"], 0)
}
