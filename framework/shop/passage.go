package shop

import (
	"cmp"
	"slices"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/internal/base/lists"
)

// Passage is a buffer in one day, by positions alone. A unit has an entry, its position in the shop before,
// and an exit, its position in the shop behind. Both count from 0, and lanes from 1.
//
// Just before exit k, the entries up to k + Fill - 1 have been made. So a unit needs its entry to be less than its
// exit plus Fill, and room in its lane: the unit Depth places ahead of it there has an exit of at most its entry less Fill.
type Passage struct {
	// Lanes is 0 for a store.
	Lanes, Depth, Fill int
	// Passed counts the first positions of both shops, whose units have already left the buffer.
	Passed int
	// Ahead is as in [framework.Buffer]. Its last unit has the exit -1.
	Ahead []int

	waiting []framework.Waiting
	// hasty gives up soon on finding lanes.
	hasty bool
}

// PassageInto returns the buffer before a shop.
func PassageInto(p *framework.Problem, shop int) Passage {
	b := p.Shops[shop].Buffer
	return Passage{Lanes: b.Lanes, Depth: b.Depth, Fill: b.Held(), Passed: len(p.Done(shop)), Ahead: b.Ahead[max(0, len(b.Ahead)-b.Held()):], waiting: b.Waiting}
}

// LaneOf returns the lane that an entry's unit is already in, or 0.
func (b Passage) LaneOf(entry int) int {
	if i := entry - b.Passed; i >= 0 && i < len(b.waiting) {
		return b.waiting[i].Lane
	}
	return 0
}

// Exits returns each entry's exit, for two orders of units. The first mention of a unit in one is its first in the other.
// It is -1 for a mention that has no unit left.
func Exits(before, behind []int) []int {
	if len(before) == 0 {
		return nil
	}
	first, next := slices.Repeat([]int{-1}, slices.Max(before)+1), make([]int, len(behind))
	for k, u := range slices.Backward(behind) {
		if u < len(first) {
			first[u], next[k] = k, first[u]
		}
	}
	return lists.Map(before, func(u int) int {
		exit := first[u]
		if exit >= 0 {
			first[u] = next[exit]
		}
		return exit
	})
}

// Obstacle is why a buffer cannot take a unit from its entry to its exit.
type Obstacle struct {
	Kind  ObstacleKind
	Entry int
	// Lane and Other, an exit, are for the kinds that name them.
	Lane, Other int
}

// ObstacleKind tells obstacles apart.
type ObstacleKind int

// The kinds of obstacle.
const (
	NotArrived  ObstacleKind = iota // it has to leave before it has come
	Overtakes                       // there is no buffer in which it could pass the Other
	NoSuchLane                      // Lane is none of the buffer's
	OtherLane                       // it is already in Lane
	LaneFull                        // Lane has no room when it comes
	NotAtHead                       // the Other is ahead of it in Lane, and leaves later
	NoLane                          // every lane is full, or has a unit that leaves later, however those before it are put
	NoLaneFound                     // the same, as far as the search for lanes got
)

// Pass takes each entry's exit, and returns each exit's lane, which is nil for a store. It holds lanes that are given
// to the buffer. For nil, and for each 0, it looks for one, and tries first those that are preferred, which may be nil too.
func (b Passage) Pass(exits, given, preferred []int) ([]int, *Obstacle) {
	latest := -1
	for entry, exit := range exits {
		if entry >= exit+b.Fill {
			return nil, &Obstacle{Kind: NotArrived, Entry: entry}
		}
		if exit < latest && (b.Lanes == 1 || exit < b.Passed) {
			return nil, &Obstacle{Kind: Overtakes, Entry: entry, Other: latest}
		}
		latest = max(latest, exit)
	}
	switch {
	case b.Lanes == 0:
		return nil, nil
	case given == nil:
		if obstacle := b.amongWaiting(exits); obstacle != nil {
			return nil, obstacle
		}
		return b.search(exits, preferred)
	}
	q, lanes := b.open(), slices.Clone(given)
	clear(lanes[:b.Passed])
	laneOf := func(entry int) int { return cmp.Or(lanes[exits[entry]], b.LaneOf(entry)) }
	for entry := b.Passed; entry < len(exits); entry++ {
		if lane := laneOf(entry); lane != 0 {
			if obstacle := q.refusal(lane, entry, exits[entry]); obstacle != nil {
				return nil, obstacle
			}
			q.push(lane, exits[entry])
		}
	}
	if !slices.Contains(lanes[b.Passed:], 0) {
		return lanes, nil
	}
	chosen := b
	chosen.waiting = make([]framework.Waiting, len(exits)-b.Passed)
	for i := range chosen.waiting {
		chosen.waiting[i].Lane = laneOf(b.Passed + i)
	}
	return chosen.search(exits, preferred)
}

