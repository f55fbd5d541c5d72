package assign

import (
	"context"

	"github.com/mmsrun/mmsrun/internal/plan/draft"
)

// Adopt gives a closed day the order that a sequencer has found for its units. That order may end so that later days
// break a rule. They then make way if they can do so for nothing, or else a few units of this day move, behind
// its fixed ones. If neither helps, Adopt changes nothing and returns false.
func (s *Search) Adopt(day *draft.Day, units []int32, fixed int) bool {
	s.sync()
	before, closed := s.record(), day.Fixed
	defer func() { day.Fixed = closed }()
	for _, day.Fixed = range []int{closed, fixed} {
		s.Set(day, units)
		if s.sync(); s.mend(before.strain, day) {
			return true
		}
		s.restore(before)
	}
	return false
}

// mend makes moves at strained spots, none of them for the worse, until the strain is down to a target.
// While a day that is to be spared is open, it changes only for a gain, and no unit changes its day.
func (s *Search) mend(target int, spared *draft.Day) bool {
	exchanging := spared.Fixed >= spared.Slots
	for end := s.Work + int64(min(200_000*s.size(), 30e6+100_000*float64(spared.Slots))); s.Strain > target; {
		if s.aim(); s.Work > end || len(s.open) == 0 {
			return false
		}
		from := s.anySlot(pick(s, s.open))
		if len(s.strained) > 0 && s.random.IntN(8) > 0 {
			from = s.spot()
		}
		if exchanging && s.random.IntN(4) == 0 {
			s.proposeTransfer(from)
		} else {
			s.proposeLocal(from)
		}
		change, allowed := s.price()
		if !allowed || change.compare(value{}) > 0 {
			continue
		}
		limit := s.Strain - bit(from.day == spared)
		if s.try(); s.Strain > limit || s.overruns(change) {
			s.Undo()
		} else {
			s.keep(change, true)
		}
	}
	return true
}

// Kind gives one number to the units that no hard rule tells apart.
func (s *Search) Kind(u int32) int32 { return s.kinds[u] }

// Replan plans the open days again, once a closed day has been given other units.
func (s *Search) Replan() {
	s.sync()
	s.weigh()
	s.improve(context.Background(), s.floor(), min(100_000*s.size(), 100e6), false)
}
