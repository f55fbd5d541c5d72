package flow

import (
	"math"
	"slices"

	"github.com/mmsrun/mmsrun/builtin/internal/goal"
	"github.com/mmsrun/mmsrun/internal/base/lists"
	"github.com/mmsrun/mmsrun/internal/base/parallel"
)

// Polish anneals all stages together from a plan, until the budget is spent or no plan can be better than the best.
func (l *Line) Polish(from Plan, budget goal.Budget) {
	if len(l.goal.Levels) == 0 || budget.Left() <= 0 {
		return
	}
	p := &polisher{Line: l, factors: slices.Repeat([]float64{1}, len(l.floors))}
	count := max(1, l.request.Cores)
	if budget.Counted {
		count = countedChains
	}
	for i := range count {
		p.chains = append(p.chains, l.newChain(uint64(i)))
	}
	p.sample(from, budget)
	// Sweeps grow, and the short ones find the heat. A short day has room for many of full length.
	length, longest := max(p.moves(budget, shortestSweep), budget.Left()/allSweeps), p.moves(budget, longestSweep)
	for sweep := 0; budget.Left() > 0 && !l.Optimal(); sweep, length = sweep+1, sweepGrowth*length {
		if length = min(length, longest); budget.Left() < 2*length {
			length = budget.Left()
		}
		left := budget.Left()
		p.sweep(from, budget.Take(length), length == longest && sweep%2 == 1)
		from = l.Best
		if l.Report(); budget.Counted && budget.Left() == left { // a share of the last iteration is none
			return
		}
	}
}

type polisher struct {
	*Line
	chains []*chain
	// steps has a small but common worsening of each level, and factors scales its heat.
	steps, factors []float64
}

// moves turns so many moves for each position into the budget's unit.
func (p *polisher) moves(budget goal.Budget, each int64) int64 {
	if budget.Counted {
		return each * int64(p.goal.Size)
	}
	return each * int64(p.goal.Size) * moveNanoseconds
}

func (p *polisher) sample(plan Plan, budget goal.Budget) {
	c, samples := p.chains[0], make([][]float64, len(p.floors))
	c.from, c.to = 0, p.goal.Size
	c.start(plan, len(p.floors))
	for budget = budget.Share(sampleShare); c.tried < sampleTries && budget.Left() > 0; budget.Spend(1) {
		if _, ok := c.propose(); !ok {
			continue
		}
		for level := range samples {
			if c.price(level, math.Inf(1)); c.change[level] > c.noise(level) && !math.IsInf(c.change[level], 1) {
				samples[level] = append(samples[level], c.change[level])
			}
		}
	}
	for level, steps := range samples {
		if slices.Sort(steps); len(steps) == 0 {
			steps = []float64{p.goal.Levels[level][0].Weight}
		}
		p.steps = append(p.steps, steps[len(steps)/smallStepRank])
	}
}

// sweep cools each level in turn that is not at its floor. A fresh one melts the plan and spares no lower level.
func (p *polisher) sweep(plan Plan, budget goal.Budget, fresh bool) {
	for focus := 0; focus < len(p.floors) && budget.Left() > 0 && !p.Optimal(); focus++ {
		isHard, levels, factor := focus == 0 && p.goal.Hard, len(p.floors), p.factors[focus]
		if p.reached(focus, plan.Value) && (!fresh || focus > 0) {
			continue
		}
		share := 1.0
		for lower := focus + 1; lower < len(p.floors); lower++ {
			if fresh || !p.reached(lower, plan.Value) {
				share = upperShare
			}
		}
		if isHard && !fresh {
			share = hardShare
		}
		if fresh {
			levels, factor = focus+1, math.Pow(freshHeat, p.chains[0].random.Float64())
		} else if isHard && factor < 1 { // sparing the rest has failed before
			levels, factor = 1, 1
		}
		before := plan.Value
		plan = p.cool(plan, focus, levels, factor, fresh, budget.Share(share))
		if p.Offer(plan); !fresh {
			p.factors[focus] = max(coolest, factor*heatFall)
			if p.goal.Compare(plan.Value[:focus+1], before[:focus+1]) < 0 {
				p.factors[focus] = min(freshHeat, factor*heatRise)
			}
		}
	}
}

