package matrix

import (
	"cmp"
	"math"
	"slices"

	"github.com/mmsrun/mmsrun/internal/base/decimal"
	"github.com/mmsrun/mmsrun/internal/table/grid"
	"github.com/mmsrun/mmsrun/internal/table/headed"
	"github.com/mmsrun/mmsrun/internal/table/heading"
)

// newAmountReader returns the function that reads a line's amount for one piece. A blank, which
// only a root may have, gives -1.
func (b *bill) newAmountReader() func(*grid.Row) float64 {
	column, header := b.column(b.amount), b.Heading(b.column(b.amount))
	unit, per := headed.Unit{}, headed.PerMany(header)
	if b.isTimes() {
		if b.DefaultUnit, unit = b.UnitOfTitle(b.column(b.item)), cmp.Or(b.unitBelow(column), b.UnitOfHeader(column)); unit.Known() {
			per = 1
		} else if _, remark := headed.CutRemark(header); remark != "" && per == 1 && !b.has(unitRole) && !headed.TermsOf(remark).Any("mm ss") && !headed.IsChildTable(remark) {
			b.FailUnit(b.At(b.HeaderRow, column), remark)
		}
		if t := headed.TermsOf(header); !unit.Known() && !b.has(unitRole) && len(t) > 1 && t[len(t)-1:].Any("day tage jour dia giorni week shift im") {
			b.FailUnit(b.At(b.HeaderRow, column), t[len(t)-1])
		}
		b.DefaultUnit = cmp.Or(b.DefaultUnit, b.unitOfLayout(column))
	}
	return func(next *grid.Row) float64 {
		var amount float64
		switch {
		case next.TextAt(column) == "":
			return -1
		case b.isTimes():
			own := b.UnitOfRow(next, b.column(unitRole))
			amount = b.Seconds(next, column, cmp.Or(own, unit))
			if own.Known() && unit.Known() {
				amount /= headed.PerMany(header)
			}
		default:
			amount = b.Number(next, column)
		}
		return decimal.Round(amount / per / b.baseOf(next))
	}
}

// unitOfLayout knows the headers under which times go without a unit: minutes in Odoo and ERPNext, and seconds in our own.
func (b *bill) unitOfLayout(column int) headed.Unit {
	if headed.TermsOf(b.Heading(column)).Any("~manualduration ~timecyclemanual ~operationtimeoperations ~operationsduration") {
		return headed.Unit{Seconds: 60}
	}
	return b.secondsIf(!b.has(unitRole) && (b.isOurs("product") || b.isTasks()) && b.isOurs(b.item) && b.isOurs(b.amount), column)
}

func (m *reader) isOurs(role string) bool {
	return m.has(role) && heading.Fold(m.Heading(m.column(role))) == role
}

// secondsIf gives seconds for a table with our own headers, unless no work would then take ten, and some a fraction of one.
func (m *reader) secondsIf(ours bool, columns ...int) headed.Unit {
	some := func(test func(float64) bool) bool {
		return m.SomeRow(func(next *grid.Row) bool {
			return slices.ContainsFunc(columns, func(column int) bool { return test(headed.LooseNumber(next.At(column))) })
		})
	}
	if !ours || !some(func(time float64) bool { return time >= 10 }) && some(func(time float64) bool { return time != math.Trunc(time) }) {
		return headed.Unit{}
	}
	return headed.Unit{Seconds: 1}
}

// baseOf returns how many pieces a row's amounts are for. It takes a blank and 0 for 1.
func (m *reader) baseOf(next *grid.Row) float64 {
	base := 1.0
	for _, role := range [...]string{baseRole, batchRole} {
		if m.has(role) {
			base *= cmp.Or(m.Number(next, m.column(role)), 1)
		}
	}
	return base
}
