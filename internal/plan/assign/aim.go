package assign

import (
	"slices"

	"github.com/mmsrun/mmsrun/internal/plan/draft"
)

// slot is a position in a day, or with no day a place in the backlog. It may be just after the day's last.
type slot struct {
	day  *draft.Day
	at   int
	unit int32
}

// aims holds where a move is most likely to gain. It lags behind the draft.
type aims struct {
	// spots is by day: the positions at which a rule is strained, negative in the day before. strained lists the days that have any.
	spots    [][]int32
	stale    []bool
	strained []*draft.Day
	// wanting are the units that are not on their best day, and missing those that miss a deadline on theirs.
	wanting, missing []int32
	// nextSpots and nextWanting are the work at which to look again.
	nextSpots, nextWanting int64
}

func newAims(w *draft.Draft) aims {
	return aims{spots: make([][]int32, len(w.Days)), stale: make([]bool, len(w.Days))}
}

func (a *aims) forget() {
	for i := range a.stale {
		a.stale[i] = true
	}
	a.nextSpots, a.nextWanting = 0, 0
}

// aim keeps the aims up to date, in a small share of the work.
func (s *Search) aim() {
	if s.Work >= s.nextWanting {
		s.wanting, s.missing = s.wanting[:0], s.missing[:0]
		for u := range s.Empty {
			if s.wants(u) {
				s.wanting = append(s.wanting, u)
			} else if s.misses(u) {
				s.missing = append(s.missing, u)
			}
		}
		s.forget() // a change on one day can move the strain of another
		s.nextWanting = s.Work + 2000 + 200*int64(s.Empty)
	}
	if s.Work < s.nextSpots {
		return
	}
	before := s.Work
	s.strained = s.strained[:0]
	for _, day := range s.open {
		spots := &s.spots[day.Index]
		if s.stale[day.Index] {
			*spots, s.stale[day.Index] = (*spots)[:0], false
			s.Spots(day, func(i int) { *spots = append(*spots, int32(i-day.Start)) })
		}
		if len(*spots) > 0 {
			s.strained = append(s.strained, day)
		}
	}
	s.nextSpots = s.Work + 8*(s.Work-before+int64(len(s.open)))
}

func (s *Search) wants(u int32) bool { return s.priceAt(u, s.dayOf[u]) != s.least[u] }

func pick[T any](s *Search, from []T) T { return from[s.random.IntN(len(from))] }

// slotAt has the unit -1 after the day's last.
func slotAt(day *draft.Day, at int) slot {
	if at >= day.Len {
		return slot{day, day.Len, -1}
	}
	return slot{day, at, day.Units()[at]}
}

func (s *Search) slotOf(u int32) slot {
	day := s.dayOf[u]
	if day == nil {
		return slot{unit: u}
	}
	if at := int(s.seenAt[u]); at >= day.Len || day.Units()[at] != u {
		s.seenAt[u] = int32(slices.Index(day.Units(), u))
		s.Work += int64(day.Len / 8)
	}
	return slot{day, int(s.seenAt[u]), u}
}

// anySlot draws a position of a day that is not fixed, or the one after its last.
func (s *Search) anySlot(day *draft.Day) slot {
	return slotAt(day, day.Fixed+s.random.IntN(day.Len+1-day.Fixed))
}

// spot draws a slot at or beside a strained one.
func (s *Search) spot() slot {
	day := pick(s, s.strained)
	i := day.Start + int(pick(s, s.spots[day.Index]))
	if s.random.IntN(4) == 0 {
		i += s.random.IntN(5) - 2
	}
	if day = day.Line.DayAt(i); day == nil {
		return s.anySlot(pick(s, s.strained))
	}
	return slotAt(day, i-day.Start)
}

// source draws the slot that a move is about.
func (s *Search) source() slot {
	switch roll := s.random.IntN(8); {
	case roll < 5 && s.Strain > 0 && len(s.strained) > 0:
		return s.spot()
	case roll == 7 && len(s.missing) > 0:
		return s.slotOf(pick(s, s.missing))
	case roll%2 == 0 && len(s.wanting) > 0:
		return s.slotOf(pick(s, s.wanting))
	}
	return s.anySlot(pick(s, s.open))
}

// destination draws a day for a unit: mostly one near its own or, from the backlog, near its due date.
func (s *Search) destination(from slot) *draft.Day {
	reach := 3 * len(s.Lines)
	if len(s.open) <= 2*reach || s.random.IntN(8) == 0 {
		return pick(s, s.open)
	}
	centre := 0
	if from.day != nil && (from.unit == s.Empty || s.random.IntN(2) == 0) {
		centre = from.day.Index
	} else {
		centre, _ = slices.BinarySearch(s.goal.Dates, s.goal.Orders[from.unit].Due)
	}
	first := min(max(0, centre-s.open[0].Index-reach), len(s.open)-2*reach)
	return pick(s, s.open[first:first+2*reach])
}

// waiting draws a unit of the backlog that some day may have.
func (s *Search) waiting() (u int32, found bool) {
	for try := 0; try < 4 && len(s.wanting) > 0; try++ {
		if u = pick(s, s.wanting); s.dayOf[u] == nil {
			return u, true
		}
	}
	return 0, false
}
