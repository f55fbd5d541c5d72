package matrix

import (
	"cmp"
	"slices"
	"strings"

	"github.com/mmsrun/mmsrun/internal/base/decimal"
	"github.com/mmsrun/mmsrun/internal/table/fault"
	"github.com/mmsrun/mmsrun/internal/table/grid"
	"github.com/mmsrun/mmsrun/internal/table/headed"
	"github.com/mmsrun/mmsrun/internal/table/measure"
)

// takeUnit notes the unit of a line's quantity, and returns the row with the bare number.
func (b *bill) takeUnit(next *grid.Row, l *line) *grid.Row {
	if b.isTimes() {
		return next
	}
	amount := b.column(b.amount)
	number, text, column := measure.OfQuantity(next, amount, b.column(unitRole))
	key := [2]string{text, fault.ColumnLetters(column)}
	if _, known := b.unitNumbers[key]; !known {
		b.unitNumbers[key] = int32(len(b.lineUnits))
		b.lineUnits = append(b.lineUnits, measure.Stated{Unit: measure.Parse(cmp.Or(text, measure.OfHeader(b.Heading(amount)))), At: b.At(0, column)})
	}
	if l.unit = b.unitNumbers[key]; number.Text == next.TextAt(amount) {
		return next
	}
	plain := next.Clone()
	plain.Cells[amount] = number
	return plain
}

func (b *bill) unitOf(l *line) measure.Stated {
	unit := b.lineUnits[l.unit]
	unit.At.Row = int(l.row)
	return unit
}

// convertUnits brings all the lines of a part to one unit of measure.
func (b *bill) convertUnits() {
	if b.isTimes() || !slices.ContainsFunc(b.lineUnits, measure.Stated.IsStated) {
		return
	}
	b.itemUnits = make([]measure.Stated, len(b.names.Names))
	for i := range b.lines {
		if l := &b.lines[i]; l.state == counted && l.amount > 0 {
			if err := b.itemUnits[l.item].Add(b.unitOf(l)); err != nil {
				b.Fail(b.unitOf(l).At, "The part %s %v.", b.nameOf(l.item), err)
			}
		}
	}
	for i := range b.lines {
		if l := &b.lines[i]; l.state == counted && l.amount > 0 && !b.Failed() {
			factor, err := b.itemUnits[l.item].From(b.unitOf(l).Unit)
			if l.amount = decimal.Round(l.amount * factor); err != nil {
				b.Fail(b.unitOf(l).At, "The part %s %v.", b.nameOf(l.item), err)
			}
		}
	}
}

// emitUnits says what the parts are counted in, and what each bill makes.
func (b *bill) emitUnits() {
	for _, item := range b.items.Names {
		if name, _ := b.names.Find(item.Text); b.itemUnits != nil {
			b.result.Units = append(b.result.Units, b.itemUnits[name])
		}
	}
	if !b.has(makesRole) {
		return
	}
	b.result.Makes = make([]measure.Stated, len(b.products.Names))
	for i, text := range b.textsOf(b.column(makesRole)) {
		// In a tree, the column is about the product at the top.
		if l := b.lines[i]; l.state == counted && (!b.isTree || l.above == none) && text != "" {
			if product, _ := b.products.Find(b.names.Names[l.owner].Text); !b.result.Makes[product].IsStated() {
				b.result.Makes[product] = measure.Stated{Unit: measure.Parse(text), At: b.At(int(l.row), b.column(makesRole))}
			}
		}
	}
}

// factorOf returns what a line's amount is multiplied by: its scrap, and any further factor.
func (b *bill) factorOf(next *grid.Row) float64 {
	factor := 1.0
	if b.has(scrapRole) {
		percent, _ := b.Percent(next, b.column(scrapRole))
		factor += percent / 100
	}
	if column := b.column(factorRole); !grid.Blank(next.At(column)) {
		value, isPercent := b.Percent(next, column)
		if factor *= value; isPercent || strings.Contains(b.Heading(column), "%") || headed.TermsOf(b.Heading(column)).Any("percent pct") {
			factor /= 100
		}
	}
	return factor
}
