package assign

import (
	"context"
	"math"

	"github.com/mmsrun/mmsrun/internal/plan/draft"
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
	if relaxed && target.beats(best.standing) { // round trips often leave the rounds nothing but to mend the rules
		s.reroute(ctx, true, longest/8)
		s.offer(best)
	}
	for round, heated := 0, 0; target.beats(best.standing) && ctx.Err() == nil; round++ {
		spent := float64(s.Work - start)
		if spent > 0.95*work || best.strain == 0 && spent > max(work/2, 3*float64(gainAt-start)) {
			break
		}
		// The first round is cold: it mends the rules by the cheapest means, and disturbs nothing else.
		c := cooling{heat: cold, length: min(longest, work-spent), relaxed: relaxed}
		switch {
		case round == 0 && relaxed:
			c.length /= 4
		case round%2 == 1 && !relaxed:
			c.insists = true
		case round > 0:
			c.heat, heated = s.steps[len(s.steps)-1-heated%len(s.steps)]*0.4, heated+1
		}
		before := best.standing
		if s.round(ctx, best, target, c); ctx.Err() != nil {
			return
		} else if best.strain > 0 && !relaxed {
			s.shed()
			s.offer(best)
		}
		if s.restore(best); target.beats(best.standing) {
			s.reroute(ctx, relaxed, c.length/2)
			if s.offer(best); !relaxed {
				s.rebuild(ctx, best, c.length/10)
			}
		}
		if best.beats(before) {
			gainAt = s.Work
		}
	}
	if s.Strain > 0 && !relaxed && ctx.Err() == nil {
		s.shed()
	}
}

// cooling is how one round goes.
type cooling struct {
	heat, length float64
	relaxed      bool
	// insists says that nothing of the value is given up, and all the work goes into finding an order that keeps the rules.
	insists bool
}

// round cools once.
func (s *Search) round(ctx context.Context, best *record, target standing, c cooling) {
	// A rule that costs less than a few times the temperature would let the sequences melt.
	firmness, local := 5.0, 10
	if c.relaxed {
		firmness, local = 2, 1+3*bit(s.missed > 0)
	}
	dearest := 8 * s.steps[len(s.steps)-1] * float64(s.goal.After+1) * draft.Fault
	rise := math.Pow(dearest/cold, 2.5/epochs)
	for _, rule := range s.Rules {
		rule.Weight = 0
	}
	for epoch := 0.0; epoch < epochs && ctx.Err() == nil; epoch++ {
		temperature := c.heat * math.Pow(cold/c.heat, min(1, epoch/(0.85*epochs)))
		for _, rule := range s.Rules {
			switch {
			case c.insists && epoch < 0.8*epochs: // it softens and firms the rules four times over
				rule.Weight = firmness * temperature * (0.5 + math.Mod(epoch, 0.2*epochs)/(0.15*epochs))
				continue
			case rule.Strain > 0:
				rule.Weight *= rise
			case epoch < 0.9*epochs:
				rule.Weight /= math.Sqrt(rise)
			}
			rule.Weight = min(max(rule.Weight, firmness*temperature), dearest)
		}
		for end := s.Work + int64(c.length/epochs); s.Work <= end; {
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
	slack, relief := temperature*s.random.ExpFloat64(), s.scales[lateness]*s.missed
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
	if strain := s.try(); strain+float64(s.scales[lateness]*s.overrun) > slack {
		s.Undo()
		return false
	}
	s.keep(change, s.Strain != before)
	return true
}
