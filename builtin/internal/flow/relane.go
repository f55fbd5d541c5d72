package flow

import "slices"

// relaner is a chain's scratch space for mending the lanes after a move.
type relaner struct {
	// tails and counts are by lane. latest is by twin: the last exit of those in the buffer, if stamps has this round.
	tails, counts  []int32
	latest, stamps []int32
	round          int32
	changes        []laneChange
	steps          int
}

type laneChange struct {
	lane *int32
	was  int32
}

func (r *relaner) restoreLanes() {
	for _, change := range slices.Backward(r.changes) {
		*change.lane = change.was
	}
}

// laneAt returns the lane of an exit, which may be of the days before.
func (o *order) laneAt(exit int) int32 {
	switch ahead := o.buffer.Ahead; {
	case exit >= 0:
		return o.lane[o.items[exit]]
	case exit >= -len(ahead):
		return int32(ahead[len(ahead)+exit])
	}
	return 0
}

// overtakes notes an item as the last of its twins in the buffer, and reports whether one that came before leaves later.
func (c *chain) overtakes(item, exit int32) bool {
	twin := c.twins[c.units[item]]
	if c.stamps[twin] == c.round && c.latest[twin] > exit {
		return true
	}
	c.stamps[twin], c.latest[twin] = c.round, exit
	return false
}

// fill notes what is in the buffer before a stage just before an entry.
func (c *chain) fill(stage, entry int) {
	in, out := c.orders[stage-1], c.orders[stage]
	if c.round++; c.stamps == nil {
		c.latest, c.stamps = make([]int32, len(c.twins)), make([]int32, len(c.twins))
	}
	c.tails, c.counts = slices.Grow(c.tails[:0], out.buffer.Lanes+1)[:out.buffer.Lanes+1], slices.Grow(c.counts[:0], out.buffer.Lanes+1)[:out.buffer.Lanes+1]
	for lane := range c.tails {
		c.tails[lane], c.counts[lane] = longAgo, 0
	}
	first := entry - out.buffer.Fill + 1
	for exit, left := max(first, -len(out.buffer.Ahead)), entry-max(0, first); exit < 0 || left > 0; exit++ {
		if c.steps++; exit >= 0 {
			if int(in.position[out.items[exit]]) >= entry {
				continue
			}
			if left--; c.twinned {
				c.overtakes(out.items[exit], int32(exit))
			}
		}
		lane := out.laneAt(exit)
		c.tails[lane], c.counts[lane] = int32(exit), c.counts[lane]+1
	}
}

// relane plays the buffer before a stage from one entry up to before another. A unit whose lane no longer suits takes
// the closest fit, and the play then goes on until it has left. It returns false if a unit finds no lane.
func (c *chain) relane(stage, from, to int) bool {
	in, out := c.orders[stage-1], c.orders[stage]
	b := &out.buffer
	if b.Lanes == 0 {
		return true
	}
	c.fill(stage, from)
	for entry, limit := from, to+relaneReach*b.Fill; entry < min(to, c.goal.Size); entry++ {
		item := in.items[entry]
		exit, lane := out.position[item], out.lane[item]
		if c.steps++; entry > limit || c.twinned && c.overtakes(item, exit) {
			return false
		}
		if entry >= b.Passed && (c.tails[lane] > exit || int(c.counts[lane]) >= b.Depth) {
			if lane = c.closestFit(exit, b.Depth); lane == 0 || b.LaneOf(entry) > 0 {
				return false
			}
			c.changes = append(c.changes, laneChange{&out.lane[item], out.lane[item]})
			out.lane[item], to = lane, max(to, int(exit)+b.Fill)
		}
		c.tails[lane], c.counts[lane] = exit, c.counts[lane]+1
		c.counts[out.laneAt(entry-b.Fill+1)]--
	}
	return true
}

// closestFit returns 0 if no lane can take an exit.
func (r *relaner) closestFit(exit int32, depth int) (best int32) {
	for lane := 1; lane < len(r.tails); lane++ {
		if r.tails[lane] < exit && int(r.counts[lane]) < depth && (best == 0 || r.tails[lane] > r.tails[best]) {
			best = int32(lane)
		}
	}
	return best
}

// crossesTwin reports whether an item and one of its twins leave the buffer before a stage in another order than they came.
func (c *chain) crossesTwin(stage int, item int32) bool {
	in, out := c.orders[stage-1], c.orders[stage]
	entry, exit := in.position[item], out.position[item]
	isTwin := func(other int32) bool { return c.twins[c.units[other]] == c.twins[c.units[item]] }
	// Twins keep their order among themselves, so only the nearest on each side can be crossed.
	for _, direction := range []int32{-1, 1} {
		for k := entry + direction; k >= 0 && int(k) < len(in.items); k += direction {
			if other := in.items[k]; isTwin(other) {
				if (out.position[other]-exit)*direction < 0 {
					return true
				}
				break
			}
		}
	}
	return false
}
