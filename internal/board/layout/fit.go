package layout

import (
	"maps"
	"slices"
	"sync"

	"github.com/mmsrun/mmsrun/internal/base/lists"
	"github.com/mmsrun/mmsrun/internal/board/bank"
	"github.com/mmsrun/mmsrun/internal/plan"
	"github.com/mmsrun/mmsrun/internal/report/difference"
)

// Fitted is a named layout as far as it applies to a bank, and what did not apply.
type Fitted struct {
	Layout
	// Matched counts the names that have a unit, and Placed those of them that are in their day.
	Matched, Placed int
	// Gone are the names that the bank lacks, and Surplus those that come more often than it has them.
	Gone, Surplus []string
	// Unpinned are the names whose pins are lost with their places.
	Unpinned []string
	// New are the units that were not named.
	New []int
	// Refused are the units that their day can no longer build. They are in the backlog.
	Refused []int
	// Refrozen are the fewest units whose moves explain how the days were suited to what the scenario freezes.
	Refrozen []int
	// Reordered are the same for days that the buffers could not do at all, and Repaired says what had to change upstream.
	Reordered []int
	Repaired  []Repair
	// Shifted are the pinned units that could not keep their positions.
	Shifted []int
}

// Whole reports whether all that was named has its place.
func (f Fitted) Whole() bool {
	return len(f.Gone)+len(f.Surplus)+len(f.Refused)+len(f.Refrozen)+len(f.Reordered)+len(f.Repaired) == 0
}

// SameWork reports whether the names are about this bank: most of them are in it, or it is mostly in them.
func (f Fitted) SameWork() bool {
	named := f.Matched + len(f.Gone) + len(f.Surplus)
	return 2*(f.Matched-len(f.Refused)) > min(named, f.Bank.Size()) && (f.Placed > 0 || f.Whole())
}

// Better reports whether more of one plan applies than of another.
func (f Fitted) Better(other Fitted) bool { return f.Matched+f.Placed > other.Matched+other.Placed }

// KeepHolds holds back, of some units, those of which the backlog has the like. It returns the others.
func (f *Fitted) KeepHolds(held map[int]bool) (released []int) {
	waiting := map[string][]int{}
	backlog, _ := f.Backlog()
	for _, unit := range backlog {
		waiting[f.Bank.Units[unit].Name()] = append(waiting[f.Bank.Units[unit].Name()], unit)
	}
	for _, unit := range slices.Sorted(maps.Keys(held)) {
		if name := f.Bank.Units[unit].Name(); len(waiting[name]) > 0 {
			f.Held[waiting[name][0]], waiting[name] = true, waiting[name][1:]
		} else {
			released = append(released, unit)
		}
	}
	return released
}

