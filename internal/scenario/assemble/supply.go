package assemble

import (
	"maps"
	"slices"

	"github.com/mmsrun/mmsrun/internal/scenario/decl"
	"github.com/mmsrun/mmsrun/internal/scenario/outlet"
)

func (a *assembler) eachSupply(visit func(*content)) {
	a.each(func(item any) {
		if c, ok := item.(*content); ok && c.Kind == decl.Supply {
			visit(c)
		}
	})
}

// findSupplied marks the parts whose use matters to supply, whether they are kept level or not.
func (a *assembler) findSupplied() {
	a.supplied, a.listed = make([]bool, len(a.parts.names)), make([]bool, len(a.parts.names))
	lineSide := slices.ContainsFunc(a.scenario.Publish, func(p *decl.Publish) bool { return p.Kind == outlet.LineSide })
	for part, block := range a.partBlocks {
		a.supplied[part] = block.LeadTime > 0 || block.Container > 0 || block.Supplier != "" || lineSide && block.Station.Text != ""
	}
	a.eachSupply(func(c *content) {
		if a.Bank != nil {
			a.Bank.noteSupply(c)
		}
		for _, delivery := range c.Supply.Deliveries {
			if part, known := a.parts.index[delivery.Part.Text]; known {
				a.supplied[part], a.listed[part] = true, true
			}
		}
	})
}

// numberOthers does for the parts that are only supplied what [assembler.renumberParts] does for the rest.
func (a *assembler) numberOthers() (others []int) {
	builds, numbers := map[*build]bool{}, map[int]int{}
	for _, b := range a.allBuilds() {
		if !builds[b] {
			builds[b] = true
			for _, use := range b.others {
				numbers[use.Part] = 0
			}
		}
	}
	others = slices.Sorted(maps.Keys(numbers))
	for number, part := range others {
		numbers[part] = number
	}
	for b := range builds {
		for i, use := range b.others {
			b.others[i].Part = numbers[use.Part]
		}
	}
	return others
}
