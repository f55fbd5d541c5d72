package matrix

import (
	"maps"
	"slices"

	"github.com/mmsrun/mmsrun/internal/base/lists"
	"github.com/mmsrun/mmsrun/internal/table/fault"
	"github.com/mmsrun/mmsrun/internal/table/grid"
	"github.com/mmsrun/mmsrun/internal/table/headed"
	"github.com/mmsrun/mmsrun/internal/table/sense"
)

// identify finds the amount, the item and the product of a long table.
func (m *reader) identify() {
	m.takeNamed()
	c := m.candidates()
	for _, find := range []func(candidates){m.findAmount, m.findItem, m.findProduct, m.findTop} {
		c.names = headed.Only(c.names, func(p *headed.Profile) bool { return !m.Taken[p.Column] })
		if !m.Failed() {
			find(c)
		}
	}
}

// takeNamed gives the columns the roles that the setting columns has for them.
func (m *reader) takeNamed() {
	for _, role := range slices.Sorted(maps.Keys(m.Src.Columns)) {
		if m.IsNamed(role) {
			m.assign(role, m.Roles[role].Columns[0])
		}
	}
	for _, column := range slices.Sorted(maps.Keys(m.Renamed)) {
		if m.isUnitAttribute(m.Renamed[column]) {
			continue
		}
		m.Fail(m.At(m.HeaderRow, column), "columns names %s, which is no attribute of the units, and a long %s table has only %s.",
			fault.Quote(m.Renamed[column]), m.Kind.Name, fault.QuoteAll(lists.AppendNew(lists.Map(m.Kind.Roles, func(known headed.Role) string { return known.Name }), m.Kind.Extras...)))
	}
}

// failMissing offers the wide layout only where every column could be an item.
func (m *reader) failMissing(role string, c candidates, offered []*headed.Profile) {
	var others []fault.Choice
	if m.Src.Layout == "" && !m.isTasks() && len(headed.Only(c.all, isText)) <= 1 && (len(c.amounts) == 0 || len(c.numbers) > 1) && !m.Src.Headerless {
		others = append(others, headed.Set("layout", "wide", "if each column beside the products is a "+m.item))
		if role == m.item && len(c.numbers) > 2 { // they are likelier amounts than names
			offered = nil
		}
	}
	for _, p := range m.Glance(slices.Sorted(maps.Keys(m.Ignored))...) {
		if role != m.amount && mayName(p) {
			others = append(others, m.Naming(p.Column, role, "in place of ignoring that column"))
		}
	}
	m.FailMissing(role, headed.ColumnsOf(offered), false, others...)
}

func (m *reader) findAmount(c candidates) {
	if m.has(m.amount) {
		return
	}
	found := headed.Best(c.amounts, func(p *headed.Profile) int { return m.rankAmount(p, c) })
	if len(found) > 1 {
		found = m.withoutZeros(found)
	}
	switch item := m.Roles[m.item].Columns; {
	case len(found) > 1 && !m.AreAlike(found[0].Column, found[1].Column):
		m.FailTwins(m.amount, headed.ColumnsOf(found))
	case len(found) > 0:
		m.assign(m.amount, found[0].Column)
		m.checkSign(found[0])
	case len(c.numbers) == 1 && (item == nil || isText(m.Glance(item[0])[0]) || !m.Has("product")):
		m.FailMissing(m.amount, headed.ColumnsOf(c.numbers), sense.Rescaled(m.Heading(c.numbers[0].Column)) == "" && !sense.IsIdleTime(c.numbers[0].Terms))
	default:
		m.failMissing(m.amount, c, c.numbers)
	}
}

// withoutZeros leaves out the columns that a system exports although the plant keeps nothing in them.
func (m *reader) withoutZeros(amounts []*headed.Profile) []*headed.Profile {
	inUse := headed.Only(amounts, func(p *headed.Profile) bool { return !m.Study(p.Column)[0].IsIdle() })
	if len(inUse) == 0 {
		return amounts
	}
	return inUse
}

// rankAmount prefers the quantity that is the line's own to the parent's, which stands before the part.
func (m *reader) rankAmount(p *headed.Profile, c candidates) int {
	if m.isTimes() {
		if m.isMatched(m.amount, p) && !sense.IsIdleTime(p.Terms) {
			return 2
		}
		return 1
	}
	count := max(sense.CountOf(p.Terms), sense.VagueCount)
	part := headed.Best(c.names, m.rankItem)
	switch isLast := p == c.amounts[len(c.amounts)-1]; {
	case count == sense.PerCount:
		return 2 * int(count)
	case !isLast && len(part) > 0 && p.Column < part[len(part)-1].Column && part[len(part)-1].Column < c.amounts[len(c.amounts)-1].Column && count == sense.PlainCount &&
		sense.CountOf(c.amounts[len(c.amounts)-1].Terms) >= sense.PlainCount:
		return 1
	case count == sense.PlainCount && slices.ContainsFunc(c.amounts, func(other *headed.Profile) bool {
		return other.Filled > p.Filled && sense.CountOf(other.Terms) == sense.LineCount
	}):
		return 1 // it is on a product's first row only
	case m.isMatched(m.amount, p) && m.Roles[m.amount].Tier < headed.VagueTier:
		return 2*int(sense.LineCount) + 1
	}
	return 2 * int(count)
}

