package matrix

import (
	"slices"
	"strconv"
	"strings"

	"github.com/mmsrun/mmsrun/internal/table/fault"
	"github.com/mmsrun/mmsrun/internal/table/grid"
	"github.com/mmsrun/mmsrun/internal/table/headed"
	"github.com/mmsrun/mmsrun/internal/table/sense"
)

// This file turns the rarer ways of showing a bill's structure into a column of levels or of parents.

// foldSteps reads a column for each level, in which each row has its part or a mark.
func (m *reader) foldSteps() {
	if m.isTimes() || !m.Has(m.amount) || m.IsNamed(levelRole) || m.Src.Layout != "" && m.Src.Layout != "long" {
		return
	}
	steps, top := m.stepColumns()
	marks := true
	for _, next := range m.Sample {
		filled := slices.DeleteFunc(slices.Clone(steps), func(column int) bool { return next.TextAt(column) == "" })
		if len(steps) < 2 || len(filled) != 1 {
			return
		}
		marks = marks && len(next.TextAt(filled[0])) == 1
	}
	if len(steps) < 2 || !marks && m.IsNamed(m.item) {
		return
	}
	m.Rewrite(func(cells []grid.Cell) {
		for depth, column := range slices.Backward(steps) {
			if name := cells[column]; name.Text != "" {
				cells[steps[0]], cells[steps[1]] = grid.Cell{Text: strconv.Itoa(top + depth)}, name
				return
			}
		}
	})
	for _, column := range steps {
		m.Pass(column, levelRole)
	}
	if m.assign(levelRole, steps[0]); !marks {
		m.assign(m.item, steps[1])
	}
	m.Note("the columns from %s to %s give each line's level", fault.Quote(m.Heading(steps[0])), fault.Quote(m.Heading(steps[len(steps)-1])))
}

// stepColumns finds neighbours that are headed 0, 1, 2 or "Level 1", "Level 2", and the first one's number.
func (m *reader) stepColumns() (steps []int, top int) {
	for _, column := range m.Spare() {
		t := headed.TermsOf(m.Heading(column))
		if len(t) == 0 || len(t) > 1 && !sense.IsLevel(t[:len(t)-1]) && !t[:len(t)-1].Only("l") {
			continue
		}
		switch number, err := strconv.Atoi(t[len(t)-1]); {
		case err != nil:
		case steps == nil && number <= 1:
			steps, top = []int{column}, number
		case steps != nil && number == top+len(steps) && column == steps[len(steps)-1]+1:
			steps = append(steps, column)
		}
	}
	return steps, top
}

// findPaths reads a column such as cart/wheel set/tyre as levels.
func (m *reader) findPaths() {
	if m.isTimes() || m.has(levelRole) || m.anyParentIsPart() {
		return
	}
	item := m.column(m.item)
	for _, p := range m.spare {
		for _, separator := range []string{"/", `\`, ">", "|"} {
			if !m.holdsPaths(p.Column, separator) {
				continue
			}
			m.Rewrite(func(cells []grid.Cell) {
				above := strings.TrimSuffix(cells[p.Column].Text, cells[item].Text)
				cells[p.Column] = grid.Cell{Text: strconv.Itoa(strings.Count(above, separator))}
			})
			m.assign(levelRole, p.Column)
			m.Note("the paths in %s give each line's level", fault.Quote(m.Heading(p.Column)))
			return
		}
	}
}

// holdsPaths reports whether each cell ends in its row's item, and some cell extends the one above it.
func (m *reader) holdsPaths(column int, separator string) bool {
	nested, last := false, ""
	for _, next := range m.Sample {
		path := next.TextAt(column)
		above, ends := strings.CutSuffix(path, next.TextAt(m.column(m.item)))
		if !ends {
			return false
		}
		nested, last = nested || last != "" && strings.TrimSpace(strings.TrimPrefix(above, last)) == separator, path
	}
	return nested
}

// followKeys names each parent, where the table only has the key of the parent's row.
func (m *reader) followKeys() {
	if m.isTimes() || !m.has("product") || len(m.Sample) < 2 || m.anyParentIsPart() {
		return
	}
	parent, item := m.column("product"), m.column(m.item)
	if p := m.Glance(parent)[0]; sense.SideOf(p.Terms) != sense.Parent || m.holdsProducts(p) || strings.Trim(m.Sample[0].TextAt(parent), "0") != "" && !headed.IsNull(m.Sample[0].TextAt(parent)) {
		return
	}
	for _, p := range headed.Only(m.Glance(m.Spare()...), namesRows) {
		names, pointing := map[string]grid.Cell{"0": {}}, false
		for next := range m.PlainRows() {
			_, known := names[next.TextAt(parent)]
			names[next.TextAt(p.Column)], pointing = next.At(item), pointing || known && next.TextAt(parent) != "0"
		}
		if pointing {
			m.Rewrite(func(cells []grid.Cell) {
				if name, known := names[cells[parent].Text]; known {
					cells[parent] = name
				}
			})
			m.Pass(p.Column, headed.Descriptive)
			m.Note("each parent is the part of the row that has its number in %s", fault.Quote(m.Heading(p.Column)))
			return
		}
	}
}

// placeUnderHeadings reads a list that goes level by level, where a row with neither level nor quantity
// heads the lines of a subassembly. It reports whether the table is one.
func (b *bill) placeUnderHeadings() bool {
	isHeading := func(l line) bool { return l.level == none && l.amount <= 0 }
	if !b.has(levelRole) || b.has("product") || len(b.lines) == 0 || isHeading(b.lines[0]) || !slices.ContainsFunc(b.lines, isHeading) {
		return false
	}
	owner := b.soleOwner()
	for i := range b.lines {
		if l := &b.lines[i]; isHeading(*l) {
			owner = l.item
			b.LeaveOut(int(l.row), "heads the lines of a subassembly")
		} else {
			l.owner = owner
		}
	}
	b.lines = slices.DeleteFunc(b.lines, isHeading)
	b.placeByName()
	return true
}