// Fit finds the units that the names stand for. Pins keep their positions, and other units their order.
// With appendNew, a unit that was not named goes to the end of its home, so that the demand is still met.
// A blank name stands for no unit.
func Fit(b *bank.Bank, n Named, appendNew bool) Fitted {
	f := Fitted{Layout: Layout{Bank: b, Days: make([][]int, len(b.Days)), Pins: map[int]int{}, Held: map[int]bool{}}}
	pool, pins := newPool(b.Units), map[int][2]int{} // where each pin stood, and where it is wanted
	n, f.Surplus = n.Waiting(b)
	const gone = -1
	claim := func(name string, day int, byProduct bool) int {
		if unit, found := pool.take(name, day, byProduct); found {
			f.Matched++
			return unit
		}
		if pool.knows(name, day, byProduct) {
			f.Surplus = append(f.Surplus, name)
		} else if name != "" {
			f.Gone = append(f.Gone, name)
		}
		return gone
	}
	partners := difference.Pair(n.Sequences(), Labels(b))
	// Pins choose first, so that an order that has shrunk loses its other units.
	pinned := map[Place]int{}
	for i, named := range n.Days {
		for _, position := range named.Pins {
			if _, twice := pinned[Place{i, position - 1}]; !twice && position >= 1 && position <= len(named.Names) {
				pinned[Place{i, position - 1}] = claim(named.Names[position-1], partners[i], false)
			}
		}
	}
	claimed := make([][]int, len(n.Days))
	for i, day := range partners {
		named, admits := n.Days[i], admission(b, day)
		for k, name := range named.Names {
			unit, isPinned := pinned[Place{i, k}]
			if !isPinned {
				unit = claim(name, day, named.ByProduct)
			}
			switch claimed[i] = append(claimed[i], unit); {
			case unit == gone:
			case !admits(unit):
				f.Refused = append(f.Refused, unit)
			default:
				if f.Days[day], f.Placed = append(f.Days[day], unit), f.Placed+1; isPinned {
					f.Pins[unit] = max(k, named.Wanted[k+1]-1)
					pins[unit] = [2]int{k, f.Pins[unit]}
				}
			}
			if isPinned && !f.Pinned(unit) && name != "" {
				f.Unpinned = append(f.Unpinned, name)
			}
		}
		for _, name := range named.Held {
			claim(name, day, false)
		}
	}
	for _, name := range n.Held {
		if unit := claim(name, plan.Anywhere, false); unit != gone {
			f.Held[unit] = true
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
	f.settle()
	f.recall(n, claimed)
	f.route()
	places := f.Places()
	maps.DeleteFunc(f.Held, func(unit int, _ bool) bool { return places[unit].Day != plan.Anywhere }) // it is frozen
	for _, unit := range slices.Sorted(maps.Keys(pins)) {
		if at := places[unit].Position; at < pins[unit][0] || at > pins[unit][1] {
			f.Shifted = append(f.Shifted, unit)
		}
	}
	f.Refused = slices.DeleteFunc(f.Refused, func(unit int) bool { return places[unit].Day != plan.Anywhere || b.Units[unit].Empty })
	return f
}

// admission returns a test for each unit that comes to a day, which may be -1. It excuses those that are frozen there.
func admission(b *bank.Bank, day int) func(unit int) bool {
	if day < 0 {
		return func(int) bool { return false }
	}
	frozen := map[string]int{}
	for _, u := range b.Frozen[day] {
		frozen[u.Name()]++
	}
	return func(unit int) bool {
		if name := b.Units[unit].Name(); frozen[name] > 0 {
			frozen[name]--
			return true
		}
		return b.Refusal(day, unit) == nil
	}
}

// settle brings the frozen units to the front of each day, and the pinned ones to their positions.
func (f *Fitted) settle() {
	fronts, frozen := make([][]Fixed, len(f.Days)), map[int]bool{}
	for day := range f.Days {
		fronts[day] = f.freeze(day, frozen)
	}
	for day, units := range f.Days {
		fixed, rest := fronts[day], []int(nil)
		for _, unit := range units {
			switch {
			case frozen[unit]:
			case f.Pinned(unit) && len(fixed) > 0:
				fixed = append(fixed, Fixed{max(f.Pins[unit], fixed[len(fixed)-1].Position+1), unit})
			case f.Pinned(unit):
				fixed = append(fixed, Fixed{f.Pins[unit], unit})
			default:
				rest = append(rest, unit)
			}
		}
		for _, kept := range fixed {
			if f.Pinned(kept.Unit) {
				f.Pins[kept.Unit] = kept.Position
			}
		}
		f.Days[day] = NewFrame(fixed, len(rest)).Fill(rest)
		if front := len(fronts[day]); len(units) < front || !slices.Equal(units[:front], f.Days[day][:front]) {
			f.Refrozen = append(f.Refrozen, lists.OutOfTurn(units, f.Days[day])...)
		}
	}
}

// freeze gives each frozen position the day's first unit that it takes, or else any. Orders choose before products do.
func (f *Fitted) freeze(day int, taken map[int]bool) []Fixed {
	wanted, units := f.Bank.Frozen[day], f.Days[day]
	if len(wanted) == 0 {
		return nil
	}
	front := make([]Fixed, len(wanted))
	byName := sync.OnceValue(func() map[string][]int {
		candidates := map[string][]int{}
		add := func(unit int) {
			u := f.Bank.Units[unit]
			if candidates[u.Product] = append(candidates[u.Product], unit); u.Order != "" {
				candidates[u.Order] = append(candidates[u.Order], unit)
			}
		}
		for _, unit := range units {
			add(unit)
		}
		for unit := range f.Bank.Units {
			add(unit)
		}
		return candidates
	})
	for _, byOrder := range []bool{true, false} {
		for k, frozen := range wanted {
			if (frozen.Order != "" || frozen.Empty) != byOrder {
				continue
			}
			fits := func(unit int) bool { return !taken[unit] && f.Bank.Units[unit].StandsFor(frozen) }
			if k < len(units) && fits(units[k]) {
				front[k] = Fixed{k, units[k]}
			} else {
				candidates := byName()[frozen.Name()]
				front[k] = Fixed{k, candidates[slices.IndexFunc(candidates, fits)]} // a valid problem has one
			}
			taken[front[k].Unit] = true
		}
	}
	return front
}
