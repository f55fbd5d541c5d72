package shape

import (
	"math/bits"

	"github.com/mmsrun/mmsrun/framework"
)

// slotTracker prices a move by the units in it that have limits.
type slotTracker struct {
	// slots is by position, and limited marks those that are not the whole day.
	slots          []slots
	limited, spare bitLine
}

func (r *position) track(s framework.Sequence) *slotTracker {
	size := len(s.Products)
	t := &slotTracker{make([]slots, size), newBitLine(size), newBitLine(size)}
	for k, unit := range s.Units() {
		if t.slots[k] = r.slots[unit]; t.slots[k] != (slots{0, size - 1}) {
			t.limited.flip(k)
		}
	}
	return t
}

func (t *slotTracker) Delta(m framework.Move) float64 {
	if m.Reverse {
		return float64(t.moving(block{m.Start, m.End - m.Start}, m.Start+m.End-1, -1))
	}
	head, middle, tail := blocks(&m)
	delta := t.moving(head, m.End-head.length-m.Start, 1) + t.moving(tail, m.Start-tail.start, 1)
	if head.length != tail.length {
		delta += t.moving(middle, tail.length-head.length, 1)
	}
	return float64(delta)
}

// moving is the change if the unit at each position k of a block goes to offset + direction*k.
func (t *slotTracker) moving(b block, offset, direction int) (delta int) {
	for from, end := b.start, b.start+b.length; from < end; from += 64 {
		for limited := t.limited.at(from) &^ partnersFrom(end, from); limited != 0; limited &= limited - 1 {
			k := from + bits.TrailingZeros64(limited)
			delta += t.slots[k].miss(offset+direction*k) - t.slots[k].miss(k)
		}
	}
	return delta
}

func (t *slotTracker) Apply(m framework.Move) {
	framework.Rearrange(m, t.slots)
	t.limited.rearrange(m, t.spare)
}

func (t *slotTracker) Spots(positions []int) []int {
	for k, wanted := range t.slots {
		if wanted.miss(k) > 0 {
			positions = append(positions, k)
		}
	}
	return positions
}

// astray returns the partners that lie further from the anchor's slots than the anchor does.
func (t *slotTracker) astray(anchor, from int) uint64 {
	wanted := t.slots[anchor]
	return ^partnersFrom(wanted.first-wanted.miss(anchor), from) | partnersFrom(wanted.last+wanted.miss(anchor)+1, from)
}

// BadSwaps and BadInsertions look only at the anchor's unit.
func (t *slotTracker) BadSwaps(anchor, from int) uint64 { return t.astray(anchor, from) }

func (t *slotTracker) BadInsertions(anchor, from int) uint64 {
	later := partnersFrom(anchor+1, from) // the unit then lands one place before its partner
	return later&t.astray(anchor, from-1) | ^later&t.astray(anchor, from)
}

func (*slotTracker) BadReversals(int, int) uint64 { return 0 }
