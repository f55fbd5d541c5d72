package anneal

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/mmsrun/mmsrun/builtin/internal/goal"
	"github.com/mmsrun/mmsrun/framework"
)

// shape is what a move does with its two positions.
type shape int

const (
	swap shape = iota
	insert
	reverse
	swapBlocks
	insertBlock
	// The remaining shapes look at the kinds of the units.
	swapLike      // two units of one kind
	insertByLike  // a unit goes next to one of its kind
	reverseToLike // a reversal that joins two units of one kind
	reverseRuns   // a reversal of whole runs
	insertRun     // a run goes between two others
	swapRuns
	swapLikeRuns
	shapes
)

// arm is one way of proposing moves. Arms whose moves get accepted are used more.
type arm struct {
	shape shape
	// reach is the greatest distance between the two positions.
	reach int
	// aimed takes the first position from the focus's spots.
	aimed bool
	// kinds is by class.
	kinds []int32
	level int

	work, gain       int64
	allWork, allGain float64
}

var neutral, spanCost = int64(4), int(64)

func (a *arm) reward(m framework.Move, change, tolerance float64, terms int) {
	a.work += int64(terms * (2 + (m.End-m.Start)/spanCost))
	if a.gain += neutral; math.Abs(change) > tolerance {
		a.gain += 64
	}
}

// mover proposes moves within a range of positions.
type mover struct {
	random   rand.PCG
	classes  []int32
	from, to int

	arms []arm
	// wheel holds indexes into arms, each as often as it deserves.
	wheel [1024]uint16

	spotters []framework.Spotter
	spots    []int
	// stale counts the moves made since the spots were found.
	stale     int
	nextSpots int64
	turns     int
}

func (v *mover) arm(g *goal.Goal, focus int) {
	v.arms = v.arms[:0]
	add := func(from, to shape, kinds []int32, level int) {
		for s := from; s < to; s++ {
			for _, reach := range []int{4, 24, 160, math.MaxInt} {
				v.arms = append(v.arms, arm{shape: s, reach: reach, kinds: kinds, level: level}, arm{shape: s, reach: reach, kinds: kinds, level: level, aimed: true})
				if reach >= g.Size {
					break
				}
			}
		}
	}
	add(swap, swapLike, nil, -1)
	var seen [][]int32
	for i, level := range g.Levels[:focus+1] {
		for _, terms := range [][]*goal.Term{level, slices.Concat(g.Levels[:i+1]...)} {
			kinds := g.Kinds(terms)
			count := int(slices.Max(kinds)) + 1
			if count > 1 && count < len(kinds) && !slices.ContainsFunc(seen, func(other []int32) bool { return slices.Equal(other, kinds) }) {
				seen = append(seen, kinds)
				add(swapLike, shapes, kinds, len(seen))
			}
		}
	}
	v.spin()
}

var fair = 0.15
var power = 0.5

// spin deals out the wheel by each arm's recent gain for its work, with a little for all.
func (v *mover) spin() {
	weights, total := make([]float64, len(v.arms)), 0.0
	for i := range v.arms {
		a := &v.arms[i]
		a.allWork, a.allGain = 0.9*a.allWork+float64(a.work), 0.9*a.allGain+float64(a.gain)
		a.work, a.gain = 0, 0
		weights[i] = math.Pow((a.allGain+1)/(a.allWork+100), power)
		total += weights[i]
	}
	slot, edge := 0, 0.0
	for i, weight := range weights {
		edge += fair/float64(len(weights)) + (1-fair)*weight/total
		for ; slot < len(v.wheel) && (float64(slot)+0.5 < edge*float64(len(v.wheel)) || i == len(weights)-1); slot++ {
			v.wheel[slot] = uint16(i)
		}
	}
}

// refresh keeps the spots and the wheel up to date, at a small share of the time.
func (v *mover) refresh(tried int64) {
	if tried == 0 || v.stale > 0 && tried >= v.nextSpots {
		v.spots = v.spots[:0]
		for _, spotter := range v.spotters {
			v.spots = spotter.Spots(v.spots)
		}
		v.spots = slices.DeleteFunc(v.spots, func(k int) bool { return k < v.from || k >= v.to })
		v.stale, v.nextSpots = 0, tried+int64(len(v.spotters)*len(v.classes)/4)
	}
	if v.turns++; v.turns%64 == 0 {
		v.spin()
	}
}

// below maps 26 random bits onto the numbers below n.
func below(random uint64, n int) int { return int(random & (1<<26 - 1) * uint64(n) >> 26) }

// propose returns a move, unless the one drawn would change nothing.
func (v *mover) propose() (m framework.Move, a *arm, ok bool) {
	r := v.random.Uint64()
	a = &v.arms[v.wheel[r>>54]]
	a.work++
	i := v.from + below(r, v.to-v.from)
	if a.aimed && len(v.spots) > 0 {
		i = v.spots[below(r, len(v.spots))]
	}
	low, high := i-min(a.reach, i-v.from), i+min(a.reach, v.to-1-i)
	j, flip := low+below(r>>26, high-low+1), r>>52&1 == 1
	switch a.shape {
	case swapLike:
		j = v.findLike(a, i, j, true)
		fallthrough
	case swap:
		return exchange(i, i+1, j, j+1), a, v.classes[i] != v.classes[j]
	case insertByLike:
		j = v.findLike(a, i, j, false)
		if flip {
			j++
		}
		return exchange(i, i+1, j, j), a, j < i || j > i+1
	case insert:
		if flip {
			i, j = j, i
		}
		if j > i {
			j++
		}
		return exchange(i, i+1, j, j), a, i != j
	case reverseToLike:
		j = v.findLike(a, i, j, false)
		m = framework.Move{Start: min(i, j), End: max(i, j), Reverse: true}
		if flip {
			m.Start, m.End = m.Start+1, m.End+1
		}
		return m, a, m.End-m.Start > 1
	case reverse:
		return framework.Move{Start: min(i, j), End: max(i, j) + 1, Reverse: true}, a, i != j
	}
	m, ok = v.proposeBlocks(a, i, j, flip)
	return m, a, ok
}

func (v *mover) proposeBlocks(a *arm, i, j int, flip bool) (framework.Move, bool) {
	var iEnd, jEnd int
	if a.kinds == nil {
		r := v.random.Uint64()
		length := 2 + below(r, 1+below(r>>26, 12))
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
	for k, other := range v.classes[j:min(v.to, j+32)] {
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
