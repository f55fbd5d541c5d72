package assemble

import (
	"maps"
	"slices"

	"github.com/mmsrun/mmsrun/internal/scenario/decl"
	"github.com/mmsrun/mmsrun/internal/scenario/outlet"
	"github.com/mmsrun/mmsrun/internal/table/headed"
)

func (a *assembler) publishes(kind outlet.Kind) bool {
	return slices.ContainsFunc(a.scenario.Publish, func(p *decl.Publish) bool { return p.Kind == kind })
}

// findSuppliers takes a part's from its block, or else from the bills, or else from the supply, which may have a purchase from a second source.
func (a *assembler) findSuppliers() {
	a.Suppliers = map[string]string{}
	for _, block := range a.partBlocks {
		if block.Supplier != "" {
			a.Suppliers[block.Text] = block.Supplier
		}
	}
	for _, kind := range []decl.Kind{decl.BOM, decl.Supply} {
		firsts := map[string]headed.Name{}
		for _, c := range a.tablesOf(kind) {
			for _, row := range c.Suppliers {
				switch first := firsts[row.Part]; {
				case a.Suppliers[row.Part] == "" && a.parts.has(row.Part):
					a.Suppliers[row.Part], firsts[row.Part] = row.Supplier.Text, row.Supplier
				case first.Text != "" && first.Text != row.Supplier.Text:
					a.faults.Errorf(row.Supplier.At, "part %q has the supplier %q here, and %q at %s. Say who gets its call-offs, as in part %[1]q { supplier = %[3]q }, or leave the column out with ignore",
						row.Part, row.Supplier.Text, first.Text, first.At)
				}
			}
		}
	}
}

// findSupplied marks the parts whose use matters to supply, whether they are kept level or not.
func (a *assembler) findSupplied() {
	a.supplied, a.listed = make([]bool, len(a.parts.names)), make([]bool, len(a.parts.names))
	for part, block := range a.partBlocks {
		a.supplied[part] = block.LeadTime > 0 || block.Container > 0 || block.Station.Text != "" && a.publishes(outlet.LineSide)
	}
	a.findSuppliers()
	for name := range a.Suppliers {
		a.supplied[a.parts.index[name]] = true
	}
	for _, c := range a.tablesOf(decl.Supply) {
		if a.Bank != nil {
			a.Bank.noteSupply(c)
		}
		for _, delivery := range c.Supply.Deliveries {
			if part, known := a.parts.index[delivery.Part.Text]; known {
				a.supplied[part], a.listed[part] = true, true
			}
		}
	}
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
