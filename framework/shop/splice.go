package shop

import (
	"math"
	"math/rand/v2"
)

const (
	// spliceWork is how many links may be looked at, which takes a few tenths of a second at most.
	spliceWork = 30_000_000
	// coolingRounds is how many rounds without a gain it takes to cool down, and then to give up.
	coolingRounds = 100
	// triesPerPlace sets the tries near a full lane in one round. Few pairs of links can be crossed at all.
	triesPerPlace = 20
	// farTooSoon caps the cycles that count by which a unit comes too soon, so that one such unit can be traded for another.
	farTooSoon = 3
)

// splice looks for lanes where going back on choices gets lost, since what fills a lane lies dozens of choices back.
// It starts from lanes that keep the order but may overflow, and crosses them over until none does. It may return nil.
func (b Passage) splice(exits []int) []int {
	c, random := b.chain(exits), rand.New(rand.NewPCG(1, 1))
	for idle, least := 0, math.MaxInt; c != nil && idle < coolingRounds && c.work < spliceWork; idle++ {
		full, tried := 0, -b.Fill
		for entry := b.Passed; entry < c.units && c.work < spliceWork; entry++ {
			if c.overflow(entry, 1) == 0 {
				continue
			}
			if full++; entry >= tried+b.Fill/2 {
				tried = entry
				c.stir(entry-b.Fill/2, 1-float64(idle)/coolingRounds, random)
			}
		}
		if full == 0 && c.work < spliceWork {
			return c.lanes()
		} else if full < least {
			idle, least = 0, full
		}
	}
	return nil
}

// chains has each lane as a list of links, in which both entries and exits rise. A unit's link is its entry.
// Behind those come the units of the days before, a first link for each lane, and one end for all.
type chains struct {
	Passage
	entry, exit, prev, next []int
	// held marks the links that must keep what follows them, since that has a lane of its own.
	held        []bool
	units, work int
}

// chain puts each unit behind the closest fit, as if lanes were endless. It returns nil if that leaves one without a lane.
func (b Passage) chain(exits []int) *chains {
	first := len(exits) + len(b.Ahead)
	end := first + b.Lanes
	links := func() []int { return make([]int, end+1) }
	c := &chains{Passage: b, entry: links(), exit: links(), prev: links(), next: links(), held: make([]bool, end+1), units: len(exits)}
	c.entry[end], c.exit[end] = math.MaxInt, math.MaxInt
	tails := make([]int, b.Lanes)
	for lane := range tails {
		link := first + lane
		tails[lane], c.entry[link], c.exit[link], c.prev[link], c.next[link] = link, -1, -b.Fill-1, link, end
	}
	push := func(lane, link, entry, exit int, fixed bool) {
		c.entry[link], c.exit[link], c.prev[link], c.next[link] = entry, exit, tails[lane], end
		c.next[tails[lane]], tails[lane] = link, link
		for link = c.prev[link]; fixed && !c.held[link]; link = c.prev[link] {
			c.held[link] = true
		}
	}
	for i, lane := range b.Ahead {
		if c.held[c.units+i] = lane == 0; lane > 0 {
			push(lane-1, c.units+i, -1, i-len(b.Ahead), true)
		}
	}
	for entry := b.Passed; entry < c.units; entry++ {
		best, fixed := -1, b.LaneOf(entry)
		for lane, tail := range tails {
			if (fixed == 0 || fixed == lane+1) && c.exit[tail] < exits[entry] && (best < 0 || c.exit[tail] > c.exit[tails[best]]) {
				best = lane
			}
		}
		if best < 0 {
			return nil
		}
		push(best, entry, entry, exits[entry], fixed > 0)
	}
	return c
}

// stir tries crossings near an entry. It keeps those that do no harm, and with some heat a few that do.
func (c *chains) stir(entry int, heat float64, random *rand.Rand) {
	near := func(entry int) int {
		if link := entry + random.IntN(2*c.Fill) - c.Fill; link >= c.Passed {
			return min(link, c.units-1)
		}
		return c.units + random.IntN(len(c.Ahead)+c.Lanes)
	}
	precedes := func(a, b int) bool { return c.entry[a] < c.entry[b] && c.exit[a] < c.exit[b] }
	for try := 0; try < triesPerPlace*c.Fill && c.work < spliceWork; try++ {
		a := near(entry)
		b := near(c.entry[a])
		if c.work += 4; a == b || c.held[a] || c.held[b] || !precedes(a, c.next[b]) || !precedes(b, c.next[a]) {
			continue
		}
		before := c.overflow(c.next[a], c.Depth) + c.overflow(c.next[b], c.Depth)
		c.cross(a, b)
		if float64(c.overflow(c.next[a], c.Depth)+c.overflow(c.next[b], c.Depth)-before) > heat*random.ExpFloat64() {
			c.cross(a, b)
		}
	}
}

// cross exchanges all that follows two links.
func (c *chains) cross(a, b int) {
	c.next[a], c.next[b] = c.next[b], c.next[a]
	c.prev[c.next[a]], c.prev[c.next[b]] = a, b
}

// overflow adds up the cycles by which some units in a row, from a link on, come before their lane has room.
func (c *chains) overflow(link, units int) (cycles int) {
	ahead, gap := link, 0
	for ; link < c.units && gap < c.Depth && c.prev[ahead] != ahead; gap++ {
		ahead = c.prev[ahead]
	}
	for c.work += gap + units; units > 0 && link < c.units; units, link = units-1, c.next[link] {
		if gap < c.Depth {
			gap++
			continue
		}
		cycles += min(farTooSoon, max(0, c.exit[ahead]-c.entry[link]+c.Fill))
		ahead = c.next[ahead]
	}
	return cycles
}

// lanes returns each exit's.
func (c *chains) lanes() []int {
	lanes := make([]int, c.units)
	for lane := range c.Lanes {
		for link := c.units + len(c.Ahead) + lane; link < len(c.next)-1; link = c.next[link] {
			if link < c.units {
				lanes[c.exit[link]] = lane + 1
			}
		}
	}
	return lanes
}
