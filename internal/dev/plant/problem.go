package plant

import (
	"fmt"
	"slices"

	"github.com/mmsrun/mmsrun/framework"
)

// Problem returns what loading the plant's plant.hcl gives: the line, the parts,
// the stations and the demand, with no orders, measures or objective. Parts come
// in the order in which the bill of materials first names them.
func (p *Plant) Problem() *framework.Problem {
	problem := &framework.Problem{Line: framework.Line{CycleTime: cycleTime, Window: window}}
	for station := range p.stations {
		problem.Stations = append(problem.Stations, framework.Station{Name: stationName(station)})
	}
	var named []part
	unnamed := slices.Clone(p.parts)
	for _, product := range p.products {
		unnamed = slices.DeleteFunc(unnamed, func(part part) bool {
			if product.uses(part) {
				named = append(named, part)
			}
			return product.uses(part)
		})
		problem.Products = append(problem.Products, product.describe(named))
		problem.Demand = append(problem.Demand, product.demand)
	}
	for _, part := range named {
		problem.Parts = append(problem.Parts, framework.Part{Name: part.name})
	}
	return problem
}

func (p product) describe(parts []part) framework.Product {
	var uses []framework.Use
	for j, part := range parts {
		if p.uses(part) {
			uses = append(uses, framework.Use{Part: j, Quantity: float64(part.quantity)})
		}
	}
	times := make([]float64, len(p.times))
	for station, seconds := range p.times {
		times[station] = float64(seconds)
	}
	return framework.Product{Name: p.name, Parts: slices.Clone(uses), Times: times}
}

// Orders returns the demand as an order list for [Plant.Problem], with the
// attributes colour, sunroof and towbar. The orders of a product share their map.
func (p *Plant) Orders() []framework.Unit {
	var orders []framework.Unit
	for i, product := range p.products {
		attributes := map[string]string{"colour": product.colour, "sunroof": product.has(0), "towbar": product.has(1)}
		for range product.demand {
			orders = append(orders, framework.Unit{Order: fmt.Sprintf("%08d", len(orders)+1), Product: i, Attributes: attributes})
		}
	}
	return orders
}

func (p product) has(option int) string {
	if p.features&optionBit(option) != 0 {
		return "yes"
	}
	return "no"
}
