package matrix

import (
	"fmt"
	"slices"
	"strings"

	"github.com/mmsrun/mmsrun/internal/table/fault"
	"github.com/mmsrun/mmsrun/internal/table/headed"
	"github.com/mmsrun/mmsrun/internal/table/sense"
)

// isLong takes half a long header for a long one, to be completed or refused: read as wide,
// a column of part numbers would pass for quantities.
func (m *reader) isLong() bool {
	switch {
	case m.Src.Layout != "":
		return m.Src.Layout == "long"
	case m.namesConfigurations():
		return false
	case m.Has(m.item) && m.Has(m.amount), m.Src.Headerless: // letters would make poor names for items
		return true
	}
	c := m.candidates()
	if m.cornerNamesItems() && len(c.amounts) == 0 && (len(c.numbers) > 1 || m.headsProducts() || m.holdsProducts(c.all[0])) {
		return false
	}
	for _, role := range []string{m.item, m.amount} {
		if m.Has(role) && (m.Roles[role].Tier < headed.VagueTier || len(m.Header) <= 3) {
			return true
		}
	}
	if m.isTimes() && slices.ContainsFunc(c.names, func(p *headed.Profile) bool {
		return m.isMatched(m.item, p) && p.Column != m.FirstColumn() && isText(p) && !m.headsProducts()
	}) {
		return true
	}
	texts := headed.Only(c.names, func(p *headed.Profile) bool { return isText(p) && !describes(p) })
	if m.IsNamed("product") {
		texts = slices.Concat(m.Glance(m.Roles["product"].Columns...), texts)
	}
	switch {
	case len(texts) > 1:
		return len(c.amounts) == 1 || len(c.numbers) == 1 || !texts[0].IsUnique()
	case len(c.amounts) == 0:
		return false
	}
	return m.saysLong(c) || !m.isTimes() && len(c.numbers) == 1 && sense.CountOf(c.amounts[0].Terms) > sense.PlainCount
}

// saysLong reports whether the headers name an item beside an amount.
func (m *reader) saysLong(c candidates) bool {
	if m.isTimes() {
		timed := len(c.amounts) > 0 || slices.ContainsFunc(c.all, func(p *headed.Profile) bool { return p.All(isTimeUnit) })
		return timed && slices.ContainsFunc(c.names, func(p *headed.Profile) bool { return sense.IsStation(p.Terms) || m.isMatched(m.item, p) })
	}
	sides := map[sense.Side]int{}
	for _, p := range c.names {
		if !describes(p) || p.Terms.Any("name") && len(p.Terms) > 2 && !sense.IsMoney(p.Terms) && p.Terms.Any("item") { // as in Component Item Name
			sides[sense.SideOf(p.Terms)]++
		}
	}
	placed := slices.ContainsFunc(c.all, func(p *headed.Profile) bool { return p.Terms.Any("designator refdes footprint werkstoff") })
	above := sides[sense.Parent] + sides[sense.Top] + sides[sense.Product]
	placed = placed || sense.ListsDrawings(m.Header)
	return sides[sense.Child] > 0 && sides[sense.Parent] > 0 ||
		len(c.amounts) > 0 && (c.hasLevel || placed || sides[sense.Child]+sides[sense.Record] > 0 || sides[sense.Either] > 0 && above+sides[sense.Either] > 1)
}

// Recognises reports whether the headers are plainly those of the reader's kind of table.
func Recognises(r *headed.Reader) bool {
	m := newReader(r)
	c := m.candidates()
	if m.isTimes() {
		return m.saysLong(c) || m.cornerNamesItems() && m.Roles[m.item].Tier < headed.VagueTier && len(c.numbers) > 0
	}
	return m.saysLong(c) || m.namesConfigurations() || slices.ContainsFunc(c.amounts, isConsumption)
}

// cornerNamesItems is true of a top left cell such as Station, which may say what is down or what is across.
func (m *reader) cornerNamesItems() bool {
	return m.Has(m.item) && !m.IsNamed(m.item) && !m.Has("product") && m.Roles[m.item].Columns[0] == m.FirstColumn() && !m.Taken[m.FirstColumn()]
}

func (m *reader) headsProducts() bool {
	return slices.ContainsFunc(m.Spare(), func(column int) bool { return m.Src.Products[m.Heading(column)] })
}

// configurationOf returns the product in a header such as "Short/QTY.", as CAD systems write one for each configuration.
func configurationOf(header string) string {
	if i := strings.LastIndexByte(header, '/'); i > 0 && headed.Key(header[i+1:]) == "qty" {
		return strings.TrimSpace(header[:i])
	}
	return ""
}

func (m *reader) namesConfigurations() bool {
	return !m.isTimes() && !m.Has("quantity") && m.Has("part") && len(slices.DeleteFunc(m.Spare(), func(column int) bool { return configurationOf(m.Heading(column)) == "" })) > 1
}

// hasProductsAcross goes by the names that the rest of the scenario builds, or else by the corner.
func (m *reader) hasProductsAcross() bool {
	if m.Src.Layout == "" && m.namesConfigurations() {
		return true
	}
	if m.Src.Layout != "" || m.Has("product") && m.Roles["product"].Tier < headed.VagueTier {
		return m.Src.Layout == "products_across"
	}
	down := m.FirstColumn()
	if !m.headsProducts() && !m.cornerNamesItems() || m.holdsProducts(m.Study(down)[0]) {
		return false
	}
	corner := m.Heading(down)
	if !m.headsProducts() && (len(m.Src.Products) > 0 || corner[len(corner)-1]|0x20 == 's') { // a plural stands for the headers beside it
		return false
	}
	if !m.headsProducts() {
		m.Ask(m.At(m.HeaderRow, down), fmt.Sprintf("The top left cell, %s, may say what the rows are, or what the columns are.", fault.Quote(corner)),
			headed.Set("layout", "products_across", "if each column is a product").LikelyIf(true), headed.Set("layout", "wide", "if each row is a product"))
	}
	return true
}
