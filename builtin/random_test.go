package builtin_test

import (
	"context"
	"fmt"
	"maps"
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"testing"

	"github.com/mmsrun/mmsrun/builtin"
	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/framework/evaluator"
	"github.com/mmsrun/mmsrun/framework/runner"
	"github.com/mmsrun/mmsrun/internal/dev/testrun"
)

// dice makes random test cases. A failure names its seed, which repeats it.
type dice struct{ *rand.Rand }

func forSeeds(t *testing.T, seeds int, check func(d dice) error) {
	t.Helper()
	for seed := range testrun.Cases(seeds) {
		if err := check(dice{rand.New(rand.NewPCG(uint64(seed), 1))}); err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
	}
	testrun.Long(t) // what a test goes on to count needs all the cases
}

func pick[T any](d dice, choices ...T) T { return choices[d.IntN(len(choices))] }

func (d dice) chance(p float64) bool { return d.Float64() < p }

// The amounts of one problem come from one palette. Small palettes make ties.
var (
	plainAmounts = [][]float64{{0, 1}, {0, 0, 1, 2, 4}, {0, 0.1, 0.2, 0.3, 2.5}, {0, 1.0 / 3, 2.0 / 3, 1}}
	wildAmounts  = [][]float64{
		{0, 3e9, 3e9 + 1, 7e9}, {1e15, 1e15 + 1, 1e15 + 2}, {0, 1e-9, 1, 1e12},
		{0, 0.30000000000000004, 0.1, 0.2, 0.3}, {0, 1e-200, 2e-200}, {123456.789, 123456.788, 0.001},
	}
)

// plant returns a problem of products, parts and stations, some of the products without demand.
func (d dice) plant(products, size int, amounts []float64) *framework.Problem {
	p := &framework.Problem{Line: framework.Line{CycleTime: pick(d, 1, 1.5, 2), Window: pick(d, 0, 2, 3.25)}}
	for j := range 1 + d.IntN(12) {
		p.Parts = append(p.Parts, framework.Part{Name: fmt.Sprint("a", j), Weight: pick(d, nil, nil, new(0.0), new(2.5))})
	}
	for l := range pick(d, 0, 1, 3, 9) {
		p.Stations = append(p.Stations, framework.Station{Name: fmt.Sprint("s", l), Window: pick(d, 0.0, 0, 4)})
	}
	for i := range products {
		product := framework.Product{Name: fmt.Sprint("P", i+1), Attributes: d.attributes(size)}
		sparse := d.chance(0.3)
		for j := range p.Parts {
			if quantity := pick(d, amounts...); (quantity > 0 || d.chance(0.2)) && (!sparse || d.chance(0.2)) {
				product.Parts = append(product.Parts, framework.Use{Part: j, Quantity: quantity})
			}
		}
		for range p.Stations {
			product.Times = append(product.Times, pick(d, amounts...))
		}
		p.Products = append(p.Products, product)
	}
	p.Demand = make([]int, products)
	for range size {
		p.Demand[d.IntN(1+d.IntN(products))]++
	}
	d.Shuffle(products, func(i, j int) { p.Demand[i], p.Demand[j] = p.Demand[j], p.Demand[i] })
	return p
}

func (d dice) attributes(size int) map[string]string {
	return map[string]string{
		"colour": pick(d, "red", "red", "red", "blue", "blue", "green"), "sunroof": pick(d, "yes", "no"),
		"due": pick(d, "", "", strconv.Itoa(d.IntN(size+2))), "by": pick(d, "", d.time(size)),
	}
}

// line returns an equipped plant that may have variants, orders, previous units and a frozen start.
func (d dice) line(size int) *framework.Problem {
	amounts := pick(d, plainAmounts...)
	p := d.plant(1+d.IntN(min(size+1, 14)), size, amounts)
	d.equip(p, amounts)
	if d.chance(0.4) {
		d.vary(p)
	}
	if d.chance(0.6) {
		d.order(p)
	}
	for range pick(d, 0, 0, 1, 3, 40) {
		p.Previous = append(p.Previous, framework.Unit{Product: d.IntN(len(p.Products)), Attributes: d.attributes(size)})
	}
	for _, u := range d.sequence(p).Units()[:min(size, pick(d, 0, 0, 0, 1, 3))] {
		unit := p.Units()[u]
		p.Frozen = append(p.Frozen, framework.Unit{Order: pick(d, "", unit.Order, unit.Order), Product: unit.Product})
	}
	return p
}

