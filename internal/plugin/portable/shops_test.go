package portable_test

import (
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"github.com/mmsrun/mmsrun/builtin"
	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/framework/evaluator"
	"github.com/mmsrun/mmsrun/framework/lineup"
	"github.com/mmsrun/mmsrun/internal/plugin/portable"
)

// sameVerdicts tries random orders and lanes for two shops, on the host and in the plugin.
func sameVerdicts(t *testing.T, p, sent *framework.Problem, except string) {
	t.Helper()
	host, plugin := must(evaluator.New(p, builtin.NewRegistry())), must(evaluator.New(sent, builtin.NewRegistry()))
	random, possible := rand.New(rand.NewPCG(1, 1)), 0
	for range 1000 {
		var orders []framework.Sequence
		for i := range sent.Shops {
			units := sent.Demanded()
			random.Shuffle(len(units), func(i, j int) { units[i], units[j] = units[j], units[i] })
			orders = append(orders, lineup.FromUnits(sent.WithFrozen(sent.Start(i)), units))
		}
		for range p.Size() * random.IntN(2) {
			orders[1].Lanes = append(orders[1].Lanes, 1+random.IntN(p.Shops[1].Buffer.Lanes))
		}
		plan := framework.InSeries(orders)
		got, fault := plugin.Evaluate(plan)
		want, err := host.Evaluate(plan)
		if (fault == nil) != (err == nil) {
			t.Fatalf("%v: the plugin says %v, and the host %v", plan, fault, err)
		}
		for name, score := range want.Scores {
			if name != except && math.Abs(got.Scores[name]-score) > 1e-9 {
				t.Fatalf("%s of %v: the plugin has %v, and the host %v", name, plan, got.Scores[name], score)
			}
		}
		if err == nil {
			possible++
		}
	}
	if possible < 50 || possible > 950 {
		t.Errorf("%d of 1000 plans are possible, which tests too little", possible)
	}
}

func inShops(p *framework.Problem, waiting framework.Unit) *framework.Problem {
	lanes := framework.Buffer{Lanes: 3, Depth: 2, Waiting: []framework.Waiting{{Unit: waiting, Lane: 2}}}
	p.Shops = []framework.Shop{{Name: "paint"}, {Name: "assembly", Buffer: lanes}}
	for i := range p.Rules {
		p.Rules[i].Shop = "paint"
	}
	return p
}

func TestTheUnitsOfAnOrderStayAlikeInABuffer(t *testing.T) {
	line := func() *framework.Problem {
		p := inShops(day(), day().Orders[0])
		p.Measures[0].Shop, p.Frozen = "paint", p.Orders[1:2]
		p.Shops[0].Frozen, p.Shops[0].Previous = p.Orders[:1], p.Orders[:1]
		return p
	}
	p := line()
	sent := portable.Problem(p, builtin.NewRegistry())
	if !reflect.DeepEqual(p, line()) {
		t.Error("the host's problem has changed")
	}
	if start := sent.Start(0); start[0].Order != "7" || start[1].Order != "7#3" {
		t.Errorf("paint begins with %v", start)
	}
	sameVerdicts(t, p, sent, "stability")
}

func TestTimesAreSaidInThePositionsOfTheirShop(t *testing.T) {
	a := framework.Selector{"product": {"A"}}
	for _, withOrders := range []bool{false, true} {
		p := timedDay(withOrders,
			framework.Criterion{Name: "due", Type: "position", Options: framework.Options{"latest": "due", "earliest": "2026-03-01 15:00"}},
			framework.Criterion{Name: "lead", Type: "position", Where: a, Options: framework.Options{"latest": "07:30", "lead_time": "1h"}},
			framework.Criterion{Name: "shift", Type: "quantity", Where: a, Options: framework.Options{"every": "shift", "min": 2, "max": 2}})
		p = inShops(p, p.Units()[1])
		sent := portable.Problem(p, builtin.NewRegistry())
		if slices.ContainsFunc(sent.Rules[:2], func(c framework.Criterion) bool { return c.Options.String("latest") != c.Name+": latest" }) {
			t.Errorf("%+v are not in positions", sent.Rules[:2])
		}
		sameVerdicts(t, p, sent, "")
	}
}
