package anneal

import (
	"math/rand/v2"

	"github.com/mmsrun/mmsrun/framework"
)

// mover proposes moves within a range of positions.
type mover struct {
	random   rand.PCG
	classes  []int32
	from, to int
	wheel
	sifter

	spots []int
	// focused aims every move, and near lets one start from around its spot. repairing aims only at the hard rules.
	focused, near, repairing bool
	// stale counts the moves made since the spots were found, and nextSpots is when to look again.
	stale     int
	nextSpots int64
}

func (v *mover) draw() *arm { return &v.arms[v.slots[v.random.Uint64()%uint64(len(v.slots))]] }

// below maps 26 random bits onto the numbers below n.
func below(random uint64, n int) int { return int(random & (1<<26 - 1) * uint64(n) >> 26) }

// anchor draws a move's first position.
func (v *mover) anchor(a *arm, random uint64) int {
	if (a.aimed || v.focused) && len(v.spots) > 0 {
		k := v.spots[below(random, len(v.spots))]
		if !v.near {
			return k
		}
		if r := v.random.Uint64(); below(r>>26, 100) < nearPercent {
			k = max(v.from, min(v.to-1, k-nearReach+below(r, 2*nearReach+1)))
		}
		return k
	}
	return v.from + below(random, v.to-v.from)
}

// propose returns a move, unless the one drawn would change nothing.
func (v *mover) propose(a *arm) (m framework.Move, ok bool) {
	if a.uses, a.work = a.uses+1, a.work+1; a.sifted {
		return v.proposeSifted(a)
	}
	r := v.random.Uint64()
	i := v.anchor(a, r)
	low, high := i-min(a.reach, i-v.from), i+min(a.reach, v.to-1-i)
	j, flip := low+below(r>>26, high-low+1), r>>52&1 == 1
	switch a.shape {
	case swapLike:
		j = v.findLike(a, i, j, true)
		fallthrough
	case swap:
		return exchange(i, i+1, j, j+1), v.classes[i] != v.classes[j]
	case insertByLike:
		j = v.findLike(a, i, j, false)
		if flip {
			j++
		}
		return exchange(i, i+1, j, j), j < i || j > i+1
	case insert:
		if flip {
			i, j = j, i
		}
		if j > i {
			j++
		}
		return exchange(i, i+1, j, j), i != j
	case reverseToLike:
		j = v.findLike(a, i, j, false)
		m = framework.Move{Start: min(i, j), End: max(i, j), Reverse: true}
		if flip {
			m.Start, m.End = m.Start+1, m.End+1
		}
		return m, m.End-m.Start > 1
	case reverse:
		return framework.Move{Start: min(i, j), End: max(i, j) + 1, Reverse: true}, i != j
	}
	return v.proposeBlocks(a, i, j, flip)
}

func (v *mover) proposeBlocks(a *arm, i, j int, flip bool) (framework.Move, bool) {
	var iEnd, jEnd int
	if a.kinds == nil {
		r := v.random.Uint64()
		length := 2 + below(r, 1+below(r>>26, longestBlock))
		iEnd, jEnd = i+length, j+length
	} else {
		if a.shape == swapLikeRuns {
			j = v.findLike(a, i, j, false)
		}
		i, iEnd = v.runAt(a, i)
		j, jEnd = v.runAt(a, j)
	}
	switch a.shape {
	case reverseRuns:
		m := framework.Move{Start: min(i, j), End: max(iEnd, jEnd), Reverse: true}
		return m, m.End-m.Start > 1
	case insertBlock, insertRun:
		if flip && a.kinds != nil {
			j = jEnd
		}
		return exchange(i, iEnd, j, j), iEnd <= v.to && (j < i || j > iEnd)
	}
	return exchange(i, iEnd, j, jEnd), max(iEnd, jEnd) <= v.to && (iEnd <= j || jEnd <= i)
}

// exchange returns the move by which two blocks that do not overlap change places. One may be empty.
func exchange(a, aEnd, b, bEnd int) framework.Move {
	if b < a {
		a, aEnd, b, bEnd = b, bEnd, a, aEnd
	}
	return framework.Move{Start: a, End: bEnd, Head: int32(aEnd - a), Tail: int32(bEnd - b)}
}

// findLike looks a little way on from j for a unit of i's kind, and else gives j.
func (v *mover) findLike(a *arm, i, j int, otherClass bool) int {
	class := v.classes[i]
	kind := a.kinds[class]
	for k, other := range v.classes[j:min(v.to, j+likeReach)] {
		if a.kinds[other] == kind && j+k != i && (!otherClass || other != class) {
			return j + k
		}
	}
	return j
}

// runAt returns the positions around k that hold its kind.
func (v *mover) runAt(a *arm, k int) (start, end int) {
	kind := a.kinds[v.classes[k]]
	for start = k; start > v.from && a.kinds[v.classes[start-1]] == kind; {
		start--
	}
	for end = k + 1; end < v.to && a.kinds[v.classes[end]] == kind; {
		end++
	}
	return start, end
}
