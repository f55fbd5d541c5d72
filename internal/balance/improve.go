package balance

import (
	"context"
	"math"
	"time"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/internal/balance/fit"
	"github.com/mmsrun/mmsrun/internal/base/lists"
	"github.com/mmsrun/mmsrun/internal/base/parallel"
)

// improve pursues the second and third aims from a balance that meets the first.
func (s *search) improve(ctx context.Context, at []int) error {
	if done, err := s.begin(ctx, at); done || err != nil {
		return err
	}
	if !s.hasTime(ctx) {
		return nil
	}
	if deadline, limited := ctx.Deadline(); limited {
		var cancel context.CancelFunc
		ctx, cancel = context.WithDeadline(ctx, deadline.Add(-scoringsLeft*s.scoring))
		defer cancel()
	}
	if s.varies {
		s.floor = s.leastOverload()
	}
	if s.best.beyond > 0 {
		if err := s.lessenMoves(ctx, limitShare); err != nil {
			return err
		}
	}
	if s.varies && s.best.beyond == 0 {
		share := 1.0
		if s.hasToday() {
			share = overloadShare
		}
		if err := s.lessenOverload(ctx, share); err != nil {
			return err
		}
	}
	return s.lessenMoves(ctx, 1)
}

// begin gets a first sequence, and tries all balances if there are few. It reports whether that is all there is to do.
func (s *search) begin(ctx context.Context, at []int) (done bool, err error) {
	trying, cancel := s.share(ctx, exhaustShare)
	defer cancel()
	if s.varies && len(s.blocks) <= smallLine {
		c, err := s.newCandidate(at)
		if err != nil {
			return false, err
		}
		if done, err = s.exhaust(trying, s.allSequences(trying, c.judge)); done || err != nil {
			return done, err
		}
	}
	share := firstSequenceShare
	if !s.varies && s.moved(at) == 0 {
		share = 1
	}
	if _, err = s.sequence(ctx, share, at, framework.Sequence{}); err != nil {
		return false, err
	}
	if s.best.hard > 0 && !s.best.proven && len(s.best.judge.Conflicts()) == 0 && share < 1 {
		if _, err = s.sequence(ctx, hardRulesShare, at, s.best.sequence); err != nil {
			return false, err
		}
	}
	if s.varies || s.best.moved == 0 {
		return false, nil
	}
	return s.exhaust(trying, []framework.Sequence{s.best.sequence})
}

// lessenOverload first spreads the work by an estimate, and then fits balance and sequence to each other in turn.
func (s *search) lessenOverload(ctx context.Context, share float64) error {
	ctx, cancel := s.share(ctx, share)
	defer cancel()
	t := trial{gauge: s.kinds.estimate(s.bare.Demand), hot: hot, cold: cold, steps: s.Iterations}
	for round := 0; round <= rounds && !s.atFloor() && s.hasTime(ctx); round++ {
		walking, sequencing := spreadShare, spreadSequenceShare
		if round > 0 {
			t = trial{gauge: s.following(s.best.sequence), allowed: s.floor, hot: fitHot, cold: fitCold, steps: (s.Iterations + 9) / 10}
			walking = fitShare / float64(rounds+1-round)
			sequencing = (1 - fitShare) / (float64(rounds+1-round) - fitShare)
		}
		t.from = s.best.at
		loose := t
		t.strict = true
		at := s.race(ctx, walking, t, loose).at
		if at == nil {
			at = s.best.at
		}
		if _, err := s.sequence(ctx, sequencing, at, s.best.sequence); err != nil {
			return err
		}
	}
	return nil
}

// lessenMoves walks towards today's stations from the best balance, and towards room at every station from today's.
func (s *search) lessenMoves(ctx context.Context, share float64) error {
	ctx, cancel := s.share(ctx, share)
	defer cancel()
	enough := s.fewestMoves()
	if err := s.refit(ctx, enough); err != nil {
		return err
	}
	guide := s.best.sequence
	// At its floor, the overload may be got there again by another sequence. So a walk
	// is first allowed any more, and then half of what the sequencer could not take off.
	leeway := 0.0
	if s.varies && s.atFloor() {
		leeway = math.Inf(1)
	}
	for left := homeRounds; left > 0 && s.best.moved > enough && s.hasTime(ctx); left-- {
		if left == 1 {
			guide, leeway = s.best.sequence, 0
		}
		loose := trial{from: s.nearToday(s.best.at), homing: true, enough: enough, hot: homeHot, cold: homeCold, steps: s.Iterations}
		if s.varies && !math.IsInf(leeway, 1) && s.best.beyond == 0 {
			loose.gauge, loose.allowed = s.following(guide), s.best.overload+leeway
		}
		if left%2 == 1 {
			loose.from = s.best.at
		}
		strict := loose
		strict.from, strict.strict = s.best.at, true
		at := s.race(ctx, 1/float64(left), strict, loose).at
		if at == nil || s.moved(at) >= s.best.moved {
			continue
		}
		c, err := s.sequence(ctx, homeSequenceShare/float64(left), at, guide)
		if err != nil {
			return err
		}
		if guide = c.sequence; c.overload > s.best.overload || math.IsInf(leeway, 1) {
			leeway = min(leeway, c.overload-s.best.overload) / 2
		}
	}
	return nil
}

// refit builds a balance afresh around today's. On a very full line, that gets where no walk does. It cannot see the overload.
func (s *search) refit(ctx context.Context, enough int) error {
	if s.best.moved <= enough || s.varies && !s.atFloor() && s.best.beyond == 0 || !s.hasTime(ctx) {
		return nil
	}
	fitting, cancel := s.share(ctx, refitShare)
	defer cancel()
	homes := lists.Map(s.blocks, func(b block) []int { return b.homes })
	at := fit.Nearest(fitting, s.fitTasks(), s.stations, s.cycle, homes, enough, s.effort())
	if at == nil || s.moved(at) >= s.best.moved {
		return nil
	}
	_, err := s.sequence(ctx, homeSequenceShare/homeRounds, at, s.best.sequence)
	return err
}

func (s *search) following(sequence framework.Sequence) gauge {
	return s.kinds.following(sequence.InShop(s.bare.ShopOf(s.shop())).Units())
}

// atFloor reports whether the second aim has nothing more to gain.
func (s *search) atFloor() bool { return s.best.overload <= s.floor+tie(s.floor) }

func (s *search) hasTime(ctx context.Context) bool {
	deadline, limited := ctx.Deadline()
	return ctx.Err() == nil && (!limited || time.Until(deadline) > scoringsLeft*s.scoring)
}

// race anneals some trials in a share of the time, and returns the best that any has found.
// Further cores repeat them, unless the steps are counted. Fewer take them in turn.
func (s *search) race(ctx context.Context, share float64, trials ...trial) (best found) {
	ctx, cancel := s.share(ctx, share)
	defer cancel()
	results := make([]found, len(trials))
	if s.Iterations <= 0 {
		results = make([]found, max(len(trials), min(s.Cores, mostWalks)))
	}
	parallel.Each(len(results), s.Cores, func(_, i int) {
		own, cancel := s.share(ctx, 1/float64((len(results)-1-i)/s.Cores+1))
		defer cancel()
		results[i] = s.anneal(own, trials[i%len(trials)], s.walks+uint64(i))
	})
	s.walks += uint64(len(results))
	for _, result := range results {
		if result.beats(best) {
			best = result
		}
	}
	return best
}
