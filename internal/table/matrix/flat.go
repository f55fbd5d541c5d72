package matrix

import (
	"slices"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/internal/base/lists"
	"github.com/mmsrun/mmsrun/internal/base/parallel"
	"github.com/mmsrun/mmsrun/internal/table/grid"
	"github.com/mmsrun/mmsrun/internal/table/headed"
	"github.com/mmsrun/mmsrun/internal/table/measure"
	"github.com/mmsrun/mmsrun/internal/table/sense"
)

// readFlat is the fast path for a bill whose every row is simply a line. It reads the text's pieces
// side by side, and keeps no line. At any fault or doubt it changes nothing and returns false.
func (m *reader) readFlat() bool {
	pieces := m.Pieces()
	if len(pieces) == 0 || !m.isFlat() {
		return false
	}
	parts := lists.Map(pieces, func(r *headed.Reader) *reader {
		return &reader{Reader: r, at: m.at, units: firstUnits{column: m.column(unitRole)}}
	})
	parallel.Each(len(parts), len(parts), func(_, i int) { parts[i].readPiece() })
	if !headed.Agree(pieces) {
		return false
	}
	whole := parts[0]
	for _, part := range parts[1:] {
		whole.join(part)
	}
	if repeats := mergeRows(whole.result.Rows, len(whole.items.Names)); repeats.any && (len(m.spare) > 0 || m.Src.Repeats != "add" && repeats.throughout || whole.hasSubassemblies()) {
		return false
	}
	if whole.units.differ || whole.isIndented || slices.ContainsFunc(whole.products.Names, func(name headed.Name) bool { return headed.IsNull(name.Text) }) {
		return false
	}
	m.products, m.items, m.result = whole.products, whole.items, whole.result
	m.Join(pieces)
	for _, first := range whole.units.cells {
		m.result.Units = append(m.result.Units, measure.Stated{Unit: measure.Parse(first.Text), At: first.At})
	}
	return true
}

func (m *reader) isFlat() bool {
	for role := range m.at {
		if role != "product" && role != m.item && role != m.amount && role != unitRole {
			return false
		}
	}
	filters := len(m.Src.Choose) > 0 || m.Sifts() || measure.OfHeader(m.Heading(m.column(m.amount))) != ""
	return !m.isTimes() && m.has("product") && !m.hasRoots && m.selectors == nil && !filters && !m.Src.Trace && m.Src.Quantities == "" && len(m.Title()) == 0 &&
		sense.CountOf(headed.TermsOf(m.Heading(m.column(m.amount)))) != sense.TotalCount &&
		headed.PerMany(m.Heading(m.column(m.amount))) == 1 && !slices.ContainsFunc(m.spare, m.mayChoose) && !slices.ContainsFunc(m.spare, m.mayBeShared)
}

func (m *reader) hasSubassemblies() bool {
	return slices.ContainsFunc(m.products.Names, func(name headed.Name) bool {
		_, isPart := m.items.Find(name.Text)
		return isPart
	})
}

func (m *reader) readPiece() {
	products, parts, quantities := m.column("product"), m.column("part"), m.column("quantity")
	var run []framework.Use // the lines since the product last changed
	current := none
	for next := range m.Rows() {
		product := current
		if current == none || next.TextAt(products) != m.products.Names[current].Text {
			if product = m.LookUp(&m.products, next, products, "product"); product < 0 {
				continue
			}
		}
		part := m.LookUp(&m.items, next, parts, "part")
		if part < 0 {
			continue
		}
		if product != current {
			m.add(current, run)
			current, run = product, run[:0]
		}
		if next.TextAt(quantities) == "" {
			m.Fail(m.At(next.Number, quantities), "The quantity is blank.")
		}
		if quantity := m.Number(next, quantities); quantity > 0 {
			run = append(run, framework.Use{Part: part, Quantity: quantity})
		}
		m.noteUnit(next, part)
		m.isIndented = m.isIndented || next.Cells[parts].Indent > 1 || next.Cells[parts].Text[0] == '.'
	}
	m.add(current, run)
}

func (m *reader) join(part *reader) {
	products, items := m.products.Join(&part.products), m.items.Join(&part.items)
	m.add(0, nil)
	m.units.differ, m.isIndented = m.units.differ || part.units.differ, m.isIndented || part.isIndented
	for own, first := range part.units.cells {
		m.units.add(items[own], first)
	}
	for i, uses := range part.result.Rows {
		for k := range uses {
			uses[k].Part = items[uses[k].Part]
		}
		if row := &m.result.Rows[products[i]]; *row == nil {
			*row = uses
		} else {
			*row = append(*row, uses...)
		}
	}
}

// firstUnits has each part's first unit of measure. If any other differs, the fast path gives way.
type firstUnits struct {
	column int
	cells  []headed.Name
	// codes has each part's last unit if that is short. Unlike cells, it fits the cache.
	codes  []uint32
	differ bool
}

func (m *reader) noteUnit(next *grid.Row, part int) {
	u := &m.units
	if u.column < 0 {
		return
	}
	for len(u.codes) <= part {
		u.codes = append(u.codes, 0)
	}
	text, code := next.TextAt(u.column), uint32(0)
	if n := len(text); n > 0 && n <= 3 {
		code = uint32(text[0]) | uint32(text[n/2])<<8 | uint32(text[n-1])<<16 | uint32(n)<<24
	}
	if code == 0 || code != u.codes[part] {
		u.codes[part] = code
		u.add(part, headed.Name{Text: text, At: m.At(next.Number, u.column)})
	}
}

func (u *firstUnits) add(part int, unit headed.Name) {
	u.cells = append(u.cells, make([]headed.Name, max(0, part+1-len(u.cells)))...)
	switch first := &u.cells[part]; {
	case first.Text == unit.Text || headed.IsNull(unit.Text):
	case first.Text == "":
		*first = unit
	case !measure.Parse(first.Text).Equal(measure.Parse(unit.Text)):
		u.differ = true
	}
}
