package beam

import (
	"context"
	"math"
	"slices"

	"github.com/mmsrun/mmsrun/builtin/internal/goal"
)

// sorting is a rule that sees only a few kinds of unit, so that pricing one unit of each prices all classes.
type sorting struct {
	// term is its index among the priced terms, and offset that of its first kind among all sortings' kinds.
	term, offset int
	// kindOf is by class, and units has one unit of each kind.
	kindOf []int32
	units  []int
	kinds  []kind
	// lumpiness is how many times as much as by chance a kind's count varies over a long stretch.
	lumpiness float64
	// timed says that some kind has a deadline.
	timed bool
}

// kind is the units that a rule cannot tell apart.
type kind struct {
	count int
	// first and last are the positions that cost them nothing.
	first, last int
}

// newSorting returns nil for a rule that prices units of one kind differently, as it may if their products differ.
func newSorting(ctx context.Context, g *goal.Goal, term *goal.Term, reference []int32) *sorting {
	if !term.Counts() || term.Begin == nil || term.Class == nil || term.Peak {
		return nil
	}
	s := &sorting{lumpiness: 1, kindOf: g.Kinds([]*goal.Term{term})}
	s.units = g.UnitOfEach(s.kindOf)
	for _, unit := range s.units {
		k := kind{last: g.Size - 1}
		if term.Slots != nil {
			k.first, k.last = term.Slots(unit)
		}
		s.kinds = append(s.kinds, k)
	}
	for c, class := range g.Classes {
		s.kinds[s.kindOf[c]].count += class.Count
	}
	if term.Reach == 0 && !s.holds(ctx, g, term, reference) { // a reach promises as much
		return nil
	}
	s.timed = slices.ContainsFunc(s.kinds, func(k kind) bool { return k.last < g.Size-1 })
	return s
}

// holds compares the classes of each kind at some places along a sequence. A mistake only steers worse.
func (s *sorting) holds(ctx context.Context, g *goal.Goal, term *goal.Term, reference []int32) bool {
	units, costs, byKind := g.FirstUnits, make([]float64, len(g.Classes)), make([]float64, len(s.kinds))
	prefix := term.Begin()
	for k, class := range reference {
		if k%(1+g.Size/kindChecks) == 0 {
			if ctx.Err() != nil {
				break
			}
			prefix.Costs(units, costs)
			prefix.Costs(s.units, byKind)
			if !slices.EqualFunc(costs, s.kindOf, func(cost float64, kind int32) bool { return cost == byKind[kind] }) {
				return false
			}
		}
		prefix = prefix.Extend(units[class], nil)
	}
	return true
}

// observe estimates lumpiness from how often a sequence repeats a kind, as for a Markov chain.
// Colours come in runs, and straying by a run is then no cause for alarm.
func (s *sorting) observe(classes []int32) {
	size, chance, changes := float64(len(classes)), 1.0, 1.0
	for _, k := range s.kinds {
		chance += float64(k.count) * (size - float64(k.count)) / size
	}
	for k := 1; k < len(classes); k++ {
		if s.kindOf[classes[k]] != s.kindOf[classes[k-1]] {
			changes++
		}
	}
	s.lumpiness = math.Pow(max(0.25, 2*chance/changes-1), lumpinessPower)
}

// pace is where a kind should stand after some position. A rule charges for a unit only when it is placed,
// so a beam would put off whatever is awkward, and meet it all at the end.
type pace struct {
	// due is how many units would be left if they came evenly.
	due float64
	// stiffness is the charge for the square of any more, and waiting for each one that is left.
	stiffness, waiting float64
}

// paceAt charges a backlog by how unlikely chance is to clear it: its square over the variance of the count to come.
func (s *sorting) paceAt(k *kind, built, size int, pressure, weight float64) (p pace) {
	length, left := float64(max(1, k.last-k.first+1)), float64(max(0, k.last+1-built))
	if s.timed && k.last == size-1 || built <= k.first {
		return p
	}
	share := min(1, float64(k.count)/length)
	p.due, p.stiffness = float64(k.count)*left/length, pressure/s.lumpiness/(max(share*(1-share), 1/length)*(left+grace))
	if s.timed {
		// Each unit with a deadline needs its own chance to fit in, so each costs as the chances run out.
		p.stiffness *= timedStiffness
		p.waiting = deadlinePull*pressure/(left+deadlineGrace) + weight*float64(max(0, built-k.last))
	}
	return p
}

func (p *pace) charge(left int32) float64 {
	charge := p.waiting * float64(left)
	if behind := float64(left) - p.due; behind > 0 {
		charge += float64(p.stiffness * behind * behind)
	}
	return charge
}
