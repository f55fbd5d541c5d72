package shop

import (
	"cmp"
	"slices"

	"github.com/mmsrun/mmsrun/framework"
)

// Group is shops that build in one order, since no buffer between them can change it.
type Group struct {
	// First and Last index Problem.Shops.
	First, Last int
	// Start is what any of them fixes: see [framework.Problem.Start].
	Start []framework.Unit
}

// Groups returns those of a problem, from the first.
func Groups(p *framework.Problem) (groups []Group) {
	for i := range max(1, len(p.Shops)) {
		if i == 0 || p.Shops[i].Buffer.Reorders() {
			groups = append(groups, Group{First: i})
		}
		g := &groups[len(groups)-1]
		g.Last = i
		for k, unit := range p.Start(i) {
			if k == len(g.Start) {
				g.Start = append(g.Start, unit)
			} else if g.Start[k].Product == unit.Product {
				g.Start[k].Order = cmp.Or(g.Start[k].Order, unit.Order)
			}
		}
		// Starts that contradict each other are for a check of each shop's own to tell of.
		if i > g.First && len(g.Start) > 0 && len(p.Start(i)) > 0 && !p.CanBegin(g.Start) {
			g.Start = slices.Clone(p.Start(i))
		}
	}
	return groups
}
