package evaluator_test

import (
	"errors"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/mmsrun/mmsrun/builtin"
	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/framework/evaluator"
)

func paintLine() *framework.Problem {
	return &framework.Problem{
		Products: []framework.Product{{Name: "R"}, {Name: "B"}}, Demand: []int{2, 2},
		Orders: []framework.Unit{{Order: "1"}, {Order: "2", Product: 1}, {Order: "3"}, {Order: "4", Product: 1}},
		Shops:  []framework.Shop{{Name: "paint"}, {Name: "assembly", Buffer: framework.Buffer{Lanes: 2, Depth: 2}}},
	}
}

// addDrive has a shop fit a subassembly that is in stock, whose contents have no station.
func addDrive(p *framework.Problem, shop string) {
	p.Stations, p.Parts = []framework.Station{{Name: "fit", Shop: shop}}, []framework.Part{{Name: "drive", Station: "fit"}, {Name: "motor"}}
	p.Subassemblies = []framework.Subassembly{{Part: "drive", Made: true, Contents: []framework.Content{{Part: "motor", Quantity: 2}}}}
	p.Supply = []framework.Delivery{{Part: "drive", Quantity: 1}, {Part: "motor", Quantity: 2}}
}

func TestEachFaultInAShopIsRefused(t *testing.T) {
	type (
		problem = *framework.Problem
		buffer  = *framework.Buffer
		waiting = []framework.Waiting
	)
	for _, c := range []struct {
		want  string
		spoil func(problem, buffer)
	}{
		{"has 22 shops", func(p problem, _ buffer) { p.Shops = slices.Repeat(p.Shops, 11) }},
		{"a name of its own", func(p problem, _ buffer) { p.Shops[0].Name = "" }},
		{"a name of its own", func(p problem, _ buffer) { p.Shops[0].Name = "assembly" }},
		{`"paint": a buffer stands between`, func(p problem, b buffer) { p.Shops[0].Buffer = *b }},
		{`"assembly": only the first shop's order can be given`, func(p problem, _ buffer) { p.Shops[1].Given = true }},
		{"by an order list", func(p problem, _ buffer) { p.Shops[0].Given, p.Orders = true, nil }},
		{"no frozen units besides", func(p problem, _ buffer) { p.Shops[0].Given, p.Shops[0].Frozen = true, p.Orders[:1] }},
		{"the problem's own", func(p problem, _ buffer) { p.Shops[1].Frozen = p.Orders[:1] }},
		{"at most 200 lanes", func(_ problem, b buffer) { b.Lanes = 201 }},
		{"100000 places in all", func(_ problem, b buffer) { b.Depth = 50_001 }},
		{"no size below 1", func(_ problem, b buffer) { b.Fill = -1 }},
		{"either lanes and their depth", func(_ problem, b buffer) { b.Depth = 0 }},
		{"either lanes and their depth", func(_ problem, b buffer) { b.Places = 3 }},
		{"the fill is 5, but the buffer has only 4", func(_ problem, b buffer) { b.Fill = 5 }},
		{"in lane 3", func(_ problem, b buffer) { b.Ahead = []int{3} }},
		{"in lane -1", func(p problem, b buffer) { b.Waiting = waiting{{Unit: p.Orders[0], Lane: -1}} }},
		{"more units waiting than its depth", func(p problem, b buffer) {
			b.Waiting = waiting{{Unit: p.Orders[0], Lane: 1}, {Unit: p.Orders[1], Lane: 1}, {Unit: p.Orders[2], Lane: 1}}
		}},
		{"needs its order number", func(_ problem, b buffer) { b.Waiting = waiting{{}} }},
		{`"assembly": the waiting order "9"`, func(_ problem, b buffer) { b.Waiting = waiting{{Unit: framework.Unit{Order: "9"}}} }},
		{`"assembly": the waiting order "1"`, func(p problem, b buffer) { b.Waiting = waiting{{Unit: p.Orders[0]}, {Unit: p.Orders[0]}} }},
		{`"assembly": more units of "R" are waiting`, func(p problem, b buffer) { p.Orders, b.Waiting = nil, make(waiting, 3) }},
		{`"assembly": a unit has product number 7`, func(p problem, b buffer) { p.Orders, b.Waiting = nil, waiting{{Unit: framework.Unit{Product: 7}}} }},
		{`"paint": a unit has product number 7`, func(p problem, _ buffer) { p.Shops[0].Previous = []framework.Unit{{Product: 7}} }},
		{`"paint": frozen order "1"`, func(p problem, b buffer) { p.Shops[0].Frozen, b.Waiting = p.Orders[:1], waiting{{Unit: p.Orders[0]}} }},
		{`station "coat": there is no shop "pain"`, func(p problem, _ buffer) { p.Stations = []framework.Station{{Name: "coat", Shop: "pain"}} }},
		{`"variance": there is no shop "pain"`, func(p problem, _ buffer) { p.Measures = []framework.Criterion{{Name: "variance", Shop: "pain"}} }},
		{`shop "paint" has none`, func(p problem, _ buffer) {
			p.Stations, p.Measures = []framework.Station{{Name: "trim"}}, []framework.Criterion{{Name: "time_spread", Shop: "paint"}}
		}},
		{`the supply of "drive" counts in shop "paint", so it cannot reduce the need for its part "motor"`, func(p problem, _ buffer) { addDrive(p, "paint") }},
		{`"motor", which counts in shop "paint"`, func(p problem, _ buffer) {
			addDrive(p, "assembly")
			p.Rules = []framework.Criterion{{Name: "shortage", Shop: "paint"}}
		}},
		{"do not fit together", func(p problem, _ buffer) { p.Shops[0].Given, p.Frozen = true, p.Orders[3:] }},
		{`"paint" works ahead`, func(p problem, _ buffer) {
			start := time.Date(2026, 3, 2, 0, 0, 0, 0, time.UTC)
			p.Line = framework.Line{CycleTime: 60, Start: start, Shifts: []framework.Period{{Dates: []time.Time{start}}}}
		}},
	} {
		p := paintLine()
		c.spoil(p, &p.Shops[1].Buffer)
		if _, err := evaluator.New(p, builtin.NewRegistry()); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("got %v, want %q", err, c.want)
		}
	}
}