// vary makes some products variants of the one before.
func (d dice) vary(p *framework.Problem) {
	for i := 1; i < len(p.Products); i++ {
		if d.chance(0.6) {
			p.Products[i].Name, p.Products[i].Attributes = p.Products[i-1].Name, p.Products[i-1].Attributes
		}
	}
}

// order lists the demand as orders, of which some may have several units.
func (d dice) order(p *framework.Problem) {
	repeat, latest := pick(d, 0, 0.6), map[int]framework.Unit{}
	for i, product := range d.sequence(p).Products {
		if _, known := latest[product]; !known || !d.chance(repeat) {
			latest[product] = framework.Unit{Order: fmt.Sprintf("%03d", i), Product: product, Attributes: pick(d, nil, d.attributes(p.Size()), d.attributes(p.Size()))}
		}
		p.Orders = append(p.Orders, latest[product])
	}
}

// sequence meets the demand, but not the frozen start.
func (d dice) sequence(p *framework.Problem) (s framework.Sequence) {
	if len(p.Orders) > 0 {
		s.Orders = d.Perm(len(p.Orders))
		for _, order := range s.Orders {
			s.Products = append(s.Products, p.Orders[order].Product)
		}
		return s
	}
	for product, units := range p.Demand {
		s.Products = append(s.Products, slices.Repeat([]int{product}, units)...)
	}
	d.Shuffle(len(s.Products), func(i, j int) { s.Products[i], s.Products[j] = s.Products[j], s.Products[i] })
	return s
}

func (d dice) move(size int) (m framework.Move) {
	span := 1 + d.IntN(min(size, pick(d, 3, 10, size)))
	m.Start = pick(d, 0, size-span, d.IntN(size-span+1), d.IntN(size-span+1))
	m.End = m.Start + span
	if m.Reverse = d.chance(0.25); !m.Reverse {
		m.Head = int32(min(span, pick(d, 0, 1, 1, 1, d.IntN(span+1))))
		m.Tail = min(int32(span)-m.Head, pick(d, 0, 1, m.Head, m.Head, d.Int32N(int32(span)+1)))
	}
	return m
}

// criterion returns a measure or rule of one type with random options.
func (d dice) criterion(p *framework.Problem, kind string) framework.Criterion {
	selector := func() framework.Selector {
		return pick(d, framework.Selector{"sunroof": {"yes"}}, framework.Selector{"colour": {"blue", "green"}},
			framework.Selector{"product": {"P1", "P2"}, "colour": {"red"}}, framework.Selector{"order": {"000", "002"}}, nil)
	}
	o := framework.Options{}
	c := framework.Criterion{Name: kind, Type: kind, Options: o, Where: selector()}
	if _, err := builtin.NewRegistry().Rule(kind); err == nil {
		c.ForgivePrevious = d.chance(0.3)
	}
	either := func(a string, x any, b string, y any) {
		which := d.IntN(3)
		if which != 0 {
			o[a] = x
		}
		if which != 1 {
			o[b] = y
		}
	}
	switch attribute := pick(d, "colour", "colour", "colour", "product", "product", "order"); kind {
	case "ratio":
		window := pick(d, 1, 2, 3, 3, 5, 7, 8, 13, 32, 33, 70)
		o["of"], o["count"] = window, pick(d, "excess", "windows")
		if d.chance(0.25) {
			o["at_least"] = d.IntN(window + 1)
		} else {
			o["at_most"], o["open_end"] = d.IntN(window/2+2), d.chance(0.5)
		}
	case "spacing":
		o["min_gap"] = pick(d, 0, 1, 2, 5, 70)
	case "run":
		o["attribute"], o["carry_over"] = attribute, d.chance(0.5)
		shortest := d.IntN(4)
		either("min", shortest, "max", max(1, shortest+d.IntN(2)))
		c.Where = pick(d, nil, nil, c.Where)
		if d.chance(0.4) {
			o["multiple_of"], o["max"] = 1+d.IntN(3), pick[any](d, nil, 4)
		}
	case "changeover":
		o["attribute"], c.Where = attribute, pick(d, nil, nil, c.Where)
		o["costs"] = pick[any](d, nil, map[string]map[string]float64{"red": {"blue": 2.5, "pink": 9}, "blue": {"red": pick(d, 2.5, 0)}})
	case "follow":
		either("must", framework.Selector{"colour": {"red", "green"}}, "must_not", framework.Selector{"sunroof": {"yes"}})
	case "position":
		first := 1 + d.IntN(p.Size()+1)
		either("earliest", pick[any](d, first, "due"), "latest", pick[any](d, first+d.IntN(3), "due"))
		switch d.IntN(4) {
		case 0:
			o["earliest"], o["latest"], o["lead_time"] = pick[any](d, nil, "by"), pick(d, "by", d.time(p.Size())), pick[any](d, nil, 2.5, 4.0)
		case 1:
			o["earliest"], o["latest"] = d.time(p.Size()), pick[any](d, nil, "by")
		}
	case "precedence":
		o["before"] = pick(d, framework.Selector{"colour": {"green"}}, framework.Selector{"sunroof": {"no"}}, framework.Selector{"product": {"P3"}})
	case "shortage":
		c.Where = pick(d, nil, nil, c.Where)
	case "quantity":
		fewest := d.IntN(3)
		maps.Copy(o, d.quota(p))
		either("min", fewest, "max", fewest+d.IntN(2))
	case "spread":
		o["attribute"] = attribute
	case "stability":
		o["sequence"], c.Where = d.published(p), nil
	default:
		c.Where = nil
	}
	return c
}

