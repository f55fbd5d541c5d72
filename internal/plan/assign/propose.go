package assign

import "slices"

// block draws the length of a stretch from a slot on: mostly one unit.
func (s *Search) block(from slot) int {
	length := 1
	if s.random.IntN(4) == 0 {
		length += 1 + s.random.IntN(1+s.random.IntN(8))
	}
	return min(length, from.day.Len-from.at)
}

func (from slot) units(length int) []int32 { return from.day.Units()[from.at : from.at+length] }

// proposeLocal draws a move within the day of a slot.
func (s *Search) proposeLocal(from slot) {
	if s.begin(true); from.day == nil || from.unit < 0 || from.at < from.day.Fixed {
		return
	}
	const near = 12
	day, to := from.day, s.anySlot(from.day)
	if s.random.IntN(2) == 0 {
		to = slotAt(day, max(day.Fixed, from.at+s.random.IntN(2*near+1)-near))
	}
	if inTime := s.goal.InTime(from.unit, day.Line.Index, day.Index); from.at >= inTime && inTime > day.Fixed {
		to = slotAt(day, day.Fixed+s.random.IntN(inTime-day.Fixed))
	}
	if s.random.IntN(2) == 0 && to.unit >= 0 {
		from, to = to, from
	}
	switch roll, length := s.random.IntN(8), s.block(from); {
	case roll < 2 && to.unit >= 0 && max(from.at-to.at, to.at-from.at) <= 4*near:
		first := slotAt(day, min(from.at, to.at))
		length = max(from.at, to.at) + 1 - first.at
		s.put(first, length, first.units(length)...)
		slices.Reverse(s.entering)
	case roll < 4 || to.unit < 0:
		s.put(from, length)
		s.put(to, 0, from.units(length)...)
	default:
		s.exchange(from, to, length)
	}
}

// exchange swaps two stretches of one length, as far as the second day goes.
func (s *Search) exchange(a, b slot, length int) {
	length = min(length, b.day.Len-b.at)
	s.put(a, length, b.units(length)...)
	s.put(b, length, a.units(length)...)
}

// swap has two units change places. Either may be in the backlog.
func (s *Search) swap(a, b slot) {
	if a.day != b.day {
		s.put(a, 1, b.unit)
		s.put(b, 1, a.unit)
	}
}

// proposeTransfer draws a move between days, or to or from the backlog.
func (s *Search) proposeTransfer(from slot) {
	s.begin(false)
	switch roll := s.random.IntN(16); {
	case from.day != nil && from.at < from.day.Fixed:
	case len(s.goal.Lots) > 0 && from.unit >= 0 && from.unit != s.Empty && (s.goal.OneDay && s.mates(from.unit) != nil || s.random.IntN(8) == 0):
		s.proposeWhole(from)
	case from.day != nil && (from.unit < 0 || roll < 4):
		s.proposeTurnover(from)
	case roll < 6 && from.unit != s.Empty:
		s.swap(from, s.slotOf(pick(s, s.twins[s.kinds[from.unit]])))
	default:
		if to := s.anySlot(s.destination(from)); to.day != from.day {
			s.proposeTrip(from, to)
		} else {
			s.proposeTurnover(from)
		}
	}
}

// proposeTurnover takes units out at a slot, or puts in empty slots or units of the backlog, or both.
func (s *Search) proposeTurnover(at slot) {
	remove := 0
	if at.unit >= 0 && (at.day.Len == at.day.Slots || s.random.IntN(3) > 0) {
		remove = s.block(at)
	}
	var room [4]int32
	units := room[:0]
	for more := remove == 0 || s.random.IntN(3) > 0; more && len(units) < len(room); more = s.random.IntN(3) == 0 {
		if s.goal.EmptySlots > 0 && s.random.IntN(3) == 0 {
			units = append(units, s.Empty)
		} else if u, found := s.waiting(); found && !slices.Contains(units, u) {
			units = append(units, u)
		}
	}
	if remove > 0 && s.random.IntN(3) == 0 {
		s.put(at, remove)
		s.put(s.anySlot(at.day), 0, units...)
	} else if remove+len(units) > 0 {
		s.put(at, remove, units...)
	}
}

// proposeTrip takes a unit to another day. If that is full, one of its units has to leave.
func (s *Search) proposeTrip(from, to slot) {
	roll := s.random.IntN(8)
	if to.day.Len < to.day.Slots && (roll < 4 || to.unit < 0) {
		if from.day == nil {
			s.put(to, 0, from.unit)
			return
		}
		length := min(s.block(from), to.day.Slots-to.day.Len)
		s.put(from, length)
		s.put(to, 0, from.units(length)...)
		return
	}
	switch third := s.anySlot(pick(s, s.open)); {
	case to.unit < 0:
	case roll == 4: // the same units, but each in any place
		s.put(from, 1)
		s.put(to, 1)
		if s.put(s.anySlot(to.day), 0, from.unit); from.day != nil {
			s.put(s.anySlot(from.day), 0, to.unit)
		}
	case roll == 5 && third.at < third.day.Slots && third.day != to.day && third.day != from.day: // round three days
		s.put(to, 1, from.unit)
		if third.day.Len < third.day.Slots {
			s.put(third, 0, to.unit)
			s.put(from, 1)
		} else {
			s.put(third, 1, to.unit)
			s.put(from, 1, third.unit)
		}
	case from.day == nil:
		s.swap(from, to)
	default:
		s.exchange(from, to, s.block(from))
	}
}
