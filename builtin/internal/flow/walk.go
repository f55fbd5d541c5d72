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
	// lastFixed has, by lane from 0, the last entry that is already in it, or longAgo, and lastWaiting the last of all.
	lastFixed   []int32
	lastWaiting int32
}

// walk is a crossing after some steps. A unit's lane is chosen at its step, as the closest fit.
type walk struct {
	// holes are the indexes below next that are not yet taken, rising.
	holes []int32
	next  int32
	// lanes has each lane's last index, then for each the entry from which it has room, then where the
	// oldest is in its ring, and then the rings, each of the lane's last Depth exits.
	lanes []int32
}

const longAgo = math.MinInt32 / 2

func newCrossing(behind *stage, size int, forward bool) *crossing {
	c := &crossing{Passage: behind.buffer, size: size, span: behind.span, forward: forward, lastWaiting: -1, lastFixed: slices.Repeat([]int32{longAgo}, behind.buffer.Lanes)}
	c.Depth = min(c.Depth, c.Fill)
	for entry := range size {
		if lane := c.LaneOf(entry); lane > 0 {
			c.lastFixed[lane-1], c.lastWaiting = int32(entry), int32(entry)
		}
	}
	return c
}

func (c *crossing) begin() walk {
	w := walk{lanes: slices.Repeat([]int32{longAgo}, c.Lanes*(3+c.Depth))}
	clear(w.lanes[2*c.Lanes : 3*c.Lanes])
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

func (c *crossing) push(w *walk, lane int, step, index int32) {
	exit, oldest, ring := index, &w.lanes[2*c.Lanes+lane], w.lanes[3*c.Lanes+lane*c.Depth:][:c.Depth]
	if c.forward {
		exit = step
	}
	if ring[*oldest], *oldest = exit, *oldest+1; int(*oldest) == c.Depth {
		*oldest = 0
	}
	w.lanes[lane], w.lanes[c.Lanes+lane] = index, ring[*oldest]+int32(c.Fill)
}

// fit returns the lane, from 0, that an index takes at a step, or -1 if there is none. In a store it is 0.
func (c *crossing) fit(w *walk, step, index int32) int {
	if c.Lanes == 0 {
		return 0
	}
	tails, rooms := w.lanes[:c.Lanes], w.lanes[c.Lanes:][:c.Lanes]
	if c.forward && w.first() <= c.lastWaiting {
		return c.fitBehindWaiting(tails, rooms, index)
	}
	// The lane that has opened last fits most closely: no earlier index could have had it. Each is a number with the lane in its low bits.
	latest := int64(math.MinInt64)
	for lane, tail := range tails {
		opens := max(tail+1, rooms[lane])
		if !c.forward {
			if opens = tail + 1; rooms[lane] > step {
				opens = math.MaxInt32
			}
		}
		fit := int64(opens)<<8 | int64(lane)
		if opens > index {
			fit = math.MinInt64
		}
		latest = max(latest, fit)
	}
	if latest == math.MinInt64 {
		return -1
	}
	return int(latest & 0xff)
}

// fitBehindWaiting leaves a unit in the lane that it has, and lets no other into a lane until those have left it.
func (c *crossing) fitBehindWaiting(tails, rooms []int32, index int32) int {
	best, latest, own := -1, int32(math.MinInt32), c.LaneOf(int(index))-1
	for lane, tail := range tails {
		if opens := max(tail+1, rooms[lane]); latest < opens && opens <= index && (lane == own || own < 0 && tail >= c.lastFixed[lane]) {
			best, latest = lane, opens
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
	scratch.lanes, scratch.next = append(scratch.lanes[:0], w.lanes...), w.first()
	for i, hole := range w.holes {
		lane := c.fit(scratch, step+int32(i), hole)
		if lane < 0 {
			return false
		}
		c.push(scratch, lane, step+int32(i), hole)
	}
	return true
}
