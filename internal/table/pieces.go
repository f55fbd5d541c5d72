package table

import (
	"iter"
	"runtime"
	"slices"
	"strings"

	"github.com/mmsrun/mmsrun/internal/parallel"
)

// smallestPiece is the least text that is worth a core of its own.
const smallestPiece = 1 << 20

// pieces cuts a large text at line ends, into about one piece for each core. A cut
// may fall inside quotes: the piece before it then ends in a broken row.
func pieces(text string, line int, separator byte) []iter.Seq[*row] {
	size := max(smallestPiece, len(text)/min(runtime.GOMAXPROCS(0), 8))
	var all []iter.Seq[*row]
	for len(text) > size+size/2 {
		end := strings.IndexByte(text[size:], '\n')
		if end < 0 {
			break
		}
		piece := text[:size+end+1]
		lines, returns := strings.Count(piece, "\n"), strings.Count(piece, "\r")
		if returns != 0 && returns != lines { // mixed line ends, which would upset the line numbers
			break
		}
		all, text, line = append(all, split(piece, line, separator)), text[len(piece):], line+lines
	}
	return append(all, split(text, line, separator))
}

// readPieces reads a long table's pieces side by side. If any has a fault or a doubt
// it changes nothing and returns false, so that messages come from one plain reading.
func (m *matrixReader) readPieces(columns longColumns) bool {
	if m.grid.pieces == nil {
		return false
	}
	var parts []*matrixReader
	for _, rows := range m.grid.pieces() {
		r, g := *m.reader, *m.grid
		g.rows, r.grid, r.warnings = rows, &g, nil
		parts = append(parts, &matrixReader{reader: &r, item: m.item, amount: m.amount, measures: m.measures})
	}
	if len(parts) < 2 {
		return false
	}
	parallel.Each(len(parts), len(parts), func(_, i int) { parts[i].readLines(columns) })
	if slices.ContainsFunc(parts, func(p *matrixReader) bool {
		return p.failed() || len(p.warnings) > 0 || !p.decimals.agreesWith(parts[0].decimals)
	}) {
		return false
	}
	for _, part := range parts {
		m.join(part)
	}
	return true
}

// agreesWith reports whether two pieces read their numbers in one way, and rightly.
func (d decimals) agreesWith(other decimals) bool {
	return d.doubtful.Text == "" && d.hindsight() == 0 && (d.mark == ',') == (other.mark == ',')
}

func (m *matrixReader) join(part *matrixReader) {
	products, items := m.products.join(&part.products), m.items.join(&part.items)
	m.add(0, nil)
	m.measures.join(&part.measures, items)
	for i, uses := range part.uses {
		for k := range uses {
			uses[k].Part = items[uses[k].Part]
		}
		if row := &m.uses[products[i]]; *row == nil {
			*row = uses
		} else {
			*row = append(*row, uses...)
		}
	}
}
