package assign

import (
	"math"
	"slices"

	"github.com/mmsrun/mmsrun/internal/plan/draft"
)

// Deadline is the day within which a unit falls due, or -1, and how many of its slots are launched by then.
type Deadline struct{ Day, Slots int32 }

// InTime returns the position of a line's day from which a unit is a day late, though the day began in time.
func (g *Goal) InTime(u int32, line, day int) int {
	if deadlines := g.Deadlines[line]; int(u) < len(deadlines) && int(deadlines[u].Day) == day {
		return int(deadlines[u].Slots)
	}
	return math.MaxInt32
}

// missedIn weighs the units between two positions that miss their deadlines.
func (s *Search) missedIn(day *draft.Day, from, to int) (weight float64) {
	if s.goal.Deadlines[day.Line.Index] == nil {
		return 0
	}
	for k, u := range day.Units()[from:to] {
		if from+k >= s.goal.InTime(u, day.Line.Index, day.Index) {
			weight += s.goal.Orders[u].Weight
		}
	}
	s.Work += int64(to - from)
	return weight
}

// splice changes the draft, and adds what that does to deadlines to [move.overrun].
func (s *Search) splice(day *draft.Day, at, remove int, units []int32) (weighted float64) {
	behind := 0
	if remove != len(units) {
		behind = day.Len - at - remove
	}
	s.overrun -= s.missedIn(day, at, at+remove+behind)
	weighted = s.Splice(day, at, remove, units)
	s.overrun += s.missedIn(day, at, at+len(units)+behind)
	return weighted
}

// overruns reports whether the move that was tried loses at deadlines all that it gains otherwise.
func (s *Search) overruns(change value) bool {
	change[lateness] += s.overrun
	return s.overrun > 0 && change.compare(value{}) >= 0
}

// misses reports whether a unit is launched after its deadline.
func (s *Search) misses(u int32) bool {
	day := s.dayOf[u]
	if day == nil {
		return false
	}
	inTime := s.goal.InTime(u, day.Line.Index, day.Index)
	return inTime < day.Len && s.slotOf(u).at >= inTime
}

// reorder gives a day its units in another order, unless that strains a rule or costs deadlines.
func (s *Search) reorder(day *draft.Day, units []int32) {
	was, strain, missed := slices.Clone(day.Units()), s.Strain, s.missedIn(day, 0, day.Len)
	if s.Set(day, units); s.Strain > strain || s.missedIn(day, 0, day.Len) > missed {
		s.Set(day, was)
	}
}
