// Package level is the geometry that level scheduling shares. A product is a
// vector of parts, of station times or of itself, and a level sequence keeps the
// running sum of those vectors near a straight line.
package level

import (
	"github.com/mmsrun/mmsrun/builtin/internal/vector"
	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/internal/base/decimal"
	"github.com/mmsrun/mmsrun/internal/base/mix"
)

// Space holds the vectors of a problem's demanded products. Parts or stations
// that those products use in the same proportions share one dimension.
type Space struct {
	Demand []int
	// Size is the sum of Demand.
	Size int
	// Rows holds each product's amounts by dimension. Columns is its transpose.
	Rows, Columns [][]Entry
	// Totals is what the whole demand uses of each dimension, padded for package vector.
	Totals []float64
	// Members lists the parts or stations behind each dimension.
	Members [][]Member
	// Scale is the power of ten by which the user's numbers were multiplied.
	Scale float64
	// Whole says that every amount and factor is an integer, exactly.
	Whole bool
	// Noise is the share by which an amount may miss what was meant.
	Noise float64
}

// Entry is one non-zero amount in a row or a column.
type Entry struct {
	Index  int
	Amount float64
}

// Member is a part or station whose amounts are Factor times its dimension's.
type Member struct {
	Index  int
	Factor float64
}

type spaceKey string

// Parts returns the space of the bill of materials.
func Parts(p *framework.Problem, cache *framework.Cache) *Space {
	return framework.Cached(cache, spaceKey("parts"), func() *Space {
		return NewSpace(p.Demand, len(p.Parts), func(product int) []framework.Use { return p.Products[product].Parts })
	})
}

// Stations returns the space of station times. Without stations, parts stand in.
func Stations(p *framework.Problem, cache *framework.Cache) *Space {
	if len(p.Stations) == 0 {
		return Parts(p, cache)
	}
	return framework.Cached(cache, spaceKey("stations"), func() *Space {
		var uses []framework.Use
		return NewSpace(p.Demand, len(p.Stations), func(product int) []framework.Use {
			uses = uses[:0]
			for station, seconds := range p.Products[product].Times {
				uses = append(uses, framework.Use{Part: station, Quantity: seconds})
			}
			return uses
		})
	})
}

// Counts returns the space in which each product is a dimension of its own.
func Counts(demand []int) *Space {
	return NewSpace(demand, len(demand), func(product int) []framework.Use {
		return []framework.Use{{Part: product, Quantity: 1}}
	})
}

// NewSpace builds a space from the uses of width parts. A slice from uses need
// only last until the next call.
func NewSpace(demand []int, width int, uses func(product int) []framework.Use) *Space {
	s := &Space{Demand: demand, Rows: make([][]Entry, len(demand))}
	var rows []int
	for product, units := range demand {
		if s.Size += units; units > 0 {
			rows = append(rows, product)
		}
	}
	scale := decimal.NewScale()
	for _, product := range rows {
		for _, use := range uses(product) {
			scale.Fit(use.Quantity)
		}
	}
	s.Scale, s.Whole, s.Noise = scale.Factor(), scale.Whole(), scale.Noise()
	factors := make([]float64, width)
	for _, product := range rows {
		for _, use := range uses(product) {
			if amount := scale.Apply(use.Quantity); !s.Whole {
				factors[use.Part] = 1
			} else if amount != factors[use.Part] {
				factors[use.Part] = float64(mix.GCD(int64(amount), int64(factors[use.Part])))
			}
		}
	}
	amount := func(use framework.Use) float64 { return scale.Apply(use.Quantity) / factors[use.Part] }
	leads := s.merge(alike(rows, width, uses, amount), factors)
	s.Columns, s.Totals = make([][]Entry, len(s.Members)), vector.Make(len(s.Members))
	for _, product := range rows {
		for _, use := range uses(product) {
			if dimension := leads[use.Part]; dimension >= 0 && use.Quantity != 0 {
				s.Rows[product] = append(s.Rows[product], Entry{dimension, amount(use)})
				s.Columns[dimension] = append(s.Columns[dimension], Entry{product, amount(use)})
				s.Totals[dimension] += float64(float64(demand[product]) * amount(use))
			}
		}
	}
	return s
}

// alike numbers the columns so that equal ones share a number, by splitting the
// groups row by row. Unused columns keep 0.
func alike(rows []int, width int, uses func(int) []framework.Use, amount func(framework.Use) float64) []int32 {
	type split struct {
		group  int32
		amount float64
	}
	// Nearly always a group's columns agree in a row, so its first split is kept beside it.
	type first struct {
		row, into int32
		amount    float64
	}
	groups, firsts, others := make([]int32, width), []first{{row: -1}}, map[split]int32{}
	for row, product := range rows {
		clear(others)
		for _, use := range uses(product) {
			if use.Quantity == 0 {
				continue
			}
			group, fresh, value := groups[use.Part], int32(len(firsts)), amount(use)
			if firsts[group].row != int32(row) {
				firsts[group] = first{int32(row), fresh, value}
			}
			into := firsts[group].into
			if firsts[group].amount != value {
				if into = others[split{group, value}]; into == 0 {
					into, others[split{group, value}] = fresh, fresh
				}
			}
			if groups[use.Part] = into; into == fresh {
				firsts = append(firsts, first{row: -1})
			}
		}
	}
	return groups
}

// merge fills in Members. It returns the dimension of each group's first column, and -1 for the rest.
func (s *Space) merge(groups []int32, factors []float64) []int {
	leads, dimensions := make([]int, len(groups)), map[int32]int{}
	for column, group := range groups {
		if leads[column] = -1; group == 0 {
			continue
		}
		dimension, seen := dimensions[group]
		if !seen {
			dimension = len(s.Members)
			dimensions[group], leads[column], s.Members = dimension, dimension, append(s.Members, nil)
		}
		s.Members[dimension] = append(s.Members[dimension], Member{column, factors[column]})
	}
	return leads
}

// Weights returns, for each dimension, the sum of what weigh gives for its members.
func (s *Space) Weights(weigh func(dimension int, member Member) float64) []float64 {
	weights := vector.Make(len(s.Members))
	for dimension, members := range s.Members {
		for _, member := range members {
			weights[dimension] += weigh(dimension, member)
		}
	}
	return weights
}

// SquaredFactors returns the weights under which a sum of squares counts every member once.
func (s *Space) SquaredFactors() []float64 {
	return s.Weights(func(_ int, m Member) float64 { return float64(m.Factor * m.Factor) })
}

// Add adds some units of a product to a running sum.
func (s *Space) Add(sum []float64, product int, units float64) {
	for _, entry := range s.Rows[product] {
		sum[entry.Index] += float64(units * entry.Amount)
	}
}

// GrandTotal returns what the whole demand uses of all parts or stations together.
func (s *Space) GrandTotal() float64 {
	total := 0.0
	for _, used := range s.Weights(func(d int, m Member) float64 { return float64(m.Factor * s.Totals[d]) }) {
		total += used
	}
	return total
}

// Pace is the share of the totals that is due after each position: Step/Of.
// Both stay integers in a whole space.
type Pace struct{ Step, Of float64 }

// Even returns the pace that reaches the totals at the last position.
func (s *Space) Even() Pace { return Pace{1, float64(s.Size)} }

// Crawl returns Time Spread's pace: one second a position, over all stations together.
func (s *Space) Crawl() Pace {
	if s.Whole {
		return Pace{s.Scale, max(s.GrandTotal(), 1)}
	}
	return Pace{1 / max(s.GrandTotal(), 1e-290), 1} // a tiny divisor would vanish when squared
}
