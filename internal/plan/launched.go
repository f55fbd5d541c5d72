package plan

import (
	"slices"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/framework/shape"
	"github.com/mmsrun/mmsrun/internal/plan/draft"
)

// AfterLaunches returns the bank of a line whose previous units are what it has really launched, and whose first day may have begun.
// A window that those overfill by themselves is no fault of the plan.
func AfterLaunches(bank *framework.Problem, underway *framework.Underway, registry *framework.Registry) *framework.Problem {
	p := *bank
	p.Underway, p.Rules = underway, slices.Clone(p.Rules)
	for i, c := range p.Rules {
		if s, isWindow := registry.Shape(c).(shape.Window); isWindow && s.Count != shape.Gaps {
			p.Rules[i].ForgivePrevious = true
		}
	}
	return &p
}

// Reach returns how many of the units before a day can change what a rule allows in it.
func Reach(registry *framework.Registry, rule framework.Criterion) int {
	if !registry.Traits(rule).LooksBack {
		return 0
	}
	switch s := registry.Shape(rule).(type) {
	case shape.Window:
		return s.Length - 1
	case shape.Run:
		return max(s.Shortest, s.Longest, s.Pack)
	case shape.Pair:
		return 1
	}
	return draft.Remembered
}

// SeesItsDay reports whether a rule goes by what a day has launched so far.
func SeesItsDay(registry *framework.Registry, rule framework.Criterion) bool {
	switch registry.Shape(rule).(type) {
	case shape.Run, shape.Period:
		return true
	}
	return false
}
