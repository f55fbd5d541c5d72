package pluginhost

import (
	"fmt"
	"slices"
	"testing"

	"github.com/mmsrun/mmsrun/builtin"
	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/framework/evaluator"
	"github.com/mmsrun/mmsrun/framework/runner"
)

// strictGiven is the sequencer given, in a plugin that relies on what version 1 promises.
func strictGiven() framework.Sequencer {
	given, _ := builtin.NewRegistry().Sequencer("given")
	given.Name = "strict_given"
	given.Check = func(p *framework.Problem, options framework.Options) error {
		plan := slices.Sorted(slices.Values(options.Strings("sequence")))
		if len(slices.Compact(plan)) < len(p.Orders) {
			return fmt.Errorf("%v does not tell the units apart", options)
		}
		if slices.ContainsFunc(p.Measures, func(c framework.Criterion) bool { return c.Type == "variance" }) {
			return fmt.Errorf("%v would be scored by variant", p.Measures)
		}
		_, err := evaluator.Resolve(p, options.Strings("sequence"))
		return err
	}
	return given
}

func TestEveryCallRestatesVariantsAndRepeatedOrders(t *testing.T) {
	t.Parallel()
	plugin := startSelf(t)
	for _, units := range []int{2, 1500} { // the larger is kept
		p := &framework.Problem{
			Products: []framework.Product{{Name: "A"}, {Name: "A"}, {Name: "B"}}, Demand: []int{1, units, 1},
			Orders: append(slices.Repeat([]framework.Unit{{Order: "9001", Product: 1}}, units), framework.Unit{Order: "1"}, framework.Unit{Order: "2", Product: 2}),
		}
		judge, plan := judgeOf(t, p), append([]string{"A", "B"}, slices.Repeat([]string{"A"}, units)...)
		entry, err := runner.Entry{Sequencer: offered(t, plugin, "strict_given"), Options: framework.Options{"sequence": plan}}.Fit(judge.Problem())
		if err != nil {
			t.Fatal(err)
		}
		outcome := runner.Job{Evaluator: judge, Entry: entry}.Run(t.Context(), 1)
		wantOK(t, outcome)
		if want, _ := evaluator.Resolve(p, plan); !slices.Equal(outcome.Sequence.Orders, want.Orders) {
			t.Errorf("got %v, want %v", outcome.Sequence.Orders, want.Orders)
		}
	}
}

func TestAPluginNeedDeclareNothing(t *testing.T) {
	t.Parallel()
	p := &framework.Problem{Products: []framework.Product{{Name: "A"}}, Demand: []int{2}, Stations: []framework.Station{{Name: "trim", Crew: 2, Skips: true}}}
	run := func(plugin *Plugin, name string) runner.Outcome {
		return runner.Job{Evaluator: judgeOf(t, p), Entry: runner.Entry{Sequencer: offered(t, plugin, name)}}.Run(t.Context(), 1)
	}
	wantOK(t, run(startSelf(t), "batch"))
	wantOK(t, run(mustStart(t, selfSpec(t, "bare", "none"), testLimits()), "good"))
}
