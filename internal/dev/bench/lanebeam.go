package main

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/mmsrun/mmsrun/builtin"
	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/framework/evaluator"
	scenarios "github.com/mmsrun/mmsrun/framework/scenario"
	"github.com/mmsrun/mmsrun/internal/base/lists"
)

// laneState is a buffer's lanes, and what the units that have left it cost.
type laneState struct {
	lanes    [][]int
	prefixes []framework.Prefix
	cost     []float64
	left     *departure
}

// departure is the last unit to leave.
type departure struct {
	unit   int
	before *departure
}

type laneChoice struct {
	from    *laneState
	out, in int
	cost    []float64
	// order breaks ties. A unit that goes behind one of its kind comes first.
	order int
}

// laneBeam is the textbook beam for a given order and a buffer of lanes: each step takes a lane's head, and puts the next unit into
// a lane with room. It keeps the cheapest states that differ in the kinds of their units, and returns the objective of the best.
func laneBeam(path string, width int) []float64 {
	registry := builtin.NewRegistry()
	campaign := must(scenarios.Load(context.Background(), registry, []string{path}, scenarios.Options{}))
	defer func() { check(campaign.Close()) }()
	judge := must(evaluator.New(campaign.Cases[0].Problem, registry))
	p := judge.Problem()
	buffer, size, terms := p.Shops[1].Buffer, p.Size(), slices.Concat(p.Objective...)
	scorers := lists.Map(terms, func(t framework.Term) *framework.Scorer { return judge.ScorerIn(1, t.Name) })
	var levels []int
	for level, priority := range p.Objective {
		levels = append(levels, slices.Repeat([]int{level}, len(priority))...)
	}
	mix := func(hash uint64, n int) uint64 {
		hash = (hash + uint64(n) + 1) * 0x9E3779B97F4A7C15
		return hash ^ hash>>31
	}
	kinds := make([]uint64, size)
	for unit := range kinds {
		for _, scorer := range scorers {
			kinds[unit] = mix(kinds[unit], scorer.Class(unit))
		}
	}
	beam := []*laneState{{lanes: make([][]int, buffer.Lanes), cost: make([]float64, len(p.Objective)), prefixes: lists.Map(scorers, func(s *framework.Scorer) framework.Prefix { return s.Begin() })}}
	for step := -buffer.Held(); step < size; step++ {
		coming := step + buffer.Held()
		var choices []laneChoice
		for _, from := range beam {
			for out, lane := range from.lanes {
				if step >= 0 && len(lane) == 0 || step < 0 && out > 0 {
					continue
				}
				cost, price := slices.Clone(from.cost), []float64{0}
				for t := 0; step >= 0 && t < len(terms); t++ {
					from.prefixes[t].Costs(lane[:1], price)
					cost[levels[t]] += terms[t].Weight * price[0]
				}
				for in, other := range from.lanes {
					if choice := (laneChoice{from, out, in, cost, len(choices)}); coming >= size {
						choices = append(choices, choice)
						break
					} else if len(other) < buffer.Depth || in == out && step >= 0 {
						if len(other) > 0 && kinds[other[len(other)-1]] == kinds[coming] {
							choice.order -= math.MaxInt32
						}
						choices = append(choices, choice)
					}
				}
			}
		}
		slices.SortFunc(choices, func(a, b laneChoice) int { return cmp.Or(slices.Compare(a.cost, b.cost), a.order-b.order) })
		seen := map[uint64]bool{}
		for beam = nil; len(choices) > 0 && len(beam) < width; choices = choices[1:] {
			c := choices[0]
			next, key := &laneState{lanes: slices.Clone(c.from.lanes), prefixes: c.from.prefixes, cost: c.cost, left: c.from.left}, uint64(0)
			if step >= 0 {
				next.left, next.lanes[c.out] = &departure{next.lanes[c.out][0], next.left}, next.lanes[c.out][1:]
				key = kinds[next.left.unit]
			}
			if coming < size {
				next.lanes[c.in] = append(slices.Clip(next.lanes[c.in]), coming)
			}
			for _, lane := range next.lanes {
				hash := uint64(1)
				for _, unit := range lane {
					hash = mix(hash^kinds[unit], 0)
				}
				key += hash
			}
			if seen[key] {
				continue
			}
			if seen[key], beam = true, append(beam, next); step >= 0 {
				next.prefixes = lists.Map(next.prefixes, func(prefix framework.Prefix) framework.Prefix { return prefix.Extend(next.left.unit, nil) })
			}
		}
	}
	order := make([]int, size)
	for k, left := size-1, beam[0].left; k >= 0; k, left = k-1, left.before {
		order[k] = left.unit
	}
	objective := make([]float64, len(p.Objective))
	for t, term := range terms {
		objective[levels[t]] += term.Weight * scorers[t].Score(p.SequenceOf(order))
	}
	return objective
}