// cool anneals one level, holds those above, and keeps those below cold. It returns the best plan met, or if fresh the last, where that is as good so far.
func (p *polisher) cool(plan Plan, focus, levels int, factor float64, fresh bool, budget goal.Budget) Plan {
	best, hot, cold := plan, hottest*factor, coldest*min(1, factor)
	heat := func(c *chain, progress float64) {
		for level := focus; level < levels; level++ {
			c.heat[level] = cold * p.steps[level]
		}
		c.heat[focus] *= math.Pow(hot/cold, 1-progress)
	}
	length := max(budget.Left()/epochsInCooling, p.moves(budget, epochMoves))
	for budget.Left() > 0 && !p.Optimal() && (fresh || !p.reached(focus, best.Value)) {
		var records []Plan
		plan, records = p.epoch(plan, levels, budget.Take(length), func(c *chain, now int64) { heat(c, budget.Progress(now)) })
		for _, record := range records {
			if p.Offer(record); p.goal.Compare(record.Value, best.Value) < 0 {
				best = record
			}
		}
	}
	if fresh && p.goal.Compare(plan.Value[:focus+1], best.Value) <= 0 {
		return plan
	}
	return best
}

// epoch runs all chains from one plan. On a long day each takes a stretch, and their gains add up. It returns the plan to go on from, and then all that are worth a look.
func (p *polisher) epoch(plan Plan, levels int, budget goal.Budget, setHeat func(*chain, int64)) (Plan, []Plan) {
	split := p.assignStretches()
	ends := make([]Plan, 2*len(p.chains))
	parallel.Each(len(p.chains), p.request.Cores, func(_, i int) {
		c := p.chains[i]
		c.start(plan, levels)
		origin, quota := budget.Now(), (budget.Left()+int64(i))/int64(len(p.chains))
		for batch, aimed := int64(1), int64(0); budget.Err() == nil && (budget.Counted && c.tried < quota || !budget.Counted && budget.Left() > 0); batch = min(2*batch, longestBatch) {
			now := budget.Now()
			if budget.Counted {
				now, batch = origin+c.tried*int64(len(p.chains)), min(batch, quota-c.tried)
			}
			if setHeat(c, now); c.tried-aimed > int64(2*p.goal.Size) {
				aimed = c.tried
				c.aim()
			}
			for range batch {
				c.try()
			}
		}
		if ends[i] = p.judged(c.plan()); c.keepsRecords() && !c.unsaved {
			ends[len(p.chains)+i] = p.judged(c.record)
		}
	})
	for _, c := range p.chains {
		budget.Spend(c.tried)
	}
	next := slices.MinFunc(ends[:len(p.chains)], func(a, b Plan) int { return p.goal.Compare(a.Value[:levels], b.Value) })
	if split {
		if joined, ok := p.checked(p.graft(plan, ends)); ok && p.goal.Compare(joined.Value[:p.heldLevels()], plan.Value) <= 0 {
			next = joined
		}
	}
	return next, append([]Plan{next}, slices.DeleteFunc(ends, func(end Plan) bool { return end.Orders == nil })...)
}

// heldLevels counts the first levels that have no heat.
func (p *polisher) heldLevels() int {
	return max(0, slices.IndexFunc(p.chains[0].heat, func(heat float64) bool { return heat > 0 }))
}

// assignStretches splits a long day most times, and reports whether it did. The borders move each time, and are as wide as the buffers.
func (p *polisher) assignStretches() (split bool) {
	size, count, margin := p.goal.Size, len(p.chains), 0
	for _, s := range p.stages {
		margin = max(margin, 2*s.buffer.Fill, leastMargin)
	}
	random := p.chains[0].random
	split = count > 1 && size >= count*margin*marginsInStretch && random.IntN(wholeEvery) > 0
	shift := random.IntN(size/count/2+1) - size/count/4
	for i, c := range p.chains {
		if c.from, c.to = 0, size; split && i > 0 {
			c.from = i*size/count + shift + margin
		}
		if split && i < count-1 {
			c.to = (i+1)*size/count + shift
		}
	}
	return split
}

// graft takes from each chain's plan its stretch, and the lanes that it has changed. A unit's lane may change some way beyond that.
func (p *polisher) graft(plan Plan, ends []Plan) (joined Plan) {
	for s := range p.stages {
		order, lanes := slices.Clone(plan.Orders[s]), slices.Clone(plan.Lanes[s])
		for i, c := range p.chains {
			copy(order[c.from:c.to], lists.Map(c.orders[s].items[c.from:c.to], func(item int32) int { return c.units[item] }))
			for k, lane := range ends[i].Lanes[s] {
				if lane != plan.Lanes[s][k] {
					lanes[k] = lane
				}
			}
		}
		joined.Orders, joined.Lanes = append(joined.Orders, order), append(joined.Lanes, lanes)
	}
	return joined
}