// published is a plan for nearly the same demand.
func (d dice) published(p *framework.Problem) (names []string) {
	attribute := "product"
	if len(p.Orders) > 0 && d.chance(0.7) {
		attribute = "order"
	}
	for k, unit := range d.sequence(p).Units() {
		if name, _ := p.Attribute(p.Units()[unit], attribute); k == 0 || d.chance(0.8) {
			names = append(names, name)
		}
		if d.chance(0.2) {
			names = append(names, pick(d, "cancelled", "P1"))
		}
	}
	return names
}

// kinds lists every registered measure and rule, so that a new one is tested too.
func kinds() (names []string) {
	registry := builtin.NewRegistry()
	for _, measure := range registry.Measures() {
		names = append(names, measure.Name)
	}
	for _, rule := range registry.Rules() {
		names = append(names, rule.Name)
	}
	return names
}

func add(p *framework.Problem, c framework.Criterion) {
	if _, err := builtin.NewRegistry().Rule(c.Type); err == nil {
		p.Rules = append(p.Rules, c)
	} else {
		p.Measures = append(p.Measures, c)
	}
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func judge(p *framework.Problem) *evaluator.Evaluator {
	return must(evaluator.New(p, builtin.NewRegistry()))
}

// run runs one built-in sequencer as a user's job would run.
func run(p *framework.Problem, name string, entry runner.Entry) runner.Result {
	registry := builtin.NewRegistry()
	entry.Sequencer = must(registry.Sequencer(name))
	cases := []runner.Case{{Problem: p, Entries: []runner.Entry{entry}}}
	return must(runner.Run(context.Background(), registry, cases, runner.Config{}))[0].Results[0]
}

func near(a, b float64) bool { return math.Abs(a-b) <= 1e-6*max(1, math.Abs(a), math.Abs(b)) }

// everySequence visits each distinct sequence that keeps the frozen start.
func everySequence(p *framework.Problem, visit func(framework.Sequence)) {
	units, left := p.Units(), slices.Clone(p.Demand)
	if len(p.Orders) > 0 {
		left = slices.Repeat([]int{1}, len(units))
	}
	var chosen, products []int
	var extend func()
	extend = func() {
		k := len(chosen)
		if k == p.Size() {
			s := framework.Sequence{Products: products}
			if len(p.Orders) > 0 {
				s.Orders = chosen
			}
			visit(s)
		}
		for u, unit := range units {
			if left[u] == 0 || k < len(p.Frozen) && (p.Frozen[k].Product != unit.Product || p.Frozen[k].Order != "" && p.Frozen[k].Order != unit.Order) {
				continue
			}
			left[u]--
			chosen, products = append(chosen[:k], u), append(products[:k], unit.Product)
			extend()
			chosen, products = chosen[:k], products[:k]
			left[u]++
		}
	}
	extend()
}
