package matrix

import (
	"cmp"
	"slices"
	"strings"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/internal/base/decimal"
	"github.com/mmsrun/mmsrun/internal/base/lists"
	"github.com/mmsrun/mmsrun/internal/table/fault"
	"github.com/mmsrun/mmsrun/internal/table/grid"
	"github.com/mmsrun/mmsrun/internal/table/headed"
	"github.com/mmsrun/mmsrun/internal/table/heading"
	"github.com/mmsrun/mmsrun/internal/table/sense"
)

// readWide reads a table with products down and items across, or the other way round.
func (m *reader) readWide() {
	m.ReleaseExtras(baseRole)
	turned := m.hasProductsAcross()
	down, across, downRole, acrossRole := &m.products, &m.items, "product", m.item
	var keys int
	if turned {
		down, across, downRole, acrossRole = across, down, acrossRole, downRole
		if keys = m.FirstColumn(); m.Has(m.item) {
			keys = m.Roles[m.item].Columns[0]
		}
		m.Claim(keys, m.item)
		m.passFactsOfItems()
	} else {
		keys = m.ProductsDown()
	}
	m.findWideExtras()
	columns := m.NumberColumns(acrossRole)
	units := m.unitsAcross(columns, keys)
	for _, column := range columns {
		if _, twice := across.Find(column.Text); twice {
			m.Fail(column.At, "Two columns are for the %s %s. Rename one.", acrossRole, fault.Quote(column.Text))
			return
		}
		across.Add(column.Name)
	}
	if m.isTimes() {
		corner := heading.Fold(m.Heading(keys))
		m.DefaultUnit = cmp.Or(m.DefaultUnit, m.secondsIf(!m.has(unitRole) && (corner == downRole || corner == ""), lists.Map(columns, func(c headed.FreeColumn) int { return c.Index })...))
	}
	var run []framework.Use
	for next := range m.Rows() {
		key := m.KeyOfRow(down, next, keys, downRole)
		if key < 0 {
			continue
		}
		unit, base := m.UnitOfRow(next, m.column(unitRole)), m.baseOf(next)
		for i, column := range columns {
			var amount float64
			switch {
			case next.TextAt(column.Index) == "":
				continue
			case m.isTimes():
				amount = m.Seconds(next, column.Index, cmp.Or(units[i], unit))
			default:
				amount = m.Number(next, column.Index)
			}
			l := Line{Product: key, Use: framework.Use{Part: i, Quantity: decimal.Round(amount / base)}, Condition: none, Row: next.Number, Column: column.Index + 1}
			if turned {
				l.Product, l.Part = i, key
			}
			if turned || m.Src.Trace {
				m.put(l)
			} else if amount > 0 {
				run = append(run, l.Use)
			}
		}
		m.add(key, run)
		run = run[:0]
	}
	mergeRows(m.result.Rows, len(m.items.Names))
	if m.isTimes() {
		m.result.Routes = [][]int{lists.Indexes(len(m.items.Names))}
	}
}

// passFactsOfItems leaves out what describes each row's item, where the other headers are plainly products.
func (m *reader) passFactsOfItems() {
	if !m.namesConfigurations() && !m.headsProducts() {
		return
	}
	spare := m.Spare()
	for _, p := range m.Glance(spare[:min(len(spare), widestLong)]...) {
		switch header := m.Heading(p.Column); {
		case m.Src.Products[header] || configurationOf(header) != "" || isLevel(p) || p.Most(isTimeUnit):
		case sense.IsFact(p.Terms) && (isText(p) || sense.IsMoney(p.Terms)), sense.IsUnit(p.Terms) && isText(p), numbersRows(p) && len(p.Terms) > 0:
			m.Pass(p.Column, headed.Descriptive)
		}
	}
	for _, column := range m.Spare() {
		if name := configurationOf(m.Heading(column)); name != "" {
			m.Renamed[column] = name
		}
	}
}

