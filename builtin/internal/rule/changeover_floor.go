package rule

import (
	"fmt"
	"math"
	"slices"

	"github.com/mmsrun/mmsrun/builtin/internal/plan"
	"github.com/mmsrun/mmsrun/internal/base/mix"
)

// floor enters each of the day's values once.
func (r *changeover) floor() (float64, string) {
	runs, present := make([]int, len(r.names)), 0
	for mark, units := range r.census() {
		if units > 0 {
			runs[mark>>1], present = 1, present+mark&1
		}
	}
	total := r.leastCost(runs)
	return total, fmt.Sprintf("the day has %d values of %s, and reaching them all costs at least %g", present, r.attribute, total)
}

// fewestRuns counts, by value, the runs that the hard limits on this attribute's runs force.
func (r *changeover) fewestRuns() []int {
	p := r.marking.problem
	units, runs := p.Units(), make([]int, len(r.names))
	totals := make([]int, len(r.names))
	for u, mark := range r.of {
		totals[mark>>1] += plan.Count(p, u)
		runs[mark>>1] = min(1, totals[mark>>1])
	}
	for _, rule := range p.Rules {
		if !rule.Hard || rule.Type != "run" || !rule.Options.Has("max") || rule.Options.String("attribute") != r.attribute {
			continue
		}
		// A unit that the limit passes over breaks up a run without a change of value.
		limited := slices.Clone(totals)
		for u, unit := range units {
			if plan.Count(p, u) > 0 && !rule.Where.Matches(p, unit) {
				limited[r.of[u]>>1] = 0
			}
		}
		for value, count := range limited {
			runs[value] = max(runs[value], mix.CeilDiv(count, rule.Options.Int("max")))
		}
	}
	return runs
}

// leastCost enters each value so many times, as cheaply as it can be entered.
func (r *changeover) leastCost(runs []int) float64 {
	counts, start := r.census(), int32(nothing)
	if len(r.before) > 0 {
		start = r.before[len(r.before)-1]
	}
	sources := r.sources(counts, start)
	commonest, all := slices.Index(runs, slices.Max(runs)), 0
	total, free, separator := 0.0, 0.0, math.Inf(1)
	for value, count := range runs {
		if count == 0 {
			continue
		}
		cost := r.cheapestEntry(int32(value), counts, sources)
		total, all = total+float64(float64(count)*cost), all+count
		if start == nothing || int(start>>1) == value { // the day's first run may be entered for free
			free = max(free, cost)
		}
		if value != commonest {
			separator = min(separator, cost)
		}
	}
	// Between any two runs of the commonest value lies one of another.
	if lacking := 2*runs[commonest] - 1 - all; lacking > 0 && !math.IsInf(separator, 1) {
		total += float64(float64(lacking) * separator)
	}
	return total - free
}

// sources lists the marks that can come before a unit. Those without costs of their own are alike,
// so three stand for all: a value has at most two marks, and one other is then left.
func (r *changeover) sources(counts []int, start int32) (marks []int32) {
	plain := 0
	for mark := range int32(len(counts)) {
		if counts[mark] == 0 && mark != start {
			continue
		}
		if r.costs[mark>>1] == nil {
			if plain++; plain > 3 {
				continue
			}
		}
		marks = append(marks, mark)
	}
	return marks
}

// cheapestEntry is 0 for a value that has a unit which is not selected, or that nothing can come before.
func (r *changeover) cheapestEntry(value int32, counts []int, sources []int32) float64 {
	if counts[value<<1] > 0 {
		return 0
	}
	cheapest := math.Inf(1)
	for _, from := range sources {
		if from>>1 != value {
			cheapest = min(cheapest, r.price(from, value<<1|1))
		}
	}
	if math.IsInf(cheapest, 1) {
		return 0
	}
	return cheapest
}
