package flow

import (
	"math"
	"slices"

	"github.com/mmsrun/mmsrun/framework/shop"
)

// crossing is a buffer with the order on one side known, and that on the other to be built. A step is a position on
// the side that is built, and takes an index: a position on the known side.
type crossing struct {
	shop.Passage
	size, span int
	// forward says that the entries are known, and the exits are built.
	forward bool
	// lastFixed has, by lane from 0, the last entry that is already in it, or longAgo.
	lastFixed []int32
}

// walk is a crossing after some steps. A unit's lane is chosen at its step, as the closest fit.
type walk struct {
	// holes are the indexes below next that are not yet taken, rising.
	holes []int32
	next  int32
	// lanes has for each its last index, then where the oldest is in a ring of its last Depth exits, then that ring.
	lanes []int32
}

const (
	tailAt, oldestAt, ringAt = 0, 1, 2
	longAgo                  = math.MinInt32 / 2
)

func newCrossing(behind *stage, size int, forward bool) *crossing {
	c := &crossing{Passage: behind.buffer, size: size, span: behind.span, forward: forward, lastFixed: slices.Repeat([]int32{longAgo}, behind.buffer.Lanes)}
	c.Depth = min(c.Depth, c.Fill)
	for entry := range size {
		if lane := c.LaneOf(entry); lane > 0 {
			c.lastFixed[lane-1] = int32(entry)
		}
	}
	return c
}

func (c *crossing) begin() walk {
	w := walk{lanes: slices.Repeat([]int32{longAgo}, c.Lanes*(ringAt+c.Depth))}
	for lane := range c.Lanes {
		c.lane(&w, lane)[oldestAt] = 0
	}
	for i, lane := range c.Ahead {
		if exit := int32(i - len(c.Ahead)); lane > 0 {
			c.push(&w, lane-1, exit, exit)
		}
	}
	return w
}

func (w *walk) copyFrom(other *walk) {
	w.holes, w.next, w.lanes = append(w.holes[:0], other.holes...), other.next, append(w.lanes[:0], other.lanes...)
}

// first returns the least index that is not yet taken.
func (w *walk) first() int32 {
	if len(w.holes) > 0 {
		return w.holes[0]
	}
	return w.next
}

func (c *crossing) lane(w *walk, lane int) []int32 {
	return w.lanes[lane*(ringAt+c.Depth):][:ringAt+c.Depth]
}

func (c *crossing) push(w *walk, lane int, step, index int32) {
	exit, state := index, c.lane(w, lane)
	if c.forward {
		exit = step
	}
	state[tailAt], state[ringAt+state[oldestAt]] = index, exit
	if state[oldestAt]++; int(state[oldestAt]) == c.Depth {
		state[oldestAt] = 0
	}
}

// opens returns the least index that a lane can take at a step.
func (c *crossing) opens(w *walk, lane int, step int32) int32 {
	state := c.lane(w, lane)
	switch room := state[ringAt+state[oldestAt]] + int32(c.Fill); {
	case c.forward:
		return max(state[tailAt]+1, room)
	case room > step:
		return math.MaxInt32
	}
	return state[tailAt] + 1
}

// fit returns the lane, from 0, that an index takes at a step, or -1 if there is none. In a store it is 0.
func (c *crossing) fit(w *walk, step, index int32) int {
	if c.Lanes == 0 {
		return 0
	}
	if c.forward {
		if lane := c.LaneOf(int(index)) - 1; lane >= 0 {
			if c.opens(w, lane, step) > index {
				return -1
			}
			return lane
		}
	}
	// The lane that has opened last fits most closely: no earlier index could have had it.
	best, latest := -1, int32(math.MinInt32)
	for lane := range c.Lanes {
		if tail := w.lanes[lane*(ringAt+c.Depth)]; tail < index && (!c.forward || tail >= c.lastFixed[lane]) {
			if opens := c.opens(w, lane, step); latest < opens && opens <= index {
				best, latest = lane, opens
			}
		}
	}
	return best
}

// take makes a step. The lane is -1 for a unit that has already left the buffer.
func (c *crossing) take(w *walk, step, index int32, lane int) {
	if i, found := slices.BinarySearch(w.holes, index); found {
		w.holes = slices.Delete(w.holes, i, i+1)
	} else {
		for ; w.next < index; w.next++ {
			w.holes = append(w.holes, w.next)
		}
		w.next++
	}
	if c.Lanes > 0 && lane >= 0 {
		c.push(w, lane, step, index)
	}
}

// end returns the index before which a step must choose.
func (c *crossing) end(w *walk, step int32) int32 {
	switch {
	case c.forward:
		return min(int32(c.size), step+int32(c.span))
	case w.first()+int32(c.Fill) <= step+1: // it is due
		return w.first() + 1
	}
	return min(int32(c.size), step+int32(backwardReach*c.span)+1)
}

// isSafe reports whether the holes can be taken in their order from a step on. All behind them then can too.
func (c *crossing) isSafe(w *walk, step int32, scratch *walk) bool {
	if c.Lanes == 0 {
		return true
	}
	scratch.lanes = append(scratch.lanes[:0], w.lanes...)
	for i, hole := range w.holes {
		lane := c.fit(scratch, step+int32(i), hole)
		if lane < 0 {
			return false
		}
		c.push(scratch, lane, step+int32(i), hole)
	}
	return true
}
