package flow

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/internal/base/lists"
)

func TestGatheringCountsTheKindsInEachWindow(t *testing.T) {
	for seed := range uint64(400) {
		r := rand.New(rand.NewPCG(seed, 1))
		size, window := 2+r.IntN(40), 1+r.IntN(12)
		units := make([]int, size)
		for k := range units {
			units[k] = r.IntN(4)
		}
		literal := func() (total float64) {
			for first := 1 - window; first < size; first++ {
				total += float64(len(lists.Distinct(slices.Clone(units[max(0, first):min(size, first+window)]))))
			}
			return total / float64(window)
		}
		scorer := gathering{[]int32{0, 1, 2, 3}, window}.scorer()
		score, tracker := scorer.Score(framework.Sequence{Products: units}), scorer.Track(framework.Sequence{Products: units})
		prefix, built, cost := scorer.Begin(), 0.0, []float64{0}
		for _, unit := range units {
			prefix.Costs([]int{unit}, cost)
			built, prefix = built+cost[0], prefix.Extend(unit, nil)
		}
		if math.Abs(built-literal()) > 1e-9 {
			t.Fatalf("seed %d: the prefix costs %v, want %v", seed, built, literal())
		}
		for range 20 {
			m := framework.Move{Start: r.IntN(size - 1), Reverse: r.IntN(4) == 0, Head: 1, Tail: 1}
			if m.End = m.Start + 2 + r.IntN(size-m.Start-1); r.IntN(2) == 0 {
				m.Head = r.Int32N(int32(m.End - m.Start))
				m.Tail = r.Int32N(int32(m.End-m.Start) - m.Head + 1)
			}
			score += tracker.Delta(m)
			tracker.Apply(m)
			if framework.Rearrange(m, units); math.Abs(score-literal()) > 1e-9 {
				t.Fatalf("seed %d: after %+v the score is %v, want %v", seed, m, score, literal())
			}
		}
	}
}
