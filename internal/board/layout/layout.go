// Package layout says where each unit of a bank stands, and makes the planner's edits. It scores nothing.
package layout

import (
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"

	"github.com/mmsrun/mmsrun/internal/board/bank"
	"github.com/mmsrun/mmsrun/internal/plan"
)

// Layout is a plan with its pins. An edit returns another, which shares what it leaves alone.
type Layout struct {
	Bank *bank.Bank
	// Days has each day's units in order. The others are the backlog.
	Days [][]int
	// Routes has each day's orders in its line's shops, and the lanes. An edit leaves them as they were: see [Layout.Follow].
	Routes plan.Routes
	// Pins has the position of each unit that keeps it while the rest flow round. In a day that is too short
	// the unit stands before that, and goes back when there is room.
	Pins map[int]int
	// Held has the units of a horizon's backlog that the planner has put there, and that no replan may take.
	Held map[int]bool
}

// Place is a position in a day, both from 0.
type Place struct{ Day, Position int }

// Places returns each unit's place. In the backlog, the day is plan.Anywhere.
func (l Layout) Places() []Place {
	places := slices.Repeat([]Place{{Day: plan.Anywhere}}, len(l.Bank.Units))
	for day, units := range l.Days {
		for k, unit := range units {
			places[unit] = Place{day, k}
		}
	}
	return places
}

// Backlog lists the units that no day has, and apart from them the empty slots that are spare.
func (l Layout) Backlog() (units, spare []int) {
	for unit, place := range l.Places() {
		switch {
		case place.Day != plan.Anywhere:
		case l.Bank.Units[unit].Empty:
			spare = append(spare, unit)
		default:
			units = append(units, unit)
		}
	}
	return units, spare
}

// Frozen returns how many of a day's first positions the scenario fixes.
func (l Layout) Frozen(day int) int { return len(l.Bank.Frozen[day]) }

// Pinned reports whether a unit has a pin.
func (l Layout) Pinned(unit int) bool {
	_, pinned := l.Pins[unit]
	return pinned
}

// Fixed reports whether a position is frozen or pinned.
func (l Layout) Fixed(day, position int) bool {
	return position < l.Frozen(day) || l.Pinned(l.Days[day][position])
}

// With returns the layout with one day's units replaced.
func (l Layout) With(day int, units []int) Layout {
	l.Days = slices.Clone(l.Days)
	l.Days[day] = units
	return l
}

// Equal reports whether two layouts of one bank are the same.
func (l Layout) Equal(other Layout) bool {
	return slices.EqualFunc(l.Days, other.Days, slices.Equal) && slices.EqualFunc(l.Routes, other.Routes, SameRoute) &&
		maps.Equal(l.Pins, other.Pins) && maps.Equal(l.Held, other.Held)
}

// WithDays returns the layout with all days replaced, by some in which each pinned position has its like.
func (l Layout) WithDays(days [][]int) Layout {
	pins := map[int]int{}
	for _, spot := range l.Edited().Pinned {
		pins[days[spot.Day][spot.Position]] = l.Pins[l.Days[spot.Day][spot.Position]]
	}
	l.Days = days
	return l.withPins(pins)
}

// withPins has a pin wait for a later position only while the day ends with pins from there on. Any other has come to rest.
func (l Layout) withPins(pins map[int]int) Layout {
	for _, units := range l.Days {
		latest := math.MaxInt
		for k, unit := range slices.Backward(units) {
			if wanted, pinned := pins[unit]; pinned {
				pins[unit] = min(wanted, latest)
				latest = pins[unit] - 1
			} else {
				latest = k - 1
			}
		}
	}
	l.Pins = pins
	return l
}

// Edited returns the layout as the bank judges it.
func (l Layout) Edited() bank.Edited {
	e := bank.Edited{Days: l.Days, Choices: plan.Choices{Held: slices.Sorted(maps.Keys(l.Held)), Routes: l.Routes}}
	for day := 0; day < len(l.Days) && len(l.Pins) > 0; day++ {
		for k, unit := range l.Days[day] {
			if l.Pinned(unit) {
				e.Pinned = append(e.Pinned, plan.Spot{Day: day, Position: k})
			}
		}
	}
	return e
}

