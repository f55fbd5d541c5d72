// Package beam builds sequences from the front, keeping the most promising prefixes at each position.
package beam

import (
	"math"
	"slices"

	"github.com/mmsrun/mmsrun/builtin/internal/goal"
	"github.com/mmsrun/mmsrun/builtin/internal/vector"
)

// Search makes passes over one goal, and offers each sequence to the best so far.
// One iteration is one prefix extended.
type Search struct {
	// Found is the best that the passes have built, or else the plan that they started from.
	Found goal.Plan
	// Last is what the latest pass built. A wide one may be far better but for a broken rule, which moves can mend.
	Last   goal.Plan
	passes int
	*ranking
	goal  *goal.Goal
	best  *goal.Best
	cores int
	// foresight weighs the terrain's future against its present, and steer is their sum.
	// Without a terrain, it weighs how urgent a late unit is.
	foresight float32
	steer     matrix
	// pressure scales the charge for falling behind a pace. rises counts how often it was raised.
	pressure float64
	rises    int
}

// New prepares a search, which takes a second or so for thousands of products.
func New(g *goal.Goal, best *goal.Best, budget goal.Budget, cores int) *Search {
	s := &Search{Found: best.Plan, Last: best.Plan, ranking: newRanking(budget, g, best.Classes, directions(budget), cores), goal: g, best: best, cores: cores}
	foresight := float32(1)
	if s.pressure = rulePressure * s.topStep; s.terrain != nil && len(s.sortings) > 0 {
		foresight, s.pressure = ruledForesight, terrainPressure*s.unit*math.Pow(max(1, float64(g.Size)/commonDay), lengthPower)
	}
	s.look(foresight)
	return s
}

// FirstPassNeeds is roughly the nanoseconds for setting up a terrain of the fewest directions, and one pass of width 1.
func FirstPassNeeds(g *goal.Goal) int64 {
	products := int64(min(len(g.Problem.Products), mostProducts))
	directions := min(products, fewestDirections)
	return 3*directions*directions*directions + 50*products*products + 5*int64(g.Size)*int64(len(g.Classes))
}

// directions is how many a terrain may tell apart. More steer better, but their work
// grows with the cube, at some 3 ns a step, and should stay within a tenth of the budget.
func directions(budget goal.Budget) int {
	nanoseconds := float64(budget.Left())
	if budget.Counted {
		nanoseconds *= 2000
	}
	return max(fewestDirections, min(mostDirections, int(math.Cbrt(nanoseconds/10/3))))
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

// Probe makes a few narrow passes. Under rules they find the pressure, and otherwise the foresight.
func (s *Search) Probe(budget goal.Budget) {
	if s.Pass(budget, 1); len(s.sortings) == 0 {
		s.chooseForesight(budget)
		return
	}
	if budget.Left() > 0 {
		s.Pass(budget, 2) // the first pass knew nothing of lumpiness
	}
	for before := -1; s.rises > before && budget.Left() > 0 && !s.best.Optimal(); {
		before = s.rises
		s.Pass(budget, probeWidth)
	}
}

// learn adjusts the paces to what a pass has built.
func (s *Search) learn(plan goal.Plan, width int) {
	for _, sorting := range s.sortings {
		sorting.observe(plan.Classes)
	}
	if width >= probeWidth && s.rises < pressureRises && !s.goal.KeepsRules(plan.Value) {
		s.pressure, s.rises = s.pressure*pressureRise, s.rises+1
	}
}

func (s *Search) chooseForesight(budget goal.Budget) {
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
		chosen, least = foresight, nil
		for _, level := range value {
			least = append(least, clearWin*level)
		}
	}
	s.look(chosen)
}

// Widen spends the budget on ever wider passes, most of it on the last. It ends early
// once a pass has room for every prefix, or is as wide as memory allows.
func (s *Search) Widen(budget goal.Budget) {
	for width := widening * probeWidth; budget.Left() > 0 && !s.best.Optimal(); width *= widening {
		start := budget.Now()
		if _, crowded := s.Pass(budget, width); !crowded || width >= s.widest() {
			return
		}
		if spent := budget.Now() - start; budget.Left() < lastPassRatio*spent {
			if budget.Left() > spent && !s.best.Optimal() {
				s.Pass(budget, math.MaxInt)
			}
			return
		}
	}
}

func (s *Search) widest() int {
	p := s.goal.Problem
	node := 200 + 8*len(s.goal.Classes) + 8*s.steer.stride + 100*len(s.sortings)
	for _, t := range s.unsorted {
		// No built-in prefix is much larger than this.
		numbers := 4*len(p.Stations) + int(slices.Max(s.goal.Kinds([]*goal.Term{s.priced[t].Term})))
		if term := s.priced[t]; term.Type == "" || term.Gram != nil {
			numbers += len(p.Products) + min(len(p.Parts), 4096)
		}
		node += 8 * numbers
	}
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
		allowed = max(1, min(width, 2*allowed, int(usableShare*float64(left)/float64(s.goal.Size-k)/cost)))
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
	s.learn(plan, width)
	s.Last = plan
	return plan.Value, crowded
}
