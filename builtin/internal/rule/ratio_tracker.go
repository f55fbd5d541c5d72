package rule

import (
	"math/bits"

	"github.com/mmsrun/mmsrun/framework"
)

const (
	// longestBitWindow lets both sides of a position fit into one word.
	longestBitWindow = 32
	// longestTableWindow keeps the tables within the processor's nearest cache.
	longestTableWindow = 7
)

// ratioTables prices a few windows at once, from the bits that they cover.
type ratioTables struct {
	// penalties is by the number of marks in a window.
	penalties [65]int8
	// seams is the cost of the windows that cross a boundary, and flips is the
	// change from flipping a bit. Both are nil for long windows.
	seams, flips []int8
	// reach is the window less one. side has that many bits, and whole one more.
	reach       uint
	side, whole uint64
	limit       int
}

func newRatioTables(r *ratio) *ratioTables {
	t := &ratioTables{reach: uint(r.window - 1), side: 1<<(r.window-1) - 1, whole: 1<<r.window - 1, limit: r.limit}
	for marks := range t.penalties {
		t.penalties[marks] = int8(r.penalty(marks))
	}
	if r.window <= longestTableWindow {
		t.seams, t.flips = make([]int8, 1<<(2*t.reach)), make([]int8, 2<<(2*t.reach))
		for view := range t.seams {
			t.seams[view] = int8(t.windows(uint64(view), r.window-1))
		}
		for view := range t.flips {
			t.flips[view] = int8(t.windows(uint64(view)^1<<t.reach, r.window) - t.windows(uint64(view), r.window))
		}
	}
	return t
}

// windows is the cost of the windows that start at the lowest count bits of a view.
func (t *ratioTables) windows(view uint64, count int) (cost int) {
	if bits.OnesCount64(view) <= t.limit {
		return 0
	}
	for ; count > 0; count, view = count-1, view>>1 {
		cost += int(t.penalties[bits.OnesCount64(view&t.whole)])
	}
	return cost
}

// ratioTracker prices a move by the windows that cross its seams: a window inside
// a block costs the same wherever the block goes, and whichever way round.
type ratioTracker struct {
	ratioTables
	line, spare bitLine
	// first and last are the positions at which counted windows end.
	first, last, size int
}

func newRatioTracker(r *ratio, tables *ratioTables, line []int32) *ratioTracker {
	t := &ratioTracker{ratioTables: *tables, line: newBitLine(r.size), spare: newBitLine(r.size), size: r.size}
	t.first, t.last = r.starts()
	t.first += r.window - 1 - len(r.before)
	t.last += r.window - 1 - len(r.before)
	for i, mark := range line {
		if k := i - len(r.before); mark == 1 && k > -r.window {
			t.line.flip(k)
		}
	}
	return t
}

// ending is the cost of the windows that end at count positions from k on. The
// view holds the bits from k-reach on, and none beyond those windows.
func (t *ratioTracker) ending(view uint64, k, count int) int {
	if k >= t.first && k+count-1 <= t.last {
		if t.seams != nil && count == int(t.reach) {
			return int(t.seams[view])
		}
		return t.windows(view, count)
	}
	skipped := max(0, t.first-k)
	return t.windows(view>>skipped, min(count, t.last-k+1)-skipped)
}

func (t *ratioTracker) Delta(m framework.Move) float64 {
	reach := int(t.reach)
	switch {
	case m.Reverse:
		return float64(t.reversal(m.Start, m.End))
	case m.Head != 1 || m.Tail != 1:
	case t.line.bit(m.Start) == t.line.bit(m.End-1):
		return 0
	case m.End-m.Start > reach+1:
		return float64(t.flip(m.Start) + t.flip(m.End-1))
	}
	head, middle, tail := blocks(m)
	return float64(t.chain(m, &[3]block{tail, middle, head}) - t.chain(m, &[3]block{head, middle, tail}))
}

func (t *ratioTracker) flip(k int) int {
	reach := int(t.reach)
	view := t.line.at(k-reach) & (t.whole<<t.reach | t.side)
	if t.flips != nil && k >= t.first && k+reach <= t.last {
		return int(t.flips[view])
	}
	return t.ending(view^1<<t.reach, k, reach+1) - t.ending(view, k, reach+1)
}

// chain is the cost of the windows that cross a seam when the blocks fill the move's span in this order.
func (t *ratioTracker) chain(m framework.Move, order *[3]block) (cost int) {
	k, reach := m.Start, int(t.reach)
	behind := t.line.at(k-reach) & t.side
	for _, b := range order {
		switch {
		case b.length == 0:
		case b.length < reach:
			view := behind | t.line.at(b.start)&(1<<uint(b.length)-1)<<t.reach
			cost += t.ending(view, k, b.length)
			behind = view >> uint(b.length)
		default:
			cost += t.seam(behind, t.line.at(b.start), k)
			behind = t.line.at(b.start+b.length-reach) & t.side
		}
		k += b.length
	}
	return cost + t.seam(behind, t.line.at(k), k)
}

// seam is the cost of the windows that cross into position k.
func (t *ratioTracker) seam(behind, ahead uint64, k int) int {
	return t.ending(behind&t.side|ahead&t.side<<t.reach, k, int(t.reach))
}

func (t *ratioTracker) reversal(start, end int) int {
	reach, length := int(t.reach), end-start
	before, after := t.line.at(start-reach)&t.side, t.line.at(end)
	if length < reach {
		inside := t.line.at(start) & (1<<uint(length) - 1)
		cost := func(inside uint64) int {
			view := before | inside<<t.reach
			return t.ending(view, start, length) + t.seam(view>>uint(length), after, end)
		}
		return cost(bits.Reverse64(inside)>>uint(64-length)) - cost(inside)
	}
	front, back := t.line.at(start)&t.side, t.line.at(end-reach)&t.side
	newFront := bits.Reverse64(back) >> 1 >> (63 - t.reach)
	if newFront == front {
		return 0
	}
	newBack := bits.Reverse64(front) >> 1 >> (63 - t.reach)
	return t.seam(before, newFront, start) + t.seam(newBack, after, end) - t.seam(before, front, start) - t.seam(back, after, end)
}

func (t *ratioTracker) Apply(m framework.Move) {
	switch {
	case m.Reverse || m.Head != 1 || m.Tail != 1:
		t.line.rearrange(m, t.spare)
	case t.line.bit(m.Start) != t.line.bit(m.End-1):
		t.line.flip(m.Start)
		t.line.flip(m.End - 1)
	}
}

// Spots gives the marked units in broken windows.
func (t *ratioTracker) Spots(positions []int) []int {
	next := 0
	for end := t.first; end <= t.last; end++ {
		start := end - int(t.reach)
		if bits.OnesCount64(t.line.at(start)&t.whole) <= t.limit {
			continue
		}
		for next = max(next, start); next <= min(end, t.size-1); next++ {
			if t.line.bit(next) == 1 {
				positions = append(positions, next)
			}
		}
	}
	return positions
}