// isConsumption is true of quantities that are mostly negative.
func isConsumption(p *headed.Profile) bool {
	return p.Most(func(c grid.Cell) bool { return headed.LooseNumber(c) < 0 })
}

func (m *reader) checkSign(amounts *headed.Profile) {
	if !m.isTimes() && isConsumption(amounts) && len(amounts.Values) > 1 {
		m.Fail(m.At(m.HeaderRow, amounts.Column), "Most quantities are negative, so the table seems to list what is consumed as negative, and what is made as positive. "+
			"Export it with a row for each product and part, and the quantity that is used as a positive number.")
	}
}

// numbersLines is true of a column such as Item with 10, 20, 30, which would otherwise pass for names.
func (m *reader) numbersLines(p *headed.Profile) bool { return numbersRows(p) && !m.holdsProducts(p) }

// countsFromZero is true of a column such as ChildNum, which numbers each parent's lines.
func (m *reader) countsFromZero(p *headed.Profile) bool {
	return len(p.Terms) > 1 && p.Terms.Any("num") && sense.Counts(p) && p.Values[0].Text == "0" && !m.holdsProducts(p)
}

// isOnDrawing is true of a Material between a drawing's running item number and its Part Number.
func (m *reader) isOnDrawing(p *headed.Profile) bool {
	if !p.Terms.Only("material") || !m.has(m.item) || !headed.TermsOf(m.Heading(m.column(m.item))).Any("partnumber partno") {
		return false
	}
	first := m.Glance(m.FirstColumn())[0]
	return first.Terms.Any("item pos") && numbersRows(first) && first.IsUnique() && m.Glance(m.column(m.item))[0].IsUnique()
}

func (m *reader) rankItem(p *headed.Profile) int {
	side, matched := sense.SideOf(p.Terms), m.isMatched(m.item, p)
	switch {
	case headed.Key(m.Heading(p.Column)) == "id": // of the line itself, as in "ID (Items)"
		return 0
	case m.countsFromZero(p):
		return 0
	case !m.isTimes() && p.Terms.Any("documentnumber") && sense.ListsDrawings(m.Header):
		return 8
	case matched && m.Roles[m.item].Tier < headed.VagueTier && (side != sense.Either || m.Has("product")):
		return 9
	case m.followsType(p):
		return 7
	case m.isTimes() && matched && m.Roles[m.item].Tier == headed.VagueTier:
		return 8
	case m.isTimes() && sense.IsStation(p.Terms), !m.isTimes() && side == sense.Child:
		if sense.IsProse(p.Terms) {
			return 4
		}
		return 7
	case matched && m.numbersLines(p) && !m.isTimes():
		return 2
	case matched && m.Roles[m.item].Tier < headed.VagueTier, matched && m.isTimes():
		return 6
	case matched, !m.isTimes() && side == sense.Either && !sense.IsProse(p.Terms) && !m.numbersLines(p):
		return 5
	case !m.isTimes() && side == sense.Either && !m.numbersLines(p):
		return 3
	case side == sense.NoSide && !describes(p) && (!p.IsConstant() || p.Rows < 3 || m.isTimes()):
		return 1
	}
	return 0
}

func (m *reader) findItem(c candidates) {
	if m.has(m.item) {
		return
	}
	found := headed.Best(c.names, m.rankItem)
	if len(found) > 1 && !m.has("product") && !slices.ContainsFunc(c.names, func(p *headed.Profile) bool { return !slices.Contains(found, p) && m.rankProduct(p) > 1 }) {
		// Of two that could be either, one is the product: the one that is built, or else the first.
		product := max(0, slices.IndexFunc(found, m.holdsProducts))
		found = slices.Delete(found, product, product+1)
	}
	if len(found) == 0 && c.hasLevel && len(c.names) == 1 { // it names the products and their parts alike
		found = c.names
	}
	if texts := headed.Only(found, isText); len(texts) == 1 && m.rankItem(texts[0]) == 1 {
		found = texts
	}
	if matched := headed.Only(found, func(p *headed.Profile) bool { return m.isMatched(m.item, p) }); len(matched) > 0 {
		found = matched
	}
	switch {
	case len(found) > 1 && m.rankItem(found[0]) > 1:
		m.FailTwins(m.item, headed.ColumnsOf(found))
	case len(found) == 1 && len(c.names) == 1 && m.holdsProducts(found[0]) && !c.hasLevel && m.isMatched(m.item, found[0]) && len(c.numbers) == 1:
		m.Fail(m.At(m.HeaderRow, found[0].Column), "The column %s names products too, and no column says which product each %s belongs to. Export the table with the product in a column of its own.",
			fault.Quote(m.Heading(found[0].Column)), m.item)
	case len(found) != 1 || len(c.names) == 1 && m.holdsProducts(found[0]) && !c.hasLevel:
		m.failMissing(m.item, c, headed.Only(c.names, func(p *headed.Profile) bool { return m.rankProduct(p) <= 1 && m.rankItem(p) > 0 }))
	default:
		if m.assign(m.item, found[0].Column); m.rankItem(found[0]) <= 1 {
			m.assume(found[0], m.item, "the "+m.item)
		}
	}
}

