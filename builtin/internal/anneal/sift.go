package anneal

import (
	"math/bits"

	"github.com/mmsrun/mmsrun/framework"
)

// sifter finds moves with the trackers' sieves. Under tight rules only one long
// move in hundreds is acceptable, and a sieve rules out 64 in the time of one Delta.
type sifter struct {
	// sieves holds those of the levels above the focus first: held of them.
	sieves []framework.Sieve
	held   int
	// passed holds the partners of an anchor, from a position on, that an arm has yet to try.
	passed          uint64
	owner           *arm
	anchored, first int
	turn            int
}

func (v *mover) sift(a *arm) {
	r := v.random.Uint64()
	v.owner, v.anchored, v.turn = a, v.anchor(a, r), int(r>>58)
	v.first = max(v.from, min(v.to-64, v.from-63+below(r>>26, v.to-v.from+63)))
	if a.aimed && r>>52&1 == 1 && (a.shape == reverse || a.shape == reverseToLike) {
		v.anchored = min(v.anchored+1, v.to-1) // cut after the spot, not before it
	}
	once, refused := uint64(0), ^uint64(0)<<min(64, v.to-v.first)
	for i := 0; i < len(v.sieves) && refused != ^uint64(0); i++ {
		var bad uint64
		switch a.work++; a.shape {
		case swap, swapLike:
			bad = v.sieves[i].BadSwaps(v.anchored, v.first)
		case insert, insertByLike:
			bad = v.sieves[i].BadInsertions(v.anchored, v.first)
		default:
			bad = v.sieves[i].BadReversals(v.anchored, v.first)
		}
		if a.aimed && i >= v.held { // mending one violation may make another
			bad, once = bad&once, bad|once
		}
		refused |= bad
	}
	v.passed = ^refused
}

// proposeSifted takes the next partner that has passed, starting from a random one.
func (v *mover) proposeSifted(a *arm) (framework.Move, bool) {
	if v.passed == 0 || v.owner != a {
		v.sift(a)
	}
	like := func(i, j int) bool {
		return a.kinds == nil || min(i, j) >= 0 && a.kinds[v.classes[i]] == a.kinds[v.classes[j]]
	}
	for v.passed != 0 {
		bit := (bits.TrailingZeros64(bits.RotateLeft64(v.passed, -v.turn)) + v.turn) % 64
		v.passed &^= 1 << bit
		i, j := v.anchored, v.first+bit
		switch a.shape {
		case swap, swapLike:
			if v.classes[i] != v.classes[j] && like(i, j) {
				return exchange(i, i+1, j, j+1), true
			}
		case insert, insertByLike:
			if (j < i || j > i+1) && (like(i, j) || like(i, j-1)) {
				return exchange(i, i+1, j, j), true
			}
		default:
			if max(i-j, j-i) > 1 && (like(i, j) || like(i-1, j-1)) {
				return framework.Move{Start: min(i, j), End: max(i, j), Reverse: true}, true
			}
		}
	}
	return framework.Move{}, false
}
