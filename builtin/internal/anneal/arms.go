package anneal

import (
	"math"
	"slices"

	"github.com/mmsrun/mmsrun/builtin/internal/goal"
	"github.com/mmsrun/mmsrun/framework"
)

// shape is what a move does with its two positions.
type shape int

const (
	swap shape = iota
	insert
	reverse
	swapBlocks
	insertBlock
	// The remaining shapes look at the kinds of the units.
	swapLike      // two units of one kind
	insertByLike  // a unit goes next to one of its kind
	reverseToLike // a reversal that joins two units of one kind
	reverseRuns   // a reversal of whole runs
	insertRun     // a run goes between two others
	swapRuns
	swapLikeRuns
	shapes
)

// arm is one way of proposing moves.
type arm struct {
	shape shape
	// reach is the greatest distance between the two positions.
	reach int
	// aimed takes the first position from the spots.
	aimed bool
	// sifted takes the second position from those that the sieves pass, at any distance.
	sifted bool
	// kinds is by class.
	kinds []int32
	// favour scales how often it is drawn.
	favour float64

	// What it has cost, in Deltas, and gained: since the wheel was last dealt, and in a fading sum.
	uses, work, gain          int64
	allUses, allWork, allGain float64
}

// reward books an accepted move.
func (a *arm) reward(m framework.Move, changed bool, terms int) {
	a.work += int64(terms * (2 + (m.End-m.Start)/64))
	if a.gain += plateauGain; changed {
		a.gain += changeGain
	}
}

// newArms lists the ways of proposing moves while a level is the focus.
func newArms(g *goal.Goal, focus int, sieves bool) (arms []arm) {
	add := func(from, to shape, kinds []int32) {
		for s := from; s < to; s++ {
			for _, aimed := range []bool{false, true} {
				for _, reach := range []int{4, 24, 160, math.MaxInt} {
					if arms = append(arms, arm{shape: s, kinds: kinds, aimed: aimed, reach: reach, favour: 1}); reach >= g.Size {
						break
					}
				}
				if sieves && s-from <= reverse { // both lists of shapes begin with the three that sieves know
					arms = append(arms, arm{shape: s, kinds: kinds, aimed: aimed, sifted: true, favour: 1})
				}
			}
		}
	}
	add(swap, swapLike, nil)
	for i, a := range arms {
		switch {
		case a.sifted && !a.aimed && focus == 0:
			arms[i].favour = siftedFavour
		case a.shape > reverse && sieves && focus == 0:
			arms[i].favour = blockFavour
		}
	}
	for _, kinds := range kindings(g, focus) {
		add(swapLike, shapes, kinds)
	}
	return arms
}

// kindings lists ways in which units are alike. Moves among like units leave some terms alone, and only need to please the others.
func kindings(g *goal.Goal, focus int) (seen [][]int32) {
	add := func(terms []*goal.Term, fewest int) {
		kinds := g.Kinds(terms)
		count, known := int(slices.Max(kinds))+1, slices.ContainsFunc(seen, func(other []int32) bool { return slices.Equal(other, kinds) })
		if count >= fewest && count < len(kinds) && !known && len(seen) < mostKindings {
			seen = append(seen, kinds)
		}
	}
	for i, level := range g.Levels[:focus+1] {
		if add(level, 2); i > 0 {
			add(slices.Concat(g.Levels[:i+1]...), 2)
		}
	}
	// Of two kinds, half of all moves are among like units anyway.
	for _, term := range g.Levels[focus] {
		add([]*goal.Term{term}, 3)
	}
	return seen
}

// wheel draws arms more often the more they gain for their work.
type wheel struct {
	arms []arm
	// slots holds indexes into arms, each as often as it deserves.
	slots   [1024]uint16
	batches int
}

func (w *wheel) use(arms []arm) {
	w.arms, w.batches = slices.Clone(arms), 0
	w.deal()
}

// learn is called after each batch of moves.
func (w *wheel) learn() {
	if w.batches++; w.batches == firstDeal || w.batches%dealEvery == 0 {
		w.deal()
	}
}

func (w *wheel) deal() {
	weights, merits, total := make([]float64, len(w.arms)), 0.0, 0.0
	for i := range w.arms {
		a := &w.arms[i]
		a.allUses, a.allWork, a.allGain = fade*a.allUses+float64(a.uses), fade*a.allWork+float64(a.work), fade*a.allGain+float64(a.gain)
		a.uses, a.work, a.gain = 0, 0, 0
		weights[i] = a.favour * math.Sqrt((a.allGain+1)/(a.allWork+100))
		merits += weights[i]
	}
	for i, a := range w.arms {
		weights[i] = (commonShare/float64(len(weights)) + (1-commonShare)*weights[i]/merits) / max(1, (a.allWork+1)/(a.allUses+1)/dearWork)
		total += weights[i]
	}
	i, edge := 0, weights[0]
	for slot := range w.slots {
		for i < len(weights)-1 && edge < total*(float64(slot)+0.5)/float64(len(w.slots)) {
			i++
			edge += weights[i]
		}
		w.slots[slot] = uint16(i)
	}
}
