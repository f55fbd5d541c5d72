package assign

import (
	"context"

	"github.com/mmsrun/mmsrun/internal/horizon/draft"
)

// Adopt gives a closed day the order that a sequencer has found for its units. That order may end so that later
// days break a rule. They then make way if they can do so for nothing, and else this day does, behind its fixed units.
func (s *Search) Adopt(day *draft.Day, units []int32, fixed int) {
	s.sync()
	before := s.record()
	defer func() { day.Fixed = max(day.Slots, day.Len) }()
	work := min(200_000*s.size(), 30e6+100_000*float64(day.Slots))
	for attempt := range 3 {
		s.Set(day, units)
		if day.Fixed = fixed; attempt == 0 {
			day.Fixed = day.Slots
		}
		if s.sync(); s.mend(before.standing, work, day, attempt) {
			return
		}
		s.restore(before)
	}
}

// mend makes moves at strained spots, none of them for the worse, until the draft is as good as it was.
// The first attempt leaves a day alone, the second changes it only for a gain, and the third freely.
func (s *Search) mend(target standing, work float64, spared *draft.Day, attempt int) bool {
	for end := s.Work + int64(work); s.Strain > target.strain; {
		if s.aim(); s.Work > end || len(s.open) == 0 {
			return false
		}
		from := s.anySlot(pick(s, s.open))
		if len(s.strained) > 0 && (attempt != 0 || s.random.IntN(8) > 0) {
			from = s.spot()
		}
		if attempt == 0 && s.random.IntN(4) == 0 {
			s.proposeTransfer(from)
		} else {
			s.proposeLocal(from)
		}
		change, allowed := s.price()
		if !allowed || change.compare(value{}) > 0 {
			continue
		}
		limit := s.Strain - bit(attempt == 1 && from.day == spared)
		if s.try(); s.Strain > limit {
			s.Undo()
		} else {
			s.keep(change, true)
		}
	}
	return true
}

// Cut leaves a closed day only some of its units, and plans the later days again.
func (s *Search) Cut(day *draft.Day, units []int32) {
	s.Set(day, units)
	s.sync()
	s.weigh()
	s.improve(context.Background(), s.floor(), min(100_000*s.size(), 100e6), false)
}
