package assign

import (
	"slices"

	"github.com/mmsrun/mmsrun/internal/plan/draft"
)

// mates returns the units that one must stay with, itself among them, or nil.
func (s *Search) mates(u int32) []int32 {
	if u < 0 || u == s.Empty || s.goal.Orders[u].Lot == 0 {
		return nil
	}
	return s.goal.Lots[s.goal.Orders[u].Lot-1]
}

// apart reports whether two units of a lot may not be on two days, either of which is nil for the backlog.
func (s *Search) apart(a, b *draft.Day) bool {
	if s.goal.OneDay {
		return a != b
	}
	return a != nil && b != nil && a.Line != b.Line
}

// isApart reports whether a unit on some day would be apart from its mates, given where each unit is.
func (s *Search) isApart(u int32, day *draft.Day, dayOf []*draft.Day) bool {
	for _, mate := range s.mates(u) {
		if s.Work++; s.apart(day, dayOf[mate]) {
			return true
		}
	}
	return false
}

// splits reports whether the move would split a lot.
func (s *Search) splits() bool {
	if len(s.goal.Lots) == 0 || s.local {
		return false
	}
	var moved []slot
	send := func(u int32, day *draft.Day) {
		if s.mates(u) != nil {
			moved, s.dayOf[u] = append(moved, slot{day: s.dayOf[u], unit: u}), day
		}
	}
	for _, u := range s.leaving {
		send(u, nil)
	}
	for _, e := range s.edits {
		for _, u := range e.in {
			send(u, e.day)
		}
	}
	splits := slices.ContainsFunc(moved, func(was slot) bool {
		now := s.dayOf[was.unit]
		return (s.apart(was.day, now) || was.day == nil) && s.isApart(was.unit, now, s.dayOf)
	})
	for _, was := range slices.Backward(moved) {
		s.dayOf[was.unit] = was.day
	}
	return splits
}

// shed takes out whatever breaks a rule, and then what that leaves of a lot.
func (s *Search) shed() {
	for split := true; split; {
		s.Shed()
		s.sync()
		split = false
		for _, day := range s.open {
			units := slices.Clone(day.Units())
			kept := day.Fixed + len(slices.DeleteFunc(units[day.Fixed:], func(u int32) bool { return s.goal.OneDay && s.isApart(u, day, s.dayOf) }))
			split = split || kept < day.Len
			s.Set(day, units[:kept])
		}
	}
}

// shuffle is a move of whole orders, as it is worked out.
type shuffle struct {
	*Search
	// days has those that it touches.
	days   []*vacancy
	lifted []int32
}

// vacancy has the slots that units leave in a day, and the units that come to it.
type vacancy struct {
	day    *draft.Day
	left   []slot
	coming []int32
}

func (v *vacancy) room() int { return v.day.Slots - v.day.Len + len(v.left) - len(v.coming) }

func (f *shuffle) in(day *draft.Day) *vacancy {
	i := slices.IndexFunc(f.days, func(v *vacancy) bool { return v.day == day })
	if i < 0 {
		i, f.days = len(f.days), append(f.days, &vacancy{day: day})
	}
	return f.days[i]
}

// lift takes a unit out with all its mates, and returns them. It returns nil if they are out already.
func (f *shuffle) lift(u int32) []int32 {
	if u < 0 || u == f.Empty || slices.Contains(f.lifted, u) {
		return nil
	}
	units := f.mates(u)
	if units == nil {
		units = []int32{u}
	}
	for _, u := range units {
		if at := f.slotOf(u); at.day != nil {
			v := f.in(at.day)
			v.left = append(v.left, at)
		}
	}
	f.lifted = append(f.lifted, units...)
	return units
}

// land puts an order on a day. What does not fit goes to the line's next days if it may, and else to the backlog.
func (f *shuffle) land(units []int32, day *draft.Day) {
	if day == nil || len(units) == 0 {
		return
	}
	for _, next := range day.Line.Days[slices.Index(day.Line.Days, day):] {
		v := f.in(next)
		count := min(len(units), v.room())
		if f.goal.Allows(units[0], next) && next.Fixed < next.Slots && (count == len(units) || !f.goal.OneDay) {
			v.coming, units = append(v.coming, units[:count]...), units[count:]
		}
		if len(units) == 0 || f.goal.OneDay {
			return
		}
	}
}

// proposeWhole takes a whole order to another day. Those that make way for it take its place.
func (s *Search) proposeWhole(from slot) {
	f, to := &shuffle{Search: s}, s.destination(from)
	going := f.lift(from.unit)
	var leaving [][]int32
	for tries := 2 * len(going); tries > 0 && f.in(to).room() < len(going); tries-- {
		leaving = append(leaving, f.lift(s.anySlot(to).unit))
	}
	if from.day == nil || s.random.IntN(16) > 0 {
		f.land(going, to)
	}
	for _, units := range leaving {
		if s.random.IntN(4) > 0 {
			f.land(units, from.day)
		} else {
			f.land(units, pick(s, s.open))
		}
	}
	for _, v := range f.days {
		for i, at := range v.left {
			s.put(at, 1, v.coming[min(i, len(v.coming)):min(i+1, len(v.coming))]...)
		}
		if len(v.coming) > len(v.left) {
			s.put(s.anySlot(v.day), 0, v.coming[len(v.left):]...)
		}
	}
	s.Work += int64(100 + len(s.edits)*len(s.edits))
}
