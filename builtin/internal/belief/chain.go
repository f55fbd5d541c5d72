package belief

import (
	"slices"

	"github.com/mmsrun/mmsrun/builtin/internal/goal"
	"github.com/mmsrun/mmsrun/framework"
)

// chain is all the ways to keep one rule, as paths through a layer of states before each position.
// A mark stands for the classes that the rule cannot tell apart.
type chain struct {
	// markOf is by class. Offset is the number of its first mark among those of all chains.
	markOf        []int32
	marks, offset int
	// steps is by position. Like positions share a slice.
	steps [][]step
	// width is the most states in a layer, and work the most steps.
	width, work int
}

// step leads from a state before a position to one after it.
type step struct{ from, to, mark uint16 }

// newChain returns nil for a rule that sees no difference, has too much to remember, or cannot be kept.
func newChain(g *goal.Goal, term *goal.Term) *chain {
	c := &chain{markOf: g.Kinds([]*goal.Term{term}), width: 1}
	units := g.UnitOfEach(c.markOf)
	c.marks = len(units)
	automaton := term.Automaton()
	var recent [][]uint64 // the states before the latest positions, the last first
	for states, all := []uint64{automaton.Start}, 0; len(c.steps) < g.Size; {
		if all += len(states) * c.marks; c.marks == 1 || c.marks > mostMarks || len(states)*c.marks > mostSteps || all > mostStepsInAll {
			return nil
		}
		steps, reached := layer(automaton, states, units)
		if len(steps) == 0 {
			return nil
		}
		c.steps, recent = append(c.steps, steps), slices.Insert(recent[:min(len(recent), longestCycle-1)], 0, states)
		cycle := 1 + slices.IndexFunc(recent, func(before []uint64) bool { return slices.Equal(before, reached) })
		for cycle > 0 && len(c.steps) < g.Size {
			c.steps = append(c.steps, c.steps[len(c.steps)-cycle])
		}
		states, c.width, c.work = reached, max(c.width, len(reached)), max(c.work, len(steps))
	}
	return c
}

// layer returns the steps from some states, given a unit of each mark, and the states that they reach, in rising order.
func layer(automaton framework.Automaton, states []uint64, units []int) (steps []step, reached []uint64) {
	var ends []uint64
	for from, state := range states {
		for mark, unit := range units {
			if next, kept := automaton.Step(state, unit); kept {
				steps, ends = append(steps, step{from: uint16(from), mark: uint16(mark)}), append(ends, next)
			}
		}
	}
	reached = slices.Compact(slices.Sorted(slices.Values(ends)))
	for i, end := range ends {
		to, _ := slices.BinarySearch(reached, end)
		steps[i].to = uint16(to)
	}
	return steps, reached
}

// paths weighs a chain's paths through a stretch, which begins at position first.
type paths struct {
	*chain
	first int
	// behind and ahead have a row of states before each position: the weight of the paths that lead there, and that lead on.
	behind, ahead []float64
}

func newPaths(c *chain, first, length int) paths {
	even := slices.Repeat([]float64{1}, (length+1)*c.width)
	return paths{c, first, even, slices.Clone(even)}
}

func (p *paths) row(weights []float64, k int) []float64 { return weights[k*p.width:][:p.width] }

// favour sets the weight of the paths that have each mark at a position, leaving out that position's own weights.
func (p *paths) favour(k int, favours []float64) {
	behind, ahead := p.row(p.behind, k), p.row(p.ahead, k+1)
	clear(favours)
	for _, s := range p.steps[p.first+k] {
		favours[s.mark] += float64(behind[s.from] * ahead[s.to])
	}
	normalise(favours, doubt)
}

// cross takes the paths over a position, at which each mark has a weight.
func (p *paths) cross(k int, weights []float64, forward bool) {
	if forward {
		before, after := p.row(p.behind, k), p.row(p.behind, k+1)
		clear(after)
		for _, s := range p.steps[p.first+k] {
			after[s.to] += float64(before[s.from] * weights[s.mark])
		}
		normalise(after, faint)
		return
	}
	before, after := p.row(p.ahead, k), p.row(p.ahead, k+1)
	clear(before)
	for _, s := range p.steps[p.first+k] {
		before[s.from] += float64(after[s.to] * weights[s.mark])
	}
	normalise(before, faint)
}

// normalise scales weights to add up to 1, and raises each by a floor, so that nothing is ever quite ruled out.
func normalise(weights []float64, floor float64) {
	total := faint * faint
	for _, weight := range weights {
		total += weight
	}
	scale := 1 / total
	for i := range weights {
		weights[i] = float64(weights[i]*scale) + floor
	}
}
