package exact

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/mmsrun/mmsrun/builtin/internal/goal"
	"github.com/mmsrun/mmsrun/internal/base/parallel"
)

const (
	// mostHistory is the most positions that a pair's two rules may look back over together. Each doubles the work.
	mostHistory = 10
	// mostRounds is how often a pair's prices are adjusted. One that has shown nothing after trialRounds is given up.
	mostRounds, trialRounds = 150, 60
	// ambition is how far above the bound so far each step aims, in violations.
	ambition = 2
	// deflection is the part of the last step that is kept where the next would undo it, which stops the prices zigzagging.
	deflection = 1.5
)

// RaiseByPairs raises a level's floor by what pairs of its rules must cost together, though each could be kept alone.
// The pairs that cost most in a known plan come first, as far as the work goes, which counts steps of a shortest path.
func RaiseByPairs(ctx context.Context, g *goal.Goal, level goal.Level, known goal.Plan, work int64, cores int) {
	pairs := choosePairs(ctx, g, level, known, work)
	parallel.Each(len(pairs), cores, func(_, i int) { pairs[i].surplus = pairs[i].bound(ctx, g) - pairs[i].apart })
	slices.SortStableFunc(pairs, func(x, y pair) int { return cmp.Compare(y.surplus, x.surplus) })
	taken := map[*goal.Term]bool{}
	for _, p := range pairs {
		if p.surplus > 0 && !taken[p.a.Term] && !taken[p.b.Term] {
			p.a.Shared, taken[p.a.Term], taken[p.b.Term] = p.surplus, true, true
		}
	}
}

// pair is two rules, with their weighted sum in the known plan and at their separate floors.
type pair struct {
	a, b                    *windowed
	reached, apart, surplus float64
}

func choosePairs(ctx context.Context, g *goal.Goal, level goal.Level, known goal.Plan, work int64) (pairs []pair) {
	steps := func(history int) int64 { return int64(trialRounds*4*g.Size) << history }
	var rules []*windowed
	for _, term := range level {
		// Even its slightest partner looks one position back.
		if term.Reach >= mostHistory || steps(term.Reach+1) > work || ctx.Err() != nil {
			continue
		}
		if rule := newWindowed(ctx, g, term, known); rule != nil {
			rules = append(rules, rule)
		}
	}
	for i, a := range rules {
		for _, b := range rules[:i] {
			p := pair{a: a, b: b, reached: a.reached + b.reached, apart: float64(a.Weight*a.Least) + float64(b.Weight*b.Least)}
			if a.Reach+b.Reach <= mostHistory && p.reached > p.apart {
				pairs = append(pairs, p)
			}
		}
	}
	slices.SortStableFunc(pairs, func(x, y pair) int { return cmp.Compare(y.reached-y.apart, x.reached-x.apart) })
	return slices.DeleteFunc(pairs, func(p pair) bool {
		needed := steps(p.a.Reach + p.b.Reach)
		if needed > work {
			return true
		}
		work -= needed
		return false
	})
}

// bound is Lagrange's. The two rules see four kinds of unit. A shortest path may use any number of each, at a price,
// so its cost is a bound whatever the prices are. They are moved towards those at which it uses what the day has.
func (p pair) bound(ctx context.Context, g *goal.Goal) float64 {
	if ctx.Err() != nil || p.a.costs() == nil || p.b.costs() == nil {
		return p.apart
	}
	var demand, prices, direction [4]float64
	for c, class := range g.Classes {
		demand[p.a.marks[c]|p.b.marks[c]<<1] += float64(class.Count)
	}
	paths, best, proven := newPairPaths(p.a, p.b, demand), p.apart, p.apart
	for round := 0; round < mostRounds && (round < trialRounds || best > p.apart) && proven < p.reached && ctx.Err() == nil; round++ {
		cost, used := paths.shortest(prices)
		var lack [4]float64
		for kind := range lack {
			lack[kind] = demand[kind] - used[kind]
		}
		cost += dot(prices, demand)
		safe := cost - paths.rounding(prices)
		best, proven = max(best, safe), max(proven, paths.roundUp(safe))
		kept := -deflection * min(0, dot(lack, direction)) / max(dot(direction, direction), 1e-9)
		for kind := range direction {
			direction[kind] = lack[kind] + float64(kept*direction[kind])
		}
		length := dot(direction, direction)
		if length < 1e-9 {
			break
		}
		for kind := range prices {
			prices[kind] += float64((best + float64(ambition*min(p.a.Weight, p.b.Weight)) - cost) / length * direction[kind])
		}
	}
	return min(proven, p.reached)
}

func dot(a, b [4]float64) (sum float64) {
	for i := range a {
		sum += float64(a[i] * b[i])
	}
	return sum
}

// rounding is more than floating point can have added to a path's cost: a few roundings at each position,
// of a sum that the dearest positions would reach. It counts where one rule outweighs the other by millions.
func (p *pairPaths) rounding(prices [4]float64) float64 {
	const fewRoundings = 0x1p-49
	size, price := float64(len(p.a)), max(slices.Max(prices[:]), -slices.Min(prices[:]))
	return float64(fewRoundings * size * size * (p.dearest + price))
}

// roundUp uses that multiples of the grain add up to another.
func (p *pairPaths) roundUp(bound float64) float64 {
	if grains := bound / p.grain; math.Abs(grains) < 1<<52 {
		return float64(math.Ceil(grains) * p.grain)
	}
	return bound
}
