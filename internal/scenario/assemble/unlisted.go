package assemble

import (
	"maps"
	"slices"

	"github.com/mmsrun/mmsrun/internal/base/lists"
	"github.com/mmsrun/mmsrun/internal/base/words"
	"github.com/mmsrun/mmsrun/internal/scenario/decl"
	"github.com/mmsrun/mmsrun/internal/table/fault"
)

// sourcesOf returns the parts whose supply can stop some products: those that are listed, and those that consist of no others.
// It looks into a listed subassembly only if that is made here.
func (a *assembler) sourcesOf(products []int) (listed, unlisted []int) {
	found := map[int]bool{}
	a.eachEdition(func() {
		seen := map[int]bool{}
		var visit func(part int)
		visit = func(part int) {
			isMade := false
			if found[part] = true; a.opens[part] {
				a.eachSource(&a.subassemblies, part, map[int]bool{}, func(source int) { isMade = isMade || a.listed[source] })
			}
			if isMade {
				a.eachSource(&a.subassemblies, part, seen, visit)
			}
		}
		for _, product := range products {
			a.eachSource(&a.bills, product, seen, visit)
		}
	})
	for _, part := range slices.Sorted(maps.Keys(found)) {
		if a.listed[part] {
			listed = append(listed, part)
		} else {
			unlisted = append(unlisted, part)
		}
	}
	return listed, unlisted
}

// unlistedSetting returns what the supply tables say of the parts that none lists, or "".
func (a *assembler) unlistedSetting() (value string) {
	for _, c := range a.tablesOf(decl.Supply) {
		if own := c.Source.Unlisted; value == "" {
			value = own
		} else if own != "" && own != value {
			a.faults.Errorf(c.At, "this table has unlisted = %q, and another has %q. It is about the parts that no table lists, so set it once", own, value)
		}
	}
	return value
}

// findOutOfStock gives each part that no table lists a stock of 0, if the scenario says so.
func (a *assembler) findOutOfStock() {
	if a.unlisted = a.unlistedSetting(); a.unlisted != "out_of_stock" {
		return
	}
	_, a.outOfStock = a.sourcesOf(a.endProducts())
	for _, part := range a.outOfStock {
		a.supplied[part], a.listed[part] = true, true
	}
}

// checkUnlisted stops at a list that is evidently of the whole stock, and lacks parts that are needed. Many reports
// leave out what has run out, and those very parts would never be short. A list of a few critical parts passes.
func (a *assembler) checkUnlisted(known func(name string) bool) {
	const manyStrangers, fewItems = 10, 9
	if a.unlisted != "" || !a.Complete {
		return
	}
	for _, c := range a.tablesOf(decl.Supply) {
		if !c.Supply.MayOmitZeros || a.faults.Errors() > 0 {
			continue
		}
		needed, items, strangers := map[int]bool{}, map[string]bool{}, 0
		for _, d := range a.wanted {
			for _, l := range d.lots {
				needed[l.product] = true
			}
		}
		for _, row := range c.Supply.Deliveries {
			if !items[row.Part.Text] && !known(row.Part.Text) {
				strangers++
			}
			items[row.Part.Text] = true
		}
		listed, unlisted := a.sourcesOf(slices.Sorted(maps.Keys(needed)))
		covered := lists.Count(listed, func(part int) bool { return items[a.parts.names[part]] })
		all := len(listed) + len(unlisted)
		if len(unlisted) > 0 && len(items) > fewItems && (5*covered >= 4*all || strangers > 0 && 2*covered >= all || strangers >= manyStrangers) {
			a.faults.Errorf(c.At, `this looks like a list of the whole stock that leaves out what has run out. It has no row of 0, and no table has a row for %s that the demand needs: %s. `+
				`Set unlisted = "out_of_stock" if those parts are out of stock, or unlisted = "unlimited" if they never run short`,
				words.Count(len(unlisted), "part"), fault.QuoteAll(lists.Map(unlisted, func(part int) string { return a.parts.names[part] })))
		}
	}
}
