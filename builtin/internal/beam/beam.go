// Package beam builds sequences from the front, keeping the most promising prefixes at each position.
package beam

import (
	"math"

	"github.com/mmsrun/mmsrun/builtin/internal/goal"
	"github.com/mmsrun/mmsrun/builtin/internal/vector"
)

const (
	// memoryBudget is about what the prefixes of two positions may take.
	memoryBudget = 256 << 20
	widest       = 1 << 16
	// probeWidth is that of the passes that choose how far to look ahead.
	probeWidth = 12
)

// Search makes passes over one goal, and offers each sequence to the best so far.
// One iteration is one prefix extended.
type Search struct {
	// Found is the best that the passes have built, or else the plan that they started from.
	Found  goal.Plan
	passes int
	*ranking
	goal  *goal.Goal
	best  *goal.Best
	cores int
	// foresight weighs the terrain's future against its present, and steer is their sum.
	// Without a terrain, it weighs how urgent a late unit is.
	foresight float32
	steer     matrix
}

// New prepares a search, which takes a second or so for thousands of products.
func New(g *goal.Goal, best *goal.Best, budget goal.Budget, cores int) *Search {
	s := &Search{Found: best.Plan, ranking: newRanking(budget, g, best.Classes, directions(budget), cores), goal: g, best: best, cores: cores}
	s.look(1)
	return s
}

// directions is how many a terrain may tell apart. More steer better, but their work
// grows with the cube, at some 3 ns a step, and should stay within a tenth of the budget.
func directions(budget goal.Budget) int {
	nanoseconds := float64(budget.Left())
	if budget.Counted {
		nanoseconds *= 2000
	}
	return max(300, min(1200, int(math.Cbrt(nanoseconds/10/3))))
}

func (s *Search) look(foresight float32) {
	if s.foresight = foresight; s.terrain == nil {
		return
	}
	if s.steer.values == nil {
		s.steer = newMatrix(len(s.terrain.shares), len(s.terrain.shares))
	}
	vector.AddScaled32(s.steer.values, s.terrain.present.values, s.terrain.future.values, foresight)
}

// Probe makes a few narrow passes, and settles on the foresight that did best.
func (s *Search) Probe(budget goal.Budget) {
	s.Pass(budget, 1)
	chosen, least := s.foresight, goal.Value(nil)
	for _, foresight := range []float32{s.foresight, s.foresight / 4, s.foresight / 16} {
		if budget.Left() == 0 || s.best.Optimal() {
			break
		}
		s.look(foresight)
		value, _ := s.Pass(budget, probeWidth)
		if least != nil && s.goal.Compare(value, least) >= 0 {
			break
		}
		// A narrow pass is noisy, and a wide one likes more foresight, so less has to win clearly.
		chosen, least = foresight, nil
		for _, level := range value {
			least = append(least, 0.97*level)
		}
	}
	s.look(chosen)
}

// Widen spends the budget on ever wider passes, most of it on the last. It ends early
// once a pass has room for every prefix, or is as wide as memory allows.
func (s *Search) Widen(budget goal.Budget) {
	for width := 8 * probeWidth; budget.Left() > 0 && !s.best.Optimal(); width *= 8 {
		start := budget.Now()
		if _, crowded := s.Pass(budget, width); !crowded || width >= s.widest() {
			return
		}
		if spent := budget.Now() - start; budget.Left() < 100*spent {
			if budget.Left() > spent && !s.best.Optimal() {
				s.Pass(budget, math.MaxInt)
			}
			return
		}
	}
}

func (s *Search) widest() int {
	p := s.goal.Problem
	// No built-in prefix is much larger than this.
	prefix := 8 * (len(s.goal.Classes) + min(len(p.Parts), 4096) + len(p.Stations))
	node := 200 + 4*len(s.goal.Classes) + 8*s.steer.stride + len(s.priced)*prefix
	return max(1, min(widest, memoryBudget/2/node))
}

// Pass builds one sequence with a beam of some width, narrowed where the budget or the
// memory demands. It returns its value, and whether any prefix was dropped for want of room.
func (s *Search) Pass(budget goal.Budget, width int) (value goal.Value, crowded bool) {
	if budget.Err() != nil {
		return s.best.Value, false
	}
	p, width := newPass(s, budget), min(width, s.widest())
	// cost is a prefix's, in the budget's unit. By time it is learnt on the way, from a narrow start.
	cost, allowed := 1.0, width
	if !budget.Counted {
		allowed = min(width, probeWidth)
	}
	for k := 0; k < s.goal.Size && budget.Err() == nil; k++ {
		start, left := budget.Now(), budget.Left()
		// A little is kept back, to finish and score the sequence in time.
		allowed = max(1, min(width, 2*allowed, int(0.97*float64(left)/float64(s.goal.Size-k)/cost)))
		crowded = p.step(k, allowed) || crowded
		if budget.Counted {
			budget.Spend(min(left, int64(len(p.nodes))))
			continue
		}
		if budget.Spend(int64(len(p.nodes))); 3*len(p.nodes) > allowed {
			cost += (float64(budget.Now()-start)/float64(allowed) - cost) / float64(min(k+1, 32))
		}
	}
	plan := s.goal.Judge(s.goal.Complete(p.cheapest(), s.best.Classes))
	if s.passes++; s.passes == 1 || s.goal.Compare(plan.Value, s.Found.Value) < 0 {
		s.Found = plan
	}
	s.best.Offer(plan)
	return plan.Value, crowded
}
