// Package buffertest plays a buffer through, unit by unit. It shares nothing with package shop, so that tests can hold that to it.
package buffertest

import (
	"fmt"
	"slices"
)

// Buffer is a store if it has no lanes.
type Buffer struct{ Lanes, Depth, Fill int }

// Play returns the first thing that cannot happen when units come in one order and leave in another, through the lanes that
// stand beside the second. Where a name is repeated, the first to come is the first to leave. Days may be put end to end.
func Play[Name comparable](b Buffer, coming, leaving []Name, lanes []int) error {
	if len(coming) != len(leaving) || b.Lanes > 0 && len(lanes) != len(leaving) {
		return fmt.Errorf("%d units come and %d leave, with %d lanes named", len(coming), len(leaving), len(lanes))
	}
	turns := map[Name][]int{}
	for turn, name := range leaving {
		turns[name] = append(turns[name], turn)
	}
	inside, come := make([][]int, b.Lanes+1), 0
	laneOf := func(turn int) int {
		if b.Lanes == 0 {
			return 0
		}
		return lanes[turn]
	}
	for turn, name := range leaving {
		for ; come < min(len(coming), turn+b.Fill); come++ {
			open := turns[coming[come]]
			if len(open) == 0 {
				return fmt.Errorf("%v comes more often than it leaves", coming[come])
			}
			lane := laneOf(open[0])
			if b.Lanes > 0 && (lane < 1 || lane > b.Lanes || len(inside[lane]) == b.Depth) {
				return fmt.Errorf("lane %d has no room for %v", lane, coming[come])
			}
			inside[lane], turns[coming[come]] = append(inside[lane], open[0]), open[1:]
		}
		lane := slices.IndexFunc(inside, func(units []int) bool { return slices.Contains(units, turn) })
		if lane < 0 {
			return fmt.Errorf("%v has not arrived", name)
		}
		if b.Lanes > 0 && inside[lane][0] != turn {
			return fmt.Errorf("%v is not at the head of lane %d", name, lane)
		}
		inside[lane] = slices.DeleteFunc(inside[lane], func(other int) bool { return other == turn })
	}
	return nil
}
