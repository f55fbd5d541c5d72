// Package belief builds a stretch of a day so that it keeps the rules of a goal's first level, by belief propagation.
//
// Each rule weighs all the sequences that keep it, and so tells every position which marks it favours there. Each class
// tells every position how badly it needs the place. A position believes in a class by the product of these, and
// tells each of them what the others want. As the sweeps go on, it leans more and more on its own last belief,
// until it has one class. So all positions are settled together, and nothing awkward is left for the day's end.
package belief

import (
	"cmp"
	"slices"

	"github.com/mmsrun/mmsrun/builtin/internal/goal"
)

// Rules is what never changes of a goal's first level. It is safe for concurrent use.
type Rules struct {
	goal   *goal.Goal
	chains []*chain
	// marks counts those of all chains, and work their steps at one position.
	marks, work int
	// needs is by class.
	needs []need
}

// need is what the rules see of a class.
type need struct {
	// kind is the same for classes with the same marks.
	kind int32
	// first and last are the positions that it may take.
	first, last int
}

// New returns nil if no rule has an automaton that is small enough. The others are left to moves.
func New(g *goal.Goal, budget goal.Budget) *Rules {
	r := &Rules{goal: g}
	var chained []*goal.Term
	for _, term := range g.Levels[0] {
		if term.Automaton == nil || r.work > mostSteps*mostLargeChains || budget.Left() == 0 {
			continue
		}
		if c := newChain(g, term); c != nil {
			c.offset = r.marks
			r.chains, chained, r.marks, r.work = append(r.chains, c), append(chained, term), r.marks+c.marks, r.work+c.work
		}
	}
	if len(r.chains) == 0 {
		return nil
	}
	for class, kind := range g.Kinds(chained) {
		n := need{kind: kind, last: g.Size - 1}
		for _, term := range g.Levels[0] {
			if term.Slots != nil {
				first, last := term.Slots(g.FirstUnits[class])
				n.first, n.last = max(n.first, first), min(n.last, last)
			}
		}
		r.needs = append(r.needs, n)
	}
	return r
}

// lot is the units of a stretch that have one need.
type lot struct {
	need
	classes []int32
}

// lots sorts the classes at some positions by kind, and then by their last position. Their needs are cut to those positions.
func (r *Rules) lots(classes []int32, from, to int) (lots []lot) {
	within := func(class int32) need {
		n := r.needs[class]
		n.first = min(max(n.first, from), to-1)
		n.last = max(min(n.last, to-1), n.first)
		return n
	}
	for _, class := range slices.SortedStableFunc(slices.Values(classes[from:to]), func(a, b int32) int {
		x, y := within(a), within(b)
		return cmp.Or(cmp.Compare(x.kind, y.kind), cmp.Compare(x.last, y.last), cmp.Compare(x.first, y.first))
	}) {
		if n := within(class); len(lots) == 0 || lots[len(lots)-1].need != n {
			lots = append(lots, lot{need: n})
		}
		lots[len(lots)-1].classes = append(lots[len(lots)-1].classes, class)
	}
	return lots
}
