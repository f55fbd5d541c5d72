package assemble

import (
	"slices"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/internal/read/headed"
	"github.com/mmsrun/mmsrun/internal/read/language/decl"
	"github.com/mmsrun/mmsrun/internal/read/language/diag"
)

// ledger holds a sparse row for each owner: the parts that it takes, or its time at the stations.
type ledger struct {
	// kind is what the items are called.
	kind          string
	owners, items *catalogue
	rows          [][]framework.Use
	// given places each owner's row, and is nil for an owner that has none.
	given []diag.Place
	// written and tabled say that a block, or a table, supplies rows.
	written, tabled bool
}

func newLedger(kind string, owners, items *catalogue) ledger {
	count := len(owners.names)
	return ledger{kind: kind, owners: owners, items: items, rows: make([][]framework.Use, count), given: make([]diag.Place, count)}
}

func byPart(a, b framework.Use) int { return a.Part - b.Part }

// enter takes a row over. Rows from several places add to each other, but no item may be in two.
func (l *ledger) enter(owner int, row []framework.Use, at diag.Place, faults *diag.List) {
	first := l.given[owner]
	if first == nil {
		l.given[owner] = at
	} else {
		row = slices.Concat(l.rows[owner], row)
	}
	if !slices.IsSortedFunc(row, byPart) {
		slices.SortFunc(row, byPart)
	}
	for i := 1; first != nil && i < len(row); i++ {
		if row[i].Part == row[i-1].Part {
			faults.Errorf(at, "duplicate %s %q for %q: it is first given at %s", l.kind, l.items.names[row[i].Part], l.owners.names[owner], diag.Cite(first))
			return
		}
	}
	l.rows[owner] = row
}

// fill gives the products and the subassemblies what the blocks and the tables say of them.
func (a *assembler) fill() {
	a.each(func(item any) {
		switch item := item.(type) {
		case *decl.Part:
			a.enterAmounts(&a.subassemblies, item.Name, item.Parts)
			if item.Station.Text != "" {
				a.lookUp(&a.stations, "station", item.Station)
			}
		case *decl.Product:
			a.enterAmounts(&a.bills, item.Name, item.Parts)
			a.enterAmounts(&a.routings, item.Name, item.Times)
			for _, attribute := range item.Attributes {
				a.setAttribute(a.products.index[item.Text], a.declareAttribute(attribute.Text, attribute.At), attribute.Value, attribute.At)
			}
		case *content:
			if item.matrix != nil {
				a.enterMatrix(item)
			} else if item.list != nil {
				a.enterAttributes(item)
			}
		}
	})
	a.warnIfUnused(&a.bills, "parts")
	a.warnIfUnused(&a.routings, "times")
}

func (a *assembler) enterAmounts(l *ledger, owner decl.Name, amounts []decl.Amount) {
	if amounts == nil {
		return
	}
	var row []framework.Use
	for _, amount := range amounts {
		if item, known := a.lookUp(l.items, l.kind, amount.Name); known && amount.Value > 0 {
			row = append(row, framework.Use{Part: item, Quantity: amount.Value})
		}
	}
	l.written = true
	l.enter(l.owners.index[owner.Text], row, owner.At, a.faults)
}

// enterMatrix renumbers the table's rows where they lie, so that a large bill is never copied.
func (a *assembler) enterMatrix(c *content) {
	l := &a.routings
	if c.Kind == decl.BOM {
		l = &a.bills
	}
	l.tabled = true
	numbers, renumbered := make([]int, len(c.matrix.Items)), false
	for i, name := range c.matrix.Items {
		numbers[i] = l.items.index[name.Text]
		renumbered = renumbered || numbers[i] != i
	}
	for r, name := range c.matrix.Products {
		row := c.matrix.Rows[r]
		for i := 0; renumbered && i < len(row); i++ {
			row[i].Part = numbers[row[i].Part]
		}
		product, isProduct := a.products.index[name.Text]
		if part, isPart := a.parts.index[name.Text]; isPart && c.Kind == decl.BOM && (!isProduct || a.nestsProduct(name)) {
			a.subassemblies.enter(part, slices.Clone(row), name.At, a.faults)
		}
		if isProduct {
			l.enter(product, row, name.At, a.faults)
		}
	}
}

// sharedNames is the mend for products and parts that are merely numbered alike.
const sharedNames = "If products and parts only share their names, set part_levels = [1] in the line block"

// nestsProduct reports whether a product that is also a part counts as a subassembly.
func (a *assembler) nestsProduct(name headed.Name) bool {
	levels := a.scenario.Levels
	if levels.At == nil {
		a.faults.Warnf(name.At, `%q is both a product and a part, so it is taken for a subassembly. %s; part_levels = "leaves" confirms it`, name.Text, sharedNames)
	}
	return !slices.Equal(levels.Depths, []int{1})
}

func (a *assembler) warnIfUnused(l *ledger, argument string) {
	if a.Complete && len(l.items.names) > 0 && !l.written && !l.tabled {
		a.faults.Warnf(l.items.places[0], "there are %ss, but no product has %s, so every score on them is 0", l.kind, argument)
	}
}
