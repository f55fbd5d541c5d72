package matrix

import (
	"slices"
	"strings"

	"github.com/mmsrun/mmsrun/internal/read/fault"
	"github.com/mmsrun/mmsrun/internal/read/grid"
	"github.com/mmsrun/mmsrun/internal/read/headed"
	"github.com/mmsrun/mmsrun/internal/read/table/sense"
)

// measures watches a bill of materials for a part with two units of
// measure. It gathers first and warns later, so that pieces can be read side by side.
type measures struct {
	// unit is the column, if there is one.
	unit     int
	watching bool
	// units is by part: its first unit of measure, and the first that differs.
	units [][2]mention
	// codes is by part: its last unit, as [unitCode] gives it. Unlike units, it fits the cache.
	codes []uint32
}

type mention struct {
	text string
	row  int
}

func (m *measures) note(next *grid.Row, part int) {
	if !m.watching {
		return
	}
	for len(m.codes) <= part {
		m.codes = append(m.codes, 0)
	}
	text := next.TextAt(m.unit)
	if code := unitCode(text); code == 0 || code != m.codes[part] {
		m.codes[part] = code
		m.noteUnit(part, mention{text, next.Number})
	}
}

// unitCode holds all of a text of one to three bytes, as most units are. It is 0 for any other.
func unitCode(text string) uint32 {
	n := len(text)
	if n == 0 || n > 3 {
		return 0
	}
	return uint32(text[0]) | uint32(text[n/2])<<8 | uint32(text[n-1])<<16 | uint32(n)<<24
}

func (m *measures) noteUnit(part int, unit mention) {
	for len(m.units) <= part {
		m.units = append(m.units, [2]mention{})
	}
	switch seen := &m.units[part]; {
	case unit.text == seen[0].text || headed.IsNothing(unit.text) || seen[1].text != "":
	case seen[0].text == "":
		seen[0] = unit
	case !isSameMeasure(unit.text, seen[0].text):
		seen[1] = unit
	}
}

// join adds a later piece of the table. parts gives the numbers that its parts have here.
func (m *measures) join(later *measures, parts []int) {
	for part, seen := range later.units {
		m.noteUnit(parts[part], seen[0])
		m.noteUnit(parts[part], seen[1])
	}
}

func (m *reader) warnOfMeasures(parts []headed.Name) {
	column := m.measures.unit
	for part, seen := range m.measures.units {
		if seen[1].text != "" {
			m.Warn(m.At(seen[1].row, column), "The part %s is in %s here, but in %s in %s, and quantities are not converted. Give it one unit of measure, or set %s if these are the same.",
				fault.Quote(parts[part].Text), fault.Quote(seen[1].text), fault.Quote(seen[0].text), m.At(seen[0].row, column).Place(), m.IgnoreSetting(column))
		}
	}
}

func isSameMeasure(a, b string) bool {
	return strings.EqualFold(a, b) || headed.IsPiece(a) && headed.IsPiece(b)
}

// withoutMeasure takes the unit off a quantity such as "4 PC". A part must keep to one.
func (b *bill) withoutMeasure(next *grid.Row, part int32) *grid.Row {
	column := b.column(b.amount)
	number, unit := sense.CutMeasure(next.TextAt(column))
	if unit == "" || b.isTimes() {
		return next
	}
	if first, seen := b.suffixes[part]; !seen {
		b.suffixes[part] = unit
	} else if !isSameMeasure(first, unit) {
		b.Fail(b.At(next.Number, column), "The part %s is in %s here, but in %s above, and quantities are not converted. Give it one unit of measure.", b.nameOf(part), fault.Quote(unit), fault.Quote(first))
	}
	plain := &grid.Row{Number: next.Number, Cells: slices.Clone(next.Cells)}
	plain.Cells[column].Text = number
	return plain
}
