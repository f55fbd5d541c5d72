package measure

import (
	"math"
	"slices"

	"github.com/mmsrun/mmsrun/builtin/internal/vector"
	"github.com/mmsrun/mmsrun/framework"
)

// mostTracked is the most units times stations that a tracker holds: 256 MB.
const mostTracked = 32 << 20

// echo is over how many further units a change of order mostly makes itself felt.
const echo = 6

// gang takes the workers through one product, in numbers of some type. Its costs
// leave out the work beyond the window, which no move can change.
type gang[T int16 | float64] struct {
	first []T
	scale float64
	idle  bool
	work  func(next, start []T, product int, former []T) (cost float64, differs bool)
}

// newGang pads the stations to a width, and binds a kernel of package vector.
func newGang[T int16 | float64, S int32 | float64](w *workers, width int, kernel func(next, start, times, windows, former []T, cycle T) (S, S, bool)) gang[T] {
	convert := func(row []float64, padding float64) []T {
		converted := slices.Repeat([]T{T(padding)}, width)
		for l, seconds := range row {
			converted[l] = T(min(seconds, w.windows[l]))
		}
		return converted
	}
	times, windows := make([][]T, len(w.times)), convert(w.windows, w.cycle)
	for product, row := range w.times {
		if row != nil {
			times[product] = convert(row, w.cycle)
		}
	}
	return gang[T]{convert(w.first, 0), w.scale, w.idle, func(next, start []T, product int, former []T) (float64, bool) {
		overload, idle, differs := kernel(next, start, times[product], windows, former, T(w.cycle))
		if w.idle {
			return float64(idle), differs
		}
		return float64(overload), differs
	}}
}

// tracking returns how to track a sequence: in 16 bits where the times fit, which is several times as fast.
func (w *workers) tracking() func(products []int) framework.Tracker {
	if w.whole && slices.Max(w.windows) < 1<<14 && len(w.windows) < 1<<16 {
		return newGang(w, 2*vector.Padded(len(w.windows)/2), vector.Work16).track
	}
	return newGang(w, len(w.windows), vector.Work).track
}

// workTracker keeps where every worker starts on every unit. It follows a change
// down the line only until the workers are back where they were.
type workTracker[T int16 | float64] struct {
	gang[T]
	products []int
	// starts has a row for each position, and one for the day's end.
	starts, trial []T
	costs         []float64
}

func (c gang[T]) track(products []int) framework.Tracker {
	t := &workTracker[T]{
		gang: c, products: slices.Clone(products), trial: make([]T, len(c.first)),
		starts: make([]T, (len(products)+1)*len(c.first)), costs: make([]float64, len(products)),
	}
	copy(t.starts, c.first)
	for k, product := range products {
		t.costs[k], _ = t.work(t.start(k+1), t.start(k), product, t.trial)
	}
	return t
}

func (t *workTracker[T]) start(k int) []T { return t.starts[k*len(t.trial):][:len(t.trial)] }

// follow goes through the new sequence wherever the workers' starts may differ from
// those of the same units now. It returns the change in scaled cost, or gives up once the units that fare worse have lost more than a limit.
func (t *workTracker[T]) follow(m framework.Move, limit float64) (delta float64) {
	start := t.start(m.Start)
	for k := m.Start; k < len(t.products); k++ {
		source := m.Source(k)
		cost, differs := t.work(t.trial, start, t.products[source], t.start(source+1))
		delta, start = delta+cost-t.costs[source], t.trial
		if limit -= max(0, cost-t.costs[source]); limit < 0 {
			return math.Inf(1)
		}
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

func (t *workTracker[T]) Delta(m framework.Move) float64 { return t.follow(m, math.Inf(1)) / t.scale }

// DeltaUpTo expects a move to gain no more than the costs near its ends.
func (t *workTracker[T]) DeltaUpTo(m framework.Move, limit float64) float64 {
	limit *= t.scale
	near := min(len(t.costs), m.Start+int(m.Head)+echo)
	far := max(near, m.End-int(m.Tail))
	for _, cost := range t.costs[m.Start:near] {
		limit += cost
	}
	for _, cost := range t.costs[far:max(far, min(len(t.costs), m.End+echo))] {
		limit += cost
	}
	return t.follow(m, limit) / t.scale
}

func (t *workTracker[T]) Apply(m framework.Move) {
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

// Spots gives each unit with an overload, and the one before it.
func (t *workTracker[T]) Spots(positions []int) []int {
	for k, cost := range t.costs {
		if cost > 0 && !t.idle {
			positions = append(positions, max(0, k-1), k)
		}
	}
	return positions
}
