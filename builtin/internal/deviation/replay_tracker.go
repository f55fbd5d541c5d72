package deviation

import (
	"slices"

	"github.com/mmsrun/mmsrun/builtin/internal/vector"
	"github.com/mmsrun/mmsrun/framework"
)

// replayTracker prices a move by going through the positions that it spans.
type replayTracker struct {
	*gauge
	items []int32
	sums  marks
	// costs holds each position's cost, and trial the same after the last move tried.
	costs, trial []float64
	sum          []float64
	peak         float64
}

// peakTracker also shows where the peak is, since no move elsewhere can lower it.
type peakTracker struct{ *replayTracker }

func newReplayTracker(g *gauge, units []int) framework.Tracker {
	t := &replayTracker{
		gauge: g, items: g.items(units), sums: newMarks(len(units), len(g.Columns)), sum: vector.Make(len(g.Columns)),
		costs: make([]float64, len(units)), trial: make([]float64, len(units)),
	}
	t.sums.rebuild(0, len(units), t.items, t.addOne)
	for k, item := range t.items {
		t.addOne(t.sum, int(item))
		t.costs[k] = t.cost(t.sum, k+1)
	}
	if t.peak = slices.Max(t.costs); g.shape == Peak {
		return peakTracker{t}
	}
	return t
}

func (t *replayTracker) addOne(sum []float64, item int) { t.Add(sum, item, 1) }

// try returns the costs that the move changes, before and after.
func (t *replayTracker) try(m framework.Move) (now, trial []float64) {
	sum, covered := t.sums.before(m.Start)
	copy(t.sum, sum)
	for _, item := range t.items[covered:m.Start] {
		t.addOne(t.sum, int(item))
	}
	for k := m.Start; k < m.End-1; k++ {
		t.addOne(t.sum, int(t.items[m.Source(k)]))
		t.trial[k] = t.cost(t.sum, k+1)
	}
	return t.costs[m.Start : m.End-1], t.trial[m.Start : m.End-1]
}

func (t *replayTracker) Delta(m framework.Move) (delta float64) {
	now, trial := t.try(m)
	for k := range now {
		delta += trial[k] - now[k]
	}
	return delta
}

func (t *replayTracker) Apply(m framework.Move) {
	copy(t.try(m))
	framework.Rearrange(m, t.items)
	t.sums.rebuild(m.Start, m.End-1, t.items, t.addOne)
}

func (t peakTracker) Delta(m framework.Move) float64 {
	now, trial := t.try(m)
	rest := t.peak
	if slices.Contains(now, t.peak) {
		rest = max(greatest(t.costs[:m.Start]), greatest(t.costs[m.End-1:]))
	}
	return max(rest, greatest(trial)) - t.peak
}

func (t peakTracker) Apply(m framework.Move) {
	hadPeak := slices.Contains(t.costs[m.Start:m.End], t.peak)
	t.replayTracker.Apply(m)
	if t.peak = max(t.peak, greatest(t.costs[m.Start:m.End])); hadPeak {
		t.peak = greatest(t.costs)
	}
}

func (t peakTracker) Spots(positions []int) []int {
	for k, cost := range t.costs {
		if cost == t.peak {
			positions = append(positions, k, min(k+1, len(t.costs)-1))
		}
	}
	return positions
}

func greatest(costs []float64) (peak float64) {
	for _, cost := range costs {
		if cost > peak {
			peak = cost
		}
	}
	return peak
}
