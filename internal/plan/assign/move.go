package assign

import (
	"slices"

	"github.com/mmsrun/mmsrun/internal/plan/draft"
)

// move is a few edits, whose positions are all those before the move. A unit that they take
// out and do not put in goes to the backlog.
type move struct {
	edits []edit
	// entering and leaving hold the units of all edits.
	entering, leaving []int32
	// local says that no unit changes its day.
	local bool
	// overrun is what it does to the lateness at deadlines, which is known once it is tried.
	overrun float64
}

type edit struct {
	day        *draft.Day
	at, remove int
	in, out    []int32
}

func (m *move) begin(local bool) {
	m.edits, m.entering, m.leaving, m.local = m.edits[:0], m.entering[:0], m.leaving[:0], local
}

// put replaces some units from a slot on. In the backlog there is nothing to do.
func (m *move) put(to slot, remove int, units ...int32) {
	if to.day == nil {
		return
	}
	in, out := len(m.entering), len(m.leaving)
	m.entering, m.leaving = append(m.entering, units...), append(m.leaving, to.day.Units()[to.at:to.at+remove]...)
	m.edits = append(m.edits, edit{to.day, to.at, remove, m.entering[in:], m.leaving[out:]})
}

// price returns what the move does to the value, and whether it may be made at all.
func (s *Search) price() (change value, allowed bool) {
	s.Work += 40
	for i, e := range s.edits {
		length, gaps := e.day.Len, e.day.Empties
		for j, other := range s.edits {
			if other.day != e.day {
				continue
			}
			if j != i && other.at <= e.at && e.at < other.at+max(1, other.remove) {
				return change, false
			}
			if length += len(other.in) - other.remove; s.goal.EmptySlots > 0 {
				gaps += count(other.in, s.Empty) - count(other.out, s.Empty)
			}
		}
		if e.at < e.day.Fixed || s.goal.Pins != nil && s.unpins(e) || length > e.day.Slots || gaps > max(s.goal.EmptySlots, e.day.Empties) {
			return change, false
		}
		if s.local {
			continue
		}
		for _, u := range e.in {
			if u != s.Empty && !s.goal.Allows(s.wishes[u], e.day) {
				return change, false
			}
			change = change.plus(s.priceAt(u, e.day), 1)
		}
		for _, u := range e.out {
			change = change.plus(s.priceAt(u, e.day), -1)
		}
	}
	return change, len(s.edits) > 0 && !s.splits()
}

func count(units []int32, wanted int32) (found int) {
	for _, u := range units {
		found += bit(u == wanted)
	}
	return found
}

// try makes the move in the draft, the last position first. It returns the change in weighted strain.
func (s *Search) try() (weighted float64) {
	slices.SortFunc(s.edits, func(a, b edit) int { return b.at - a.at })
	s.overrun = 0
	for _, e := range s.edits {
		weighted += s.splice(e.day, e.at, e.remove, e.in)
	}
	return weighted
}

// keep commits the move that was tried.
func (s *Search) keep(change value, strained bool) {
	s.Commit()
	change[lateness] += s.overrun
	s.now, s.missed = s.now.plus(change, 1), s.missed+s.overrun
	for _, u := range s.leaving {
		if u != s.Empty {
			s.dayOf[u] = nil
		}
	}
	for _, e := range s.edits {
		for k, u := range e.in {
			if u != s.Empty {
				s.dayOf[u], s.seenAt[u] = e.day, int32(e.at+k)
			}
		}
		s.stale[e.day.Index] = s.stale[e.day.Index] || strained || len(s.spots[e.day.Index]) > 0
	}
	for _, u := range s.leaving {
		if !s.local && u != s.Empty && s.wants(u) {
			s.wanting = append(s.wanting, u)
		}
	}
}

// keepUnlessStrained makes the move if it adds no strain and is not undone by deadlines, and reports whether it did.
func (s *Search) keepUnlessStrained(change value) bool {
	before := s.Strain
	if s.try(); s.Strain > before || s.overruns(change) {
		s.Undo()
		return false
	}
	s.keep(change, s.Strain < before)
	return true
}
