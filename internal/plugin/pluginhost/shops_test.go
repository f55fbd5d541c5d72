package pluginhost

import (
	"context"
	"reflect"
	"slices"
	"testing"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/framework/runner"
)

func paintLine(b framework.Buffer) *framework.Problem {
	return &framework.Problem{
		Products: []framework.Product{{Name: "R"}, {Name: "B"}}, Demand: []int{2, 2},
		Shops: []framework.Shop{{Name: "paint"}, {Name: "assembly", Buffer: b}},
		Rules: []framework.Criterion{{Name: "changeover", Shop: "paint", Options: framework.Options{"attribute": "product"}}},
	}
}

func mixedAfterPaint() framework.Sequence {
	return framework.Sequence{Products: []int{0, 1, 0, 1}, Lanes: []int{2, 1, 2, 1}, Upstream: []framework.Sequence{{Products: []int{0, 0, 1, 1}}}}
}

// mixing answers for two shops, and counts paint's changes as its iterations.
func mixing() framework.Sequencer {
	return acting("mixing", func(_ context.Context, request framework.Request, answer *framework.Answer) {
		answer.Sequence = mixedAfterPaint()
		answer.Iterations = int64(request.ScorerIn(0, "changeover").Score(answer.Sequence.InShop(0)))
	})
}

func runOn(t *testing.T, plugin *Plugin, name string, p *framework.Problem) runner.Outcome {
	return runner.Job{Evaluator: judgeOf(t, p), Entry: runner.Entry{Sequencer: offered(t, plugin, name)}}.Run(t.Context(), 1)
}

func TestAPluginAnswersForEachShop(t *testing.T) {
	t.Parallel()
	plugin := startSelf(t)
	outcome := runOn(t, plugin, "mixing", paintLine(framework.Buffer{Lanes: 2, Depth: 2}))
	if wantOK(t, outcome); !reflect.DeepEqual(outcome.Sequence, mixedAfterPaint()) || outcome.Iterations != 1 {
		t.Errorf("got %+v", outcome)
	}
	for cause, buffer := range map[string]framework.Buffer{
		`"B" cannot get from position 3 in paint to position 2 in assembly: with a fill of 1`: {Lanes: 2, Depth: 2, Fill: 1},
		"lane 2 is full when it arrives":  {Lanes: 2, Depth: 2, Ahead: []int{2}},
		"there are none before that shop": {Places: 4},
	} {
		outcome := runOn(t, plugin, "mixing", paintLine(buffer))
		if wantFailure(t, outcome, cause); outcome.Reason != framework.ReasonInvalidSequence {
			t.Errorf("%s: the reason is %s", cause, outcome.Reason)
		}
	}
}

func TestAPluginThatKnowsNoShopsGivesOneOrder(t *testing.T) {
	t.Parallel()
	p := paintLine(framework.Buffer{Lanes: 2, Depth: 2})
	p.Shops[1].Buffer.Waiting = []framework.Waiting{{Unit: framework.Unit{Product: 1}, Lane: 2}}
	outcome := runOn(t, mustStart(t, selfSpec(t, "bare", "none"), testLimits()), "good", p)
	wantOK(t, outcome)
	if s, want := outcome.Sequence, []int{1, 0, 0, 1}; !slices.Equal(s.Products, want) || !slices.Equal(s.InShop(0).Products, want) || s.Lanes[0] != 2 {
		t.Errorf("got %v", s)
	}
}

// dayInShops is [dayOfOrders] with paint ahead of assembly, and a unit between the two.
func dayInShops() *framework.Problem {
	p := dayOfOrders()
	lanes := framework.Buffer{Lanes: 3, Depth: 3, Waiting: []framework.Waiting{{Unit: p.Orders[2], Lane: 3}}}
	p.Shops, p.Rules[1].Shop = []framework.Shop{{Name: "paint"}, {Name: "assembly", Buffer: lanes}}, "paint"
	return p
}
