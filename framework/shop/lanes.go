package shop

import (
	"encoding/binary"
	"slices"
)

// searchWork is how many lanes' places may be looked at in going back on choices, in about a tenth of a second.
// Whether lanes of a limited depth can do an order is a hard question in general.
const searchWork = 10_000_000

// repairWork is the same where a repair may as well move a unit upstream. A planner's every slot may ask for one.
const repairWork = 30_000

// easeWork is how many lanes may be looked at in easing an order, besides easePasses through the day. A step costs stepWork more.
const easeWork, easePasses, stepWork = 5_000_000, 4, 10

// search leaves a plan that has lanes to be repaired near those, and does not splice it anew.
func (b Passage) search(exits, preferred []int) ([]int, *Obstacle) {
	lanes, obstacle := b.backtrack(exits, preferred)
	if obstacle != nil && obstacle.Kind == NoLaneFound && !slices.ContainsFunc(preferred, func(lane int) bool { return lane > 0 }) {
		if lanes = b.splice(exits); lanes != nil {
			return lanes, nil
		}
	}
	return lanes, obstacle
}

// backtrack tries lanes depth first, and remembers the fillings of the buffer that lead nowhere.
func (b Passage) backtrack(exits, preferred []int) ([]int, *Obstacle) {
	if entry := b.tooTangled(exits); entry >= 0 {
		return nil, &Obstacle{Kind: NoLane, Entry: entry}
	}
	q, lanes, open := b.open(), make([]int, len(exits)), make([][]int, len(exits))
	hopeless, furthest, work := map[string]bool{}, b.Passed, 0
	for entry := b.Passed; entry < len(exits); entry++ {
		if open[entry] = nil; entry > furthest || !hopeless[q.filling(entry)] {
			open[entry] = q.choices(entry, exits[entry], preferred)
		}
		for furthest = max(furthest, entry); len(open[entry]) == 0; {
			if work += 50 + b.Fill + b.Lanes; entry == b.Passed {
				return nil, &Obstacle{Kind: NoLane, Entry: furthest}
			} else if work > searchWork || b.hasty && work > repairWork {
				return nil, &Obstacle{Kind: NoLaneFound, Entry: furthest}
			}
			hopeless[q.filling(entry)] = true
			entry--
			q.pop(lanes[exits[entry]])
		}
		lanes[exits[entry]], open[entry] = open[entry][0], open[entry][1:]
		q.push(lanes[exits[entry]], exits[entry])
	}
	return lanes, nil
}

// tooTangled returns the first entry for which even endless lanes would be too few, or -1.
func (b Passage) tooTangled(exits []int) int {
	var tails []int // rising
	for entry, exit := range exits {
		if i, _ := slices.BinarySearch(tails, exit); i > 0 {
			tails[i-1] = exit
		} else if tails = slices.Insert(tails, 0, exit); len(tails) > b.Lanes {
			return entry
		}
	}
	return -1
}

// filling describes the buffer at an entry. The lanes' numbers matter only while units with lanes of their own are to come.
func (q *queues) filling(entry int) string {
	var lanes []string
	for lane := 1; lane <= q.Lanes; lane++ {
		var units []byte
		for places := 1; q.back(lane, places, entry) > entry-q.Fill; places++ {
			units = binary.AppendUvarint(units, uint64(q.back(lane, places, entry)-entry+q.Fill))
		}
		lanes = append(lanes, string(append(units, 0)))
	}
	if entry >= q.Passed+len(q.waiting) {
		slices.Sort(lanes)
	}
	key := binary.AppendUvarint(nil, uint64(entry))
	for _, units := range lanes {
		key = append(key, units...)
	}
	return string(key)
}

// ease changes the order of entries, behind some fixed ones, until the buffer can do it, and returns each exit's lane.
// Where a unit is late or finds no lane, the last one before it that leaves later comes in after it instead. That
// ends at the order of the exits at worst, and goes straight there if the two are so far apart that it would take long.
// It returns false if a fixed entry is in the way.
func (b Passage) ease(exits []int, fixed int, preferred []int) ([]int, bool) {
	q, lanes := b.open(), make([]int, len(exits))
	steps := easeWork/(stepWork+b.Lanes) + easePasses*len(exits)
	for entry := b.Passed; entry < len(exits); {
		if steps--; steps == 0 {
			slices.Sort(exits[max(fixed, b.Passed):])
			q, entry = b.open(), b.Passed
		}
		exit, open := exits[entry], []int{0}
		if b.Lanes > 0 {
			open = q.choices(entry, exit, preferred)
		}
		if len(open) > 0 && entry < exit+b.Fill {
			lanes[exit], entry = open[0], entry+1
			q.push(open[0], exit)
			continue
		}
		blocker := entry - 1
		for ; blocker >= fixed; blocker-- {
			if q.pop(lanes[exits[blocker]]); exits[blocker] > exit {
				break
			}
		}
		if blocker < fixed {
			return nil, false
		}
		waits := exits[blocker]
		copy(exits[blocker:], exits[blocker+1:entry+1])
		exits[entry], entry = waits, blocker
	}
	return lanes, true
}
