package assign

import (
	"slices"

	"github.com/mmsrun/mmsrun/internal/plan/draft"
)

// Shortfall proves by counting that some unit must be late.
type Shortfall struct {
	// Rule is nil if slots are lacking.
	Rule *draft.Rule
	// Amount is in units, or in pieces of the rule's part.
	Amount float64
}

// Shortfall returns nil if counting shows none.
func (s *Search) Shortfall() *Shortfall {
	// timely is by unit: the days on which it is on time. It is nil for one that is fixed, or may be left.
	timely, known := make([][]*draft.Day, s.Empty), map[int32][]*draft.Day{}
	for u, wish := range s.wishes[:s.Empty] {
		if day := s.dayOf[u]; day != nil && s.slotOf(int32(u)).at < day.Fixed || s.goal.Late(wish, -1) == 0 {
			continue
		}
		if known[wish] == nil {
			known[wish] = slices.DeleteFunc(append([]*draft.Day{}, s.open...), func(day *draft.Day) bool {
				return !s.goal.Allows(wish, day) || s.goal.Late(wish, day.Index) > 0
			})
		}
		timely[u] = known[wish]
	}
	if rule, pieces := s.Lacks(timely); rule != nil {
		return &Shortfall{rule, pieces}
	}
	var worst *Shortfall
	for _, room := range s.Rooms() {
		if left := s.leftOver(room, timely); left > 0 && (worst == nil || float64(left) > worst.Amount) {
			worst = &Shortfall{room.Rule, float64(left)}
		}
	}
	return worst
}

// leftOver counts the units that find no room, however they are shared out.
func (s *Search) leftOver(room draft.Room, timely [][]*draft.Day) (left int) {
	m, classes := matching{free: room.Free, guests: make([][]int, len(s.Days))}, map[int32]int{}
	var sizes []int
	for u, days := range timely {
		if days == nil || slices.ContainsFunc(days, func(day *draft.Day) bool { return !room.Counts(day.Line, int32(u)) }) {
			continue
		}
		class, isKnown := classes[s.wishes[u]]
		if !isKnown {
			class, classes[s.wishes[u]] = len(sizes), len(sizes)
			sizes, m.days = append(sizes, 0), append(m.days, days)
		}
		sizes[class]++
	}
	for day := range m.guests {
		m.guests[day] = make([]int, len(sizes))
	}
	for class, size := range sizes {
		for placed := size; placed > 0 && size > 0; size -= placed {
			m.seen = make([]bool, len(s.Days))
			placed = m.place(class, size)
		}
		left += size
	}
	return left
}

// matching shares classes of units out over days.
type matching struct {
	// days is by class. The others are by day, and guests then by class.
	days   [][]*draft.Day
	free   []int
	guests [][]int
	seen   []bool
}

// place finds room for up to so many units, if need be by sending others on, and returns for how many.
func (m *matching) place(class, units int) int {
	for _, day := range m.days[class] {
		if placed := min(units, m.free[day.Index]); placed > 0 {
			m.free[day.Index] -= placed
			m.guests[day.Index][class] += placed
			return placed
		}
	}
	for _, day := range m.days[class] {
		if m.seen[day.Index] {
			continue
		}
		m.seen[day.Index] = true
		guests := m.guests[day.Index]
		for other, count := range guests {
			if count == 0 {
				continue
			}
			if placed := m.place(other, min(units, count)); placed > 0 {
				guests[other] -= placed
				guests[class] += placed
				return placed
			}
		}
	}
	return 0
}
