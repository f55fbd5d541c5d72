package assign

import (
	"context"
	"math"

	"github.com/mmsrun/mmsrun/internal/horizon/draft"
)

const (
	// cold is the temperature at which the least step of the value is hardly ever given up.
	cold = 0.08
	// epochs is how often a round sets its temperature and the rules' weights.
	epochs = 200
)

// improve anneals in rounds until the draft keeps the rules at a floor, or until the work is spent.
// Rules may be broken on the way, at a price that rises for as long as they are.
func (s *Search) improve(ctx context.Context, floor value, work float64, relaxed bool) {
	if len(s.open) == 0 {
		return
	}
	best, target, start := s.record(), standing{0, floor}, s.Work
	gainAt, longest := start, min(0.45*work, 600_000*s.size())
	for round := 0; target.beats(best.standing) && ctx.Err() == nil; round++ {
		spent := float64(s.Work - start)
		if spent > 0.95*work || best.strain == 0 && spent > max(work/2, 3*float64(gainAt-start)) {
			break
		}
		// The first round is cold: it mends the rules by the cheapest means, and disturbs nothing else.
		heat, length := cold, min(longest, work-spent)
		if round > 0 {
			heat = s.steps[len(s.steps)-1-(round-1)%len(s.steps)] * 0.4
		} else if relaxed {
			length /= 4
		}
		before := best.standing
		if s.round(ctx, best, target, heat, length, relaxed); best.strain > 0 && !relaxed {
			s.Shed()
			s.sync()
			s.offer(best)
		}
		if s.restore(best); target.beats(best.standing) {
			s.reroute(ctx, relaxed, length/2)
			if s.offer(best); !relaxed {
				s.rebuild(ctx, best, length/10)
			}
		}
		if best.beats(before) {
			gainAt = s.Work
		}
	}
	if s.Strain > 0 && !relaxed {
		s.Shed()
		s.sync()
	}
}

// round cools once.
func (s *Search) round(ctx context.Context, best *record, target standing, heat, length float64, relaxed bool) {
	// A rule that costs less than a few times the temperature would let the sequences melt.
	firmness, local := 5.0, 10
	if relaxed {
		firmness, local = 2, 1
	}
	dearest := 8 * s.steps[len(s.steps)-1] * float64(s.goal.After+1) * draft.Fault
	rise := math.Pow(dearest/cold, 2.5/epochs)
	for _, rule := range s.Rules {
		rule.Weight = 0
	}
	for epoch := 0.0; epoch < epochs && ctx.Err() == nil; epoch++ {
		temperature := heat * math.Pow(cold/heat, min(1, epoch/(0.85*epochs)))
		for _, rule := range s.Rules {
			if rule.Strain > 0 {
				rule.Weight *= rise
			} else if epoch < 0.9*epochs {
				rule.Weight /= math.Sqrt(rise)
			}
			rule.Weight = min(max(rule.Weight, firmness*temperature), dearest)
		}
		for end := s.Work + int64(length/epochs); s.Work <= end; {
			if s.step(temperature, local) && s.offer(best) && !target.beats(best.standing) {
				return
			}
		}
	}
}

// step tries one move, of which so many in 16 stay within a day. It reports whether the move was made.
func (s *Search) step(temperature float64, local int) bool {
	s.aim()
	if from := s.source(); from.day != nil && s.random.IntN(16) < local {
		s.proposeLocal(from)
	} else if len(s.Packs) > 0 && s.random.IntN(8) == 0 {
		s.proposePack(from, pick(s, s.Packs))
	} else {
		s.proposeTransfer(from)
	}
	change, allowed := s.price()
	if !allowed {
		return false
	}
	slack, relief := temperature*s.random.ExpFloat64(), 0.0
	for level, scale := range s.scales {
		slack -= float64(scale * change[level])
	}
	for i := 0; slack < 0 && s.Strain > 0 && i < len(s.Rules); i++ {
		relief += float64(s.Rules[i].Weight*float64(s.Rules[i].Strain)) / draft.Fault
	}
	if slack+relief < 0 {
		return false
	}
	before := s.Strain
	if s.try() > slack {
		s.Undo()
		return false
	}
	s.keep(change, s.Strain != before)
	return true
}