// CheckDay refuses a day that the bank does not have.
func (l Layout) CheckDay(day int) error {
	if day < 0 || day >= len(l.Days) {
		return fmt.Errorf("there is no day %d: the days are 0 to %d", day, len(l.Days)-1)
	}
	return nil
}

// set refuses a list that is empty, or names a unit that there is not, or one twice.
func (l Layout) set(units []int) (map[int]bool, error) {
	if len(units) == 0 {
		return nil, errors.New("name at least one unit")
	}
	set := make(map[int]bool, len(units))
	for _, unit := range units {
		if count := len(l.Bank.Units); unit < 0 || unit >= count {
			return nil, fmt.Errorf("there is no unit %d: the units are 0 to %d", unit, count-1)
		}
		if set[unit] {
			return nil, fmt.Errorf("unit %d is named twice", unit)
		}
		set[unit] = true
	}
	return set, nil
}

// movable is set for units that are neither frozen nor pinned.
func (l Layout) movable(units []int) (map[int]bool, error) {
	set, err := l.set(units)
	if err != nil {
		return nil, err
	}
	places := l.Places()
	for _, unit := range units {
		switch name, at := l.Bank.Units[unit].Name(), places[unit]; {
		case l.Pinned(unit):
			return nil, fmt.Errorf("%s is pinned: unpin it first", name)
		case at.Day != plan.Anywhere && at.Position < l.Frozen(at.Day):
			return nil, fmt.Errorf("%s is frozen by the scenario, and cannot move", name)
		}
	}
	return set, nil
}

// Pin pins units where they stand, or frees them.
func (l Layout) Pin(units []int, pinned bool) (Layout, error) {
	if _, err := l.set(units); err != nil {
		return l, err
	}
	places, pins := l.Places(), map[int]int{}
	maps.Copy(pins, l.Pins)
	for _, unit := range units {
		if !pinned {
			delete(pins, unit)
		} else if pins[unit] = places[unit].Position; places[unit].Day == plan.Anywhere {
			return l, fmt.Errorf("%s is in the backlog, so it cannot be pinned: put it into a day first", l.Bank.Units[unit].Name())
		}
	}
	return l.withPins(pins), nil
}

// Hold takes units out of their days.
func (l Layout) Hold(units []int) (Layout, error) {
	leaving, err := l.movable(units)
	if err != nil {
		return l, err
	}
	return l.without(leaving, plan.Anywhere).holding(units, true), nil
}

// Release leaves held units in the backlog, for a replan to take.
func (l Layout) Release(units []int) (Layout, error) {
	if _, err := l.set(units); err != nil {
		return l, err
	}
	return l.holding(units, false), nil
}

func (l Layout) holding(units []int, held bool) Layout {
	all := map[int]bool{}
	maps.Copy(all, l.Held)
	for _, unit := range units {
		if u := l.Bank.Units[unit]; held && u.Home == plan.Anywhere && !u.Empty {
			all[unit] = true
		} else {
			delete(all, unit)
		}
	}
	l.Held = all
	return l
}

// without closes the gaps that some units leave, in every day but one.
func (l Layout) without(leaving map[int]bool, but int) Layout {
	for day, units := range l.Days {
		if day != but && slices.ContainsFunc(units, func(unit int) bool { return leaving[unit] }) {
			frame, rest := l.open(day, leaving, 0)
			l = l.With(day, frame.Fill(rest))
		}
	}
	return l
}

// open returns a day's frame, with room for more units in place of some, and its other free units.
func (l Layout) open(day int, leaving map[int]bool, room int) (frame Frame, rest []int) {
	var fixed []Fixed
	for k, unit := range l.Days[day] {
		if l.Fixed(day, k) {
			fixed = append(fixed, Fixed{max(k, l.Pins[unit]), unit})
		} else if !leaving[unit] {
			rest = append(rest, unit)
		}
	}
	return NewFrame(fixed, len(rest)+room), rest
}
