package portable_test

import (
	"fmt"
	"maps"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/mmsrun/mmsrun/builtin"
	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/framework/evaluator"
	"github.com/mmsrun/mmsrun/internal/plugin/portable"
)

// timedDay has two shifts of four launches, in a zone and with a closed day that make no difference to it.
func timedDay(withOrders bool, rules ...framework.Criterion) *framework.Problem {
	monday := time.Date(2026, 3, 2, 0, 0, 0, 0, time.UTC)
	p := &framework.Problem{
		Line: framework.Line{
			CycleTime: 3600, Start: monday.Add(5 * time.Hour), TimeZone: "Europe/Prague", Closed: []time.Time{monday.AddDate(0, 0, 7)},
			Shifts: []framework.Period{{From: 6 * time.Hour, To: 10 * time.Hour}, {From: 12 * time.Hour, To: 16 * time.Hour}},
		},
		Parts: []framework.Part{{Name: "seat"}}, Stations: []framework.Station{{Name: "trim"}},
		Products: []framework.Product{{Name: "A", Attributes: map[string]string{"due": "2026-03-02 09:30"}}, {Name: "B"}},
		Demand:   []int{3, 4}, Previous: []framework.Unit{{}, {}}, Rules: rules,
	}
	if withOrders {
		overdue, pair := map[string]string{"due": "2026-03-01"}, framework.Unit{Order: "2", Product: 1, Attributes: map[string]string{"due": "3"}}
		p.Orders = []framework.Unit{{Order: "1", Attributes: overdue}, pair, pair, {Order: "3"}, {Order: "3"}, {Order: "4", Product: 1}, {Order: "5", Product: 1}}
	}
	return must(evaluator.New(p, builtin.NewRegistry())).Problem()
}

func TestTimesAreSaidInPositions(t *testing.T) {
	a := framework.Selector{"product": {"A"}}
	for _, withOrders := range []bool{false, true} {
		day := func() *framework.Problem {
			return timedDay(withOrders,
				framework.Criterion{Name: "due", Type: "position", Options: framework.Options{"latest": "due", "earliest": "07:00"}},
				framework.Criterion{Name: "lead", Type: "position", Where: a, Options: framework.Options{"latest": "due", "lead_time": "2h"}},
				framework.Criterion{Name: "shift", Type: "quantity", Where: a, Options: framework.Options{"every": "shift", "min": 2, "max": 2}},
				framework.Criterion{Name: "day", Type: "quantity", Where: a, Options: framework.Options{"every": "day", "min": 5}},
				framework.Criterion{Name: "all", Type: "quantity", Where: a, Options: framework.Options{"from": 1, "to": -1, "min": 5}},
				framework.Criterion{Name: "ratio", Where: a, ForgivePrevious: true, Options: framework.Options{"at_most": 2, "of": 3}})
		}
		p := day()
		sent := portable.Problem(p, builtin.NewRegistry())
		if !reflect.DeepEqual(p, day()) {
			t.Error("the host's problem has changed")
		}
		// Without a start, no time could be read.
		sent.Line = framework.Line{}
		for _, rule := range sent.Rules {
			if text := fmt.Sprint(slices.Collect(maps.Keys(rule.Options))); strings.Contains(text, "from") || strings.Contains(text, "lead") {
				t.Errorf("%+v is not in positions", rule)
			}
		}
		host, plugin := must(evaluator.New(p, builtin.NewRegistry())), must(evaluator.New(sent, builtin.NewRegistry()))
		products, random := []int{0, 0, 0, 1, 1, 1, 1}, rand.New(rand.NewPCG(1, 1))
		for range 50 {
			random.Shuffle(len(products), func(i, j int) { products[i], products[j] = products[j], products[i] })
			if got, want := must(plugin.Evaluate(sent.Arrange(products))), must(host.Evaluate(p.Arrange(products))); !maps.Equal(got.Scores, want.Scores) {
				t.Fatalf("%v: the plugin has %v, and the host %v", products, got.Scores, want.Scores)
			}
		}
	}
}

func TestAPlaceholderIsNoLimit(t *testing.T) {
	p := timedDay(false, framework.Criterion{Name: "position", Options: framework.Options{"latest": "due"}})
	p.Products[0].Attributes["due"] = "00000000" // a plugin would take it for position 0
	sent := portable.Problem(p, builtin.NewRegistry())
	if got, _ := sent.Attribute(framework.Unit{}, sent.Rules[0].Options.String("latest")); got != "7" {
		t.Errorf("it is due by %q, in a day of 7", got)
	}
}