// amongWaiting finds what the first units cannot do in the lanes that they are in, which no choice of lanes mends.
func (b Passage) amongWaiting(exits []int) *Obstacle {
	q := b.open()
	for entry := b.Passed; entry < len(exits) && b.LaneOf(entry) > 0; entry++ {
		if obstacle := q.refusal(b.LaneOf(entry), entry, exits[entry]); obstacle != nil {
			return obstacle
		}
		q.push(b.LaneOf(entry), exits[entry])
	}
	return nil
}

// queues has, by lane, the exits of all the units that have entered it.
type queues struct {
	Passage
	exits [][]int
}

func (b Passage) open() *queues {
	q := &queues{b, make([][]int, b.Lanes+1)}
	for i, lane := range b.Ahead {
		q.push(lane, i-len(b.Ahead))
	}
	return q
}

func (q *queues) push(lane, exit int) { q.exits[lane] = append(q.exits[lane], exit) }
func (q *queues) pop(lane int)        { q.exits[lane] = q.exits[lane][:len(q.exits[lane])-1] }

// back returns the exit of the unit so many places from the back of a lane at an entry. All that have left have the same.
func (q *queues) back(lane, places, entry int) int {
	if i := len(q.exits[lane]) - places; i >= 0 {
		return max(q.exits[lane][i], entry-q.Fill)
	}
	return entry - q.Fill
}

func (q *queues) refusal(lane, entry, exit int) *Obstacle {
	switch fixed := q.LaneOf(entry); {
	case lane < 1 || lane > q.Lanes:
		return &Obstacle{Kind: NoSuchLane, Entry: entry, Lane: lane}
	case fixed > 0 && lane != fixed:
		return &Obstacle{Kind: OtherLane, Entry: entry, Lane: fixed}
	case q.back(lane, q.Depth, entry) > entry-q.Fill:
		return &Obstacle{Kind: LaneFull, Entry: entry, Lane: lane}
	case q.back(lane, 1, entry) > exit:
		return &Obstacle{Kind: NotAtHead, Entry: entry, Lane: lane, Other: q.back(lane, 1, entry)}
	}
	return nil
}

// choices lists the lanes that can take a unit: the preferred one, and then the closest fit, which keeps most open to
// those that follow. One empty lane stands for all, once no unit has a lane of its own.
func (q *queues) choices(entry, exit int, preferred []int) (lanes []int) {
	fixed, wanted, hasEmpty := q.LaneOf(entry), 0, false
	if preferred != nil {
		wanted = preferred[exit]
	}
	for lane := 1; lane <= q.Lanes; lane++ {
		tail := q.back(lane, 1, entry)
		spare := tail == entry-q.Fill && entry >= q.Passed+len(q.waiting) && lane != wanted
		if (fixed == 0 || fixed == lane) && tail < exit && q.back(lane, q.Depth, entry) == entry-q.Fill && (!spare || !hasEmpty) {
			lanes, hasEmpty = append(lanes, lane), hasEmpty || spare
		}
	}
	slices.SortStableFunc(lanes, func(a, b int) int {
		if a == wanted || b == wanted {
			return cmp.Compare(max(a-wanted, wanted-a), max(b-wanted, wanted-b))
		}
		return q.back(b, 1, entry) - q.back(a, 1, entry)
	})
	return lanes
}
