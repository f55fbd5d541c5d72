// Package deviation scores how far a running sum of vectors strays from its
// straight line. Every level measure, and the rule spread, is one of these.
package deviation

import (
	"math"
	"sync"

	"github.com/mmsrun/mmsrun/builtin/internal/level"
	"github.com/mmsrun/mmsrun/builtin/internal/vector"
	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/internal/base/decimal"
	"github.com/mmsrun/mmsrun/internal/base/lists"
)

// Shape says how deviations make up a score.
type Shape int

// The shapes.
const (
	Squares  Shape = iota // the sum of their squares
	Distance              // the sum over positions of the root of that position's squares
	Sizes                 // the sum of their sizes
	Peak                  // the greatest size
)

func (s Shape) norm() vector.Norm {
	return [...]vector.Norm{vector.SumOfSquares, vector.SumOfSquares, vector.SumOfSizes, vector.GreatestSize}[s]
}

// Metric says what deviates, from what, and how much each dimension counts.
type Metric struct {
	*level.Space
	Pace    level.Pace
	Weights []float64
	// Counts says that the space is [level.Counts], which has short cuts.
	Counts bool
}

// gauge is a metric with a shape. Its "items" are the rows of the space.
type gauge struct {
	Metric
	shape Shape
	// itemOf maps a unit to its item.
	itemOf []int
	gram   func() *level.Matrix
	// diagonal holds each item's inner product with itself.
	diagonal func() []float64
	// noise is the cost of a position whose deviations are nothing but rounding.
	noise float64
}

// OfProducts returns the scorer of a space whose rows are the products.
// The metric is built on first use.
func OfProducts(p *framework.Problem, shape Shape, metric func() Metric) *framework.Scorer {
	scorer, g := newLevelScorer(lists.Map(p.Units(), func(unit framework.Unit) int { return unit.Product }), shape, metric)
	scorer.Stage = func() func([]int) float64 { return g().newStage() }
	scorer.Gram = func(product int) []float64 { return g().gram().Row(product)[:len(p.Products)] }
	return scorer
}

// OfFolded is [OfProducts] for a space whose rows are the user's products, each with all its variants.
func OfFolded(p *framework.Problem, folded *framework.Folded, shape Shape, metric func() Metric) *framework.Scorer {
	if !folded.Varies() {
		return OfProducts(p, shape, metric)
	}
	scorer, g := newLevelScorer(lists.Map(p.Units(), func(unit framework.Unit) int { return folded.Of[unit.Product] }), shape, metric)
	scorer.Stage = func() func([]int) float64 {
		stage, counts := g().newStage(), make([]int, len(folded.Products))
		return func(built []int) float64 {
			clear(counts)
			for entry, count := range built {
				counts[folded.Of[entry]] += count
			}
			return stage(counts)
		}
	}
	gram := level.NewMatrix(len(p.Products), func(entry int, row []float64) {
		byProduct := g().gram().Row(folded.Of[entry])
		for other, product := range folded.Of {
			row[other] = byProduct[product]
		}
	})
	scorer.Gram = func(entry int) []float64 { return gram.Row(entry)[:len(p.Products)] }
	return scorer
}

// newLevelScorer leaves out Stage and Gram, which speak of the entries of Problem.Products.
func newLevelScorer(itemOf []int, shape Shape, metric func() Metric) (*framework.Scorer, func() *gauge) {
	scorer, g := newScorer(itemOf, shape, metric)
	scorer.StageFloor = sync.OnceValue(func() []float64 { return g().stageFloors() })
	scorer.Floor = sync.OnceValues(func() (float64, string) { return g().floor(scorer.StageFloor()), "" })
	scorer.Quadratic = shape == Squares
	return scorer, g
}

// OfItems returns the scorer of a space whose rows are not products: itemOf gives each unit's row.
func OfItems(itemOf []int, shape Shape, metric func() Metric) *framework.Scorer {
	scorer, g := newScorer(itemOf, shape, metric)
	scorer.Floor = sync.OnceValues(func() (float64, string) { return g().floor(g().stageFloors()), "" })
	return scorer
}

