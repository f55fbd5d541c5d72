// Package anneal improves a plan by moves. It knows no measure or rule by name:
// it prices moves with their trackers, and aims them with their classes and spots.
package anneal

import (
	"math"
	"slices"
	"sync/atomic"

	"github.com/mmsrun/mmsrun/builtin/internal/goal"
	"github.com/mmsrun/mmsrun/internal/parallel"
)

// countedLanes is the number of lanes under an iteration budget. It cannot follow
// the cores, or the result would.
const countedLanes = 4

// Improve works on one level after another, until the budget is spent or all are at their floors.
func Improve(g *goal.Goal, best *goal.Best, budget goal.Budget, seed int64, cores int) {
	s := &search{goal: g, best: best, cores: cores}
	lanes := cores
	if budget.Counted {
		lanes = countedLanes
	}
	for i := range lanes {
		s.lanes = append(s.lanes, newLane(g, seed, i))
	}
	// A level that reaches its floor late leaves time to go round again.
	for budget.Left() > 0 && !best.Optimal() && g.Size > 1 {
		for focus, level := range g.Levels {
			if !level.Reached(best.Value[focus]) {
				s.stage(focus, budget)
			}
		}
	}
}

type search struct {
	goal  *goal.Goal
	best  *goal.Best
	lanes []*lane
	cores int
}

// stage anneals one level in rounds of growing length, each from the best plan.
// Unless no later level needs the time, it ends when a round brings nothing.
func (s *search) stage(focus int, whole goal.Budget) {
	later := 0
	for i := focus + 1; i < len(s.goal.Levels); i++ {
		later++
	}
	budget := whole
	if later > 0 {
		budget = whole.Share(0.5)
	}
	if budget.Left() == 0 {
		budget = whole
	}
	for _, l := range s.lanes {
		l.focusOn(focus)
	}
	length := max(1, budget.Left()/int64(341))
	idle := 0
	for round := 0; budget.Left() > 0 && !s.done(focus); round++ {
		if budget.Left() < 2*length {
			length = budget.Left()
		}
		before := s.best.Value[focus]
		s.round(focus, budget.Take(length))
		if idle++; s.best.Value[focus] < before {
			idle = 0
		}
		if later > 0 && idle >= int(2) && round >= 2 && !(s.goal.Hard && focus == 0) {
			return
		}
		length *= int64(4)
	}
}

func (s *search) done(focus int) bool { return s.goal.Levels[focus].Reached(s.best.Value[focus]) }

// round cools once. The lanes meet after each of its epochs.
func (s *search) round(focus int, budget goal.Budget) {
	current := s.best.Plan
	hot, cold := 0.2, 0.1
	temperature := func(now int64) float64 { return hot * math.Pow(cold/hot, budget.Progress(now)) }
	length := max(budget.Left()/int64(16), 20e6)
	for budget.Left() > 0 && !s.done(focus) {
		current = s.epoch(focus, current, budget.Take(length), temperature)
	}
}

func (s *search) epoch(focus int, current goal.Plan, budget goal.Budget, temperature func(int64) float64) goal.Plan {
	size, count := s.goal.Size, len(s.lanes)
	split := size >= count*int(1e9) && count > 1
	var solved atomic.Bool
	shift := int(s.lanes[0].random.Uint64()%uint64(size/count/2+1)) - size/count/4
	parallel.Each(count, s.cores, func(_, i int) {
		l := s.lanes[i]
		l.from, l.to = 0, size
		if split {
			if i > 0 {
				l.from = i*size/count + shift + int(16)
			}
			if i < count-1 {
				l.to = (i+1)*size/count + shift
			}
		}
		l.run(current.Classes, budget, i, count, temperature, &solved)
	})
	if split {
		now, best := slices.Clone(current.Classes), slices.Clone(current.Classes)
		for _, l := range s.lanes {
			copy(now[l.from:l.to], l.classes[l.from:l.to])
			copy(best[l.from:l.to], l.record[l.from:l.to])
			budget.Spend(l.tried)
		}
		s.best.Offer(s.goal.Judge(best))
		merged := s.goal.Judge(now)
		if merged.Value[:focus].Compare(current.Value[:focus]) <= 0 {
			return merged
		}
		return s.goal.Judge(slices.Clone(s.lanes[0].classes))
	}
	var next goal.Plan
	for _, l := range s.lanes {
		budget.Spend(l.tried)
		s.best.Offer(s.goal.Judge(slices.Clone(l.record)))
		if now := s.goal.Judge(slices.Clone(l.classes)); next.Classes == nil || now.Value[:focus+1].Compare(next.Value[:focus+1]) < 0 {
			next = now
		}
	}
	return next
}
