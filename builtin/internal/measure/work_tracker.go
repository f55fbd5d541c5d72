package measure

import (
	"slices"

	"github.com/mmsrun/mmsrun/builtin/internal/vector"
	"github.com/mmsrun/mmsrun/framework"
)

// mostTracked is the most units times stations that a tracker holds: 256 MB.
const mostTracked = 32 << 20

// workTracker keeps where every worker starts on every unit. It follows a change
// down the line only until the workers are back where they were.
type workTracker struct {
	*workers
	products []int
	// starts has a row for each position, and one for the day's end.
	starts, costs []float64
	trial         []float64
}

func newWorkTracker(w *workers, products []int) *workTracker {
	t := &workTracker{
		workers: w, products: slices.Clone(products), trial: vector.Make(len(w.first)),
		starts: make([]float64, (len(products)+1)*len(w.first)), costs: make([]float64, len(products)),
	}
	copy(t.starts, w.first)
	for k, product := range products {
		t.costs[k], _ = t.work(t.start(k+1), t.start(k), product, t.trial)
	}
	return t
}

func (t *workTracker) start(k int) []float64 { return t.starts[k*len(t.trial):][:len(t.trial)] }

// follow goes through the new sequence wherever the workers' starts may differ from
// those of the same units now. It returns the change in scaled cost.
func (t *workTracker) follow(m framework.Move) (delta float64) {
	start := t.start(m.Start)
	for k := m.Start; k < len(t.products); k++ {
		source := m.Source(k)
		cost, differs := t.work(t.trial, start, t.products[source], t.start(source+1))
		delta, start = delta+cost-t.costs[source], t.trial
		switch middleEnd := m.End - int(m.Head); {
		case differs || m.Reverse && k < m.End:
		case k >= m.End:
			return delta
		case k >= m.Start+int(m.Tail) && k < middleEnd: // the rest of the middle goes as before
			k, start = middleEnd-1, t.start(m.End-int(m.Tail))
		}
	}
	return delta
}

func (t *workTracker) Delta(m framework.Move) float64 { return t.follow(m) / t.scale }

func (t *workTracker) Apply(m framework.Move) {
	framework.Rearrange(m, t.products)
	for k := m.Start; k < len(t.products); k++ {
		var differs bool
		t.costs[k], differs = t.work(t.start(k+1), t.start(k), t.products[k], t.start(k+1))
		switch middleEnd := m.End - int(m.Head); {
		case differs:
		case k >= m.End-1:
			return
		case !m.Reverse && m.Head == m.Tail && k >= m.Start+int(m.Tail) && k < middleEnd:
			k = middleEnd - 1
		}
	}
}

// Spots gives each unit that costs more than it would on an empty line, and the one before it.
func (t *workTracker) Spots(positions []int) []int {
	if t.idle {
		return positions
	}
	for k, cost := range t.costs {
		if cost == 0 {
			continue
		}
		clear(t.trial)
		if own, _ := t.work(t.trial, t.trial, t.products[k], t.trial); cost > own {
			positions = append(positions, max(0, k-1), k)
		}
	}
	return positions
}