// findWideExtras finds the columns that are no item, although they stand among them.
func (m *reader) findWideExtras() {
	for _, role := range []string{baseRole, unitRole} {
		if m.IsNamed(role) {
			m.assign(role, m.Roles[role].Columns[0])
		}
	}
	spare := m.Spare()
	if len(spare) > 2*widestLong { // such columns stand at either end
		spare = slices.Concat(spare[:widestLong], spare[len(spare)-widestLong:])
	}
	m.spare = m.Glance(spare...)
	if m.isTimes() {
		m.take(unitRole, func(p *headed.Profile) bool {
			return p.Most(isTimeUnit) || m.isMatched(unitRole, p) && isText(p) && !p.All(isPiece)
		})
	}
	m.take(baseRole, func(p *headed.Profile) bool {
		return sense.CountOf(p.Terms) == sense.Base && len(p.Terms) > 1 && p.Most(isNumber)
	})
	for _, p := range m.spare {
		switch t := p.Terms; {
		case m.Taken[p.Column] || len(spare) == 1 && len(m.Renamed) == 0:
		case !m.isTimes() && isLevel(p) && (sense.IsLevel(p.Terms) || sense.IsNumbering(p.Terms) || sense.IsPlace(p.Terms)):
			m.AskAbout(p, "has levels, which need a table with a row for each product and part. Export it in that form.", m.Ignoring(p.Column, "if each quantity counts as it stands"))
			m.Pass(p.Column, headed.Descriptive)
		case sense.HasConditions(p) || sense.Validity(t) != "" && p.Some(headed.IsDate):
			m.AskAbout(p, "says when a row counts, which needs a table with a row for each product and "+m.item+". Export it in that form, or keep some rows with the setting where or when.",
				m.Ignoring(p.Column, "if they all count"))
			m.Pass(p.Column, headed.Descriptive)
		case !isText(p) && describesProduct(m.Heading(p.Column)) && !headed.IsTotal(m.Heading(p.Column)):
			m.AskAbout(p, "may not be a "+m.item+".", m.Ignoring(p.Column, "to leave it out").LikelyIf(true), m.Keeping(p.Column, "if it is one"))
			m.Pass(p.Column, headed.Descriptive)
		}
	}
}

// describesProduct is true of numbers that planners keep beside a product's parts or times.
func describesProduct(header string) bool {
	const words = "unit list sales total cost price eur usd weight kg demand volume priority takt cycle lead time lot batch size qty quantity " +
		"daily weekly monthly annual per day week shift year share percent rank operators workers crew headcount uph jph"
	t := headed.TermsOf(header)
	return t.Only(words) || sense.IsDemand(t) || t.Any("modelmix productmix takerate") || strings.HasSuffix(strings.TrimRight(header, ")]"), "%")
}

// unitsAcross returns the unit that each column's header states, and takes it off the name.
func (m *reader) unitsAcross(columns []headed.FreeColumn, keys int) []headed.Unit {
	units := make([]headed.Unit, len(columns))
	if !m.isTimes() || m.Src.Headerless {
		return units
	}
	m.DefaultUnit = m.UnitOfTitle(keys)
	endings, endInUnits := make([]int, len(columns)), 0
	for i, column := range columns {
		if below := m.unitBelow(column.Index); below.Known() {
			units[i] = below
		} else if name, remark := headed.CutRemark(column.Text); name != "" && headed.ParseUnit(remark).Known() {
			columns[i].Text, units[i] = name, headed.ParseUnit(remark)
		} else if endings[i] = strings.LastIndexAny(column.Text, "_ /"); endings[i] > 0 && headed.SecondsPer(column.Text[endings[i]+1:]) > 0 {
			endInUnits++
		} else {
			endings[i] = 0
		}
	}
	anyStated := slices.ContainsFunc(units, headed.Unit.Known)
	for i := range columns {
		column := &columns[i]
		switch name, remark := headed.CutRemark(column.Text); {
		case m.Src.TimeUnit != "" || units[i].Known():
		case endings[i] > 0 && (endInUnits == len(columns) && len(columns) > 1 || len(column.Text)-endings[i] > len("_h")): // "Line H" is a name
			if units[i] = headed.ParseUnit(column.Text[endings[i]+1:]); units[i].Seconds != 1 {
				m.Note("headers such as %s end in the unit of their times", fault.Quote(columns[0].Text))
				column.Text = strings.TrimSuffix(column.Text[:endings[i]], " in")
			}
		case strings.EqualFold(strings.TrimSuffix(remark, "."), "std") && anyStated:
			column.Text, units[i] = name, headed.Unit{Seconds: 3600}
		case strings.EqualFold(strings.TrimSuffix(remark, "."), "std"):
			m.FailUnit(column.At, remark)
		}
	}
	return units
}

// spreadMarks reads a list of parts and quantities with an X under each product that takes them.
func (m *reader) spreadMarks() {
	if m.isTimes() || m.Src.Layout != "" || m.Has("product") || !m.Has(m.item) || len(m.Roles[m.amount].Columns) != 1 {
		return
	}
	amount := m.Roles[m.amount].Columns[0]
	products := slices.DeleteFunc(m.Spare(), func(column int) bool { return !m.Src.Products[m.Heading(column)] })
	isMark := func(c grid.Cell) bool { return sense.IsYes(c) && !isNumber(c) }
	if len(products) == 0 || headed.PerMany(m.Heading(amount)) > 1 || slices.ContainsFunc(m.Glance(products...), func(p *headed.Profile) bool { return !p.All(isMark) }) {
		return
	}
	m.Rewrite(func(cells []grid.Cell) {
		for _, column := range products {
			if isMark(cells[column]) && cells[amount].Text != "" { // a mark without a quantity stays a fault
				cells[column] = cells[amount]
			}
		}
	})
	m.Claim(amount, m.amount)
	m.Src.Layout = "products_across"
	m.Note("a mark under a product stands for the row's %s", fault.Quote(m.Heading(amount)))
}
