package flow

import (
	"slices"

	"github.com/mmsrun/mmsrun/builtin/internal/goal"
	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/framework/shape"
	"github.com/mmsrun/mmsrun/internal/base/lists"
)

// blocks foresees, for a term that gathers, how many more blocks a prefix will need. Each kind's
// units are covered by blocks that are no longer than a run may be, and that a buffer can collect.
type blocks struct {
	longest int32
	reach   int32
	// These are by index. ahead has the indexes of its kind from itself on, and needed the weighted blocks for those, then for fewer and fewer.
	kinds  []int32
	ahead  [][]int32
	needed [][]float64
}

// block is the one that a prefix ends in.
type block struct {
	kind, length int32
	// credit is what it can still take off the blocks to come.
	credit float64
}

func newBlocks(p *framework.Problem, s *stage, t *goal.Term, units []int, window int, lookAhead float64) *blocks {
	kinds := goal.UnitKinds(p, []*goal.Term{t}, false)
	b := &blocks{
		longest: int32(len(units)), reach: int32(window), kinds: lists.Map(units, func(u int) int32 { return kinds[u] }),
		ahead: make([][]int32, len(units)), needed: make([][]float64, len(units)),
	}
	for _, other := range s.terms() {
		if run, isRun := other.Shape.(shape.Run); isRun && run.Longest > 0 && run.Attribute == attributeOf(t) {
			b.longest = min(b.longest, int32(run.Longest))
		}
	}
	byKind := make([][]int32, len(kinds))
	for index, kind := range b.kinds {
		byKind[kind] = append(byKind[kind], int32(index))
	}
	for _, indexes := range byKind {
		needed := b.cover(indexes, window, lookAhead*t.Weight)
		for i, index := range indexes {
			b.ahead[index], b.needed[index] = indexes[i:], needed[i:]
		}
	}
	return b
}

func attributeOf(t *goal.Term) string {
	if run, isRun := t.Shape.(shape.Run); isRun {
		return run.Attribute
	}
	return t.Shape.(shape.Pair).Attribute
}

// cover counts the blocks for each tail of one kind's indexes. How far a buffer collects depends on what else it holds, so it is a mean over several spans.
func (b *blocks) cover(indexes []int32, window int, weight float64) []float64 {
	mean, count := make([]float64, len(indexes)+1), make([]int, len(indexes)+1)
	for n := 0; n < spans && len(indexes) > 0; n++ {
		span := int32(float64(window) * (shortestSpan + (longestSpan-shortestSpan)*float64(n)/(spans-1)))
		for i := range slices.Backward(indexes) {
			count[i] = 1 + count[i+b.within(indexes[i:], b.longest, indexes[i]+max(1, span))]
			mean[i] += weight * float64(count[i]) / spans
		}
	}
	return mean
}

// within counts, up to a limit, the indexes below an end.
func (b *blocks) within(indexes []int32, limit, end int32) int {
	count, _ := slices.BinarySearch(indexes[:min(len(indexes), int(max(0, limit)))], end)
	return count
}

func (b *blocks) after(open block, step, index int32) block {
	if open.kind != b.kinds[index] {
		open = block{kind: b.kinds[index]}
	}
	open.length++
	needed := b.needed[index][1:]
	open.credit = needed[0] - needed[b.within(b.ahead[index][1:], b.longest-open.length, step+b.reach)]
	return open
}

// change is what a step adds to the blocks that are foreseen.
func (b *blocks) change(open block, step, index int32) float64 {
	return b.needed[index][1] - b.needed[index][0] + open.credit - b.after(open, step, index).credit
}