func TestAPlanThatTheBuffersCannotDoIsRefusedWithTheReason(t *testing.T) {
	for _, c := range []struct {
		paint, assembly string
		lanes           []int
		want            string
	}{
		{"1 2 3 4", "4 1 2 3", nil, `position 1 in assembly: "4" cannot get from position 4 in paint to position 1 in assembly: with a fill of 3`},
		{"1 2 3 4", "3 2 1 4", nil, "each lane is full or has a unit that leaves later"},
		{"1 2 3 4", "2 1 3 4", []int{1, 1, 2, 2}, `"1" is ahead of it in lane 1`},
		{"1 2 3 4", "1 2 3 4", []int{1, 1, 1, 2}, "lane 1 is full"},
		{"1 2 3 4", "1 2 3 4", []int{1, 2, 3, 1}, "no lane 3"},
		{"1 2 3 4", "1 2 3 4", []int{1}, "in assembly, the sequence has 1 lanes for 4 units"},
		{"1 2 3 3", "1 2 3 4", nil, `position 4 in paint: order "3" comes twice`},
	} {
		_, err := evaluator.ResolveShops(paintLine(), [][]string{strings.Fields(c.paint), strings.Fields(c.assembly)}, [][]int{nil, c.lanes})
		if _, ok := errors.AsType[*evaluator.SequenceError](err); !ok || !strings.Contains(err.Error(), c.want) {
			t.Errorf("got %v, want %q", err, c.want)
		}
	}
}

func TestASubsetKeepsItsShopsAndWhatWaitsInThem(t *testing.T) {
	p := paintLine()
	p.Shops[0].Given, p.Shops[1].Buffer.Waiting = true, []framework.Waiting{{Unit: p.Orders[2], Lane: 2}}
	names := []string{"4", "3", "1"}
	plan, err := evaluator.Resolve(p.SubsetNamed(names), []string{"1", "3", "4"})
	if err != nil || !slices.Equal(plan.InShop(0).Orders, []int{1, 0, 2}) || !slices.Equal(plan.Lanes[:2], []int{1, 2}) {
		t.Errorf("got %v, %v", plan, err)
	}
	if p.SubsetNamed([]string{"1", "4"}) != p {
		t.Error("a unit that waits was left out")
	}
}
