package shop

import (
	"slices"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/internal/base/lists"
)

// Equipped returns a valid problem with only one shop's stations, the parts that they fit, and if wanted those that have no station.
func Equipped(p *framework.Problem, shop int, unplaced bool) *framework.Problem {
	own, shops := *p, map[string]int{}
	var stations []int
	own.Stations, stations = kept(p.Stations, func(s framework.Station) bool {
		shops[s.Name] = p.ShopOf(s.Shop)
		return shops[s.Name] == shop
	})
	if len(own.Stations) == len(p.Stations) && unplaced {
		return p
	}
	own.Setups = nil
	for _, setup := range p.Setups {
		if setup.Station = stations[setup.Station]; setup.Station >= 0 {
			own.Setups = append(own.Setups, setup)
		}
	}
	fitted := map[string]bool{}
	for _, part := range slices.Concat(p.Parts, p.OtherParts) {
		at, placed := shops[part.Station]
		fitted[part.Name] = placed && at == shop || !placed && unplaced
	}
	needed := keepSubassemblies(&own, fitted)
	var parts, others []int
	own.Parts, parts = kept(p.Parts, func(part framework.Part) bool { return needed(part.Name) })
	own.OtherParts, others = kept(p.OtherParts, func(part framework.Part) bool { return needed(part.Name) })
	own.Supply, _ = kept(p.Supply, func(d framework.Delivery) bool { return needed(d.Part) })
	own.Products = lists.Map(p.Products, func(product framework.Product) framework.Product {
		product.Parts, product.OtherParts = renumbered(product.Parts, parts), renumbered(product.OtherParts, others)
		product.Subassemblies, _ = kept(product.Subassemblies, func(i int) bool { return needed(p.Subassemblies[i].Part) })
		times := product.Times
		product.Times = nil
		for l, seconds := range times {
			if stations[l] >= 0 {
				product.Times = append(product.Times, seconds)
			}
		}
		return product
	})
	return &own
}

// keepSubassemblies leaves them only the contents that are needed. One that another shop fits is needed if it holds
// a part of this one's, and counts as made, since it is that shop which may be short of it.
func keepSubassemblies(p *framework.Problem, fitted map[string]bool) (needed func(part string) bool) {
	holders := map[string]bool{}
	for _, s := range p.Subassemblies {
		holders[s.Part] = holders[s.Part] || slices.ContainsFunc(s.Contents, func(c framework.Content) bool { return fitted[c.Part] })
	}
	needed = func(part string) bool { return fitted[part] || holders[part] }
	p.Subassemblies = slices.Clone(p.Subassemblies)
	for i := range p.Subassemblies {
		s := &p.Subassemblies[i]
		s.Made = s.Made || !fitted[s.Part]
		s.Contents, _ = kept(s.Contents, func(c framework.Content) bool { return needed(c.Part) })
	}
	return needed
}

// kept returns the items that are wanted, and for each of all its new index, or -1.
func kept[T any](items []T, wanted func(T) bool) (left []T, numbers []int) {
	numbers = slices.Repeat([]int{-1}, len(items))
	for i, item := range items {
		if wanted(item) {
			numbers[i], left = len(left), append(left, item)
		}
	}
	return left, numbers
}

func renumbered(uses []framework.Use, numbers []int) (left []framework.Use) {
	for _, use := range uses {
		if use.Part = numbers[use.Part]; use.Part >= 0 {
			left = append(left, use)
		}
	}
	return left
}
