package assign

import (
	"context"
	"slices"

	"github.com/mmsrun/mmsrun/internal/plan/draft"
)

// unpins reports whether the move takes out or shifts the first pinned unit from one of its edits on.
func (s *Search) unpins(e edit) bool {
	pins := s.goal.Pins[e.day.Index]
	next, _ := slices.BinarySearch(pins, e.at)
	if next == len(pins) {
		return false
	}
	shift := 0
	for _, other := range s.edits {
		if other.day == e.day && other.at <= pins[next] {
			shift += len(other.in) - other.remove
		}
	}
	return shift != 0 || pins[next] < e.at+e.remove
}

// keepsPins reports whether the pinned positions have what they had in a snapshot.
func (s *Search) keepsPins(was draft.Snapshot) bool {
	for day, pins := range s.goal.Pins {
		units := s.Days[day].Units()
		if slices.ContainsFunc(pins, func(k int) bool { return k >= len(units) || units[k] != was[day][k] }) {
			return false
		}
	}
	return true
}

// Improve goes on from the plan that the draft has, round its pins. What it leaves is no worse, and
// each day is as nearly in its old order as the hard rules allow.
func (s *Search) Improve(ctx context.Context) {
	start, n := s.record(), s.size()
	s.published, s.resembled = s.Save(nil), make(draft.Snapshot, len(s.Days))
	s.improve(ctx, s.floor(), min(800_000*n+40_000*n*n, (250e6+100e6*float64(len(s.open))+100_000*n)*s.effort), false)
	if !s.keepsPins(start.days) || !s.standing().beats(start.standing) {
		s.restore(start)
		return
	}
	for _, day := range s.open {
		found := s.record()
		if s.Resemble(ctx, day); !s.keepsPins(start.days) || found.beats(s.standing()) {
			s.restore(found)
		}
	}
}
