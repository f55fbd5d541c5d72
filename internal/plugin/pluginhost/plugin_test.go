package pluginhost

import (
	"context"
	"errors"
	"fmt"
	"reflect"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/mmsrun/mmsrun/builtin"
	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/framework/evaluator"
	"github.com/mmsrun/mmsrun/framework/runner"
	"github.com/mmsrun/mmsrun/internal/dev/plant"
	"github.com/mmsrun/mmsrun/internal/dev/testrun"
)

// dayOfOrders has an order list, hard and soft rules, a previous day and a frozen start.
func dayOfOrders() *framework.Problem {
	synthetic := plant.Make(plant.Size{Units: 24, Products: 5, Parts: 30, Stations: 3})
	p := synthetic.Problem()
	p.Orders = synthetic.Orders()
	p.Previous, p.Frozen = []framework.Unit{{Product: 1, Attributes: map[string]string{"sunroof": "yes"}}}, p.Orders[7:9]
	p.Rules = []framework.Criterion{
		{Name: "sunroofs", Type: "ratio", Where: framework.Selector{"sunroof": {"yes"}}, Options: framework.Options{"at_most": 1, "of": 3}},
		{Name: "paint", Type: "changeover", Options: framework.Options{"attribute": "colour"}},
		{Name: "due", Type: "position", Where: framework.Selector{"order": {p.Orders[0].Order}}, Options: framework.Options{"latest": 20}, Hard: true},
	}
	return p
}

func TestBuiltInsGiveTheSameResultsOverRPC(t *testing.T) {
	t.Parallel()
	p, registry := startSelf(t), builtin.NewRegistry()
	level := plant.Make(plant.Size{Units: 20, Products: 4, Parts: 30, Stations: 3}).Problem()
	for _, problem := range []*framework.Problem{smallProblem(), level, dayOfOrders(), dayInShops()} {
		c := runner.Case{Problem: problem}
		for _, local := range registry.Sequencers() {
			entry := runner.Entry{Sequencer: local, Iterations: 200, Seeds: []int64{3}}
			if _, err := entry.Fit(problem); err == nil {
				remote := entry
				remote.Sequencer = offered(t, p, local.Name)
				c.Entries = append(c.Entries, entry, remote)
			}
		}
		reports, err := runner.Run(t.Context(), registry, []runner.Case{c}, runner.Config{Executor: runner.Local{Jobs: 4}})
		if err != nil || len(c.Entries) < 10 {
			t.Fatalf("%d entries: %v", len(c.Entries), err)
		}
		for pair := range slices.Chunk(reports[0].Results, 2) {
			local, remote := pair[0], pair[1]
			if local.Status != remote.Status || local.Status == framework.StatusError || local.Iterations != remote.Iterations ||
				!reflect.DeepEqual(local.Sequence, remote.Sequence) || !reflect.DeepEqual(local.Evaluation, remote.Evaluation) {
				t.Errorf("in process: %+v\nover RPC: %+v", local, remote)
			}
		}
	}
	wantStarts(t, p, 1)
}

func TestAPluginChecksItsOptions(t *testing.T) {
	t.Parallel()
	given := offered(t, startSelf(t), "given")
	_, err := runner.Entry{Sequencer: given, Options: framework.Options{"sequence": []string{"A", "Z"}}}.Fit(smallProblem())
	if fault, ok := errors.AsType[*framework.OptionError](err); !ok || fault.Option != "sequence" || !strings.Contains(fault.Message, `"Z"`) {
		t.Errorf("got %v, want the option blamed", err)
	}
}

func TestAPluginScoresOrdersAndRulesAsTheHostDoes(t *testing.T) {
	t.Parallel()
	p, problem := startSelf(t), dayOfOrders()
	problem.Rules[2].Options = framework.Options{"latest": 1} // where another order is frozen
	judge := judgeOf(t, problem)
	if len(judge.Conflicts()) == 0 {
		t.Fatal("the problem should have a conflict")
	}
	for name, want := range map[string]string{
		"digest":    digest(judge.Problem()),
		"scores":    fmt.Sprint(judge.Evaluate(lots(judge.Problem()))),
		"conflicts": fmt.Sprint(judge.Conflicts()),
	} {
		if got := told(t, p, name, judge); got != want {
			t.Errorf("%s: the plugin has %s, and the host %s", name, got, want)
		}
	}
}

