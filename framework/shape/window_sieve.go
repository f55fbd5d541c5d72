package shape

import "math/bits"

// greatestSievedLimit is what a tally can count past.
const greatestSievedLimit = 3

// windowSieve looks at 64 positions at once, one in each bit of a word.
type windowSieve struct {
	windowTracker
	ahead [longestBitWindow]tally
}

// tally counts marks for 64 positions. Bit i of its c-th word says that position i has at least c.
type tally [greatestSievedLimit + 2]uint64

func (t *tally) add(marks uint64) {
	t[4] |= t[3] & marks
	t[3] |= t[2] & marks
	t[2] |= t[1] & marks
	t[1] |= marks
}

// crowded returns the partners at which one more mark would break a window. The
// side ahead of it starts gap positions after the partner.
func (s *windowSieve) crowded(from, gap int) (bad uint64) {
	reach := int(s.reach)
	if s.limit == 1 {
		for i := range reach {
			bad |= s.line.at(from-1-i) | s.line.at(from+gap+i)
		}
		return bad
	}
	counts := tally{everywhere}
	for i := 0; i <= reach; i++ {
		s.ahead[i] = counts
		counts.add(s.line.at(from + gap + i))
	}
	counts = tally{everywhere}
	for i := 0; i <= reach; i++ {
		for behind := 0; behind <= s.limit; behind++ {
			bad |= counts[behind] & s.ahead[reach-i][s.limit-behind]
		}
		counts.add(s.line.at(from - 1 - i))
	}
	return bad
}

func (s *windowSieve) BadSwaps(anchor, from int) uint64 {
	view := s.line.at(anchor-int(s.reach)) & (s.both<<1 | 1)
	if view>>s.reach&1 == 1 {
		return s.crowded(from, 1) &^ s.line.at(from)
	}
	if s.flip(view) > 0 {
		return s.line.at(from)
	}
	return 0
}

func (s *windowSieve) BadInsertions(anchor, from int) uint64 {
	view := s.line.at(anchor-int(s.reach)) & (s.both<<1 | 1)
	if view>>s.reach&1 == 1 {
		return s.crowded(from, 0)
	}
	if s.join(view) < 0 { // it keeps two marks apart
		return everywhere
	}
	return 0
}

// BadReversals uses that a reversal joins the sides behind its two ends, and the sides ahead of them.
func (s *windowSieve) BadReversals(anchor, from int) (bad uint64) {
	reach := int(s.reach)
	behind, ahead := tally{everywhere}, tally{everywhere}
	view := s.line.at(anchor-reach) & s.both
	for i := range reach {
		// These windows have i+1 positions at the partner, and the rest at the anchor.
		behind.add(s.line.at(from - 1 - i))
		ahead.add(s.line.at(from + i))
		bad |= behind[max(0, s.limit+1-bits.OnesCount64(view&s.side>>i))] | ahead[max(0, s.limit+1-bits.OnesCount64(view>>reach&(s.side>>i)))]
	}
	return bad
}
