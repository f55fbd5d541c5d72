// Package measure holds the built-in measures.
package measure

import (
	"github.com/mmsrun/mmsrun/builtin/internal/deviation"
	"github.com/mmsrun/mmsrun/builtin/internal/level"
	"github.com/mmsrun/mmsrun/builtin/internal/vector"
	"github.com/mmsrun/mmsrun/framework"
)

// GoalChasingD is the thesis's first measure.
func GoalChasingD() framework.Measure {
	return onParts("goal_chasing_d", "How far the use of all parts is from a steady rate, as the distance that Toyota's goal chasing goes by.", deviation.Distance,
		func(_ *framework.Problem, s *level.Space) []float64 { return s.SquaredFactors() })
}

// WeightedD is the thesis's second measure.
func WeightedD() framework.Measure {
	return onParts("weighted_d", "How far the use of each part is from a steady rate, where the parts that are used most count most.", deviation.Sizes,
		func(_ *framework.Problem, s *level.Space) []float64 {
			pieces := s.GrandTotal()
			return s.Weights(func(d int, m level.Member) float64 { return m.Factor * m.Factor * s.Totals[d] / pieces })
		})
}

// PartVariance is output rate variation.
func PartVariance() framework.Measure {
	return onParts("part_variance", "How unevenly the parts are used. It sums the squared deviations from a steady rate, times each part's weight.", deviation.Squares,
		func(p *framework.Problem, s *level.Space) []float64 {
			return s.Weights(func(_ int, m level.Member) float64 {
				if weight := p.Parts[m.Index].Weight; weight != nil {
					return float64(m.Factor * m.Factor * *weight)
				}
				return float64(m.Factor * m.Factor)
			})
		})
}

// MaxPartDeviation is the worst moment of any part.
func MaxPartDeviation() framework.Measure {
	return onParts("max_part_deviation", "The most pieces by which any part is ever ahead of its steady rate or behind it.", deviation.Peak,
		func(_ *framework.Problem, s *level.Space) []float64 {
			weights := vector.Make(len(s.Members))
			for dimension, members := range s.Members {
				for _, member := range members {
					weights[dimension] = max(weights[dimension], member.Factor)
				}
			}
			return weights
		})
}

// TimeSpread is the thesis's third measure.
func TimeSpread() framework.Measure {
	return onStations("time_spread", "How far the stations' work is from the target of Time Spread, as the thesis prints it. To level work, use workload_variance.", (*level.Space).Crawl)
}

// WorkloadVariance is TimeSpread with its target mended.
func WorkloadVariance() framework.Measure {
	return onStations("workload_variance", "How unevenly work comes to the stations. It sums the squared deviations from a steady rate.", (*level.Space).Even)
}

// Variance is the thesis's fourth measure: product rate variation.
func Variance() framework.Measure {
	return onCounts("variance", "How unevenly the products are mixed. It sums the squared deviations of each product's output from a steady rate.", deviation.Squares)
}

// MaxDeviation is Steiner and Yeomans's measure.
func MaxDeviation() framework.Measure {
	return onCounts("max_deviation", "The most units by which any product is ever ahead of its steady rate or behind it.", deviation.Peak)
}

func onParts(name, help string, shape deviation.Shape, weigh func(*framework.Problem, *level.Space) []float64) framework.Measure {
	return levelMeasure(name, help, framework.Needs{Parts: true}, shape, func(p *framework.Problem, cache *framework.Cache) deviation.Metric {
		space := level.Parts(p, cache)
		return deviation.Metric{Space: space, Pace: space.Even(), Weights: weigh(p, space)}
	})
}

func onStations(name, help string, pace func(*level.Space) level.Pace) framework.Measure {
	return levelMeasure(name, help, framework.Needs{Times: true}, deviation.Squares, func(p *framework.Problem, cache *framework.Cache) deviation.Metric {
		space := level.Stations(p, cache)
		return deviation.Metric{Space: space, Pace: pace(space), Weights: space.SquaredFactors()}
	})
}

func onCounts(name, help string, shape deviation.Shape) framework.Measure {
	return framework.Measure{
		Name: name, Help: help,
		Prepare: func(p *framework.Problem, _ framework.Criterion, _ *framework.Cache) (*framework.Scorer, error) {
			folded := p.Fold()
			return deviation.OfFolded(p, folded, shape, func() deviation.Metric {
				space := level.Counts(folded.Demand)
				return deviation.Metric{Space: space, Pace: space.Even(), Weights: space.SquaredFactors(), Counts: true}
			}), nil
		},
	}
}

func levelMeasure(name, help string, needs framework.Needs, shape deviation.Shape, metric func(*framework.Problem, *framework.Cache) deviation.Metric) framework.Measure {
	return framework.Measure{
		Name: name, Help: help, Needs: needs,
		Prepare: func(p *framework.Problem, _ framework.Criterion, cache *framework.Cache) (*framework.Scorer, error) {
			return deviation.OfProducts(p, shape, func() deviation.Metric { return metric(p, cache) }), nil
		},
	}
}
