package conformance

import (
	"fmt"
	"math/rand/v2"
	"time"

	"github.com/mmsrun/mmsrun/framework"
)

// sample is a problem with a name that says what is special about it.
type sample struct {
	name    string
	problem *framework.Problem
}

// line returns a small problem with every kind of data that a sequencer can need.
func line(demand ...int) *framework.Problem {
	p := &framework.Problem{
		Line:     framework.Line{CycleTime: 60, Window: 80},
		Parts:    []framework.Part{{Name: "frame"}, {Name: "bolt"}, {Name: "seat"}, {Name: "roof"}},
		Stations: []framework.Station{{Name: "body"}, {Name: "trim"}},
		Demand:   demand,
	}
	for i := range demand {
		p.Products = append(p.Products, framework.Product{
			Name:       fmt.Sprintf("P%d", i+1),
			Parts:      []framework.Use{{Part: 0, Quantity: 1}, {Part: 1 + i%3, Quantity: float64(1 + i)}},
			Times:      []float64{float64(45 + 13*i%40), float64(75 - 17*i%40)},
			Attributes: map[string]string{"colour": []string{"red", "white"}[i%2]},
		})
	}
	return p
}

// withOrders lists the demand as orders, of which every third has a sunroof.
func withOrders(p *framework.Problem) *framework.Problem {
	for product, units := range p.Demand {
		for range units {
			order := framework.Unit{Order: fmt.Sprintf("%03d", len(p.Orders)+1), Product: product}
			order.Attributes = map[string]string{"sunroof": []string{"yes", "no", "no"}[len(p.Orders)%3]}
			p.Orders = append(p.Orders, order)
		}
	}
	return p
}

func sunroofRule(atMost, of int, hard bool) framework.Criterion {
	return framework.Criterion{
		Name: "sunroofs", Type: "ratio", Where: framework.Selector{"sunroof": {"yes"}},
		Options: framework.Options{"at_most": atMost, "of": of}, Hard: hard,
	}
}

func changed(p *framework.Problem, change func(*framework.Problem)) *framework.Problem {
	change(p)
	return p
}

// withShops paints in blocks, and has lanes before assembly and a store before paint.
func withShops(p *framework.Problem) *framework.Problem {
	p.Shops = []framework.Shop{
		{Name: "body"},
		{Name: "paint", Buffer: framework.Buffer{Places: 2}},
		{Name: "assembly", Buffer: framework.Buffer{Lanes: 2, Depth: 2}},
	}
	p.Stations[0].Shop = "body"
	p.Rules = []framework.Criterion{
		sunroofRule(1, 3, false),
		{Name: "paint", Type: "changeover", Options: framework.Options{"attribute": "colour"}, Shop: "paint"},
	}
	return p
}

func ordinary() []sample {
	return []sample{
		{"three products", line(2, 3, 5)},
		{"seven products", line(6, 6, 1, 4, 2, 9, 3)},
		{"an order list with rules", changed(withOrders(line(4, 3, 5)), func(p *framework.Problem) {
			p.Rules = []framework.Criterion{
				sunroofRule(1, 2, true),
				{Name: "paint", Type: "changeover", Options: framework.Options{"attribute": "colour"}},
			}
		})},
		{"three shops", withShops(withOrders(line(3, 3, 2)))},
	}
}

func edges() []sample {
	return []sample{
		{"one unit", line(1)},
		{"one product", line(6)},
		{"products with no demand", line(0, 3, 0, 2, 0)},
		{"no parts and no stations", &framework.Problem{Products: []framework.Product{{Name: "A"}, {Name: "B"}}, Demand: []int{2, 3}}},
		{"a product that needs nothing", changed(line(2, 3, 2), func(p *framework.Problem) {
			p.Products[1] = framework.Product{Name: "Größe 空"}
		})},
		{"products that are all alike", changed(line(2, 2, 2), func(p *framework.Problem) {
			for i := range p.Products {
				p.Products[i].Parts, p.Products[i].Times = p.Products[0].Parts, p.Products[0].Times
			}
		})},
		{"tiny and huge quantities", changed(line(3, 2, 4), func(p *framework.Problem) {
			p.Products[0].Parts[1].Quantity, p.Products[1].Parts[1].Quantity = 0.001, 1e12
		})},
		{"previous and frozen units", changed(line(2, 3, 5), func(p *framework.Problem) {
			p.Previous, p.Frozen = []framework.Unit{{Product: 2}, {Product: 1}}, []framework.Unit{{Product: 0}, {Product: 0}}
		})},
		{"every order frozen", changed(withOrders(line(2, 1)), func(p *framework.Problem) {
			p.Frozen = []framework.Unit{p.Orders[1], p.Orders[2], p.Orders[0]}
		})},
		{"a crew, a setup and a late delivery", changed(withOrders(line(3, 4)), func(p *framework.Problem) {
			p.Line.Start = time.Date(2026, 3, 2, 6, 0, 0, 0, time.UTC)
			p.Stations[0].Crew, p.Setups = 2, []framework.Setup{{Station: 1, Attribute: "colour", Time: 10}}
			p.Supply = []framework.Delivery{{Part: "seat", Quantity: 8, Time: p.Line.Start.Add(2 * time.Minute)}}
			p.Rules = []framework.Criterion{{Name: "shortage"}}
		})},
		{"a given first shop, and units in the lanes", changed(withShops(withOrders(line(4, 3))), func(p *framework.Problem) {
			p.Shops[0].Given, p.Frozen = true, p.Orders[1:2]
			p.Shops[2].Buffer.Waiting = []framework.Waiting{{Unit: p.Orders[4], Lane: 2}, {Unit: p.Orders[1], Lane: 1}}
		})},
		{"a hard rule that cannot be kept", changed(withOrders(line(4, 5)), func(p *framework.Problem) {
			p.Rules = []framework.Criterion{sunroofRule(1, 9, true)}
		})},
	}
}

// busy is too large for a search to finish with.
func busy() sample {
	const products, parts, stations = 60, 200, 10
	p, random := &framework.Problem{Line: framework.Line{CycleTime: 60, Window: 80}}, rand.New(rand.NewPCG(1, 0))
	for part := range parts {
		p.Parts = append(p.Parts, framework.Part{Name: fmt.Sprint("part ", part)})
	}
	for station := range stations {
		p.Stations = append(p.Stations, framework.Station{Name: fmt.Sprint("station ", station)})
	}
	for number := range products {
		product := framework.Product{Name: fmt.Sprint("product ", number)}
		for part := random.IntN(5); part < parts; part += 1 + random.IntN(5) {
			product.Parts = append(product.Parts, framework.Use{Part: part, Quantity: float64(1 + random.IntN(4))})
		}
		for range stations {
			product.Times = append(product.Times, float64(40+random.IntN(36)))
		}
		p.Products, p.Demand = append(p.Products, product), append(p.Demand, 1+random.IntN(9))
	}
	return sample{"a synthetic plant", p}
}
