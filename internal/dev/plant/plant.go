// Package plant makes a synthetic vehicle plant of any size, for tests and benchmarks.
//
// A product is a body, a colour and some options. Its parts and station times
// follow from those, so they are correlated as in a real bill of materials.
// Demand has a long tail.
package plant

import (
	"cmp"
	"fmt"

	"github.com/mmsrun/mmsrun/internal/base/lists"
)

// Size sets the dimensions of a plant. A field left at 0 takes its default: 1,200
// units of 300 products, 2,000 parts, 60 stations and seed 1. Every product is
// built at least once, so there are never fewer units than products.
type Size struct {
	Units, Products, Parts, Stations int
	Seed                             int64
}

// Plant is one synthetic plant with one day's demand.
type Plant struct {
	products []product
	parts    []part
	stations int
}

const (
	bodies, options   = 4, 24
	cycleTime, window = 60, 72
	utilisation       = 0.97
)

// features has a bit for each body, and then one for each option.
type features uint32

func optionBit(option int) features { return 1 << (bodies + option) }

type product struct {
	name     string
	features features
	colour   string
	demand   int
	times    []int
}

// part is fitted to the products that have all of its features.
type part struct {
	name     string
	features features
	quantity int
}

func (p product) uses(part part) bool { return part.features&^p.features == 0 }

// Make returns the plant of a size. The same size always gives the same plant.
func Make(size Size) *Plant {
	p := &Plant{
		products: make([]product, cmp.Or(size.Products, 300)),
		parts:    make([]part, cmp.Or(size.Parts, 2000)),
		stations: cmp.Or(size.Stations, 60),
	}
	units := max(cmp.Or(size.Units, 1200), len(p.products))
	random := newTwister(cmp.Or(size.Seed, 1))
	p.drawProducts(random)
	p.drawDemand(random, units)
	p.drawParts(random)
	for range p.stations {
		p.drawStation(random, units)
	}
	return p
}

func (p *Plant) drawProducts(random *twister) {
	var takeRates [options]float64
	for option := range takeRates {
		takeRates[option] = random.uniform(0.05, 0.6)
	}
	for i := range p.products {
		drawn := features(1) << random.choices([]float64{5, 3, 2, 1}, 1)[0]
		for option, rate := range takeRates {
			if random.random() < rate {
				drawn |= optionBit(option)
			}
		}
		p.products[i] = product{name: fmt.Sprint("V", i), features: drawn}
	}
	for i, colour := range drawColours(random, len(p.products)) {
		p.products[i].colour = colour
	}
}

func drawColours(random *twister, count int) []string {
	colours := []string{"white", "black", "silver", "grey", "blue", "red", "green", "orange"}
	return lists.Map(random.choices([]float64{8, 7, 5, 5, 3, 2, 1, 1}, count), func(i int) string { return colours[i] })
}

func (p *Plant) drawDemand(random *twister, units int) {
	popularity := make([]float64, len(p.products))
	for i := range popularity {
		popularity[i], p.products[i].demand = 1/float64(i+1), 1
	}
	for _, i := range random.choices(popularity, units-len(p.products)) {
		p.products[i].demand++
	}
}

func (p *Plant) drawParts(random *twister) {
	for j := range p.parts {
		var needed features
		for _, feature := range random.sample(bodies+options, random.choice(1, 2, 2, 3)) {
			needed |= 1 << feature
		}
		p.parts[j] = part{name: fmt.Sprint("part", j), features: needed, quantity: random.choice(1, 1, 1, 1, 2, 2, 4)}
	}
}

// drawStation gives three features extra work, and sets the work that all
// products share so that the station is nearly full over the day.
func (p *Plant) drawStation(random *twister, units int) {
	extra, total := make([]int, len(p.products)), 0
	for _, feature := range random.sample(bodies+options, 3) {
		seconds := random.randint(3, 9)
		for i, product := range p.products {
			if product.features&(1<<feature) != 0 {
				extra[i] += seconds
				total += seconds * product.demand
			}
		}
	}
	// Each factor is rounded first, as it is in Python.
	shared := int(float64(float64(utilisation)*cycleTime) - float64(total)/float64(units))
	for i := range p.products {
		p.products[i].times = append(p.products[i].times, shared+extra[i])
	}
}

func stationName(station int) string { return fmt.Sprint("S", station) }
