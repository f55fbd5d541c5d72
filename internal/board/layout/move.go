package layout

import (
	"fmt"
	"slices"
)

// Lift is some units in the planner's hand, above a day. They land side by side, but for any pins between.
type Lift struct {
	Frame Frame
	Units []int

	others Layout
	day    int
	rest   []int
}

// Lift takes units from wherever they are, to put them into a day in the order given.
func (l Layout) Lift(units []int, day int) (*Lift, error) {
	if err := l.CheckDay(day); err != nil {
		return nil, err
	}
	leaving, err := l.movable(units)
	if err != nil {
		return nil, err
	}
	for _, unit := range units {
		if err := l.Bank.Refusal(day, unit); err != nil {
			return nil, err
		}
	}
	frame, rest := l.open(day, leaving, len(units))
	return &Lift{Frame: frame, Units: units, others: l.without(leaving, day).holding(units, false), day: day, rest: rest}, nil
}

// Slots lists the positions that the first of the units can take.
func (t *Lift) Slots() []int { return t.Frame.Free[:len(t.rest)+1] }

// Land puts the units down at the nth of the slots.
func (t *Lift) Land(nth int) Layout {
	return t.others.With(t.day, t.Frame.Fill(slices.Concat(t.rest[:nth], t.Units, t.rest[nth:])))
}

// Follow repairs the routes of the days before, which are the same wherever the units land.
func (t *Lift) Follow() (err error) {
	t.others, err = t.others.FollowUpTo(t.day)
	return err
}

// Move puts units into a day, with the first at a position.
func (l Layout) Move(units []int, to Place) (Layout, error) {
	lift, err := l.Lift(units, to.Day)
	if err != nil {
		return l, err
	}
	slots := lift.Slots()
	nth, found := slices.BinarySearch(slots, to.Position)
	switch {
	case found:
		return lift.Land(nth), nil
	case nth == len(slots):
		return l, fmt.Errorf("position %d is too late: the last that is free for this move is %d", to.Position+1, slots[nth-1]+1)
	}
	return l, fmt.Errorf("position %d is frozen or pinned: the next that is free is %d", to.Position+1, slots[nth]+1)
}
