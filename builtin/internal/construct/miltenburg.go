package construct

import (
	"context"
	"fmt"
	"math"

	"github.com/mmsrun/mmsrun/builtin/internal/level"
	"github.com/mmsrun/mmsrun/framework"
)

// Miltenburg1 follows the nearest integer points, which may not be buildable.
func Miltenburg1() framework.Sequencer {
	return framework.Sequencer{
		Name: "miltenburg_1",
		Help: "Miltenburg's algorithm 1: finds the most level mix for each position by itself. That often gives no sequence, but always a lower bound on variance.",
		Run:  runMiltenburg1,
	}
}

func runMiltenburg1(ctx context.Context, request framework.Request) (framework.Answer, error) {
	p, folded := request.Problem, request.Problem.Fold()
	points, tally := level.NewPoints(folded.Demand), level.NewTally(folded.Demand)
	products := make([]int, p.Size())
	var answer framework.Answer
	for k := range products {
		if k%256 == 0 && ctx.Err() != nil {
			return framework.Answer{}, ctx.Err()
		}
		points.Step()
		for _, product := range points.Rises {
			products[k] = product
			tally.Change(product, k, 1)
		}
		for _, product := range points.Drops {
			tally.Change(product, k, -1)
			if answer.Status == "" {
				answer.Status, answer.Reason = framework.StatusInfeasible, framework.ReasonNotFound
				answer.Message = fmt.Sprintf("the nearest point at stage %d un-builds a unit of %q", k+1, folded.Products[product].Name)
			}
		}
	}
	bound, _ := tally.Close()
	if answer.Bounds = Bounds(p, "variance", bound); answer.Status == "" {
		answer.Sequence = folded.Arrange(products)
	}
	return answer, nil
}

// Bounds files a bound on a type of measure under every name that the problem
// gives that type, and under the type's own name unless that means something else.
func Bounds(p *framework.Problem, measure string, bound float64) map[string]float64 {
	bounds := map[string]float64{measure: bound}
	for _, rule := range p.Rules {
		delete(bounds, rule.Name)
	}
	for _, criterion := range p.Measures {
		if delete(bounds, criterion.Name); criterion.Type == measure {
			bounds[criterion.Name] = bound
		}
	}
	return bounds
}

// Miltenburg3H1 repairs the nearest points with a rule that looks at one stage.
func Miltenburg3H1() framework.Sequencer {
	return repairing("miltenburg_3_h1", "Miltenburg's algorithm 3, heuristic 1: repairs algorithm 1 with the product furthest behind.", (*repair).furthestBehind)
}

// Miltenburg3H2 repairs the nearest points with a rule that looks at two stages.
func Miltenburg3H2() framework.Sequencer {
	return repairing("miltenburg_3_h2", "Miltenburg's algorithm 3, heuristic 2: repairs algorithm 1 by looking two positions ahead.", (*repair).bestForTwo)
}

func repairing(name, help string, rule func(*repair) int) framework.Sequencer {
	return framework.Sequencer{
		Name: name, Help: help,
		Run: func(ctx context.Context, request framework.Request) (framework.Answer, error) {
			folded := request.Problem.Fold()
			demand := folded.Demand
			r := &repair{demand: demand, size: request.Problem.Size(), counts: make([]int, len(demand)), lead: make([]int, len(demand))}
			points := level.NewPoints(demand)
			for stage := 1; stage <= r.size; stage++ {
				if stage%256 == 0 && ctx.Err() != nil {
					return framework.Answer{}, ctx.Err()
				}
				r.follow(points, stage, rule)
			}
			return framework.Answer{Sequence: folded.Arrange(r.built)}, nil
		},
	}
}

// repair builds a sequence beside the nearest points.
type repair struct {
	demand, counts, built []int
	size                  int
	// lead is counts less the current point, and astray the number of products where that is not 0.
	lead   []int
	astray int
}

// follow builds up to the next stage: as the points do, or by the rule from a fall until it meets them again.
func (r *repair) follow(points *level.Points, stage int, rule func(*repair) int) {
	repairing := r.astray > 0
	points.Step()
	for _, product := range points.Rises {
		r.shift(product, -1)
	}
	for _, product := range points.Drops {
		r.shift(product, 1)
	}
	if !repairing && len(points.Drops) == 0 {
		r.build(points.Rises[0])
		return
	}
	for !repairing && len(r.built) >= max(1, stage-len(points.Drops)) {
		last := r.built[len(r.built)-1]
		r.built = r.built[:len(r.built)-1]
		r.counts[last]--
		r.shift(last, -1)
	}
	for len(r.built) < stage {
		r.build(rule(r))
	}
}

func (r *repair) build(product int) {
	r.built = append(r.built, product)
	r.counts[product]++
	r.shift(product, 1)
}

func (r *repair) shift(product, by int) {
	if r.lead[product] == 0 {
		r.astray++
	}
	if r.lead[product] += by; r.lead[product] == 0 {
		r.astray--
	}
}

// ahead is Q times a product's deviation at a stage, before any further unit.
func (r *repair) ahead(product, stage int) int64 {
	return int64(r.size)*int64(r.counts[product]) - int64(stage)*int64(r.demand[product])
}

func (r *repair) furthestBehind() int {
	product, _, _ := r.twoFurthestBehind(len(r.built) + 1)
	return product
}

// twoFurthestBehind considers the products with demand left.
func (r *repair) twoFurthestBehind(stage int) (product int, least, second int64) {
	least, second = math.MaxInt64, math.MaxInt64
	for i, units := range r.demand {
		if ahead := r.ahead(i, stage); ahead < second && r.counts[i] < units {
			if second = ahead; ahead < least {
				product, least, second = i, ahead, least
			}
		}
	}
	return product, least, second
}

// bestForTwo minimises the variation of this stage and the next. A unit adds to a
// stage's variation in proportion to how far ahead its product is, plus a constant.
func (r *repair) bestForTwo() int {
	stage := len(r.built) + 1
	if stage == r.size {
		return r.furthestBehind()
	}
	follower, followerAhead, otherAhead := r.twoFurthestBehind(stage + 1)
	if r.counts[follower]+1 < r.demand[follower] {
		otherAhead = min(otherAhead, followerAhead+int64(r.size))
	}
	best, least := 0, int64(math.MaxInt64)
	for i, units := range r.demand {
		cost := r.ahead(i, stage) + r.ahead(i, stage+1) + followerAhead
		if i == follower {
			cost += otherAhead - followerAhead
		}
		if cost < least && r.counts[i] < units {
			best, least = i, cost
		}
	}
	return best
}
