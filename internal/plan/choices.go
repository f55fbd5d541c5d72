package plan

import (
	"fmt"
	"slices"
)

// Choices are what a planner has settled by hand.
type Choices struct {
	// Held lists the units that are kept out of the plan. In a plain demand, every unit that a plan lacks is held anyway.
	Held []int
	// Pinned lists the positions that keep what they have, be it a unit or an empty slot.
	Pinned []Spot
	// Routes are the plan's, and are held strictly to the buffers. A day without one gets one as from [Plant.Follow].
	Routes Routes
}

// Spot is a position, from 0, in one of a plant's days.
type Spot struct{ Day, Position int }

// With returns the plant as it judges and improves plans under some choices. It costs nothing, and p stays as it is.
// Held units are in the backlog, with [ReasonHeld], and are late if they are due. No [Move] shifts a pin.
func (p *Plant) With(choices Choices) *Plant {
	chosen := *p
	chosen.choices = choices
	return &chosen
}

// settled is the choices for one plan, ready to look up.
type settled struct {
	// held is by unit, and pins by day: its pinned positions, rising.
	held []bool
	pins [][]int
}

// settle takes each unit's day.
func (h *Horizon) settle(c Choices, plan Plan, days []int) (settled, error) {
	s := settled{make([]bool, len(days)), make([][]int, len(plan))}
	for _, u := range c.Held {
		switch {
		case u < 0 || u >= len(days):
			return s, fmt.Errorf("there is no unit number %d to hold back", u)
		case days[u] >= 0:
			return s, fmt.Errorf("order %q is both held back and planned", h.number(u))
		}
		s.held[u] = true
	}
	for _, pin := range c.Pinned {
		if pin.Day < 0 || pin.Day >= len(plan) || pin.Position < 0 || pin.Position >= len(plan[pin.Day]) {
			return s, fmt.Errorf("the plan has no position %d to pin in its day number %d", pin.Position+1, pin.Day)
		}
		s.pins[pin.Day] = append(s.pins[pin.Day], pin.Position)
	}
	for _, pins := range s.pins {
		slices.Sort(pins)
	}
	return s, nil
}

// isPinned reports whether a day has a pin from one position up to before another.
func (s settled) isPinned(day, from, to int) bool {
	i, _ := slices.BinarySearch(s.pins[day], from)
	return i < len(s.pins[day]) && s.pins[day][i] < to
}
