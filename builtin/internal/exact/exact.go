// Package exact proves optima: by a shortest path over count vectors for level
// measures, and by trying every sequence for anything else that is tiny.
package exact

import (
	"context"
	"errors"
	"math/rand/v2"
	"slices"

	"github.com/mmsrun/mmsrun/builtin/internal/goal"
	"github.com/mmsrun/mmsrun/internal/base/decimal"
)

// ErrTooLarge says that a search would pass its limits.
var ErrTooLarge = errors.New("there are too many count vectors")

// Limits bounds a search.
type Limits struct {
	// Memory is in bytes.
	Memory int64
	// Work, if above 0, makes the search give up as soon as it seems to need more
	// steps than this. A step takes some nanoseconds.
	Work int64
}

// Obstacle returns the name of a term whose cost does not depend on the counts alone, or "".
func Obstacle(g *goal.Goal) string {
	for _, term := range g.Terms() {
		if term.Stage == nil {
			return term.Name
		}
	}
	return ""
}

// ShortestPath finds the optimum of a goal that has no obstacle, and marks best as
// proven. It drops every path that cannot beat best, so a good start pays. If it
// fails, it may still have raised the goal's floor.
func ShortestPath(ctx context.Context, g *goal.Goal, best *goal.Best, limits Limits) error {
	s := newSearch(g, best.Value)
	for k := 0; k < g.Size && len(s.now.steps) > 0; k++ {
		if err := s.advance(ctx, k, limits); err != nil {
			s.raiseFloor(k)
			return err
		}
	}
	for label := range s.now.steps {
		best.Offer(g.Judge(s.trace(int32(label))))
	}
	best.Proven = true
	return nil
}

// search goes through the day position by position. A label is one way of reaching a
// state. Its costs are a sum for each level, then the greatest so far of each peak term.
type search struct {
	*goal.Goal
	terms     []term
	width     int
	incumbent goal.Value
	// noise is, by level, the rounding within which a whole path ties with the incumbent.
	noise []float64
	// ahead[k] holds the least costs of the positions from k on.
	ahead     [][]float64
	now, next *layer
	// history holds each finished layer's steps.
	history      [][]step
	memory, work int64
	hashes       []uint64

	built        []int
	costs, bound []float64
}

type term struct {
	*goal.Term
	stage func([]int) float64
	// level is its level, and place its index in a label's costs.
	level, place int
}

func newSearch(g *goal.Goal, incumbent goal.Value) *search {
	s := &search{Goal: g, width: len(g.Levels), incumbent: incumbent, built: make([]int, len(g.Problem.Products))}
	for i, level := range g.Levels {
		s.noise = append(s.noise, 2*level.Rounding(incumbent[i]))
		for _, t := range level {
			place := i
			if t.Peak {
				place, s.width = s.width, s.width+1
			}
			s.terms = append(s.terms, term{t, t.Stage(), i, place})
		}
	}
	s.ahead = slices.Collect(slices.Chunk(make([]float64, (g.Size+1)*s.width), s.width))
	s.memory = int64(len(s.ahead)) * int64(24+8*s.width)
	for _, t := range s.terms {
		if t.StageFloor != nil {
			for k, floor := range t.StageFloor() {
				t.charge(s.ahead[k], floor)
			}
		}
	}
	for k := g.Size - 1; k >= 0; k-- {
		s.join(s.ahead[k], s.ahead[k], s.ahead[k+1])
	}
	random := rand.NewPCG(1, 1)
	for range g.Classes {
		s.hashes = append(s.hashes, random.Uint64())
	}
	s.costs, s.bound = make([]float64, s.width), make([]float64, s.width)
	s.now, s.next = newLayer(len(g.Classes), s.width), newLayer(len(g.Classes), s.width)
	root, _ := s.now.find(0, make([]int32, len(g.Classes)))
	s.now.addLabel(root, s.costs, step{})
	return s
}

func (t *term) charge(costs []float64, cost float64) {
	if t.Peak {
		costs[t.place] = max(costs[t.place], cost)
	} else {
		costs[t.place] += t.Weight * cost
	}
}

// join sets both to the costs of a followed by b.
func (s *search) join(both, a, b []float64) {
	for i := range both {
		if i < len(s.Levels) {
			both[i] = a[i] + b[i]
		} else {
			both[i] = max(a[i], b[i])
		}
	}
}

