package framework

import "slices"

// Move rearranges the positions from Start up to, but not including, End.
//
// With Reverse, it turns them round. Otherwise the first Head of them change
// places with the last Tail, and those between shift to fit. So Head = Tail = 1
// swaps two units, and Head = 1, Tail = 0 takes one unit to the end of the range.
type Move struct {
	Start, End int
	Head, Tail int32
	Reverse    bool
}

// IsSwap reports whether the move only swaps the units at its two ends.
func (m Move) IsSwap() bool { return m.Head == 1 && m.Tail == 1 && !m.Reverse }

// Source returns the position from which the move brings a unit to position k.
func (m Move) Source(k int) int {
	head, tail := int(m.Head), int(m.Tail)
	switch {
	case k < m.Start || k >= m.End:
		return k
	case m.Reverse:
		return m.Start + m.End - 1 - k
	case k < m.Start+tail:
		return m.End - tail + k - m.Start
	case k >= m.End-head:
		return m.Start + k - (m.End - head)
	}
	return k + head - tail
}

// Rearrange applies a move to a slice that has one value for each position.
func Rearrange[T any](m Move, values []T) {
	span, head, tail := values[m.Start:m.End], int(m.Head), int(m.Tail)
	switch {
	case m.Reverse:
		slices.Reverse(span)
	case head == tail:
		back := span[len(span)-tail:]
		for i := range back {
			span[i], back[i] = back[i], span[i]
		}
	default:
		var room [32]T // short blocks stay off the heap
		ends := append(append(room[:0], span[:head]...), span[len(span)-tail:]...)
		copy(span[tail:], span[head:len(span)-tail])
		copy(span, ends[head:])
		copy(span[len(span)-head:], ends[:head])
	}
}
