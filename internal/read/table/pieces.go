package table

import (
	"github.com/mmsrun/mmsrun/internal/base/lists"
	"github.com/mmsrun/mmsrun/internal/base/parallel"
	"github.com/mmsrun/mmsrun/internal/read/headed"
)

// readPieces reads a long table's pieces side by side. If any has a fault or a doubt
// it changes nothing and returns false, so that messages come from one plain reading.
func (m *matrixReader) readPieces(columns longColumns) bool {
	pieces := m.Pieces()
	if len(pieces) < 2 {
		return false
	}
	parts := lists.Map(pieces, func(r *headed.Reader) *matrixReader {
		return &matrixReader{Reader: r, item: m.item, amount: m.amount, measures: m.measures}
	})
	parallel.Each(len(parts), len(parts), func(_, i int) { parts[i].readLines(columns) })
	if !headed.Agree(pieces) {
		return false
	}
	for _, part := range parts {
		m.join(part)
	}
	return true
}

func (m *matrixReader) join(part *matrixReader) {
	products, items := m.products.Join(&part.products), m.items.Join(&part.items)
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
