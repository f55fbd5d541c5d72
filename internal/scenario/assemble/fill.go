package assemble

import (
	"slices"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/internal/scenario/decl"
	"github.com/mmsrun/mmsrun/internal/scenario/diag"
	"github.com/mmsrun/mmsrun/internal/table/fault"
	"github.com/mmsrun/mmsrun/internal/table/headed"
)

// fill gives the products and the subassemblies what the blocks and the tables say of them, in one edition.
func (a *assembler) fill() {
	a.bills, a.routings = newLedger("part", &a.products, &a.parts), newLedger("station", &a.products, &a.stations)
	a.subassemblies, a.work = newLedger("part", &a.parts, &a.parts), newLedger("task", a.workOwners(), &a.tasks)
	a.each(func(item any) {
		switch item := item.(type) {
		case *decl.Part:
			a.enterAmounts(&a.subassemblies, item.Name, item.Parts)
			if item.Sealed {
				a.sealed[a.parts.index[item.Text]] = true
			}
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
			if item.Matrix != nil && item == a.tables[item.Table].on(a.from) {
				a.enterMatrix(item)
			} else if item.List != nil {
				a.enterAttributes(item)
			}
		}
	})
	a.warnIfUnused(&a.bills, "parts")
	if a.Tasks == nil {
		a.warnIfUnused(&a.routings, "times")
	}
}

func (a *assembler) enterAmounts(l *ledger, owner decl.Name, amounts []decl.Amount) {
	if amounts == nil {
		return
	}
	var row []framework.Use
	for _, amount := range amounts {
		if item, known := a.lookUp(l.items, l.kind, amount.Name); known && amount.Value > 0 {
			row = append(row, framework.Use{Part: item, Quantity: amount.Value})
			a.enterLine(l, source{option{row[len(row)-1], l.owners.index[owner.Text], -1}, amount.At})
		}
	}
	l.written = true
	l.enter(l.owners.index[owner.Text], row, owner.At, a.faults)
}

// enterLine keeps what a row of sums cannot: a line's condition, and its place.
func (a *assembler) enterLine(l *ledger, line source) {
	if line.condition >= 0 {
		l.optional[line.owner] = append(l.optional[line.owner], line.option)
	}
	if a.traced != nil {
		l.sources[line.owner] = append(l.sources[line.owner], line)
	}
}

// enterMatrix renumbers the table's rows where they lie, so that a large bill is never copied.
func (a *assembler) enterMatrix(c *content) {
	l := a.ledgerOf(c.Kind)
	l.tabled = true
	numbers, renumbered := make([]int, len(c.Matrix.Items)), false
	for i, name := range c.Matrix.Items {
		numbers[i] = l.items.index[name.Text]
		renumbered = renumbered || numbers[i] != i
	}
	for _, name := range c.Matrix.Sealed {
		a.sealed[a.parts.index[name]] = true
	}
	if c.Matrix.Conditions != nil {
		c.firstCondition, a.conditions, c.Matrix.Conditions = len(a.conditions), append(a.conditions, c.Matrix.Conditions...), nil
	}
	lines := make([][]source, len(c.Matrix.Products))
	for _, line := range c.Matrix.Lines {
		at := c.Account.At
		if at.Row, at.Column, line.Part = line.Row, line.Column, numbers[line.Part]; line.Condition >= 0 {
			line.Condition += c.firstCondition
		}
		lines[line.Product] = append(lines[line.Product], source{option{Use: line.Use, condition: line.Condition}, at})
	}
	for r, name := range c.Matrix.Products {
		row := c.Matrix.Rows[r]
		if len(a.editions) > 1 { // the next may have the same reading
			row = slices.Clone(row)
		}
		for i := 0; renumbered && i < len(row); i++ {
			row[i].Part = numbers[row[i].Part]
		}
		product, isProduct := l.owners.index[name.Text]
		if part, isPart := a.parts.index[name.Text]; isPart && c.Kind == decl.BOM && (!isProduct || a.nestsProduct(name)) {
			a.enterOwner(&a.subassemblies, part, slices.Clone(row), lines[r], name.At)
		}
		if isProduct {
			a.enterOwner(l, product, row, lines[r], name.At)
		}
	}
}

// enterOwner counts once what two tables say alike, as files of one product each do of a shared subassembly.
func (a *assembler) enterOwner(l *ledger, owner int, row []framework.Use, lines []source, at fault.Position) {
	if _, inTable := l.given[owner].(fault.Position); inTable {
		slices.SortFunc(row, byPart)
		optional := slices.DeleteFunc(slices.Clone(lines), func(line source) bool { return line.condition < 0 })
		if slices.Equal(row, l.rows[owner]) && slices.EqualFunc(optional, l.optional[owner], func(x source, y option) bool {
			return x.Use == y.Use && a.conditions[x.condition].Text == a.conditions[y.condition].Text
		}) {
			if l != &a.subassemblies && l.hasLines(owner) {
				a.faults.Warnf(at, "%q has the same %ss at %s, so they count once", l.owners.names[owner], l.kind, diag.Cite(l.given[owner]))
			}
			return
		}
	}
	l.enter(owner, row, at, a.faults)
	for _, line := range lines {
		line.owner = owner
		a.enterLine(l, line)
	}
}

// sharedNames is the mend for products and parts that are merely numbered alike.
const sharedNames = "If they are different things with the same name, set part_levels = [1] in the line block"

// nestsProduct reports whether a product that is also a part counts as a subassembly.
func (a *assembler) nestsProduct(name headed.Name) bool {
	levels := a.scenario.Levels
	// Two lists that are each numbered from 1, or lettered from A, share their names by chance.
	if _, isNumber := headed.ParseDigits(name.Text); levels.At == nil && (len(name.Text) <= 2 || isNumber && len(name.Text) <= 4) {
		a.faults.Errorf(name.At, `%q is both a product and a part. %s, or part_levels = "leaves" if it is a subassembly that is also built by itself`, name.Text, sharedNames)
	}
	return !slices.Equal(levels.Depths, []int{1})
}

func (a *assembler) warnIfUnused(l *ledger, argument string) {
	if a.Complete && len(l.items.names) > 0 && !l.written && !l.tabled {
		a.faults.Warnf(l.items.places[0], "there are %ss, but no product has %s, so every score on them is 0", l.kind, argument)
	}
}
