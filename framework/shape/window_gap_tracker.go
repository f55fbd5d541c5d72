package shape

import "github.com/mmsrun/mmsrun/framework"

// gapTracker prices a move by the gaps that cross its seams: one inside a block
// is the same wherever the block goes, and whichever way round.
type gapTracker struct {
	line, spare  bitLine
	size, minGap int
	// first is the gap that the previous units leave.
	first int
}

func (r gaps) track(s framework.Sequence) *gapTracker {
	t := &gapTracker{line: newBitLine(r.size), spare: newBitLine(r.size), size: r.size, minGap: r.minGap, first: r.gap(r.before)}
	for k, unit := range s.Units() {
		if r.of[unit] == 1 {
			t.line.flip(k)
		}
	}
	return t
}

// ends is a block as its neighbours see it: the other units at its front and its back, up to minGap.
type ends struct {
	front, back int
	// clear says that those are all of it.
	clear bool
}

func (t *gapTracker) endsOf(b block) ends {
	seen := min(b.length, t.minGap)
	front := t.line.zerosFrom(b.start, seen)
	return ends{front, t.line.zerosBefore(b.start+b.length, seen), front == b.length}
}

// behind returns the gap before a position, up to minGap.
func (t *gapTracker) behind(k int) int {
	if gap := t.line.zerosBefore(k, min(k, t.minGap)); gap < k {
		return gap
	}
	return min(t.minGap, k+t.first)
}

// chain counts the short gaps between some blocks, laid one after another behind a gap.
func (t *gapTracker) chain(gap int, blocks ...ends) (cost int) {
	for _, b := range blocks {
		if gap += b.front; b.clear {
			continue
		}
		if gap < t.minGap {
			cost++
		}
		gap = b.back
	}
	return cost
}

func (t *gapTracker) Delta(m framework.Move) float64 {
	if t.line.unchangedBy(&m) {
		return 0
	}
	gap, rest := t.behind(m.Start), ends{front: t.line.zerosFrom(m.End, min(t.minGap, t.size-m.End))}
	rest.clear = rest.front == t.size-m.End
	if m.Reverse {
		span := t.endsOf(block{m.Start, m.End - m.Start})
		return float64(t.chain(gap, ends{span.back, span.front, span.clear}, rest) - t.chain(gap, span, rest))
	}
	h, mid, tl := blocks(&m)
	head, middle, tail := t.endsOf(h), t.endsOf(mid), t.endsOf(tl)
	return float64(t.chain(gap, tail, middle, head, rest) - t.chain(gap, head, middle, tail, rest))
}

func (t *gapTracker) Apply(m framework.Move) { t.line.rearrange(m, t.spare) }

// Spots gives the selected units that come too soon.
func (t *gapTracker) Spots(positions []int) []int {
	for k := range t.size {
		if t.line.bit(k) == 1 && t.behind(k) < t.minGap {
			positions = append(positions, k)
		}
	}
	return positions
}