func newScorer(itemOf []int, shape Shape, metric func() Metric) (*framework.Scorer, func() *gauge) {
	g := sync.OnceValue(func() *gauge {
		g := &gauge{Metric: metric(), shape: shape, itemOf: itemOf}
		g.gram, g.diagonal = sync.OnceValue(g.newGram), sync.OnceValue(g.newDiagonal)
		g.noise = g.newNoise()
		return g
	})
	squared := shape.norm() == vector.SumOfSquares
	return &framework.Scorer{
		Peak:     shape == Peak,
		Score:    func(s framework.Sequence) float64 { return decimal.Denoised(g().score(s.Units()), g().rounding(0)) },
		Rounding: func(score float64) float64 { return g().rounding(score) },
		Class:    func(unit int) int { return itemOf[unit] },
		Track: func(s framework.Sequence) framework.Tracker {
			if squared {
				return newGramTracker(g(), s.Units())
			}
			return newReplayTracker(g(), s.Units())
		},
		Begin: func() framework.Prefix {
			if squared {
				return &gramPrefix{gauge: g(), dots: vector.Make(len(g().Rows))}
			}
			return &sumPrefix{gauge: g(), sum: vector.Make(len(g().Columns))}
		},
	}, g
}

func (g *gauge) items(units []int) []int32 {
	items := make([]int32, len(units))
	for k, unit := range units {
		items[k] = int32(g.itemOf[unit])
	}
	return items
}

// raw is the norm of the deviations after some units, still multiplied by the
// pace's divisor and the scale, so that it is exact for whole numbers.
func (g *gauge) raw(sum []float64, units int) float64 {
	return vector.Deviation(g.shape.norm(), g.Weights, g.Totals, sum, float64(units)*g.Pace.Step, g.Pace.Of)
}

// unscale turns a raw norm, or a sum of them, into the user's units.
func (g *gauge) unscale(raw float64) float64 {
	switch divisor := g.Pace.Of * g.Scale; g.shape {
	case Squares:
		return raw / (divisor * divisor)
	case Distance:
		return math.Sqrt(raw / (divisor * divisor))
	default:
		return raw / divisor
	}
}

func (g *gauge) cost(sum []float64, units int) float64 { return g.unscale(g.raw(sum, units)) }

func (g *gauge) score(units []int) float64 {
	if g.Counts {
		tally := level.NewTally(g.Demand)
		for k, unit := range units {
			tally.Change(g.itemOf[unit], k, 1)
		}
		variance, peak := tally.Close()
		if g.shape == Peak {
			return peak
		}
		return variance
	}
	sum, peak := vector.Make(len(g.Columns)), 0.0
	var total decimal.Sum
	for k, unit := range units {
		g.Add(sum, g.itemOf[unit], 1)
		switch raw := g.raw(sum, k+1); g.shape {
		case Peak:
			peak = max(peak, raw)
		case Distance:
			total.Add(g.unscale(raw))
		default:
			total.Add(raw)
		}
	}
	if g.shape == Distance {
		return total.Total()
	}
	return g.unscale(max(peak, total.Total()))
}

// newStage keeps the last counts' sum, since a search asks about near neighbours.
func (g *gauge) newStage() func(built []int) float64 {
	sum, last := vector.Make(len(g.Columns)), make([]int, len(g.Rows))
	exact := g.Whole && g.GrandTotal() < 1<<53
	return func(built []int) float64 {
		if !exact { // rounding would pile up
			clear(sum)
			clear(last)
		}
		units := 0
		for item, count := range built {
			if units += count; count != last[item] {
				g.Add(sum, item, float64(count-last[item]))
				last[item] = count
			}
		}
		return g.cost(sum, units)
	}
}

// squareWeights returns the weights of the sum of squares that stands for this gauge.
func (g *gauge) squareWeights() []float64 {
	if g.shape != Peak {
		return g.Weights
	}
	weights := vector.Make(len(g.Weights))
	for d, weight := range g.Weights {
		weights[d] = weight * weight
	}
	return weights
}

func (g *gauge) newGram() *level.Matrix { return level.Gram(g.Space, g.squareWeights(), g.Pace) }

// newDiagonal works from the columns, so that no row of the matrix is needed.
func (g *gauge) newDiagonal() []float64 {
	weights, diagonal, one := g.squareWeights(), vector.Make(len(g.Rows)), vector.Make(len(g.Columns))
	divisor := g.Pace.Of * g.Scale
	for item, row := range g.Rows {
		if g.Demand[item] == 0 {
			continue
		}
		g.Add(one, item, 1)
		diagonal[item] = vector.Deviation(vector.SumOfSquares, weights, g.Totals, one, g.Pace.Step, g.Pace.Of) / (divisor * divisor)
		for _, entry := range row {
			one[entry.Index] = 0
		}
	}
	return diagonal
}