// outlook returns the least value that a label after k units can end with.
func (s *search) outlook(costs []float64, k int) goal.Value {
	s.join(s.bound, costs, s.ahead[k])
	for i := range s.terms {
		if t := &s.terms[i]; t.Peak {
			s.bound[t.level] += t.Weight * max(s.bound[t.place], t.Least)
		}
	}
	return s.bound[:len(s.Levels)]
}

// dominates reports whether a ends at least as well as b, whatever follows.
func (s *search) dominates(a, b []float64) bool {
	for i := len(s.Levels); i < s.width; i++ {
		if a[i] > b[i] {
			return false
		}
	}
	return s.compare(a, b) <= 0
}

// compare goes by the noise of whole paths, since starts that differ by less will tie in the end.
func (s *search) compare(a, b []float64) (order int) {
	for i := 0; order == 0 && i < len(s.noise); i++ {
		order = decimal.Compare(a[i], b[i], s.noise[i])
	}
	return order
}

// advance builds the layer after k+1 units from the one after k.
func (s *search) advance(ctx context.Context, k int, limits Limits) error {
	s.next.clear()
	counts := make([]int32, len(s.Classes))
	for from, state := range s.now.states {
		if state.label < 0 {
			continue
		}
		if err := ctx.Err(); err != nil {
			return err
		}
		copy(counts, s.now.countsOf(from))
		for c := range counts {
			if int(counts[c]) < s.Classes[c].Count && s.Allows(k, int32(c)) {
				counts[c]++
				s.follow(state, int32(c), counts, k)
				counts[c]--
			}
			if c%64 == 0 && s.exceeds(limits, k) {
				return ErrTooLarge
			}
		}
	}
	s.now, s.next = s.next, s.now
	s.history = append(s.history, slices.Clone(s.now.steps))
	s.memory += int64(8*len(s.now.steps) + 24)
	return nil
}

func (s *search) exceeds(limits Limits, k int) bool {
	// Layers grow up to the middle of the day, and then shrink no faster.
	forecast := float64(s.work) + float64(len(s.next.steps))*float64(s.edgeWork())*float64(len(s.Classes)*max(0, s.Size-2*k-2))/2
	// A layer that grows is copied, so for a moment it is there twice.
	return s.memory+s.now.bytes()+2*s.next.bytes() > limits.Memory || limits.Work > 0 && forecast > float64(limits.Work)
}

func (s *search) edgeWork() int64 { return int64(16 + len(s.Classes)/4) }

// follow takes a state's labels along one edge, to the state with these counts.
func (s *search) follow(from state, class int32, counts []int32, k int) {
	s.work += s.edgeWork()
	to, fresh := s.next.find(from.hash+s.hashes[class], counts)
	stage := s.next.stageOf(to)
	if fresh {
		clear(s.built)
		for c, count := range counts {
			s.built[s.Classes[c].Product] += int(count)
		}
		for i := range s.terms {
			s.terms[i].charge(stage, s.terms[i].stage(s.built))
		}
		s.work += int64(len(s.terms) * (len(s.built) + len(s.Problem.Parts)/8 + len(s.Problem.Stations)/8) / 4)
	}
	for label := from.label; label >= 0; label = s.now.sibling[label] {
		s.join(s.costs, s.now.costsOf(label), stage)
		if s.compare(s.outlook(s.costs, k+1), s.incumbent) < 0 {
			s.next.offer(to, s.costs, step{label, class}, s.dominates)
		}
	}
}

func (s *search) trace(label int32) []int32 {
	classes := make([]int32, s.Size)
	for k := s.Size - 1; k >= 0; k-- {
		classes[k], label = s.history[k][label].class, s.history[k][label].from
	}
	return classes
}

// raiseFloor uses the last whole layer: every better sequence passes through it.
func (s *search) raiseFloor(k int) {
	if len(s.Levels[0]) != 1 || s.Hard {
		return
	}
	least := s.incumbent[0]
	for label := range s.now.steps {
		least = min(least, s.outlook(s.now.costsOf(int32(label)), k)[0])
	}
	first := s.Levels[0][0]
	first.Least = max(first.Least, least/first.Weight)
}
