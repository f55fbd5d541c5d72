package level

import (
	"sync/atomic"

	"github.com/mmsrun/mmsrun/builtin/internal/vector"
)

// matrixBudget is the most numbers that one matrix keeps: 256 MB, or all of a
// matrix for 5,800 products. Further rows are computed each time.
const matrixBudget = 32 << 20

// Matrix is a square matrix over products whose rows are computed on first use.
// It is safe for concurrent use.
type Matrix struct {
	fill func(product int, row []float64)
	rows []atomic.Pointer[[]float64]
	kept atomic.Int64
}

// NewMatrix returns a matrix whose rows come from fill, which gets them zeroed.
func NewMatrix(products int, fill func(product int, row []float64)) *Matrix {
	return &Matrix{fill: fill, rows: make([]atomic.Pointer[[]float64], products)}
}

// Row returns one row, padded for package vector. The caller must not change it.
func (m *Matrix) Row(product int) []float64 {
	if row := m.rows[product].Load(); row != nil {
		return *row
	}
	return m.compute(product)
}

func (m *Matrix) compute(product int) []float64 {
	row := vector.Make(len(m.rows))
	m.fill(product, row)
	if m.kept.Add(int64(len(row))) <= matrixBudget {
		m.rows[product].Store(&row)
	}
	return row
}

// Columns adds multiples of a space's columns to a row over products.
type Columns struct {
	sparse [][]Entry
	// dense is nil for a column that few products use.
	dense [][]float64
}

// NewColumns prepares the columns, with value applied to every amount.
func NewColumns(s *Space, value func(amount float64) float64) *Columns {
	c := &Columns{sparse: make([][]Entry, len(s.Columns)), dense: make([][]float64, len(s.Columns))}
	for dimension, column := range s.Columns {
		// A vector instruction handles about six products in the time of one sparse entry.
		if 6*len(column) >= len(s.Rows) {
			c.dense[dimension] = vector.Make(len(s.Rows))
		}
		for _, entry := range column {
			if c.dense[dimension] != nil {
				c.dense[dimension][entry.Index] = value(entry.Amount)
			} else {
				c.sparse[dimension] = append(c.sparse[dimension], Entry{entry.Index, value(entry.Amount)})
			}
		}
	}
	return c
}

// Add adds factor times one column to row.
func (c *Columns) Add(row []float64, dimension int, factor float64) {
	if column := c.dense[dimension]; column != nil {
		vector.AddScaled(row, row, column, factor)
		return
	}
	for _, entry := range c.sparse[dimension] {
		row[entry.Index] += float64(factor * entry.Amount)
	}
}

// Gram returns the weighted inner products of the products' vectors, each less the
// pace's share of the totals, in the user's units.
func Gram(s *Space, weights []float64, pace Pace) *Matrix {
	columns := NewColumns(s, func(amount float64) float64 { return amount })
	rate := func(dimension int) float64 { return s.Totals[dimension] * pace.Step / pace.Of }
	// Dense columns are centred outright, which keeps parts that every product uses from
	// drowning the rest in rounding. Sparse ones stay sparse, and are corrected afterwards.
	var dense []int
	pull, common := vector.Make(len(s.Rows)), 0.0
	for dimension, column := range columns.dense {
		if column == nil {
			columns.Add(pull, dimension, weights[dimension]*rate(dimension))
			common += float64(weights[dimension] * rate(dimension) * rate(dimension))
			continue
		}
		dense = append(dense, dimension)
		for product := range s.Rows {
			column[product] -= rate(dimension)
		}
	}
	return NewMatrix(len(s.Rows), func(product int, row []float64) {
		for _, dimension := range dense {
			columns.Add(row, dimension, weights[dimension]*columns.dense[dimension][product])
		}
		for _, entry := range s.Rows[product] {
			if columns.dense[entry.Index] == nil {
				columns.Add(row, entry.Index, weights[entry.Index]*entry.Amount)
			}
		}
		for other := range s.Rows {
			row[other] = (row[other] - pull[other] - pull[product] + common) / (s.Scale * s.Scale)
		}
	})
}
