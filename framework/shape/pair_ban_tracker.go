package shape

import (
	"math/bits"

	"github.com/mmsrun/mmsrun/framework"
)

// banTracker looks at 64 pairs of neighbours at once.
type banTracker struct {
	// leading holds the selected units, from the last previous one on, and barred those that may not follow one.
	leading, barred, spare bitLine
	size                   int
}

func (r *pairs) track(s framework.Sequence) *banTracker {
	t := &banTracker{newBitLine(r.size), newBitLine(r.size), newBitLine(r.size), r.size}
	if r.awaited() {
		t.leading.flip(-1)
	}
	for k, unit := range s.Units() {
		if r.of[unit]&IsFirst != 0 {
			t.leading.flip(k)
		}
		if r.of[unit]&IsSecond != 0 {
			t.barred.flip(k)
		}
	}
	return t
}

// link is what it costs if the unit now at one position is followed by the one now at another.
func (t *banTracker) link(from, to int) int { return int(t.leading.bit(from) & t.barred.bit(to)) }

// broken has a bit for each position from k on that may not follow the one before it, and turned for each that may not be followed by it.
func (t *banTracker) broken(k int) uint64 { return t.leading.at(k-1) & t.barred.at(k) }
func (t *banTracker) turned(k int) uint64 { return t.leading.at(k) & t.barred.at(k-1) }

func (t *banTracker) Delta(m framework.Move) float64 {
	if !m.Reverse {
		head, middle, tail := blocks(&m)
		return float64(t.chain(m, &[3]block{tail, middle, head}) - t.chain(m, &[3]block{head, middle, tail}))
	}
	delta := t.link(m.Start-1, m.End-1) + t.link(m.Start, m.End) - t.link(m.Start-1, m.Start) - t.link(m.End-1, m.End)
	for k := m.Start + 1; k < m.End; k += 64 {
		beyond := max(0, k+64-m.End)
		delta += bits.OnesCount64(t.turned(k)<<beyond) - bits.OnesCount64(t.broken(k)<<beyond)
	}
	return float64(delta)
}

func (t *banTracker) chain(m framework.Move, order *[3]block) (cost int) {
	behind := m.Start - 1
	for _, b := range order {
		if b.length > 0 {
			cost, behind = cost+t.link(behind, b.start), b.start+b.length-1
		}
	}
	return cost + t.link(behind, m.End)
}

func (t *banTracker) Apply(m framework.Move) {
	t.leading.rearrange(m, t.spare)
	t.barred.rearrange(m, t.spare)
}

// Spots gives both units of each broken pair.
func (t *banTracker) Spots(positions []int) []int {
	for k := range t.size {
		if t.link(k-1, k) > 0 {
			positions = append(positions, max(0, k-1), k)
		}
	}
	return positions
}

// unfit returns the partners at which the anchor's unit would break a pair, with the unit before or the one gap after.
func (t *banTracker) unfit(anchor, from, gap int) uint64 {
	return -t.barred.bit(anchor)&t.leading.at(from-1) | -t.leading.bit(anchor)&t.barred.at(from+gap)
}

func (t *banTracker) BadSwaps(anchor, from int) uint64 {
	alike := ^(-t.leading.bit(anchor) ^ t.leading.at(from)) &^ (-t.barred.bit(anchor) ^ t.barred.at(from))
	return (t.unfit(anchor, from, 1) | -t.leading.bit(anchor-1)&t.barred.at(from) | -t.barred.bit(anchor+1)&t.leading.at(from)) &^ alike
}

func (t *banTracker) BadInsertions(anchor, from int) uint64 {
	if t.link(anchor-1, anchor+1) > t.link(anchor-1, anchor)+t.link(anchor, anchor+1) {
		return everywhere
	}
	return t.unfit(anchor, from, 0)
}

// BadReversals looks only at the seams, which join the units behind the two ends and those ahead of them.
func (t *banTracker) BadReversals(anchor, from int) uint64 {
	later := partnersFrom(anchor, from)
	behind, ahead := t.leading.bit(anchor-1), t.leading.bit(anchor)
	return later&(-behind&t.barred.at(from-1)|-ahead&t.barred.at(from)) |
		^later&(-t.barred.bit(anchor-1)&t.leading.at(from-1)|-t.barred.bit(anchor)&t.leading.at(from))
}
