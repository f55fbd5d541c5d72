package shape

import (
	"slices"
	"sync"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/framework/lineup"
)

// asChanges completes the scorer of a pair that has an attribute.
func (r *pairs) asChanges(scorer *framework.Scorer, registry *framework.Registry) {
	symmetric := sync.OnceValue(r.isSymmetric)
	scorer.Track = func(s framework.Sequence) framework.Tracker {
		return &pairTracker{r, slices.Concat([]int32{nothing}, r.line(s), []int32{nothing})[len(r.before):], symmetric()}
	}
	scorer.Begin = func() framework.Prefix { return &pairPrefix{r, r.start()} }
	scorer.Floor, scorer.Hint = sync.OnceValues(r.floor), r.hint
	scorer.BuildableFloor = sync.OnceValue(func() float64 { return r.leastCost(r.fewestRuns(registry)) })
}

// either has both roles of a mark.
const either = IsFirst | IsSecond

func (r *pairs) isSymmetric() bool {
	for from, row := range r.costs {
		for to, cost := range row {
			if to > 0 && to != from && cost != r.Price(int32(to)<<valueShift|either, int32(from)<<valueShift|either) {
				return false
			}
		}
	}
	return !slices.ContainsFunc(r.of, func(mark int32) bool { return mark&either != either })
}

// hint builds each value in one lot, starting with the one already on the line.
func (r *pairs) hint() []int {
	return lineup.SortedBy(r.problem.Demanded(), func(unit int) float64 {
		value := r.of[unit] >> valueShift
		return float64(value * bit(value != r.start()>>valueShift))
	})
}

type pairPrefix struct {
	*pairs
	last int32
}

func (p *pairPrefix) Costs(units []int, costs []float64) {
	for i, unit := range units {
		costs[i] = p.link(p.last, p.of[unit])
	}
}

func (p *pairPrefix) Extend(unit int, spare framework.Prefix) framework.Prefix {
	next, ok := spare.(*pairPrefix)
	if !ok {
		next = new(pairPrefix)
	}
	*next = pairPrefix{p.pairs, p.of[unit]}
	return next
}

// pairTracker prices a move by its seams.
type pairTracker struct {
	*pairs
	// line has one mark before the day and one after it, so position k is at k+1.
	line []int32
	// symmetric says that a stretch costs the same in reverse.
	symmetric bool
}

func (t *pairTracker) Delta(m framework.Move) float64 {
	before, first, last, after := t.line[m.Start], t.line[m.Start+1], t.line[m.End], t.line[m.End+1]
	if !m.Reverse {
		if isSwap(&m) && first == last {
			return 0
		}
		head, middle, tail := blocks(&m)
		return t.chain(before, &[3]block{tail, middle, head}, after) - t.chain(before, &[3]block{head, middle, tail}, after)
	}
	delta := t.link(before, last) + t.link(first, after) - t.link(before, first) - t.link(last, after)
	for i := m.Start + 1; i < m.End && !t.symmetric; i++ {
		delta += t.Price(t.line[i+1], t.line[i]) - t.Price(t.line[i], t.line[i+1])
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
