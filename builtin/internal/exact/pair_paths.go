package exact

import (
	"context"
	"math"
	"slices"
	"sync"

	"github.com/mmsrun/mmsrun/builtin/internal/goal"
	"github.com/mmsrun/mmsrun/framework"
)

// windowed is a rule that sees two kinds of unit, and only the last few positions.
type windowed struct {
	*goal.Term
	// marks is 0 or 1, by class.
	marks []int32
	// reached is its weighted score in a known plan.
	reached float64
	// costs has the weighted cost of each position, by the marks of its window, the latest lowest. It is nil if time ran out.
	costs func() [][]float64
}

// newWindowed returns nil for any other term.
func newWindowed(ctx context.Context, g *goal.Goal, term *goal.Term, known goal.Plan) *windowed {
	if term.Reach == 0 || term.Begin == nil || term.Peak {
		return nil
	}
	marks := g.Kinds([]*goal.Term{term})
	if slices.Max(marks) != 1 {
		return nil
	}
	units := []int{g.FirstUnits[0], g.FirstUnits[slices.Index(marks, 1)]}
	return &windowed{
		Term: term, marks: marks, reached: term.Weight * term.Score(g.Sequence(known.Classes)),
		costs: sync.OnceValue(func() [][]float64 { return tabulate(ctx, term, units, g.Size) }),
	}
}

// tabulate follows one prefix for each history. Those of the first positions begin with zeros.
func tabulate(ctx context.Context, term *goal.Term, units []int, size int) (costs [][]float64) {
	prefixes := make([]framework.Prefix, 1<<term.Reach)
	prefixes[0] = term.Begin()
	for k := range size {
		if ctx.Err() != nil {
			return nil
		}
		next, row := make([]framework.Prefix, len(prefixes)), make([]float64, 2*len(prefixes))
		for window := range row {
			prefix := prefixes[window>>1]
			if prefix == nil {
				continue
			}
			prefix.Costs(units[window&1:][:1], row[window:])
			row[window] *= term.Weight
			if history := window % len(next); next[history] == nil {
				next[history] = prefix.Extend(units[window&1], nil)
			}
		}
		if k > 0 && slices.Equal(row, costs[k-1]) { // as all are, but near the day's ends
			row = costs[k-1]
		}
		prefixes, costs = next, append(costs, row)
	}
	return costs
}

// pairPaths holds all sequences of the kinds that two rules see. A state is b's history, followed by a's.
type pairPaths struct {
	a, b           [][]float64
	reachA, reachB int
	demand         [4]float64
	// Every cost is a multiple of grain, and no position costs more than dearest.
	grain, dearest float64
	now, next      []float64
	// dropped holds, by position and state, the oldest marks of the best state before it.
	dropped []uint8
}

func newPairPaths(a, b *windowed, demand [4]float64) *pairPaths {
	states := 1 << (a.Reach + b.Reach)
	p := &pairPaths{a: a.costs(), b: b.costs(), reachA: a.Reach, reachB: b.Reach, demand: demand, now: make([]float64, states), next: make([]float64, states)}
	p.dropped = make([]uint8, len(p.a)*states)
	for _, row := range slices.CompactFunc(slices.Concat(p.a, p.b), slices.Equal) {
		for _, cost := range row {
			p.dearest = max(p.dearest, 2*math.Abs(cost))
			for rest := math.Abs(cost); rest > 0; { // Euclid's method is exact in floating point too
				p.grain, rest = rest, math.Mod(p.grain, rest)
			}
		}
	}
	return p
}

// shortest returns the least cost of a sequence in which each unit earns its kind's price, and how many of each kind it has.
func (p *pairPaths) shortest(prices [4]float64) (cost float64, used [4]float64) {
	for kind, units := range p.demand {
		if units == 0 {
			prices[kind] = math.Inf(-1)
		}
	}
	for state := range p.now {
		p.now[state] = math.Inf(1)
	}
	p.now[0] = 0
	for k := range p.a {
		p.step(p.a[k], p.b[k], prices, p.dropped[k*len(p.now):])
		p.now, p.next = p.next, p.now
	}
	cost = slices.Min(p.now)
	state := slices.Index(p.now, cost)
	for k := len(p.a) - 1; k >= 0; k-- {
		x, y, oldest := state%(1<<p.reachA), state>>p.reachA, int(p.dropped[k*len(p.now)+state])
		used[x&1|y&1<<1]++
		state = (x|oldest&1<<p.reachA)>>1 | (y|oldest>>1<<p.reachB)>>1<<p.reachA
	}
	return cost, used
}

func (p *pairPaths) step(a, b []float64, prices [4]float64, dropped []uint8) {
	countA, countB := len(a)/2, len(b)/2
	for y := range countB {
		plain, marked := p.now[y>>1*countA:], p.now[(y+countB)>>1*countA:]
		for x := range countA {
			least, oldest := math.Inf(1), 0
			for i, cost := range [4]float64{
				plain[x>>1] + a[x] + b[y], plain[(x+countA)>>1] + a[x+countA] + b[y],
				marked[x>>1] + a[x] + b[y+countB], marked[(x+countA)>>1] + a[x+countA] + b[y+countB],
			} {
				if cost < least {
					least, oldest = cost, i
				}
			}
			p.next[y*countA+x], dropped[y*countA+x] = least-prices[x&1|y&1<<1], uint8(oldest)
		}
	}
}
