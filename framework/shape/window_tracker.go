package shape

import (
	"math/bits"

	"github.com/mmsrun/mmsrun/framework"
)

// windowTracker prices a move by the windows that cross its seams: a window inside
// a block costs the same wherever the block goes, and whichever way round.
type windowTracker struct {
	windowTables
	line, spare bitLine
	// first and last are the positions at which counted windows end.
	first, last, size int
}

func newWindowTracker(r *window, tables *windowTables, units []int) *windowTracker {
	t := &windowTracker{windowTables: *tables, line: newBitLine(r.size), spare: newBitLine(r.size), size: r.size}
	t.first, t.last = r.ends()
	for k := max(-len(r.before), 1-r.width); k < len(units); k++ {
		t.line.include(k, uint64(r.markAt(units, k+len(r.before))))
	}
	return t
}

// Delta has short cuts for the commonest moves, where their ends are far from each other and from the day's.
func (t *windowTracker) Delta(m framework.Move) float64 {
	reach, shift := int(t.reach), t.reach&63
	if t.line.unchangedBy(&m) {
		return 0
	}
	if m.End-m.Start <= reach+1 || m.Start < t.first || m.End+reach-1 > t.last {
		return float64(t.anyMove(&m))
	}
	// Each view has a side, the end's own unit, and a side.
	near, far := t.line.at(m.Start-reach)&(t.both<<1|1), t.line.at(m.End-1-reach)&(t.both<<1|1)
	switch {
	case m.Reverse:
		near, far = near&t.both, far>>1
		turned := bits.Reverse64(near>>shift|far&t.side<<shift) >> 1 >> (63 - 2*shift)
		return float64(t.seam(near&t.side|turned&t.side<<shift) + t.seam(turned>>shift|far&^t.side) - t.seam(near) - t.seam(far))
	case isSwap(&m):
		return float64(t.flip(near) + t.flip(far))
	case m.Head == 1 && m.Tail == 0:
		return float64(t.join(far>>1&t.side|near&(t.side+1)|far&^t.whole) - t.join(near))
	case m.Head == 0 && m.Tail == 1:
		return float64(t.join(near&t.side|far&(t.side+1)|near&t.both&^t.side<<1) - t.join(far))
	}
	return float64(t.anyMove(&m))
}

func (t *windowTracker) anyMove(m *framework.Move) int {
	if m.Reverse {
		return t.reversal(m.Start, m.End)
	}
	head, middle, tail := blocks(m)
	return t.chain(m.Start, &[3]block{tail, middle, head}) - t.chain(m.Start, &[3]block{head, middle, tail})
}

// ending is the cost of the windows that end at count positions from k on. The
// view holds the bits from k-reach on, and none beyond those windows.
func (t *windowTracker) ending(view uint64, k, count int) int {
	if count == int(t.reach) && k >= t.first && k+count-1 <= t.last {
		return t.seam(view)
	}
	skipped := max(0, t.first-k)
	return t.windows(view>>skipped, min(count, t.last-k+1)-skipped)
}

// chain is the cost of the windows that cross a seam when the blocks follow each other from position k on.
func (t *windowTracker) chain(k int, order *[3]block) (cost int) {
	reach := int(t.reach)
	behind := t.line.at(k-reach) & t.side
	for _, b := range order {
		switch {
		case b.length == 0:
		case b.length < reach:
			view := behind | t.line.at(b.start)&(1<<uint(b.length)-1)<<t.reach
			cost += t.ending(view, k, b.length)
			behind = view >> uint(b.length)
		default:
			cost += t.crossing(behind, t.line.at(b.start), k)
			behind = t.line.at(b.start+b.length-reach) & t.side
		}
		k += b.length
	}
	return cost + t.crossing(behind, t.line.at(k), k)
}

// crossing is the cost of the windows that cross into position k.
func (t *windowTracker) crossing(behind, ahead uint64, k int) int {
	return t.ending(behind&t.side|ahead&t.side<<t.reach, k, int(t.reach))
}

func (t *windowTracker) reversal(start, end int) int {
	reach := int(t.reach)
	seen := min(reach, end-start)
	before, after, mask := t.line.at(start-reach)&t.side, t.line.at(end), uint64(1)<<seen-1
	front, back := t.line.at(start)&mask, t.line.at(end-seen)&mask
	cost := func(front, back uint64) int {
		return t.ending(before|front<<reach, start, seen) + t.crossing((before|back<<reach)>>seen, after, end)
	}
	return cost(bits.Reverse64(back)>>(64-seen), bits.Reverse64(front)>>(64-seen)) - cost(front, back)
}

func (t *windowTracker) Apply(m framework.Move) { t.line.rearrange(m, t.spare) }

// Spots gives the marked units in broken windows.
func (t *windowTracker) Spots(positions []int) []int {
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
