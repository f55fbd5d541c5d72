package jobspec

import (
	"encoding/json"
	"math"
	"reflect"
	"strings"
	"testing"
	"time"

	"github.com/mmsrun/mmsrun/builtin"
	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/framework/evaluator"
	"github.com/mmsrun/mmsrun/framework/runner"
	"github.com/mmsrun/mmsrun/internal/plugin/wire"
)

// draft is a job before it is bound to an evaluator.
type draft struct {
	problem framework.Problem
	entry   runner.Entry
	seed    int64
	code    string
}

func newDraft() draft {
	return draft{
		problem: framework.Problem{
			Parts: []framework.Part{{Name: "bolt"}},
			Products: []framework.Product{
				{Name: "a", Parts: []framework.Use{{Quantity: 1}}, Attributes: map[string]string{"x": "1", "y": "2", "z": "3"}},
				{Name: "b"},
			},
			Demand:    []int{2, 3},
			Measures:  []framework.Criterion{{Name: "variance"}},
			Rules:     []framework.Criterion{{Name: "ratio", Where: framework.Selector{"x": {"1"}}, Options: framework.Options{"at_most": 1, "of": 2}}},
			Objective: []framework.Priority{{{Name: "variance", Weight: 1}}},
		},
		entry: runner.Entry{
			Name: "mine", Plugin: "sum+settings", Options: framework.Options{"depth": 2, "width": 3},
			Sequencer: framework.Sequencer{Name: "fast", Options: []framework.Option{
				{Name: "depth", Kind: framework.KindInt}, {Name: "width", Kind: framework.KindInt},
			}},
			Iterations: 5,
		},
		seed: 1, code: "code",
	}
}

func (d *draft) withBuffer(b framework.Buffer) *framework.Problem {
	d.problem.Shops = []framework.Shop{{Name: "paint"}, {Name: "assembly", Buffer: b}}
	return &d.problem
}

func (d draft) describe(t *testing.T) (runner.Job, Spec) {
	t.Helper()
	judge, err := evaluator.New(&d.problem, builtin.NewRegistry())
	if err != nil {
		t.Fatal(err)
	}
	job := runner.Job{Evaluator: judge, Entry: d.entry, Seed: d.seed}
	specs, err := Describe([]runner.Job{job}, d.code)
	if err != nil {
		t.Fatal(err)
	}
	return job, specs[0]
}

func TestKeyFollowsAllThatDeterminesAJob(t *testing.T) {
	seen := map[string]string{}
	for name, change := range map[string]func(*draft){
		"nothing":         func(*draft) {},
		"demand":          func(d *draft) { d.problem.Demand[0]++ },
		"quantity":        func(d *draft) { d.problem.Products[0].Parts[0].Quantity = math.Nextafter(1, 2) },
		"attribute":       func(d *draft) { d.problem.Products[0].Attributes["y"] = "" },
		"previous":        func(d *draft) { d.problem.Previous = []framework.Unit{{}} },
		"frozen":          func(d *draft) { d.problem.Frozen = []framework.Unit{{}} },
		"shops":           func(d *draft) { d.withBuffer(framework.Buffer{}) },
		"places":          func(d *draft) { d.withBuffer(framework.Buffer{Places: 4}) },
		"lanes":           func(d *draft) { d.withBuffer(framework.Buffer{Lanes: 2, Depth: 2}) },
		"fill":            func(d *draft) { d.withBuffer(framework.Buffer{Lanes: 2, Depth: 2, Fill: 2}) },
		"lanes ahead":     func(d *draft) { d.withBuffer(framework.Buffer{Lanes: 2, Depth: 2, Ahead: []int{1}}) },
		"waiting":         func(d *draft) { d.withBuffer(framework.Buffer{Lanes: 2, Depth: 2, Waiting: []framework.Waiting{{}}}) },
		"rule's shop":     func(d *draft) { d.withBuffer(framework.Buffer{}).Rules[0].Shop = "paint" },
		"shop's frozen":   func(d *draft) { d.withBuffer(framework.Buffer{}).Shops[0].Frozen = []framework.Unit{{}} },
		"measure":         func(d *draft) { d.problem.Measures[0].Type = "max_deviation" },
		"rule's option":   func(d *draft) { d.problem.Rules[0].Options["of"] = 3 },
		"hard":            func(d *draft) { d.problem.Rules[0].Hard = true },
		"weight":          func(d *draft) { d.problem.Objective[0][0].Weight = 2 },
		"sequencer":       func(d *draft) { d.entry.Sequencer.Name = "slow" },
		"option":          func(d *draft) { d.entry.Options["depth"] = 3 },
		"plugin":          func(d *draft) { d.entry.Plugin = "other+settings" },
		"plugin settings": func(d *draft) { d.entry.Plugin = "sum+other" },
		"signature":       func(d *draft) { d.entry.Sequencer.Options = nil },
		"time limit":      func(d *draft) { d.entry.TimeLimit = time.Second },
		"iterations":      func(d *draft) { d.entry.Iterations++ },
		"repeat_cycle":    func(d *draft) { d.entry.RepeatCycle = true },
		"seed":            func(d *draft) { d.seed++ },
		"code":            func(d *draft) { d.code = "newer" },
	} {
		d := newDraft()
		change(&d)
		_, spec := d.describe(t)
		if other, taken := seen[spec.Key()]; taken {
			t.Errorf("changing %s gives the key of changing %s", name, other)
		}
		seen[spec.Key()] = name
	}
	for range 20 { // maps come in a new order each time
		d := newDraft()
		d.entry.Name, d.entry.Seeds = "renamed", []int64{1, 2}
		if _, spec := d.describe(t); seen[spec.Key()] != "nothing" {
			t.Fatal("the key follows a name, the other seeds or the order of a map")
		}
	}
}

