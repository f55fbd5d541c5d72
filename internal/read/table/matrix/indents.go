package matrix

import (
	"slices"
	"strings"

	"github.com/mmsrun/mmsrun/internal/base/lists"
	"github.com/mmsrun/mmsrun/internal/read/grid"
	"github.com/mmsrun/mmsrun/internal/read/headed"
)

// findIndents finds levels that only show in how far the parts are set in, by spaces or dots. A stray
// space must not change a bill, so only the setting makes levels of them.
func (m *reader) findIndents() {
	if m.isTimes() || m.has(levelRole) || m.Src.Indents == "ignore" {
		return
	}
	column := m.column(m.item)
	var depths []int
	for _, next := range m.Sample {
		if c := next.At(column); c.Text != "" {
			depths = append(depths, indentOf(c))
		}
	}
	steps := slices.Compact(slices.Sorted(slices.Values(depths)))
	switch {
	case m.Src.Indents == "levels":
		m.at[levelRole], m.indented = column, true
	case len(steps) > 1 && depths[0] == steps[0] && (steps[1]-steps[0] > 1 || strings.HasPrefix(m.Sample[len(m.Sample)-1].TextAt(column), ".") || steps[len(steps)-1] > 1) &&
		!m.Glance(column)[0].All(isNumber): // numbers may be set to the right
		m.Doubt(headed.Argument{Setting: "indents", Value: "levels"}.Settles(m.At(m.HeaderRow, column), "a part that is set in belongs to the one above it",
			`Some parts are set in, but each is read as its product's own. Set indents = "levels" if they belong to the part above, or indents = "ignore" if not.`))
	}
}

func indentOf(c grid.Cell) int {
	return int(c.Indent) + len(c.Text) - len(strings.TrimLeft(c.Text, ". "))
}

// rankIndents makes levels of the lines' indents, however wide a step is.
func (b *bill) rankIndents() {
	steps := slices.Compact(slices.Sorted(slices.Values(lists.Map(b.lines, func(l line) int32 { return l.level }))))
	for i := range b.lines {
		b.lines[i].level = int32(1 + slices.Index(steps, b.lines[i].level))
	}
}
