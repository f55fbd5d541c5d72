package shop

import (
	"math"
	"slices"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/internal/base/lists"
)

// Whole turns a scorer of the view's problem into one of the shop's whole order, in which the units that are done cost nothing.
// A view with no units takes nil.
func (v View) Whole(inner *framework.Scorer) *framework.Scorer {
	switch {
	case inner == nil:
		return &framework.Scorer{Score: func(framework.Sequence) float64 { return 0 }, Class: func(int) int { return 0 }}
	case v.Done == 0:
		return inner
	}
	whole := &framework.Scorer{
		Score: func(s framework.Sequence) float64 { return inner.Score(v.Sequence(s)) },
		Shape: inner.Shape, Rounding: inner.Rounding, Floor: inner.Floor, BuildableFloor: inner.BuildableFloor, Peak: inner.Peak, Sizes: inner.Sizes,
	}
	if inner.Explain != nil {
		whole.Explain = func(s framework.Sequence) []framework.Violation {
			return lists.Map(inner.Explain(v.Sequence(s)), v.shifted)
		}
	}
	if inner.Class != nil {
		whole.Class = func(u int) int {
			if v.numbers[u] < 0 {
				return math.MinInt
			}
			return inner.Class(v.numbers[u])
		}
	}
	if inner.Hint != nil {
		whole.Hint = func() []int { return v.behindDone(inner.Hint()) }
	}
	if inner.Track != nil {
		whole.Track = func(s framework.Sequence) framework.Tracker { return restTracker{inner.Track(v.Sequence(s)), v.Done} }
	}
	if inner.Begin != nil {
		whole.Begin = func() framework.Prefix { return &restPrefix{view: &v, inner: inner.Begin(), skip: v.Done} }
	}
	if inner.Automaton != nil {
		whole.Automaton = func() framework.Automaton { return v.afterDone(inner.Automaton()) }
	}
	return whole
}

// afterDone counts off the positions that are done in its first states. The inner ones follow.
func (v View) afterDone(inner framework.Automaton) framework.Automaton {
	done := uint64(v.Done)
	return framework.Automaton{Step: func(state uint64, unit int) (uint64, bool) {
		switch {
		case state+1 < done:
			return state + 1, true
		case state < done:
			return done + inner.Start, true
		case v.numbers[unit] < 0:
			return state, false
		}
		next, kept := inner.Step(state-done, v.numbers[unit])
		return done + next, kept
	}}
}

// shifted takes the last previous units to be those that are done.
func (v View) shifted(fault framework.Violation) framework.Violation {
	shift := func(k int) int { return k + v.Done }
	fault.First, fault.Last, fault.Culprits = shift(fault.First), shift(fault.Last), lists.Map(fault.Culprits, shift)
	return fault
}

func (v View) behindDone(rest []int) (units []int) {
	back := make([]int, len(v.numbers))
	for u, number := range v.numbers {
		if units = append(units, slices.Repeat([]int{u}, v.built[u])...); number >= 0 {
			back[number] = u
		}
	}
	return append(units, lists.Map(rest, func(number int) int { return back[number] })...)
}

type restTracker struct {
	inner framework.Tracker
	done  int
}

func (t restTracker) within(m framework.Move) framework.Move {
	m.Start, m.End = m.Start-t.done, m.End-t.done
	return m
}

func (t restTracker) Delta(m framework.Move) float64 {
	if m.Start < t.done {
		return math.Inf(1)
	}
	return t.inner.Delta(t.within(m))
}

func (t restTracker) Apply(m framework.Move) {
	if m.Start >= t.done {
		t.inner.Apply(t.within(m))
	}
}

type restPrefix struct {
	view  *View
	inner framework.Prefix
	// skip counts the positions to come that are done.
	skip int
}

// number gives a unit that is done another's, in case a search tries it out of turn.
func (p *restPrefix) number(unit int) int { return max(0, p.view.numbers[unit]) }

func (p *restPrefix) Costs(units []int, costs []float64) {
	if clear(costs[:len(units)]); p.skip == 0 {
		p.inner.Costs(lists.Map(units, p.number), costs)
	}
}

func (p *restPrefix) Extend(unit int, _ framework.Prefix) framework.Prefix {
	if p.skip > 0 {
		return &restPrefix{view: p.view, inner: p.inner, skip: p.skip - 1}
	}
	return &restPrefix{view: p.view, inner: p.inner.Extend(p.number(unit), nil)}
}
