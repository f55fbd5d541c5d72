package framework

import (
	"slices"

	"github.com/mmsrun/mmsrun/internal/base/lists"
)

// Folded is a valid problem by the user's products, numbered as they first appear.
type Folded struct {
	// Products holds each product's first variant.
	Products []Product
	Demand   []int
	// Of gives the product of each entry of Problem.Products.
	Of []int

	problem *Problem
}

// Fold gathers the variants of each product. Entries without a name stay apart, and so does the empty slot.
func (p *Problem) Fold() *Folded {
	f := &Folded{Of: make([]int, len(p.Products)), problem: p}
	type productKey struct {
		name  string
		empty bool
	}
	numbers := map[productKey]int{}
	for entry, variant := range p.Products {
		key := productKey{variant.Name, variant.Empty}
		product, known := numbers[key]
		if !known || variant.Name == "" {
			product, numbers[key] = len(f.Products), len(f.Products)
			f.Products, f.Demand = append(f.Products, variant), append(f.Demand, 0)
		}
		f.Of[entry] = product
		f.Demand[product] += p.Demand[entry]
	}
	return f
}

// Varies reports whether any product has variants. If none has, products and entries are the same.
func (f *Folded) Varies() bool { return len(f.Products) < len(f.Of) }

// Frozen returns the products of the frozen start.
func (f *Folded) Frozen() []int {
	return lists.Map(f.problem.Frozen, func(unit Unit) int { return f.Of[unit.Product] })
}

// Arrange is Problem.Arrange for a list of the user's products. Each gets its orders
// as they are listed, and with them their variants.
func (f *Folded) Arrange(products []int) Sequence {
	p := f.problem
	if !f.Varies() {
		return p.Arrange(products)
	}
	// Any sequence has the right start, and shows which units are left for the rest.
	sequence, units, k := p.Arrange(p.lots()), p.Units(), len(p.Frozen)
	waiting, taken := make([][]int, len(f.Products)), make([]int, len(f.Products))
	for _, u := range slices.Sorted(slices.Values(sequence.Units()[k:])) {
		product := f.Of[units[u].Product]
		waiting[product] = append(waiting[product], u)
	}
	for _, product := range f.Frozen() {
		taken[product]++
	}
	for _, product := range products {
		if taken[product]--; taken[product] >= 0 {
			continue
		}
		u := waiting[product][0]
		sequence.Units()[k], sequence.Products[k], waiting[product] = u, units[u].Product, waiting[product][1:]
		k++
	}
	return sequence
}
