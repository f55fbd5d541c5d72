package shop

import (
	"cmp"
	"math"
	"slices"
)

// keepLanes returns entries near a wish in which the units that have stayed keep their lanes, and a lane for each exit.
// In a tight plan, one unit that leaves its lane puts ever more out of theirs. Here a unit rather waits for room,
// or comes sooner when it is due, so the change stays near the move. What is left to mend is for [Passage.ease].
func (b Passage) keepLanes(wish []int, fixed int, stayed []bool, preferred []int) (exits, lanes []int) {
	fixed = max(fixed, b.Passed)
	turns, lanes := b.turns(wish, fixed, stayed, preferred)
	exits = slices.Clone(wish)
	if b.Lanes == 0 {
		slices.SortStableFunc(exits[fixed:], func(x, y int) int { return cmp.Compare(turns[x], turns[y]) })
		return exits, lanes
	}
	q, coming := b.open(), make([][]int, b.Lanes+1)
	for _, exit := range exits[b.Passed:fixed] {
		q.push(lanes[exit], exit)
	}
	for _, exit := range slices.Sorted(slices.Values(exits[fixed:])) {
		coming[lanes[exit]] = append(coming[lanes[exit]], exit)
	}
	for entry := fixed; entry < len(exits); entry++ {
		next, soonest := 0, math.MaxInt
		for lane, units := range coming {
			if len(units) == 0 {
				continue
			}
			turn := turns[units[0]]
			if units[0]+b.Fill-1 <= entry {
				turn = math.MinInt
			} else if q.back(lane, b.Depth, entry) > entry-b.Fill {
				turn += 4 * len(exits) // it is full
			}
			if turn < soonest {
				next, soonest = lane, turn
			}
		}
		exits[entry], coming[next] = coming[next][0], coming[next][1:]
		q.push(next, exits[entry])
	}
	return exits, lanes
}

// turns returns, by exit, twice the entry that its unit would like, and its lane. One that has moved is least
// in the way if it comes as late as it can, and so takes the lane whose next unit comes last.
func (b Passage) turns(wish []int, fixed int, stayed []bool, preferred []int) (turns, lanes []int) {
	turns, lanes = make([]int, len(wish)), slices.Clone(preferred)
	for entry, exit := range wish {
		turns[exit], lanes[exit] = 2*entry, cmp.Or(b.LaneOf(entry), lanes[exit])
	}
	next := slices.Repeat([]int{math.MaxInt}, b.Lanes+1)
	for exit := range slices.Backward(wish) {
		known := b.Lanes == 0 || lanes[exit] >= 1 && lanes[exit] <= b.Lanes
		keeps := turns[exit] < 2*fixed || stayed[exit] && known
		if b.Lanes == 0 {
			lanes[exit] = 0
		} else if !keeps || !known {
			lanes[exit] = 1 + slices.Index(next[1:], slices.Max(next[1:]))
		}
		if !keeps {
			turns[exit] = min(2*(exit+b.Fill)-3, next[lanes[exit]]-1)
		}
		if b.Lanes > 0 {
			next[lanes[exit]] = turns[exit]
		}
	}
	return turns, lanes
}
