package plan

import (
	"slices"
	"time"
)

// Move takes one unit to a position, from 0, of a day.
type Move struct {
	Day, Position int
	// Exchange says that it changes places with what stands there, which goes to the backlog if the unit comes from that.
	// Otherwise it is taken out of its own place and put in there, and the units behind move back by one.
	Exchange bool
}

// Moved returns the plan after a unit's move. The days that it leaves alone are shared with p.
func (p Plan) Moved(unit int, m Move) Plan {
	moved := slices.Clone(p)
	var making []int
	if m.Exchange {
		making = p[m.Day][m.Position : m.Position+1]
	}
	for day, units := range p {
		if at := slices.Index(units, unit); at >= 0 {
			moved[day] = slices.Concat(units[:at], making, units[at+1:])
		}
	}
	units := moved[m.Day]
	moved[m.Day] = slices.Concat(units[:m.Position], []int{unit}, units[m.Position+len(making):])
	return moved
}

// cost has weighted days late, units in the backlog, and days late of units that weigh nothing, in strict order.
type cost [3]float64

func (c cost) plus(other cost, times float64) cost {
	return cost{c[0] + times*other[0], c[1] + times*other[1], c[2] + times*other[2]}
}

func (c cost) isGain() bool { return slices.Compare(c[:], []float64{0, 0, 0}) < 0 }

// costOf is that of taking a unit from one spot to another. The day -1 is the backlog.
func (q *inquiry) costOf(u int, from, to Spot) (c cost) {
	if u == Empty {
		return c
	}
	later := float64(q.lateAt(to.Day, to.Position, u) - q.lateAt(from.Day, from.Position, u))
	if c[0], c[1] = q.goal.Orders[u].Weight*later, float64(min(0, from.Day)-min(0, to.Day)); q.goal.Orders[u].Weight == 0 {
		c[2] = later
	}
	return c
}

// shifts is what due times of day make of a day's positions.
type shifts struct {
	// back and forward have, by position, the cost of moving all units from there on by one.
	back, forward []cost
	// deadlines has the positions from which any unit of the bank is late, rising.
	deadlines []int
}

func (q *inquiry) shiftsOf(day int) *shifts {
	if s := q.shifts[day]; s != nil {
		return s
	}
	units := q.plan[day]
	s := &shifts{back: make([]cost, len(units)+1), forward: make([]cost, len(units)+1)}
	for k, u := range slices.Backward(units) {
		s.back[k] = s.back[k+1].plus(q.costOf(u, Spot{day, k}, Spot{day, k + 1}), 1)
		s.forward[k] = s.forward[k+1].plus(q.costOf(u, Spot{day, k}, Spot{day, max(0, k-1)}), 1)
	}
	for _, deadline := range q.goal.Deadlines[q.Days[day].Line] {
		if int(deadline.Day) == day {
			s.deadlines = append(s.deadlines, int(deadline.Slots))
		}
	}
	slices.Sort(s.deadlines)
	q.shifts[day] = s
	return s
}

// urgency is all that decides which moves of a unit would be a gain.
type urgency struct {
	due     time.Time
	weight  float64
	carried bool
	// day is -1 for the backlog. passed counts the deadlines before its position, and relief is what the units behind gain if it leaves.
	day, passed int
	relief      cost
}

func (q *inquiry) urgencyOf(u int) urgency {
	own := urgency{due: q.Orders[u].Due, weight: q.Orders[u].Weight, carried: q.isCarried(u), day: q.days[u]}
	if own.day >= 0 {
		s := q.shiftsOf(own.day)
		own.passed, _ = slices.BinarySearch(s.deadlines, q.positions[u]+1)
		own.relief = s.forward[q.positions[u]+1]
	} else if q.late(u) == 0 { // it is on time anywhere, and gains only from a free slot
		own.due, own.weight = time.Time{}, 0
	}
	return own
}

// claim is that of a unit to a place on another day.
type claim struct {
	urgency
	wanted int
}

// holder is what has a slot, and does not give it up.
type holder int

const (
	frozenHolder holder = iota
	pinnedHolder
	carriedHolder
	builtHolder   // an earlier shop has built it
	waitingHolder // it stays empty while the buffers fill
	urgentHolder  // it is due no later, and weighs no less
	barredHolder  // the unit's day does not allow it
	evenHolder    // an exchange would gain nothing
	holders
)

// offer is what one day has for a unit, among the positions at which it would be better off.
type offer struct {
	// moves are those that would be a gain, and pushing those that other units' due times make none.
	moves, pushing []Move
	// taken counts the other slots, and wanted marks the holders without which some would be a gain. For the backlog,
	// that leaves out the free slots of a frozen day, which are too few for all that want them.
	taken  [holders]int
	wanted [holders]bool
}

func (q *inquiry) offerOf(u, day int) *offer {
	key := claim{q.urgencyOf(u), day}
	if known := q.offers[key]; known != nil {
		return known
	}
	o, d, now := new(offer), q.draft.Days[day], Spot{q.days[u], q.positions[u]}
	var exchanges []Move
	for k := range max(d.Slots, d.Len) {
		to := Spot{day, k}
		own := q.costOf(u, now, to)
		if !own.isGain() {
			break
		}
		if k >= d.Fixed && k <= d.Len && (d.Len < d.Slots || day == now.Day) {
			back, relief := q.shiftsOf(day).back, key.relief
			if day == now.Day {
				relief = cost{}.plus(back[now.Position], -1)
			}
			if own.plus(back[k], 1).plus(relief, 1).isGain() {
				o.moves = append(o.moves, Move{day, k, false})
			} else {
				o.pushing = append(o.pushing, Move{day, k, false})
			}
		}
		if k >= d.Len && !d.Frozen {
			break
		}
		v := Empty
		if k < d.Len {
			v = q.plan[day][k]
		}
		gains := own.plus(q.costOf(v, to, now), 1).isGain()
		if by := q.holderOf(u, v, to, gains); by < holders {
			o.taken[by], o.wanted[by] = o.taken[by]+1, o.wanted[by] || gains && (k < d.Len || now.Day >= 0)
		} else {
			exchanges = append(exchanges, Move{day, k, true})
		}
	}
	// The later a unit is put in, the fewer it shifts.
	slices.Reverse(o.moves)
	const mostKept = 4096
	if o.moves = append(o.moves, exchanges...); len(q.offers) == mostKept {
		clear(q.offers)
	}
	if day != now.Day {
		q.offers[key] = o
	}
	return o
}

// holderOf says why v keeps its spot from u, or returns holders if it need not.
func (q *inquiry) holderOf(u, v int, at Spot, gains bool) holder {
	switch {
	case at.Position < q.draft.Days[at.Day].Fixed && v == Empty && q.upstream[q.Days[at.Day].Line].waits > 0 && !q.isFrozen(at.Day):
		return waitingHolder
	case at.Position < q.draft.Days[at.Day].Fixed:
		return frozenHolder
	case q.isPinned(at.Day, at.Position, at.Position+1):
		return pinnedHolder
	case !gains && q.late(u) > 0 && q.Orders[v].Weight >= q.Orders[u].Weight && !q.Orders[v].Due.IsZero() && !q.Orders[v].Due.After(q.Orders[u].Due):
		return urgentHolder
	case !gains:
		return evenHolder
	case q.isCarried(v) && !q.isCarried(u):
		return carriedHolder
	case q.days[u] != at.Day && q.isBuilt(v) && !q.isBuilt(u):
		return builtHolder
	case q.days[u] >= 0 && !q.Allows(q.days[u], v):
		return barredHolder
	}
	return holders
}
