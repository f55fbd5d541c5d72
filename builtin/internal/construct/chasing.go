// Package construct holds the sequencers that build one sequence by a fixed rule:
// the thesis's seven and their plain companions.
package construct

import (
	"context"
	"math"
	"slices"

	"github.com/mmsrun/mmsrun/builtin/internal/level"
	"github.com/mmsrun/mmsrun/builtin/internal/vector"
	"github.com/mmsrun/mmsrun/framework"
)

// GoalChasing1 is Toyota's method.
func GoalChasing1() framework.Sequencer {
	return chasing("goal_chasing_1", "Goal Chasing I: takes the product that leaves part usage nearest to its steady rate.",
		framework.Needs{Parts: true}, level.Parts, goal{})
}

// GoalChasing2 is Toyota's simpler method.
func GoalChasing2() framework.Sequencer {
	return chasing("goal_chasing_2", "Goal Chasing II: takes the product whose parts lag most behind their steady rate.",
		framework.Needs{Parts: true}, level.Parts, goal{lagOnly: true})
}

// TimeSpread is Sumichrast's method, with the target that the thesis prints.
func TimeSpread() framework.Sequencer {
	return chasing("time_spread", "Time Spread as the thesis prints it. It builds the units with little work first, so use workload_chasing to level work.",
		framework.Needs{Times: true}, level.Stations, goal{crawl: true})
}

// WorkloadChasing is Time Spread with its target mended.
func WorkloadChasing() framework.Sequencer {
	return chasing("workload_chasing", "Takes the product that leaves the stations' work nearest to its steady rate.",
		framework.Needs{Times: true}, level.Stations, goal{})
}

// goal is what sets the chasing methods apart.
type goal struct {
	// lagOnly sums the lag of the product's parts, in place of the squared distance after building it.
	lagOnly bool
	// crawl uses Time Spread's pace.
	crawl bool
}

func chasing(name, help string, needs framework.Needs, space func(*framework.Problem, *framework.Cache) *level.Space, g goal) framework.Sequencer {
	return framework.Sequencer{
		Name: name, Help: help, Needs: needs,
		Run: func(ctx context.Context, request framework.Request) (framework.Answer, error) {
			p := request.Problem
			c := newChaser(space(p, request.Cache), g)
			for k := range c.space.Size {
				if k%64 == 0 && ctx.Err() != nil {
					return framework.Answer{}, ctx.Err()
				}
				if k < len(p.Frozen) {
					c.build(p.Frozen[k].Product)
				} else {
					c.build(c.choose())
				}
			}
			return framework.Answer{Sequence: framework.Sequence{Products: c.built}}, nil
		},
	}
}

// chaser takes a step in time proportional to the number of products. Less what is
// the same for all, and times pace.Of, the cost of product i at stage k is
//
//	pace.Of*load[i] - k*pull[i]
//
// where load grows by a row of the matrix cross with each unit built.
type chaser struct {
	goal
	space      *level.Space
	pace       level.Pace
	load, pull []float64
	cross      *level.Matrix
	left       []int
	built      []int

	// The greatest magnitudes bound the rounding error.
	greatestLoad, greatestPull float64
	greatestCross              []float64
	referee                    *referee
}

func newChaser(space *level.Space, g goal) *chaser {
	c := &chaser{
		goal: g, space: space, pace: space.Even(), left: slices.Clone(space.Demand), built: make([]int, 0, space.Size),
		load: vector.Make(len(space.Rows)), pull: vector.Make(len(space.Rows)), greatestCross: make([]float64, len(space.Rows)),
	}
	if g.crawl {
		c.pace = space.Crawl()
	}
	weights := space.SquaredFactors()
	slope := func(amount float64) float64 { return 2 * amount }
	if g.lagOnly {
		weights = space.Weights(func(_ int, m level.Member) float64 { return m.Factor })
		slope = func(float64) float64 { return 1 }
	}
	columns := level.NewColumns(space, slope)
	c.cross = level.NewMatrix(len(space.Rows), func(product int, row []float64) {
		for _, entry := range space.Rows[product] {
			columns.Add(row, entry.Index, weights[entry.Index]*entry.Amount)
		}
	})
	for dimension := range space.Columns {
		columns.Add(c.pull, dimension, weights[dimension]*space.Totals[dimension]*c.pace.Step)
	}
	for product, row := range space.Rows {
		for _, entry := range row {
			if !g.lagOnly {
				c.load[product] += weights[entry.Index] * entry.Amount * entry.Amount
			}
		}
	}
	c.greatestLoad, c.greatestPull = slices.Max(c.load), slices.Max(c.pull)
	for product, units := range c.left {
		if units == 0 {
			c.load[product] = math.Inf(1)
		}
	}
	return c
}

func (c *chaser) build(product int) {
	row := c.cross.Row(product)
	if c.left[product] == c.space.Demand[product] {
		c.greatestCross[product] = slices.Max(row)
	}
	c.greatestLoad += c.greatestCross[product]
	vector.AddScaled(c.load, c.load, row, 1)
	if c.left[product]--; c.left[product] == 0 {
		c.load[product] = math.Inf(1)
	}
	c.built = append(c.built, product)
}

// choose returns the cheapest product, the earliest of equals. Floats decide where
// they are exact or far enough apart, and the referee decides the rest.
func (c *chaser) choose() int {
	stage, of := float64(len(c.built)+1), c.pace.Of
	load, pull := c.load[:len(c.left)], c.pull[:len(c.left)]
	best, least, second := 0, math.Inf(1), math.Inf(1)
	for product := range load {
		if cost := of*load[product] - stage*pull[product]; cost < least {
			best, least, second = product, cost, least
		} else if cost < second {
			second = cost
		}
	}
	magnitude := of*c.greatestLoad + stage*c.greatestPull
	if c.space.Whole && magnitude < 1<<53 {
		return best
	}
	// All terms are positive, so each operation adds at most one rounding of the magnitude.
	operations := stage + float64(2*(len(c.space.Columns)+len(load))+32)
	doubt := least + operations*magnitude*0x1p-51 + 0x1p-1000
	if second > doubt {
		return best
	}
	if c.referee == nil {
		c.referee = newReferee(c.space, c.goal)
	}
	var rivals []int
	for product := range load {
		if of*load[product]-stage*pull[product] <= doubt {
			rivals = append(rivals, product)
		}
	}
	return c.referee.choose(c.built, rivals)
}