func TestSpecCarriesTheJobButNotThePluginsSettings(t *testing.T) {
	job, spec := newDraft().describe(t)
	sent, err := json.Marshal(spec)
	var received Spec
	if err != nil || json.Unmarshal(sent, &received) != nil || strings.Contains(string(sent), "settings") {
		t.Fatalf("sent %s, %v", sent, err)
	}
	rebuilt, err := received.Job("mine", job.Entry.Sequencer, job.Evaluator)
	job.Entry.Plugin, job.Entry.Seeds = "sum", []int64{1}
	if err != nil || !reflect.DeepEqual(rebuilt, job) {
		t.Errorf("got %+v, %v; want %+v", rebuilt, err, job)
	}

	data, err := wire.MarshalProblem(job.Evaluator.Problem())
	if _, decodeErr := DecodeProblem(data, spec.Problem); err != nil || decodeErr != nil {
		t.Error(err, decodeErr)
	}
	if _, err := DecodeProblem(nil, spec.Problem); err == nil {
		t.Error("another problem passed for the job's")
	}
}

func TestDecodeOutcomeRefusesWhatNoJobGives(t *testing.T) {
	ok := framework.StatusOK
	for name, outcome := range map[string]runner.Outcome{
		"no status":      {},
		"odd reason":     {Answer: framework.Answer{Status: framework.StatusError, Reason: "<b>"}},
		"negative time":  {Answer: framework.Answer{Status: ok}, Elapsed: -1},
		"infinite bound": {Answer: framework.Answer{Status: ok, Bounds: map[string]float64{"variance": math.Inf(1)}}},
		"NaN objective":  {Answer: framework.Answer{Status: ok, ObjectiveBound: math.NaN()}},
		"NaN bound":      {Answer: framework.Answer{Status: ok, Bounds: map[string]float64{"variance": math.NaN()}}},
	} {
		data, err := EncodeOutcome(outcome)
		if _, decodeErr := DecodeOutcome(data); err != nil || decodeErr == nil {
			t.Errorf("%s: got %v and %v, want only the second error", name, err, decodeErr)
		}
	}
}

func TestProgressCrossesUnchanged(t *testing.T) {
	sent := []runner.Gain{{Elapsed: 5, Hard: 2, Objective: []float64{7, 0.1}}, {Elapsed: time.Hour, Objective: []float64{9, 0}}}
	data, err := EncodeOutcome(runner.Outcome{Answer: framework.Answer{Status: framework.StatusOK}, Progress: sent})
	if got, decodeErr := DecodeOutcome(data); err != nil || decodeErr != nil || !reflect.DeepEqual(got.Progress, sent) {
		t.Errorf("got %+v, %v, %v; want %+v", got.Progress, err, decodeErr, sent)
	}
}
