package judge

import (
	"context"
	"errors"
	"runtime"
	"slices"
	"time"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/internal/base/parallel"
	"github.com/mmsrun/mmsrun/internal/board/layout"
)

// Each slot needs a repair of its own, which costs at least as much as the day is long. So many are always
// tried, and the others for as long as a planner will hold an order in the air.
const (
	fewestTried = 20
	patience    = 2 * time.Second
)

var errUntried = errors.New("there was no time to work out the earlier shops")

// looksUpstream reports whether a shop before the last has any of some criteria, or any shop has fixed units that may bar a slot.
func (s *Setting) looksUpstream(criteria []framework.Criterion) bool {
	p := s.Case.Problem
	for i, own := range p.Shops {
		judges := func(c framework.Criterion) bool { return s.Evaluator.ScorerIn(i, c.Name) != nil }
		if own.Given || i < len(p.Shops)-1 && (len(p.Start(i)) > 0 || slices.ContainsFunc(criteria, judges)) {
			return true
		}
	}
	return false
}

// addUpstream repairs the day for the slots in turn, as a move would, and adds what the earlier shops then score. A slot that it cannot do gets a fault.
func (s *Setting) addUpstream(ctx context.Context, lift *layout.Lift, day int, turns []int, criteria []framework.Criterion, scores [][]float64, faults []error) {
	began := time.Now()
	parallel.Each(len(turns), runtime.GOMAXPROCS(0), func(_, turn int) {
		nth := turns[turn]
		if ctx.Err() != nil || turn >= fewestTried && time.Since(began) > patience {
			faults[nth] = errUntried
			return
		}
		l := lift.Land(nth)
		route, err := l.Bank.FollowDay(l.Days, l.Routes, day)
		var sequence framework.Sequence
		if err == nil {
			sequence, err = s.along(route)
		}
		faults[nth] = err
		for shop, own := range sequence.Upstream {
			for i, c := range criteria {
				if scorer := s.Evaluator.ScorerIn(shop, c.Name); scorer != nil {
					scores[i][nth] += scorer.Score(own)
				}
			}
		}
	})
}

// inTurns takes from two orders of the same slots by turns.
func inTurns(one, other []int) (turns []int) {
	taken := make([]bool, len(one))
	for k := range one {
		for _, nth := range []int{other[k], one[k]} {
			if !taken[nth] {
				turns, taken[nth] = append(turns, nth), true
			}
		}
	}
	return turns
}
