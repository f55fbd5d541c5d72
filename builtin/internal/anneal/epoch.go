package anneal

import (
	"slices"
	"sync/atomic"

	"github.com/mmsrun/mmsrun/builtin/internal/goal"
	"github.com/mmsrun/mmsrun/internal/base/parallel"
)

// epoch runs all lanes from one plan, and returns the plan to go on from.
//
// On a long day each lane takes a stretch, and their gains add up. On a short one,
// where units must travel its whole length, each takes all of it and the best wins.
func (s *search) epoch(current goal.Plan, budget goal.Budget, temperature func(int64) float64) goal.Plan {
	split := s.assignStretches()
	var solved atomic.Bool
	ends := make([][2]goal.Plan, len(s.lanes))
	parallel.Each(len(s.lanes), s.cores, func(_, i int) {
		l := s.lanes[i]
		if l.run(current.Classes, budget, i, len(s.lanes), temperature, &solved); !split {
			ends[i] = [2]goal.Plan{s.goal.Judge(slices.Clone(l.record)), s.goal.Judge(slices.Clone(l.classes))}
		}
	})
	for _, l := range s.lanes {
		budget.Spend(l.tried)
	}
	if split {
		return s.join(current)
	}
	next := ends[0][1]
	for _, end := range ends {
		if s.best.Offer(end[0]); s.goal.Compare(end[1].Value[:s.focus+1], next.Value) < 0 {
			next = end[1]
		}
	}
	return next
}

// assignStretches splits a long day most times, and reports whether it did. The borders move each time, and a
// few positions at each stay as they are, so that most windows see only one lane's work.
func (s *search) assignStretches() (split bool) {
	size, count := s.goal.Size, len(s.lanes)
	split = count > 1 && size >= count*shortestStretch && s.lanes[0].random.Uint64()%wholeEvery > 0
	shift := below(s.lanes[0].random.Uint64(), size/count/2+1) - size/count/4
	for i, l := range s.lanes {
		if l.from, l.to = 0, size; split && i > 0 {
			l.from = i*size/count + shift + margin
		}
		if split && i < count-1 {
			l.to = (i+1)*size/count + shift
		}
	}
	return split
}

// join puts the lanes' stretches together. If they clash at a border, it takes them
// one at a time, and leaves out those that would harm a level above the focus.
func (s *search) join(current goal.Plan) goal.Plan {
	graft := func(lanes []*lane, from func(*lane) []int32) goal.Plan {
		classes := slices.Clone(current.Classes)
		for _, l := range lanes {
			copy(classes[l.from:l.to], from(l)[l.from:l.to])
		}
		return s.goal.Judge(classes)
	}
	harmless := func(plan goal.Plan) bool { return s.goal.Compare(plan.Value[:s.focus], current.Value) <= 0 }
	latest := func(l *lane) []int32 { return l.classes }
	s.best.Offer(graft(s.lanes, func(l *lane) []int32 { return l.record }))
	if all := graft(s.lanes, latest); harmless(all) {
		return all
	}
	for i := range s.lanes {
		if one := graft(s.lanes[i:i+1], latest); harmless(one) {
			current = one
		}
	}
	s.best.Offer(current)
	return current
}