// rankProduct gives 1 to a column that only its place speaks for.
func (m *reader) rankProduct(p *headed.Profile) int {
	side, known, matched := sense.SideOf(p.Terms), m.holdsProducts(p), m.isMatched("product", p)
	leads := !m.has(m.item) || p.Column < m.column(m.item)
	rank := 0
	switch {
	case side == sense.Either && p.Most(sense.IsSubstance), m.isOnDrawing(p): // on a drawing, Material is what a part is made of
	case matched && m.Roles["product"].Tier < headed.VagueTier:
		rank = 8
	case side == sense.Child || headed.Key(m.Heading(p.Column)) == "id" || sense.IsProse(p.Terms) && !matched && side < sense.Product:
	case side >= sense.Product:
		if rank = 6; sense.IsProse(p.Terms) {
			rank = 3
		}
	case !leads && matched && sense.SideOf(headed.TermsOf(m.Heading(m.column(m.item)))) == sense.Child && !m.numbersLines(p):
		rank = 5
	case !leads || m.numbersLines(p) && (p.IsUnique() || m.candidates().hasLevel):
	case matched:
		rank = 5
	case side != sense.NoSide:
		rank = 4 - int(side-sense.Either)*2
	case !describes(p):
		rank = 1
	}
	if known && side != sense.Child && (leads || side != sense.NoSide) && !sense.IsEdition(p.Terms) && !sense.IsAlternative(p.Terms) {
		rank += 10
	}
	return rank
}

func (m *reader) findProduct(c candidates) {
	if m.has("product") || m.Src.Product != "" {
		if m.has("product") && m.Src.Product != "" {
			m.Fail(m.At(m.HeaderRow, m.column("product")), "Both product and columns say what the product is. Remove one.")
		}
		return
	}
	found := headed.Best(c.names, m.rankProduct)
	if direct := headed.Only(found, m.holdsParents); len(found) > 1 && len(direct) > 0 {
		found = headed.Best(direct, func(p *headed.Profile) int { return len(p.Values) })
	}
	switch name, stated := m.soleProduct(); {
	case len(found) == 0 || stated && m.rankProduct(found[0]) < 6 && !m.holdsProducts(found[0]) && m.Src.Products[name]:
	case len(found) > 1 && !m.haveSameText(found[0].Column, found[1].Column):
		m.FailTwins("product", headed.ColumnsOf(found))
	default:
		if m.assign("product", found[0].Column); m.rankProduct(found[0]) == 1 && len(m.Header) > m.FirstColumn()+3 {
			m.assume(found[0], "product", "the product")
		}
	}
}

func (m *reader) haveSameText(a, b int) bool {
	return !slices.ContainsFunc(m.Sample, func(next *grid.Row) bool { return next.TextAt(a) != next.TextAt(b) })
}

// holdsParents reports whether a column names the subassembly that each line is in.
func (m *reader) holdsParents(p *headed.Profile) bool {
	parts := map[string]bool{}
	for _, next := range m.Sample {
		parts[next.TextAt(m.column(m.item))] = true
	}
	isPart := func(c grid.Cell) bool { return parts[c.Text] }
	return !m.isTimes() && (p.Some(isPart) || m.has("product") && m.haveSameText(p.Column, m.column("product")))
}

// findTop tells the product at the top from each line's parent, where a bill has both.
func (m *reader) findTop(c candidates) {
	if m.isTimes() || !m.has("product") || m.has(topRole) {
		return
	}
	product := m.Glance(m.column("product"))[0]
	for _, p := range c.names {
		side := sense.SideOf(p.Terms)
		switch {
		case describes(p):
		case side == sense.Parent && m.holdsParents(p) && len(p.Values) >= len(product.Values) && !m.IsNamed("product"):
			m.assign(topRole, product.Column)
			m.assign("product", p.Column)
			return
		case (side == sense.Top || side == sense.Product || m.holdsProducts(p) && side != sense.Child) && m.isTopOf(p, product):
			m.assign(topRole, p.Column)
			return
		}
	}
}

// isTopOf reports whether each value of a column is a parent too, as the product at the top of a bill is.
func (m *reader) isTopOf(top, parents *headed.Profile) bool {
	return top.Most(func(c grid.Cell) bool {
		return parents.Some(func(parent grid.Cell) bool { return parent.Text == c.Text })
	})
}
