package framework

import (
	"errors"
	"slices"
	"time"
)

// Underway is the part of a day that is over. Rules that count within a day, or name its positions, go by the whole day.
type Underway struct {
	// Start is the day's own first launch, and Passed is how many of its slots lie before Line.Start.
	Start  time.Time
	Passed int
	// Slots stands beside the last of Problem.Previous, which were launched on this day. It has the slot of each, from 0.
	Slots []int
}

// Passed returns how many of the day's slots lie before position 1.
func (p *Problem) Passed() int {
	if p.Underway == nil {
		return 0
	}
	return p.Underway.Passed
}

// Launched returns the previous units that belong to this very day.
func (p *Problem) Launched() []Unit {
	if p.Underway == nil {
		return nil
	}
	return p.Previous[len(p.Previous)-len(p.Underway.Slots):]
}

// WholeDay returns a problem that has the clock and the size of the day from its beginning.
func (p *Problem) WholeDay() *Problem {
	if p.Underway == nil {
		return p
	}
	whole := &Problem{Line: p.Line, Lead: p.Lead, Demand: []int{p.Passed() + p.Size()}}
	whole.Line.Start = p.Underway.Start
	return whole
}

func (p *Problem) validateUnderway() error {
	u := p.Underway
	if u != nil && (u.Passed < 0 || u.Passed > MaxUnits || len(u.Slots) > len(p.Previous) || !slices.IsSorted(u.Slots) || len(u.Slots) > 0 && (u.Slots[0] < 0 || u.Slots[len(u.Slots)-1] >= u.Passed)) {
		return errors.New("a day that is under way needs a previous unit for each slot that it lists, and those slots in order and among the ones that have passed")
	}
	return nil
}
