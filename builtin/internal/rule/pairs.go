package rule

import (
	"math"

	"github.com/mmsrun/mmsrun/framework"
)

// pairs is a rule that prices each unit by the one before it.
type pairs struct {
	marking
	price func(from, to int32) float64
	// symmetric says that a stretch costs the same in reverse.
	symmetric bool
	describe  func(from, to int32) string
}

func (r *pairs) scorer() *framework.Scorer {
	scorer := (&lookback{r.marking, 1, r.cost}).scorer()
	scorer.Explain = r.explain
	scorer.Track = func(s framework.Sequence) framework.Tracker {
		line := append(append([]int32{nothing}, r.line(s)...), nothing)
		return &pairTracker{r, line[len(r.before):]}
	}
	return scorer
}

// inherited is the least that the day's first unit costs.
func (r *pairs) inherited() []float64 {
	if len(r.before) == 0 {
		return nil
	}
	least := math.Inf(1)
	for mark, units := range r.census() {
		if units > 0 {
			least = min(least, r.price(r.before[len(r.before)-1], int32(mark)))
		}
	}
	return []float64{least}
}

func (r *pairs) cost(line []int32, _ int) float64 {
	if len(line) < 2 {
		return 0
	}
	return r.price(line[len(line)-2], line[len(line)-1])
}

func (r *pairs) explain(s framework.Sequence) (violations []framework.Violation) {
	line := r.line(s)
	for i := len(r.before); i < len(line); i++ {
		if amount := r.cost(line[:i+1], 0); amount > 0 {
			violations = append(violations, r.blame(line, i-1, i, always, amount, "%s", r.describe(line[i-1], line[i])))
		}
	}
	return violations
}

// nothing is the mark beyond the ends of the line.
const nothing = -1

// pairTracker prices a move by its seams.
type pairTracker struct {
	*pairs
	// line has one mark before the day and one after it, so position k is at k+1.
	line []int32
}

func (t *pairTracker) link(from, to int32) float64 {
	if from == nothing || to == nothing {
		return 0
	}
	return t.price(from, to)
}

func (t *pairTracker) Delta(m framework.Move) float64 {
	before, first, last, after := t.line[m.Start], t.line[m.Start+1], t.line[m.End], t.line[m.End+1]
	if !m.Reverse {
		if m.IsSwap() && first == last {
			return 0
		}
		head, middle, tail := blocks(m)
		return t.chain(before, &[3]block{tail, middle, head}, after) - t.chain(before, &[3]block{head, middle, tail}, after)
	}
	delta := t.link(before, last) + t.link(first, after) - t.link(before, first) - t.link(last, after)
	for i := m.Start + 1; i < m.End && !t.symmetric; i++ {
		delta += t.price(t.line[i+1], t.line[i]) - t.price(t.line[i], t.line[i+1])
	}
	return delta
}

func (t *pairTracker) chain(behind int32, order *[3]block, after int32) (cost float64) {
	for _, b := range order {
		if b.length > 0 {
			cost += t.link(behind, t.line[b.start+1])
			behind = t.line[b.start+b.length]
		}
	}
	return cost + t.link(behind, after)
}

func (t *pairTracker) Apply(m framework.Move) { framework.Rearrange(m, t.line[1:]) }

// Spots gives the second unit of each pair that costs something.
func (t *pairTracker) Spots(positions []int) []int {
	for k := range t.size {
		if t.link(t.line[k], t.line[k+1]) > 0 {
			positions = append(positions, k)
		}
	}
	return positions
}
