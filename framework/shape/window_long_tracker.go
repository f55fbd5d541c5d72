package shape

import (
	"math/bits"
	"slices"

	"github.com/mmsrun/mmsrun/framework"
)

// longWindowTracker serves windows that are too long for a word. Their marks are
// usually few, so it goes from mark to mark. Its indexes count the previous units too.
type longWindowTracker struct {
	*window
	line, spare bitLine
	length      int
	marks       []int
}

func newLongWindowTracker(r *window, line []int32) *longWindowTracker {
	t := &longWindowTracker{window: r, line: newBitLine(len(line)), spare: newBitLine(len(line)), length: len(line)}
	for i, mark := range line {
		if mark == 1 {
			t.line.flip(i)
		}
	}
	return t
}

func (t *longWindowTracker) onLine(m framework.Move) framework.Move {
	m.Start, m.End = m.Start+len(t.before), m.End+len(t.before)
	return m
}

// Delta recounts the windows that are not wholly inside the reversed span, or the shifted middle.
func (t *longWindowTracker) Delta(m framework.Move) float64 {
	m, reach := t.onLine(m), t.width-1
	head, tail := int(m.Head), int(m.Tail)
	if m.Reverse {
		head, tail = 0, 0
	}
	if t.line.unchangedBy(&m) {
		return 0
	}
	still := framework.Move{}
	if m.End-m.Start-head-tail < reach {
		return float64(t.recount(m, m.Start, m.End+reach) - t.recount(still, m.Start, m.End+reach))
	}
	return float64(t.recount(m, m.Start, m.Start+tail+reach) + t.recount(m, m.End-head, m.End+reach) -
		t.recount(still, m.Start, m.Start+head+reach) - t.recount(still, m.End-tail, m.End+reach))
}

// recount is the cost, after a move, of the counted windows that end from one index up to another.
func (t *longWindowTracker) recount(m framework.Move, from, to int) (cost int) {
	first, last := t.starts()
	from, to = max(from, first+t.width-1), min(to, last+t.width)
	t.collect(m, max(0, from-t.width+1), min(to, t.length))
	// Between a mark's entry and a mark's exit, every window costs the same.
	for entered, left := 0, 0; from < to && len(t.marks)-left > t.limit; {
		for entered < len(t.marks) && t.marks[entered] <= from {
			entered++
		}
		for left < entered && t.marks[left]+t.width <= from {
			left++
		}
		next := to
		if entered < len(t.marks) {
			next = min(next, t.marks[entered])
		}
		if left < entered {
			next = min(next, t.marks[left]+t.width)
		}
		cost, from = cost+(next-from)*t.penalty(entered-left), next
	}
	return cost
}

// collect lists the marks that lie from one index up to another after a move.
func (t *longWindowTracker) collect(m framework.Move, from, to int) {
	t.marks = t.marks[:0]
	for _, seam := range [...]int{m.Start, m.Start + int(m.Tail), m.End - int(m.Head), m.End, to} {
		end := min(seam, to)
		if from >= end {
			continue
		}
		source, known := m.Source(from), len(t.marks)
		turned := m.Reverse && from >= m.Start && from < m.End
		if turned {
			source = m.Source(end - 1)
		}
		for done := 0; done < end-from; done += 64 {
			for word := t.line.at(source+done) & (1<<min(64, end-from-done) - 1); word != 0; word &= word - 1 {
				offset := done + bits.TrailingZeros64(word)
				if turned {
					offset = end - from - 1 - offset
				}
				t.marks = append(t.marks, from+offset)
			}
		}
		if from = end; turned {
			slices.Reverse(t.marks[known:])
		}
	}
}

func (t *longWindowTracker) Apply(m framework.Move) { t.line.rearrange(t.onLine(m), t.spare) }

// Spots gives the marked units at either end of a stretch that holds too many.
func (t *longWindowTracker) Spots(positions []int) []int {
	t.collect(framework.Move{}, 0, t.length)
	for i := t.limit; i < len(t.marks); i++ {
		if first, last := t.marks[i-t.limit], t.marks[i]; last-first < t.width && last >= len(t.before) {
			positions = append(positions, max(0, first-len(t.before)), last-len(t.before))
		}
	}
	return positions
}
