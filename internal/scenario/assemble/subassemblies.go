package assemble

import (
	"math"
	"slices"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/internal/base/decimal"
	"github.com/mmsrun/mmsrun/internal/base/lists"
	"github.com/mmsrun/mmsrun/internal/base/mix"
	"github.com/mmsrun/mmsrun/internal/scenario/decl"
	"github.com/mmsrun/mmsrun/internal/scenario/diag"
)

// fitting is what one piece of a subassembly with a supply holds, for some kinds of unit.
type fitting struct {
	part int
	// contents has the parts that call-offs or shortages follow.
	contents []framework.Use
	// print is the same for equal fittings.
	print uint64
}

// fitOut finds the fittings of the kind that was just exploded.
func (e *explosion) fitOut(chosen []chosenLine) {
	e.fittings = e.fittings[:0]
	for _, entry := range e.total.met {
		// A part may be met both as kept level and as only supplied.
		part := entry % len(e.supplied)
		if e.listed[part] && e.opens[part] && (part == entry || e.total.quantities[part] == 0) {
			e.fittings = append(e.fittings, e.fit(part, chosen))
		}
	}
}

func (e *explosion) fit(part int, chosen []chosenLine) *fitting {
	if f := e.fixed[part]; f != nil {
		return f
	}
	varies := false
	e.level = append(e.level[:0], framework.Use{Part: part, Quantity: 1})
	e.descend(chosen, func(use framework.Use, depth int) {
		varies = varies || e.subassemblies.optional[use.Part] != nil
		if depth > 1 && e.supplied[use.Part] {
			e.inner.add(use.Part, use.Quantity)
		}
	})
	e.inner.sort()
	f := &fitting{part, e.inner.appendTo(nil), mix.Scramble(uint64(part))}
	e.inner.clear()
	for i, use := range f.contents {
		f.contents[i].Quantity = decimal.Round(use.Quantity)
		f.print = mix.Scramble(f.print + mix.Scramble(mix.Scramble(math.Float64bits(f.contents[i].Quantity))+uint64(use.Part)))
	}
	if !varies {
		e.fixed[part] = f
	}
	return f
}

// ownContents counts the lines in the last kind's fittings that it may not share with others.
func (e *explosion) ownContents() (lines int) {
	for _, f := range e.fittings {
		if e.fixed[f.part] == nil {
			lines += len(f.contents)
		}
	}
	return lines
}

// numberSubassemblies lists each different fitting once.
func (a *assembler) numberSubassemblies() (subassemblies []framework.Subassembly) {
	numbers := map[uint64]int{}
	a.eachEdition(func() { subassemblies = a.appendSubassemblies(subassemblies, numbers) })
	return subassemblies
}

// appendSubassemblies adds those of one edition. numbers is by fingerprint.
func (a *assembler) appendSubassemblies(subassemblies []framework.Subassembly, numbers map[uint64]int) []framework.Subassembly {
	made := map[int]bool{}
	var direct map[int]bool
	for _, b := range a.builds {
		for _, f := range b.fittings {
			if _, known := made[f.part]; !known {
				if direct == nil {
					direct = a.suppliedDirectly()
				}
				made[f.part] = a.isMade(f.part, direct)
			}
			if !made[f.part] && len(f.contents) == 0 {
				continue
			}
			if _, known := numbers[f.print]; !known {
				contents := lists.Map(f.contents, func(use framework.Use) framework.Content {
					return framework.Content{Part: a.parts.names[use.Part], Quantity: use.Quantity}
				})
				numbers[f.print] = len(subassemblies)
				subassemblies = append(subassemblies, framework.Subassembly{Part: a.parts.names[f.part], Made: made[f.part], Contents: contents})
			}
			b.subassemblies = append(b.subassemblies, numbers[f.print])
		}
		b.fittings = nil // kinds share builds
	}
	return subassemblies
}

// isMade tells a subassembly that is made when its stock runs out from one that is bought: the supply lists some of its
// parts. Bolts that the line also takes by themselves show nothing, unless there is no more to it.
func (a *assembler) isMade(part int, direct map[int]bool) bool {
	var listed, unlisted []int
	a.eachSource(&a.subassemblies, part, map[int]bool{}, func(source int) {
		if a.listed[source] {
			listed = append(listed, source)
		} else {
			unlisted = append(unlisted, source)
		}
	})
	if len(listed) > 0 && len(unlisted) > 0 && a.Complete && !slices.ContainsFunc(listed, func(source int) bool { return !direct[source] }) {
		names := a.parts.names
		a.faults.Errorf(a.firstSupplyOf(names[part]), "when the supply of %q runs out, it may be short, or be made from its parts: %q has a supply, and %q has none. "+
			"If it is bought, add part %[1]q { explode = false }. If it is made here, give %[3]q a row too", names[part], names[listed[0]], names[unlisted[0]])
	}
	return len(listed) > 0
}

// suppliedDirectly returns the parts that some product takes outside any subassembly with a supply.
func (a *assembler) suppliedDirectly() map[int]bool {
	direct, seen := map[int]bool{}, map[int]bool{}
	for _, product := range a.endProducts() {
		a.eachSource(&a.bills, product, seen, func(source int) { direct[source] = true })
	}
	return direct
}

// endProducts leaves out those that are subassemblies too.
func (a *assembler) endProducts() []int {
	return slices.DeleteFunc(lists.Indexes(len(a.products.names)), func(product int) bool { return a.isSubassembly(a.products.names[product]) })
}

// eachSource goes down a bill, whatever its conditions, to the parts that have a supply or consist of no others.
func (a *assembler) eachSource(l *ledger, owner int, seen map[int]bool, visit func(part int)) {
	for _, use := range slices.Concat(l.rows[owner], lists.Map(l.optional[owner], func(line option) framework.Use { return line.Use })) {
		if seen[use.Part] || use.Quantity == 0 {
			continue
		}
		if seen[use.Part] = true; a.listed[use.Part] || !a.opens[use.Part] {
			visit(use.Part)
		} else {
			a.eachSource(&a.subassemblies, use.Part, seen, visit)
		}
	}
}

func (a *assembler) firstSupplyOf(name string) diag.Place {
	for _, c := range a.tablesOf(decl.Supply) {
		for _, row := range c.Supply.Deliveries {
			if row.Part.Text == name {
				return row.Part.At
			}
		}
	}
	return nil
}
