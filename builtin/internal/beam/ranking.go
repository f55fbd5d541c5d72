package beam

import (
	"context"
	"math"
	"slices"

	"github.com/mmsrun/mmsrun/builtin/internal/goal"
)

// ranking folds a goal's levels into the one number by which a beam compares prefixes.
// It only steers: finished sequences are compared by their true values.
type ranking struct {
	// terrain covers the terms that have inner products, scaled by unit. It may be nil.
	terrain *terrain
	unit    float64
	// slotOf gives each class's row in the terrain.
	slotOf []int32
	// priced lists the terms that are priced by their own prefixes.
	priced []weighted
	// topStep is what a typical step of the first level counts for.
	topStep float64
	// Each priced term either has a sorting, or its index is in unsorted.
	sortings []*sorting
	unsorted []int
	// kinds counts those of all sortings, and kindsOf lists each class's, one for each sorting.
	kinds   int
	kindsOf []int32
	// prunes says that no price is negative.
	prunes bool
}

type weighted struct {
	*goal.Term
	weight float64
}

func newRanking(ctx context.Context, g *goal.Goal, reference []int32, directions, cores int) *ranking {
	r := &ranking{slotOf: make([]int32, len(g.Classes))}
	var products []int
	var shares []float32
	slots := map[int]int32{}
	for c, class := range g.Classes {
		if _, seen := slots[class.Product]; !seen {
			slots[class.Product], products, shares = int32(len(products)), append(products, class.Product), append(shares, 0)
		}
		r.slotOf[c] = slots[class.Product]
		shares[r.slotOf[c]] += float32(class.Count) / float32(g.Size)
	}

	var shaped []weighted
	sequence, importance := g.Sequence(reference), 1.0
	for _, level := range slices.Backward(g.Levels) {
		// A typical step of a level measure is one position's cost. Of anything else, it is 1.
		steps, step := make([]float64, len(level)), math.Inf(1)
		for i, term := range level {
			if steps[i] = term.Weight; term.Gram != nil {
				steps[i] *= max(term.Score(sequence), 1e-9) / float64(g.Size)
			}
			step = min(step, steps[i])
		}
		for i, term := range level {
			w := weighted{term, importance / step * term.Weight}
			if term.Gram == nil || term.Peak || len(products) > mostProducts {
				r.priced = append(r.priced, w)
			}
			if term.Gram == nil || len(products) > mostProducts {
				continue
			}
			size := max(meanSquare(term, products, shares), 1e-30)
			if !term.Quadratic { // its squares stand in for it, at a like size
				w.weight = importance / step * steps[i] / size
			}
			if term.Peak { // the peak itself should decide, where it can
				w.weight /= 4
			}
			shaped, r.unit = append(shaped, w), r.unit+w.weight*size
		}
		r.topStep = importance
		importance = min(importance*levelRatio*slices.Max(steps)/step, 1e100)
	}
	if r.unit > 0 {
		r.terrain = newTerrain(ctx, shares, directions, cores, func(slot int, row []float32) {
			for _, w := range shaped {
				gram, scale := w.Gram(products[slot]), w.weight/r.unit
				for other, product := range products {
					row[other] += float32(scale * gram[product])
				}
			}
		})
	}
	r.sort(ctx, g, reference)
	return r
}

// sort finds the priced terms that see kinds of unit.
func (r *ranking) sort(ctx context.Context, g *goal.Goal, reference []int32) {
	r.prunes = true
	for i, w := range r.priced {
		r.prunes = r.prunes && w.Begin != nil
		s := newSorting(ctx, g, w.Term, reference)
		if s == nil {
			r.unsorted = append(r.unsorted, i)
			continue
		}
		s.term, s.offset = i, r.kinds
		r.sortings, r.kinds = append(r.sortings, s), r.kinds+len(s.kinds)
	}
	for c := range g.Classes {
		for _, s := range r.sortings {
			r.kindsOf = append(r.kindsOf, int32(s.offset)+s.kindOf[c])
		}
	}
}

// meanSquare is a unit's squared length, estimated from a few products, since a row may be dear.
func meanSquare(term *goal.Term, products []int, shares []float32) float64 {
	sum, weight := 0.0, 0.0
	for slot := 0; slot < len(products); slot += 1 + len(products)/64 {
		sum += float64(shares[slot]) * max(0, term.Gram(products[slot])[products[slot]])
		weight += float64(shares[slot])
	}
	return sum / weight
}
