package assign

import (
	"context"
	"math"

	"github.com/mmsrun/mmsrun/internal/plan/draft"
)

// asLate is the worst standing that keeps the rules and is no later than a value.
func asLate(v value) standing { return standing{0, value{lateness: v[lateness], backlog: math.Inf(1)}} }

// brief is the work of each stage of a search that someone waits for.
func (s *Search) brief() float64 {
	n := s.size()
	return min(200_000*n+20_000*n*n, (60e6+1_000*n)*max(1, s.effort))
}

// Update is a quick [Search.Plan] that minds only lateness. It reports whether each unit is as little late as it could be by itself.
// If not, the draft is of no further use.
func (s *Search) Update(ctx context.Context, published draft.Snapshot, order Orderer) bool {
	s.published, s.resembled = published, make(draft.Snapshot, len(s.Days))
	target := asLate(s.floor())
	s.Relax(true)
	s.fill()
	if s.improve(ctx, target.value, s.brief(), true); !target.beats(s.standing()) {
		s.arrange(ctx, order)
	}
	return !target.beats(s.standing())
}

// Admit goes on from the plan that the draft has until no unit is late, and reports whether it gets there. It stops at once, so it changes little.
// In a large bank it gives up as soon as it finds no days for the units. [Search.Compromise] then goes on.
func (s *Search) Admit(ctx context.Context, order Orderer) bool { return s.admit(ctx, order, false) }

// Compromise is [Search.Admit] where some unit has to be late. It leaves the least late plan that it finds in a short time.
func (s *Search) Compromise(ctx context.Context, order Orderer) { s.admit(ctx, order, true) }

func (s *Search) admit(ctx context.Context, order Orderer, compromises bool) bool {
	s.published, s.resembled = s.Save(nil), make(draft.Snapshot, len(s.Days))
	target, work, isLarge := s.punctual(), s.brief(), s.size() > small
	isLate := func() bool { return s.now[lateness] > target.value[lateness] }
	// To give up sooner than a run would put a date off by days. A compromise need not be the best, and a tiny bank is exhausted afterwards.
	sharing, ordering := max(work, s.sharing()), s.thorough(1e9)
	if compromises && isLarge {
		work /= 2
	}
	if compromises || s.size() <= tiny {
		sharing, ordering = work, work
	}
	if s.reroute(ctx, false, work/8); isLate() && s.goal.Pins == nil && s.size() > tiny {
		start := s.record()
		s.Relax(true)
		s.improve(ctx, target.value, sharing, true)
		drafted := asLate(s.now)
		if !isLarge || compromises || !isLate() {
			s.arrange(ctx, order)
			if drafted.strain = start.strain; drafted.beats(s.standing()) {
				s.improve(ctx, drafted.value, ordering, false)
			}
			s.prefer(start.days)
		} else {
			s.Relax(false)
			s.KeepRunning(s.goal.First)
			s.restore(start)
		}
		if isLarge {
			return !isLate()
		}
	}
	if isLate() {
		s.improve(ctx, target.value, ordering, false)
	}
	return !isLate()
}

// punctual is the worst standing at which no unit is late.
func (s *Search) punctual() standing {
	var none value
	for u, order := range s.goal.Orders {
		none[lateness] -= order.Weight * float64(s.goal.Late(int32(u), -1))
	}
	return asLate(none)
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
	e := &exhaustion{Search: s, best: &record{s.punctual(), s.Save(nil)}, accepts: accepts}
	return e.run(100e6) && s.goal.Pins == nil
}
