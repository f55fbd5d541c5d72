package matrix

import (
	"slices"

	"github.com/mmsrun/mmsrun/internal/table/fault"
	"github.com/mmsrun/mmsrun/internal/table/grid"
	"github.com/mmsrun/mmsrun/internal/table/headed"
	"github.com/mmsrun/mmsrun/internal/table/sense"
)

// settleBlankProducts reads a blank parent as a row that names a product alone, or as the parent
// above. Where neither fits the whole table, a blank stays a fault. Unless it is to be thorough, it
// reads on only if the first rows have a blank.
func (m *reader) settleBlankProducts(thorough bool) {
	if !m.has("product") || m.hasRoots || m.filledDown != nil {
		return
	}
	product, item := m.column("product"), m.column(m.item)
	isBlank := func(next *grid.Row) bool { return headed.IsNull(next.TextAt(product)) && next.TextAt(item) != "" }
	if !slices.ContainsFunc(m.Sample, isBlank) && !thorough {
		return
	}
	var (
		blanks, rows                  int
		startsBlank, isNull, repeated bool
		last                          string
		parents, unparented           = map[string]bool{}, map[string]bool{}
		// varies marks the columns that have a value in a row without a parent.
		varies = make([]bool, len(m.Header))
	)
	for next := range m.PlainRows() {
		parent := next.TextAt(product)
		if rows++; isBlank(next) {
			blanks, startsBlank, isNull = blanks+1, startsBlank || rows == 1, isNull || parent != ""
			unparented[next.TextAt(item)] = true
			for column := range varies {
				varies[column] = varies[column] || next.TextAt(column) != ""
			}
		} else {
			parents[parent], repeated = true, repeated || parent == last
		}
		last = parent
	}
	allAreParents := true
	for name := range unparented {
		allAreParents = allAreParents && parents[name]
	}
	switch {
	case blanks == 0:
	case !m.isTimes() && (isNull || startsBlank && allAreParents || repeated && (allAreParents || m.candidates().hasLevel)):
		m.hasRoots = true
	case !repeated && !startsBlank && !isNull:
		m.fillDown(varies)
	}
}

// fillBase is for a base quantity that stands on each product's first row, and on no other.
func (m *reader) fillBase() {
	base := m.column(baseRole)
	if base < 0 || base > m.column(m.item) || !m.has("product") || m.has(levelRole) || slices.Contains(m.filledDown, base) {
		return
	}
	last, hasBlanks := "", false
	for next := range m.PlainRows() {
		product, isBlank := next.TextAt(m.column("product")), next.TextAt(base) == ""
		if isBlank != (product == last) {
			return
		}
		last, hasBlanks = product, hasBlanks || isBlank
	}
	if hasBlanks {
		m.FillDown(base, []int{base})
		m.Note("the %s in a product's first row holds for all its lines", fault.Quote(m.Heading(base)))
	}
}

// fillDown repeats what stands only beside the parent. Behind the item, a blank may well be the line's own,
// unless the column says how many are made.
func (m *reader) fillDown(varies []bool) {
	product := m.column("product")
	for column, own := range varies {
		isOutput := sense.CountOf(headed.TermsOf(m.Heading(column))) == sense.PlainCount || sense.CountOf(headed.TermsOf(m.Heading(column))) == sense.Base
		if !own && column != m.column(m.amount) && (column == product || column < m.column(m.item) || isOutput) {
			m.filledDown = append(m.filledDown, column)
		}
	}
	m.FillDown(product, m.filledDown)
	m.Note("a row without a product belongs to the product above it")
}
