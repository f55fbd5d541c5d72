package balance

import (
	"cmp"
	"slices"
)

// nearToday returns today's balance, changed as far as the order of the tasks, the fixed ones and the number of stations demand.
// It may overfill stations. A block that has no station today is put where another balance has it.
func (m *model) nearToday(other []int) []int {
	at := slices.Clone(other)
	for i, b := range m.blocks {
		if len(b.homes) > 0 {
			at[i] = b.homes[len(b.homes)/2]
		}
	}
	// A new task gives way to those that have a station.
	for i := len(at) - 1; i >= 0; i-- {
		for _, later := range m.blocks[i].before {
			if len(m.blocks[i].homes) == 0 {
				at[i] = min(at[i], at[later])
			}
		}
	}
	for i, b := range m.blocks {
		at[i] = max(b.first, min(at[i], b.last, m.stations-1))
		for _, a := range b.after {
			at[i] = max(at[i], at[a])
		}
	}
	return at
}

// fewestMoves is a number of tasks that every balance moves: those that cannot
// stay, and at each station as many of the longest as it takes to make the rest fit.
func (m *model) fewestMoves() (moves int) {
	staying := make([][]int64, m.stations)
	for _, b := range m.blocks {
		if len(b.homes) == 0 {
			continue
		}
		switch home := b.homes[0]; {
		case b.moved(home) > 0:
			moves++
		case home < b.first || home > min(b.last, m.stations-1):
			moves += len(b.homes)
		default:
			staying[home] = append(staying[home], b.ticks)
		}
	}
	for l, ticks := range staying {
		slices.SortFunc(ticks, cmp.Compare)
		room := m.capacity(l)
		for _, t := range ticks {
			if room -= t; room < 0 {
				moves++
			}
		}
	}
	return moves
}
