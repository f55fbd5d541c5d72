package table

import (
	"slices"
	"strings"

	"github.com/mmsrun/mmsrun/internal/read/fault"
	"github.com/mmsrun/mmsrun/internal/read/grid"
	"github.com/mmsrun/mmsrun/internal/read/headed"
)

// measures watches the columns of a long bill of materials that change what a quantity
// means. It gathers first and warns later, so that pieces can be read side by side.
type measures struct {
	// unit and base are columns, or -1.
	unit, base int
	// units is by part: its first unit of measure, and the first that differs.
	units [][2]mention
	// codes is by part: its last unit, as [unitCode] gives it. Unlike units, it fits the cache.
	codes []uint32
	// oddBase is the first base quantity that is not 1, and lastBase the last that is.
	oddBase  mention
	lastBase string
}

type mention struct {
	text string
	row  int
}

func findMeasures(r *headed.Reader, quantity int) measures {
	find := func(spellings string) int {
		found := -1
		for column, header := range r.Header {
			// Of two, the one after the quantity is the part's, and the other its parent's.
			if found < quantity && !r.Taken[column] && slices.Contains(strings.Fields(spellings), headed.Key(header)) {
				found = column
			}
		}
		return found
	}
	return measures{
		unit: find("uom um un unit units unitofmeasure unitofmeasurement componentunit componentuom me meins einheit mengeneinheit unité unidad"),
		base: find("basequantity baseqty basisquantity basismenge bmeng quantitédebase cantidadbase"),
	}
}

func (m *measures) note(next *grid.Row, part int) {
	if m.unit >= 0 {
		for len(m.codes) <= part {
			m.codes = append(m.codes, 0)
		}
		text := next.TextAt(m.unit)
		if code := unitCode(text); code == 0 || code != m.codes[part] {
			m.codes[part] = code
			m.noteUnit(part, mention{text, next.Number})
		}
	}
	if m.base < 0 || m.oddBase.text != "" {
		return
	}
	if text := next.TextAt(m.base); text != m.lastBase && !headed.IsNothing(text) {
		if value, _ := headed.ParseNumber(strings.Replace(text, ",", ".", 1), '.'); value == 1 {
			m.lastBase = text
		} else {
			m.oddBase = mention{text, next.Number}
		}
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
	case !strings.EqualFold(unit.text, seen[0].text) && (!isPiece(unit.text) || !isPiece(seen[0].text)):
		seen[1] = unit
	}
}

func isPiece(unit string) bool {
	return slices.ContainsFunc([]string{"ea", "each", "pc", "pcs", "pce", "piece", "pieces", "st", "stk", "stück"},
		func(word string) bool { return strings.EqualFold(word, unit) })
}

// join adds a later piece of the table. parts gives the numbers that its parts have here.
func (m *measures) join(later *measures, parts []int) {
	for part, seen := range later.units {
		m.noteUnit(parts[part], seen[0])
		m.noteUnit(parts[part], seen[1])
	}
	if m.oddBase.text == "" {
		m.oddBase = later.oddBase
	}
}

func (m *matrixReader) warnOfMeasures() {
	found := &m.measures
	if odd := found.oddBase; odd.text != "" {
		m.Warn(m.At(odd.row, found.base), "The base quantity is %s, but every quantity is read as that for one unit. Divide the quantities by it, or set %s if they are for one.",
			fault.Quote(odd.text), m.IgnoreSetting(found.base))
	}
	for part, seen := range found.units {
		if seen[1].text != "" {
			m.Warn(m.At(seen[1].row, found.unit), "The part %s is in %s here, but in %s in %s, and quantities are not converted. Give it one unit of measure, or set %s if these are the same.",
				fault.Quote(m.items.Names[part].Text), fault.Quote(seen[1].text), fault.Quote(seen[0].text), m.At(seen[0].row, found.unit).Place(), m.IgnoreSetting(found.unit))
		}
	}
}
