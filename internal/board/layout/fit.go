package layout

import (
	"maps"
	"slices"

	"github.com/mmsrun/mmsrun/internal/base/lists"
	"github.com/mmsrun/mmsrun/internal/board/bank"
	"github.com/mmsrun/mmsrun/internal/plan"
	"github.com/mmsrun/mmsrun/internal/report/difference"
)

// Fitted is a named layout as far as it applies to a bank, and what did not apply.
type Fitted struct {
	Layout
	// Matched counts the names that have a unit.
	Matched int
	// Gone are the names that have none.
	Gone []string
	// New are the units that were not named.
	New []int
	// Refused are the units that their day can no longer build. They are in the backlog.
	Refused []int
	// Refrozen counts the positions to which another unit had to go, as the scenario freezes it there.
	Refrozen int
	// Shifted are the pinned units that could not keep their positions.
	Shifted []int
}

// Fit finds the units that the names stand for. Pins keep their positions, and other units their order.
// With appendNew, a unit that was not named goes to the end of its home, so that the demand is still met.
func Fit(b *bank.Bank, n Named, appendNew bool) Fitted {
	f := Fitted{Layout: Layout{Bank: b, Days: make([][]int, len(b.Days)), Pinned: map[int]bool{}}}
	pool, pins := newPool(b.Units), map[int]int{}
	const gone = -1
	claim := func(name string, day int, byProduct bool) int {
		if unit, found := pool.take(name, day, byProduct); found {
			f.Matched++
			return unit
		}
		f.Gone = append(f.Gone, name)
		return gone
	}
	ours := lists.Map(b.Days, func(d plan.Day) difference.Sequence {
		return difference.Sequence{Scenario: d.Scenario, Demand: d.Demand}
	})
	partners := difference.Pair(n.Sequences(), ours)
	// Pins choose first, so that an order that has shrunk loses its other units.
	pinned := map[Place]int{}
	for i, named := range n.Days {
		for _, position := range named.Pins {
			if _, twice := pinned[Place{i, position - 1}]; !twice && position >= 1 && position <= len(named.Names) {
				pinned[Place{i, position - 1}] = claim(named.Names[position-1], partners[i], false)
			}
		}
	}
	for i, day := range partners {
		named := n.Days[i]
		for k, name := range named.Names {
			unit, isPinned := pinned[Place{i, k}]
			if !isPinned {
				unit = claim(name, day, named.ByProduct)
			}
			switch {
			case unit == gone:
			case day < 0 || !admits(b, unit, Place{day, k}):
				f.Refused = append(f.Refused, unit)
			default:
				if f.Days[day] = append(f.Days[day], unit); isPinned {
					pins[unit] = k
				}
			}
		}
		for _, name := range named.Held {
			claim(name, day, false)
		}
	}
	for _, name := range n.Backlog {
		claim(name, plan.Anywhere, false)
	}
	f.New = slices.DeleteFunc(pool.left(), func(unit int) bool { return b.Units[unit].Empty })
	for _, unit := range f.New {
		if home := b.Units[unit].Home; appendNew && home != plan.Anywhere {
			f.Days[home] = append(f.Days[home], unit)
		}
	}
	f.settle(pins)
	places := f.Places()
	for _, unit := range slices.Sorted(maps.Keys(pins)) {
		if places[unit].Position != pins[unit] {
			f.Shifted = append(f.Shifted, unit)
		}
	}
	f.Refused = slices.DeleteFunc(f.Refused, func(unit int) bool { return places[unit].Day != plan.Anywhere })
	return f
}

// admits excuses a unit that is frozen where it stands.
func admits(b *bank.Bank, unit int, at Place) bool {
	frozen := b.Frozen[at.Day]
	return at.Position < len(frozen) && b.Units[unit].StandsFor(frozen[at.Position]) || b.Refusal(at.Day, unit) == nil
}

// settle brings the frozen units to the front of each day, and the pinned ones to their positions.
func (f *Fitted) settle(pins map[int]int) {
	fronts, frozen := make([][]Fixed, len(f.Days)), map[int]bool{}
	for day := range f.Days {
		fronts[day] = f.freeze(day, frozen)
	}
	for day, units := range f.Days {
		fixed, rest := fronts[day], []int(nil)
		for _, unit := range units {
			position, pinned := pins[unit]
			if pinned {
				f.Pinned[unit] = true
			}
			switch {
			case frozen[unit]:
			case pinned && len(fixed) > 0:
				fixed = append(fixed, Fixed{max(position, fixed[len(fixed)-1].Position+1), unit})
			case pinned:
				fixed = append(fixed, Fixed{position, unit})
			default:
				rest = append(rest, unit)
			}
		}
		f.Days[day] = NewFrame(fixed, len(rest)).Fill(rest)
	}
}

// freeze gives each frozen position the day's first unit that it takes, or else any. Orders choose before products do.
func (f *Fitted) freeze(day int, taken map[int]bool) []Fixed {
	wanted, units := f.Bank.Frozen[day], f.Days[day]
	if len(wanted) == 0 {
		return nil
	}
	front, candidates := make([]Fixed, len(wanted)), slices.Clone(units)
	for unit := range f.Bank.Units {
		candidates = append(candidates, unit)
	}
	for _, byOrder := range []bool{true, false} {
		for k, frozen := range wanted {
			if (frozen.Order != "" || frozen.Empty) != byOrder {
				continue
			}
			fits := func(unit int) bool { return !taken[unit] && f.Bank.Units[unit].StandsFor(frozen) }
			if k < len(units) && fits(units[k]) {
				front[k] = Fixed{k, units[k]}
			} else {
				front[k] = Fixed{k, candidates[slices.IndexFunc(candidates, fits)]} // a valid problem has one
				f.Refrozen++
			}
			taken[front[k].Unit] = true
		}
	}
	return front
}
