package framework

import (
	"maps"
	"slices"
)

// Means returns each product with the parts and times of its average demanded unit.
func (f *Folded) Means() []Product {
	p, means := f.problem, slices.Clone(f.Products)
	demanded := make([][]int, len(means))
	for entry, product := range f.Of {
		if p.Demand[entry] > 0 {
			demanded[product] = append(demanded[product], entry)
		}
	}
	for product, entries := range demanded {
		if len(entries) == 1 {
			means[product] = p.Products[entries[0]]
		} else if len(entries) > 1 {
			means[product].Parts, means[product].Times = mean(p, entries, float64(f.Demand[product]))
		}
	}
	return means
}

func mean(p *Problem, entries []int, units float64) (parts []Use, times []float64) {
	pieces, times := map[int]float64{}, make([]float64, len(p.Stations))
	for _, entry := range entries {
		for _, use := range p.Products[entry].Parts {
			pieces[use.Part] += float64(float64(p.Demand[entry]) * use.Quantity)
		}
		for l, seconds := range p.Products[entry].Times {
			times[l] += float64(float64(p.Demand[entry]) * seconds)
		}
	}
	for _, part := range slices.Sorted(maps.Keys(pieces)) {
		parts = append(parts, Use{Part: part, Quantity: pieces[part] / units})
	}
	for l := range times {
		times[l] /= units
	}
	return parts, times
}
