package matrix

import (
	"cmp"
	"slices"

	"github.com/mmsrun/mmsrun/internal/base/decimal"
	"github.com/mmsrun/mmsrun/internal/base/lists"
	"github.com/mmsrun/mmsrun/internal/table/fault"
	"github.com/mmsrun/mmsrun/internal/table/grid"
	"github.com/mmsrun/mmsrun/internal/table/headed"
)

// productColumn has the tasks' times on one product.
type productColumn struct {
	column  int
	product string
	// unit never comes from the product's name, which may well be Std or S.
	unit headed.Unit
}

// findProductColumns takes the columns that the scenario's products head, unless the times have a column of their own.
func (t *taskList) findProductColumns() {
	if t.has(t.amount) || t.has("product") || t.Src.Product != "" {
		return
	}
	var found []productColumn
	columns := t.Spare()
	if t.Has(t.amount) {
		columns = lists.AppendNew(columns, t.Roles[t.amount].Columns...)
	}
	for _, column := range slices.Sorted(slices.Values(columns)) {
		name, remark := headed.CutRemark(t.Heading(column))
		switch unit := headed.UnitAmong(remark); {
		case t.Src.Products[t.Heading(column)]:
			found = append(found, productColumn{column, t.Heading(column), t.unitBelow(column)})
		case t.Src.Products[name] && unit.Known():
			found = append(found, productColumn{column, name, cmp.Or(t.unitBelow(column), unit)})
		case t.Has(t.amount) && slices.Contains(t.Roles[t.amount].Columns, column):
			return
		}
	}
	for _, c := range slices.Backward(found) {
		t.assign(t.amount, c.column)
	}
	t.wide = found
}

func (t *taskList) findTime() {
	c := t.candidates()
	timed := headed.Only(c.numbers, func(p *headed.Profile) bool {
		_, remark := headed.CutRemark(t.Heading(p.Column))
		return headed.UnitAmong(remark).Known()
	})
	if t.has(t.amount) || len(c.amounts) > 0 || len(timed) < 2 {
		t.findAmount(c)
		return
	}
	t.Fail(t.At(t.HeaderRow, -1), `The columns %s have times, but none is headed "time" or by a product of the scenario. Head each with its product as the demand spells it, `+
		`or give each task one row for each model, with the columns product and time. If only one of them is the time, name it with columns = { time = "HEADER" }.`,
		fault.QuoteAll(lists.Map(headed.ColumnsOf(timed), t.Heading)))
}

// newTimeReader returns a function that adds a row's line, or a line for each product's column.
func (t *taskList) newTimeReader() func(*grid.Row, line) {
	if t.wide == nil {
		amounts := t.newAmountReader()
		return func(next *grid.Row, l line) {
			l.amount = amounts(next)
			t.lines = append(t.lines, l)
		}
	}
	isPlain := !t.has(unitRole) && t.isOurs(t.item) && !slices.ContainsFunc(t.wide, func(c productColumn) bool { return c.unit.Known() })
	t.DefaultUnit = cmp.Or(t.UnitOfTitle(t.column(t.item)), t.secondsIf(isPlain, lists.Map(t.wide, func(c productColumn) int { return c.column })...))
	return func(next *grid.Row, l line) {
		// A row with no time at all must be one that only adds a predecessor.
		isTimed := slices.ContainsFunc(t.wide, func(c productColumn) bool { return next.TextAt(c.column) != "" })
		for _, c := range t.wide {
			l.owner = t.ownerNamed(headed.Name{Text: c.product, At: t.At(t.HeaderRow, c.column)})
			switch {
			case !isTimed:
				l.amount = -1
			case !t.CheckValue(t.At(next.Number, c.column), next.At(c.column)) || headed.IsNothing(next.TextAt(c.column)):
				l.amount = 0
			default:
				l.amount = decimal.Round(t.Seconds(next, c.column, cmp.Or(t.UnitOfRow(next, t.column(unitRole)), c.unit)) / t.baseOf(next))
			}
			t.lines = append(t.lines, l)
		}
	}
}

// timeColumns has each column of times with the unit that its header states.
func (t *taskList) timeColumns() []productColumn {
	if column := t.column(t.amount); t.wide == nil {
		return []productColumn{{column: column, unit: cmp.Or(t.unitBelow(column), t.UnitOfHeader(column))}}
	}
	return t.wide
}

// locateProducts points each product and its times to its own column.
func (t *taskList) locateProducts() {
	for _, c := range t.wide {
		if product, known := t.products.Find(c.product); known {
			t.products.Names[product].At = t.At(t.HeaderRow, c.column)
		}
	}
	for i := 0; t.wide != nil && i < len(t.result.Lines); i++ {
		l := &t.result.Lines[i]
		l.Column = t.products.Names[l.Product].At.Column
	}
}
