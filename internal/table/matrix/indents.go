package matrix

import (
	"slices"
	"strings"

	"github.com/mmsrun/mmsrun/internal/base/lists"
	"github.com/mmsrun/mmsrun/internal/table/grid"
	"github.com/mmsrun/mmsrun/internal/table/headed"
)

// findIndents finds levels that only show in how far the parts are set in, by spaces or dots. A stray
// space must not change a bill, so only the setting makes levels of them.
func (m *reader) findIndents() {
	if !m.isTimes() && !m.has(levelRole) && m.Src.Indents == "levels" {
		m.at[levelRole], m.indented = m.column(m.item), true
	}
}

func indentOf(c grid.Cell) int {
	return int(c.Indent) + len(c.Text) - len(strings.TrimLeft(c.Text, ". "))
}

// settleIndents makes levels of the lines' indents, however wide a step is, or else stops at those that may be levels.
func (b *bill) settleIndents() {
	if b.isTimes() || b.has(levelRole) && !b.indented || b.Src.Indents == "ignore" || len(b.lines) == 0 {
		return
	}
	steps := slices.Compact(slices.Sorted(slices.Values(lists.Map(b.lines, func(l line) int32 { return l.level }))))
	deeper := slices.IndexFunc(b.lines, func(l line) bool { return l.level > steps[0] })
	if !b.indented && deeper > 0 && (steps[len(steps)-1] > 1 || strings.HasPrefix(b.names.Names[b.lines[deeper].item].Text, ".")) &&
		!b.Glance(b.column(b.item))[0].All(isNumber) && !b.anyParentIsPart() { // numbers may be set to the right
		b.Ask(b.At(int(b.lines[deeper].row), b.column(b.item)), "This part is indented more than the one above.",
			headed.Set("indents", "levels", "if it belongs to that part").LikelyIf(slices.ContainsFunc(b.lines[deeper+1:], func(l line) bool { return l.level == b.lines[deeper].level })), headed.Set("indents", "ignore", "if not"))
	}
	for i := range b.lines {
		if l := &b.lines[i]; b.indented {
			l.level = int32(1 + slices.Index(steps, l.level))
		} else {
			l.level = 0
		}
	}
}