func TestAMeasureThatOnlyTheHostKnows(t *testing.T) {
	t.Parallel()
	p, registry := startSelf(t), builtin.NewRegistry()
	prepare := func(*framework.Problem, framework.Criterion, *framework.Cache) (*framework.Scorer, error) {
		return &framework.Scorer{Score: func(framework.Sequence) float64 { return 7 }}, nil
	}
	if err := registry.AddMeasure(framework.Measure{Name: "house", Prepare: prepare}); err != nil {
		t.Fatal(err)
	}
	for objective, evaluation := range map[string]string{"house": `only the host can score "house"`, "variance": `variance:36\.1`} {
		problem := smallProblem()
		problem.Measures = []framework.Criterion{{Name: "house"}, {Name: "variance"}}
		problem.Objective = []framework.Priority{{{Name: objective, Weight: 1}}}
		judge, err := evaluator.New(problem, registry)
		if err != nil {
			t.Fatal(err)
		}
		wantOK(t, runner.Job{Evaluator: judge, Entry: runner.Entry{Sequencer: offered(t, p, "good")}}.Run(t.Context(), 1))
		wantMatch(t, told(t, p, "scorer", judge), `^36\.1`)
		wantMatch(t, told(t, p, "scores", judge), evaluation)
	}
}

func TestAJobThatIsCutOffGivesItsAnswer(t *testing.T) {
	t.Parallel()
	p := startSelf(t)
	ctx, interrupt := context.WithCancel(t.Context())
	interrupted := inBackground(ctx, jobOf(t, p, "patient", time.Hour))
	awaitNote(t, p.spec.Folder, "waiting")
	interrupt()
	for _, outcome := range []runner.Outcome{<-interrupted, runJob(t, p, "patient", 50*time.Millisecond)} {
		if wantOK(t, outcome); outcome.Iterations != 42 {
			t.Errorf("got %d iterations", outcome.Iterations)
		}
	}
	if outcome := runJob(t, p, "fruitless", 200*time.Millisecond); outcome.Status != framework.StatusTimeout || outcome.Reason != framework.ReasonTimeLimit {
		t.Errorf("with nothing found: %+v", outcome)
	}
	wantStarts(t, p, 1)
}

func TestAPluginSeesOnlyItsOwnEnvironment(t *testing.T) {
	t.Setenv("HOST_SECRET", "hidden")
	t.Setenv("LICENCE_KEY", "the-hosts")
	spec := selfSpec(t, "plugin")
	spec.Env["LICENCE_KEY"] = "the-plugins"
	names, key, _ := strings.Cut(told(t, mustStart(t, spec, testLimits()), "environment", judgeOf(t, smallProblem())), "] ")
	if key != "the-plugins" {
		t.Errorf("the key is %q", key)
	}
	for name := range strings.FieldsSeq(names[1:]) {
		wantMatch(t, name, `^(GORACE|LICENCE_KEY|MMSRUN_PLUGIN|PLUGIN_.*|SYSTEMROOT)$`)
	}
}

func mediumPlant(seed int64) *framework.Problem {
	return plant.Make(plant.Size{Units: 100, Products: 50, Parts: 2000, Seed: seed}).Problem()
}

func TestALargeProblemTravelsOnce(t *testing.T) {
	t.Parallel()
	p, judge := startSelf(t), judgeOf(t, mediumPlant(1))
	visits := func() string { return told(t, p, "visits", judge) }
	if got := visits() + visits() + visits(); got != "123" {
		t.Errorf("the plugin's cache counted the jobs as %s", got)
	}
	for seed := range int64(4) {
		other := judgeOf(t, mediumPlant(2+seed))
		if got, want := told(t, p, "digest", other), digest(other.Problem()); got != want {
			t.Errorf("the plugin has %s, and the host %s", got, want)
		}
	}
	if got := visits() + visits() + visits(); got != "112" {
		t.Errorf("after the plugin dropped the problem, its cache counted the jobs as %s", got)
	}
}

func TestAPluginWithoutTheSDK(t *testing.T) {
	t.Parallel()
	p := mustStart(t, selfSpec(t, "bare", "none"), testLimits())
	job := jobOf(t, p, "good", 0)
	job.Evaluator = judgeOf(t, mediumPlant(1))
	wantOK(t, job.Run(t.Context(), 1))
	job.Evaluator = judgeOf(t, plant.Make(plant.Size{Units: 600, Products: 600, Parts: 8000}).Problem())
	wantFailure(t, job.Run(t.Context(), 1), "too large.*4194304")
}

func largePlant() *framework.Problem {
	return plant.Make(plant.Size{Units: 12_000, Products: 3000, Parts: 20_000, Stations: 200}).Problem()
}

func TestTheLargePlantGoesThrough(t *testing.T) {
	testrun.Long(t) // it sends 80 MB
	t.Parallel()
	judge := judgeOf(t, largePlant())
	limits := testLimits()
	limits.job = 10 * time.Minute
	p := mustStart(t, selfSpec(t, "plugin"), limits)
	if got, want := told(t, p, "digest", judge), digest(judge.Problem()); got != want {
		t.Errorf("the plugin has %s, and the host %s", got, want)
	}
	wantOK(t, runner.Job{Evaluator: judge, Entry: runner.Entry{Sequencer: offered(t, p, "quick_and_dirty")}}.Run(t.Context(), 1))
}
