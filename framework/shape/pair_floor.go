package shape

import (
	"fmt"
	"math"
	"slices"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/framework/lineup"
	"github.com/mmsrun/mmsrun/internal/base/mix"
)

// floor enters each of the day's values once.
func (r *pairs) floor() (float64, string) {
	runs, present := make([]int, len(r.names)), 0
	for mark, units := range r.census() {
		if units > 0 {
			runs[mark>>valueShift], present = 1, present+int(bit(mark&IsSecond != 0))
		}
	}
	total := r.leastCost(runs)
	return total, fmt.Sprintf("the day has %d values of %s, and the changeovers to build them all cost at least %g", present, r.attribute, total)
}

// fewestRuns counts, by value, the runs that the hard limits on this attribute's runs force.
func (r *pairs) fewestRuns(registry *framework.Registry) []int {
	p := r.problem
	units, runs := p.Units(), make([]int, len(r.names))
	totals := make([]int, len(r.names))
	for u, mark := range r.of {
		totals[mark>>valueShift] += lineup.Count(p, u)
		runs[mark>>valueShift] = min(1, totals[mark>>valueShift])
	}
	for _, rule := range p.Rules {
		limit, _ := registry.Shape(rule).(Run)
		if !rule.Hard || limit.Longest == 0 || limit.Attribute != r.attribute {
			continue
		}
		// A unit that the limit passes over breaks up a run without a change of value.
		limited := slices.Clone(totals)
		for u, unit := range units {
			if lineup.Count(p, u) > 0 && !limit.Of.Has(p, unit) {
				limited[r.of[u]>>valueShift] = 0
			}
		}
		for value, count := range limited {
			runs[value] = max(runs[value], mix.CeilDiv(count, limit.Longest))
		}
	}
	return runs
}

// leastCost enters each value so many times, as cheaply as it can be entered.
func (r *pairs) leastCost(runs []int) float64 {
	counts, start := append(r.census(), make([]int, either)...), r.start()
	sources := r.sources(counts, start)
	commonest, all := slices.Index(runs, slices.Max(runs)), 0
	total, free, separator := 0.0, 0.0, math.Inf(1)
	for value, count := range runs {
		if count == 0 {
			continue
		}
		cost := r.cheapestEntry(int32(value), counts, sources)
		total, all = total+float64(float64(count)*cost), all+count
		if start == nothing || int(start>>valueShift) == value { // the day's first run may be entered for free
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

// sources lists the marks that can come before a unit. Those that cost 1 before any other value are alike,
// so three stand for all: a value has at most two such marks, and one other is then left.
func (r *pairs) sources(counts []int, start int32) (marks []int32) {
	plain := 0
	for mark := range int32(len(counts)) {
		if counts[mark] == 0 && mark != start {
			continue
		}
		if r.costs[mark>>valueShift] == nil && mark&IsFirst != 0 {
			if plain++; plain > 3 {
				continue
			}
		}
		marks = append(marks, mark)
	}
	return marks
}

// cheapestEntry is 0 for a value that has a unit which is not selected, or that nothing can come before.
func (r *pairs) cheapestEntry(value int32, counts []int, sources []int32) float64 {
	if counts[value<<valueShift]+counts[value<<valueShift|IsFirst] > 0 {
		return 0
	}
	cheapest := math.Inf(1)
	for _, from := range sources {
		if from>>valueShift != value {
			cheapest = min(cheapest, r.Price(from, value<<valueShift|IsSecond))
		}
	}
	if math.IsInf(cheapest, 1) {
		return 0
	}
	return cheapest
}
