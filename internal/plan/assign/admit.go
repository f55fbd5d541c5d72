package assign

import (
	"context"
	"math"

	"github.com/mmsrun/mmsrun/internal/plan/draft"
)

// punctual is the worst value at which no unit is late.
func (s *Search) punctual() value {
	worst := value{0, math.Inf(1), math.Inf(1), math.Inf(1)}
	for u, order := range s.goal.Orders {
		worst[lateness] -= order.Weight * float64(s.goal.Late(int32(u), -1))
	}
	return worst
}

// Admit goes on from the plan that the draft has, until no unit is late. It stops there, so it is quick and changes little.
// If it does not get that far, it leaves the least late plan that it has found. It reports whether none is late.
func (s *Search) Admit(ctx context.Context, order Orderer) bool {
	s.published, s.resembled = s.Save(nil), make(draft.Snapshot, len(s.Days))
	target, n := standing{s.Strain, s.punctual()}, s.size()
	isLate := func() bool { return target.beats(s.standing()) }
	work := min(200_000*n+20_000*n*n, (60e6+1_000*n)*max(1, s.effort))
	if s.reroute(ctx, false, work/8); isLate() && s.goal.Pins == nil && n > tiny {
		start := s.Save(nil)
		s.Relax(true)
		s.improve(ctx, target.value, work/4, true)
		relaxed := s.standing()
		s.arrange(ctx, order)
		if s.Strain > target.strain {
			s.improve(ctx, value{relaxed.value[lateness], math.Inf(1)}, work, false)
		}
		if s.prefer(start); n > small && target.beats(relaxed) {
			return !isLate()
		}
	}
	if isLate() {
		s.improve(ctx, target.value, work, false)
	}
	return !isLate()
}

// Exhaust tries all the plans of a tiny bank in which no unit is late, and leaves one that is accepted, if there is any.
// It reports whether it has tried them all.
func (s *Search) Exhaust(accepts func() bool) bool {
	free := int(s.Empty)
	for _, day := range s.Days {
		free -= min(day.Fixed, day.Len) - count(day.Units()[:min(day.Fixed, day.Len)], s.Empty)
	}
	if free > tiny {
		return false
	}
	e := &exhaustion{Search: s, best: &record{standing{0, s.punctual()}, s.Save(nil)}, accepts: accepts}
	return e.run(100e6) && s.goal.Pins == nil
}
