package deviation

import (
	"github.com/mmsrun/mmsrun/builtin/internal/level"
	"github.com/mmsrun/mmsrun/builtin/internal/vector"
	"github.com/mmsrun/mmsrun/framework"
)

// gramTracker prices a move from inner products alone, in time proportional to
// its span. Below, D(k) is the deviation after k units.
type gramTracker struct {
	*gauge
	matrix *level.Matrix
	items  []int32
	// squares[k] is the squared length of D(k), and trial the same after the last move tried.
	squares, trial []float64
	// dots holds the inner products of D(k) with every item.
	dots marks
}

func newGramTracker(g *gauge, units []int) *gramTracker {
	t := &gramTracker{
		gauge: g, matrix: g.gram(), items: g.items(units), dots: newMarks(len(units), len(g.Rows)),
		squares: make([]float64, len(units)+1), trial: make([]float64, len(units)+1),
	}
	t.dots.rebuild(0, len(units), t.items, t.addRow)
	for k, item := range t.items {
		row := t.matrix.Row(int(item))
		t.squares[k+1] = t.squares[k] + 2*t.dot(k, item, row) + row[item]
	}
	return t
}

func (t *gramTracker) addRow(dots []float64, item int) {
	vector.AddScaled(dots, dots, t.matrix.Row(item), 1)
}

// dot returns the inner product of D(k) with an item, whose row is given.
func (t *gramTracker) dot(k int, item int32, row []float64) float64 {
	dots, covered := t.dots.before(k)
	return dots[item] + gather(row, t.items[covered:k])
}

func gather(row []float64, items []int32) (sum float64) {
	for _, item := range items {
		sum += row[item]
	}
	return sum
}

func (t *gramTracker) Delta(m framework.Move) (delta float64) {
	t.try(m)
	now, trial := t.squares[m.Start+1:m.End], t.trial[m.Start+1:m.End]
	if t.shape == Squares {
		for k := range now {
			delta += trial[k] - now[k]
		}
		return delta
	}
	for k := range now {
		delta += t.fromSquare(trial[k]) - t.fromSquare(now[k])
	}
	return delta
}

// try fills trial strictly between the move's ends. D is the same as before at both.
func (t *gramTracker) try(m framework.Move) {
	if m.Reverse {
		t.tryReversal(m.Start, m.End)
		return
	}
	head, tail := t.items[m.Start:m.Start+int(m.Head)], t.items[m.End-int(m.Tail):m.End]
	middle := t.items[m.Start+len(head) : m.End-len(tail)]

	// The tail's units come first, one by one.
	square := t.squares[m.Start]
	for i, item := range tail {
		row := t.matrix.Row(int(item))
		square += 2*(t.dot(m.Start, item, row)+gather(row, tail[:i])) + row[item]
		t.trial[m.Start+i+1] = square
	}

	// Through the middle, D is off by the tail less the head, so each unit changes
	// the gap between new and old squares by twice its inner product with that.
	trial := t.trial[m.Start+len(tail)+1:][:len(middle)]
	now := t.squares[m.Start+len(head):][:len(middle)+1]
	gap := square - now[0]
	if len(head) == 1 && len(tail) == 1 {
		in, out := t.matrix.Row(int(tail[0])), t.matrix.Row(int(head[0]))
		for k, item := range middle {
			gap += 2 * (in[item] - out[item])
			trial[k] = now[k+1] + gap
		}
		return
	}
	clear(trial)
	t.spread(trial, middle, tail, 2)
	t.spread(trial, middle, head, -2)
	for k := range trial {
		gap += trial[k]
		trial[k] = now[k+1] + gap
	}

	// The head's units come last: take them off the end, one by one.
	square = t.squares[m.End]
	for i := len(head) - 1; i > 0; i-- {
		row := t.matrix.Row(int(head[i]))
		square += row[head[i]] - 2*(t.dot(m.End, head[i], row)-gather(row, head[i+1:]))
		t.trial[m.End-len(head)+i] = square
	}
}

// spread adds factor times each middle unit's inner product with a block to sums.
func (t *gramTracker) spread(sums []float64, middle, block []int32, factor float64) {
	for _, moved := range block {
		row := t.matrix.Row(int(moved))
		for k, item := range middle {
			sums[k] += float64(factor * row[item])
		}
	}
}

// tryReversal uses that the new D(start+i) is D(start) + D(end) - D(end-i).
func (t *gramTracker) tryReversal(start, end int) {
	gap := t.squares[start] - t.squares[end]
	for k := end - 1; k > start; k-- {
		item := t.items[k]
		row := t.matrix.Row(int(item))
		gap += 2 * (t.dot(start, item, row) + t.dot(end, item, row))
		t.trial[start+end-k] = t.squares[k] + gap
	}
}

func (t *gramTracker) Apply(m framework.Move) {
	t.try(m)
	copy(t.squares[m.Start+1:m.End], t.trial[m.Start+1:m.End])
	framework.Rearrange(m, t.items)
	if !m.IsSwap() {
		t.dots.rebuild(m.Start, m.End-1, t.items, t.addRow)
		return
	}
	in, out := t.matrix.Row(int(t.items[m.Start])), t.matrix.Row(int(t.items[m.End-1]))
	for mark := m.Start>>t.dots.shift + 1; mark<<t.dots.shift < m.End; mark++ {
		dots := t.dots.at(mark)
		vector.AddScaled(dots, dots, in, 1)
		vector.AddScaled(dots, dots, out, -1)
	}
}
