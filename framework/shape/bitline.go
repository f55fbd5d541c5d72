package shape

import (
	"math/bits"

	"github.com/mmsrun/mmsrun/framework"
)

// bitLine holds one bit for each position of the day. Position 0 is at bit 64, and
// spare words lie at the end, so that reads may stray a little beyond the day.
type bitLine []uint64

func newBitLine(size int) bitLine { return make(bitLine, size/64+5) }

// at returns the 64 bits from a position on, the earliest lowest.
func (b bitLine) at(k int) uint64 {
	word, shift := uint(k+64)/64, uint(k)%64
	return b[word]>>shift | b[word+1]<<1<<(63-shift)
}

func (b bitLine) bit(k int) uint64 { return b[uint(k+64)/64] >> (uint(k) % 64) & 1 }

func (b bitLine) flip(k int) { b[uint(k+64)/64] ^= 1 << (uint(k) % 64) }

// include sets a position if the bit is 1, with no branch to mispredict.
func (b bitLine) include(k int, bit uint64) { b[uint(k+64)/64] |= bit << (uint(k) % 64) }

// put overwrites count positions, at most 64, with the lowest bits of value.
func (b bitLine) put(k, count int, value uint64) {
	word, shift := uint(k+64)/64, uint(k)%64
	changes := (b.at(k) ^ value) & (1<<uint(count) - 1)
	b[word] ^= changes << shift
	b[word+1] ^= changes >> 1 >> (63 - shift)
}

// unchangedBy reports whether a move swaps two equal bits.
func (b bitLine) unchangedBy(m *framework.Move) bool {
	return isSwap(m) && b.bit(m.Start) == b.bit(m.End-1)
}

// rearrange makes a move. It overwrites spare, which is as long as b.
func (b bitLine) rearrange(m framework.Move, spare bitLine) {
	if isSwap(&m) {
		if !b.unchangedBy(&m) {
			b.flip(m.Start)
			b.flip(m.End - 1)
		}
		return
	}
	copy(spare[m.Start/64:], b[m.Start/64:m.End/64+3])
	if m.Reverse {
		for k := m.Start; k < m.End; k += 64 {
			b.put(k, min(64, m.End-k), bits.Reverse64(spare.at(m.Start+m.End-k-64)))
		}
		return
	}
	head, middle, tail := blocks(&m)
	k := m.Start
	for _, moved := range [...]block{tail, middle, head} {
		for done := 0; done < moved.length && moved.start != k; done += 64 {
			b.put(k+done, min(64, moved.length-done), spare.at(moved.start+done))
		}
		k += moved.length
	}
}

// count returns how many bits are set from one position up to another.
func (b bitLine) count(from, to int) (set int) {
	for ; from+64 <= to; from += 64 {
		set += bits.OnesCount64(b.at(from))
	}
	if from < to {
		set += bits.OnesCount64(b.at(from) << uint(64-to+from))
	}
	return set
}

// countAfter is count as it would be after a move, for positions within its span.
func (b bitLine) countAfter(m framework.Move, from, to int) int {
	if m.Reverse {
		return b.count(m.Start+m.End-to, m.Start+m.End-from)
	}
	head, tail := int(m.Head), int(m.Tail)
	middleStart, middleEnd := m.Start+tail, m.End-head
	set := b.count(max(from, middleStart)+head-tail, min(to, middleEnd)+head-tail)
	if from < middleStart {
		set += b.count(from+m.End-middleStart, min(to, middleStart)+m.End-middleStart)
	}
	if to > middleEnd {
		set += b.count(max(from, middleEnd)+m.Start-middleEnd, to+m.Start-middleEnd)
	}
	return set
}

// zerosFrom counts, up to a limit, the bits that are not set from a position on.
func (b bitLine) zerosFrom(k, limit int) (zeros int) {
	for run := 64; run == 64 && zeros < limit; zeros += run {
		run = bits.TrailingZeros64(b.at(k + zeros))
	}
	return min(zeros, limit)
}

// zerosBefore is zerosFrom backwards, from the position before k.
func (b bitLine) zerosBefore(k, limit int) (zeros int) {
	for run := 64; run == 64 && zeros < limit; zeros += run {
		run = bits.LeadingZeros64(b.at(k - zeros - 64))
	}
	return min(zeros, limit)
}

// everywhere is all 64 partners of a sieve.
const everywhere = ^uint64(0)

// partnersFrom has a bit for each of the 64 positions from first on that is at k or later.
func partnersFrom(k, first int) uint64 { return everywhere << max(0, k-first) }
