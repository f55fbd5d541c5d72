package plan

import (
	"cmp"
	"encoding/binary"
	"fmt"
	"math"
	"slices"
	"sync"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/internal/base/lists"
	"github.com/mmsrun/mmsrun/internal/plan/draft"
)

// Delay is a unit that is late, or left in the backlog.
type Delay struct {
	// Unit indexes Horizon.Orders, and Day is -1 for the backlog.
	Unit, Day int
	DaysLate  int
	Cause
}

// Cause is why a unit was not built sooner. Rule and Part are set where they are to blame.
type Cause struct {
	Reason     Reason
	Message    string
	Rule, Part string
	// Move is set with [ReasonUnplanned]. It is a gain, breaks no hard rule any further, and leaves frozen and pinned units in place: see [Plan.MovedRound].
	// Where a large plan has more moves than the evaluator can check, the rest are left out, and only [Outcome.Why] has them.
	Move *Move
}

// Reason tells a script what kind of cause it is.
type Reason string

// The reasons.
const (
	ReasonRule        Reason = "rule"        // a hard rule blocks the moves that would be a gain
	ReasonPart        Reason = "part"        // a part has not arrived
	ReasonCapacity    Reason = "capacity"    // every slot is taken, and no exchange would be a gain
	ReasonFrozen      Reason = "frozen"      // it is frozen, or the slots that it needs are
	ReasonCarried     Reason = "carried"     // units that were carried over have the slots that it needs
	ReasonPinned      Reason = "pinned"      // it is pinned, or a pin is in its way
	ReasonHeld        Reason = "held"        // the planner holds it back
	ReasonRelease     Reason = "release"     // it is released too late
	ReasonLine        Reason = "line"        // no line can build it
	ReasonOverdue     Reason = "overdue"     // it was due before the first day that can have it
	ReasonInterrupted Reason = "interrupted" // the run was stopped before its day
	ReasonUnplanned   Reason = "unplanned"   // the plan passes over a place that it could have
)

// HeldMessage is that of a unit that the planner holds back.
const HeldMessage = "the planner holds it back"

// inquiry finds the causes of one plan's delays, by trying the moves of one unit that would be a gain.
type inquiry struct {
	*Horizon
	settled
	plan Plan
	// days and positions are by unit.
	days, positions []int
	// done counts the days before an interrupt, and delays the units that have a cause.
	done, delays int
	// mates has, by unit, those that it must stay with.
	mates func() map[int][]int32
	// frozenOut marks the units of the backlog that the frozen days' free slots would take.
	frozenOut func() map[int]bool

	// mutex guards the rest.
	mutex sync.Mutex
	draft *draft.Draft
	// kinds is nil unless all causes are wanted. known then has those of the backlog.
	kinds []int32
	known map[question]Cause
	// allAudits is how often the evaluator may still be asked, for all units together.
	allAudits int
	// These are by day, as far as they are known.
	loads  map[int][]draft.Load
	shifts map[int]*shifts
	scores map[int]map[string]float64
	offers map[claim]*offer
}

// question is all that the cause of a unit in the backlog depends on.
type question struct {
	urgency
	kind        int32
	isFrozenOut bool
	// sooner spells out the days that the unit would rather have. order is its number, if that matters.
	sooner, order string
}

func (h *Horizon) newInquiry(plan Plan, w *draft.Draft, days []int, chosen settled, done int) *inquiry {
	q := &inquiry{Horizon: h, settled: chosen, plan: plan, draft: w, days: days, positions: make([]int, len(days)), done: done, allAudits: math.MaxInt}
	q.known, q.loads, q.shifts = map[question]Cause{}, map[int][]draft.Load{}, map[int]*shifts{}
	q.scores, q.offers = map[int]map[string]float64{}, map[claim]*offer{}
	for _, units := range plan {
		for k, u := range units {
			if u != Empty {
				q.positions[u] = k
			}
		}
	}
	q.mates = sync.OnceValue(func() map[int][]int32 {
		mates := map[int][]int32{}
		for _, lot := range h.lots() {
			for _, u := range lot {
				mates[int(u)] = lot
			}
		}
		return mates
	})
	q.frozenOut = sync.OnceValue(q.fillFrozenDays)
	return q
}

// fillFrozenDays gives each free slot of a frozen day to the most urgent unit of the backlog that it may have. The others
// would find no room even if nothing were frozen.
func (q *inquiry) fillFrozenDays() map[int]bool {
	backlog := slices.DeleteFunc(lists.Indexes(len(q.days)), func(u int) bool { return q.days[u] >= 0 || q.held[u] })
	loss := func(u int) float64 { return q.Orders[u].Weight * float64(q.late(u)) }
	slices.SortStableFunc(backlog, func(a, b int) int { return cmp.Compare(loss(b), loss(a)) })
	taken := map[int]bool{}
	for day, d := range q.draft.Days {
		for free, k := d.Slots-d.Len, 0; d.Frozen && free > 0 && k < len(backlog); k++ {
			if u := backlog[k]; !taken[u] && q.Allows(day, u) {
				taken[u], free = true, free-1
			}
		}
	}
	return taken
}

// late returns the working days by which a unit is late where the plan has it.
func (q *inquiry) late(u int) int { return q.lateAt(q.days[u], q.positions[u], u) }

// Why returns the cause that [Plant.Assess] gives for a unit, or the zero cause if it has a day and is on time.
// It takes some milliseconds, or longer beside a broken rule, and is safe for concurrent use.
func (w *Outcome) Why(unit int) Cause {
	q := w.inquiry
	if q == nil {
		if slices.ContainsFunc(w.Held, func(held Held) bool { return held.Unit == unit }) {
			return Cause{Reason: ReasonHeld, Message: HeldMessage}
		}
		return Cause{}
	}
	if unit < 0 || unit >= len(q.days) || q.days[unit] >= 0 && q.late(unit) == 0 {
		return Cause{}
	}
	q.mutex.Lock()
	defer q.mutex.Unlock()
	return q.cause(unit)
}

// explained gives every delay of a horizon its cause, and every change its message.
func explained(w *Outcome, err error) (*Outcome, error) {
	if err != nil || w.Horizon == nil {
		return w, err
	}
	q := w.inquiry
	// To ask the evaluator takes a time that grows with the plan, and so does the number of delays.
	const auditedUnits, fewestAudits = 600_000, 10
	shops := slices.Max(lists.Map(q.problems, func(p *framework.Problem) int { return len(p.Shops) }))
	if q.allAudits = max(fewestAudits, auditedUnits/max(1, len(q.Orders)*max(1, shops))); len(w.Backlog) > 0 {
		q.kinds = q.draft.Kinds()
	}
	for _, delays := range [][]Delay{w.Backlog, w.Late} {
		for i := range delays {
			delays[i].Cause = q.cause(delays[i].Unit)
		}
	}
	clear(q.offers)
	w.isExplained, w.Changes, w.Moved = true, nil, 0
	w.compare(q.draft)
	q.allAudits, q.kinds = math.MaxInt, nil
	return w, nil
}

// cause looks at the days on which a unit would have been better off.
func (q *inquiry) cause(u int) Cause {
	if q.held[u] {
		return Cause{Reason: ReasonHeld, Message: HeldMessage}
	}
	order, day, builds := q.Orders[u], q.days[u], make([]bool, len(q.Lines))
	for line := range builds {
		builds[line] = q.Builds(line, u)
	}
	// earlier says that there is such a day, and sooner has those by which the unit is released.
	var sooner []int
	var spelled []byte
	earlier, unbilled, passed := false, -1, -1
	for other, d := range q.Days {
		if builds[d.Line] && (day < 0 || q.DaysLate(other, u) < q.late(u)) {
			if earlier = true; q.Allows(other, u) {
				sooner, spelled = append(sooner, other), binary.AppendUvarint(spelled, uint64(other))
			} else if q.lacksBill(other, u) {
				unbilled = other
			} else if q.comesTooLate(other, u) {
				passed = other
			}
		}
	}
	switch {
	case !slices.Contains(builds, true):
		return Cause{Reason: ReasonLine, Message: "no line can build it. Check the order against the setting where of each line"}
	case len(sooner) > 0:
	case passed >= 0:
		return Cause{Reason: ReasonFrozen, Message: "it comes too late for an earlier shop, which has already built all the units that the line launches " + q.where(passed)}
	case unbilled >= 0:
		return Cause{Reason: ReasonLine, Message: "its product has no valid bill or routing " + q.where(unbilled)}
	case earlier && day < 0:
		return Cause{Reason: ReasonRelease, Message: fmt.Sprintf("it is not released until %s, which is too late for this plan. Release it sooner, or plan more days", Moment(order.Release))}
	case earlier || order.Release.After(order.Due) && day >= 0:
		return Cause{Reason: ReasonRelease, Message: fmt.Sprintf("it is due by %s, but not released until %s", Deadline(order.Due), Moment(order.Release))}
	case day < 0 && q.isBound(u):
		return Cause{Reason: ReasonLine, Message: "it is frozen on a line that has no working day in the horizon"}
	case day < 0:
		return Cause{Reason: ReasonLine, Message: "no line that can build it has a working day in the horizon"}
	default:
		return Cause{Reason: ReasonOverdue, Message: fmt.Sprintf("it was due by %s, before the first day on which this plan can build it", Deadline(order.Due))}
	}
	switch at := q.positions[u]; {
	case day < 0 && sooner[len(sooner)-1] >= q.done:
		return Cause{Reason: ReasonInterrupted, Message: "the run was interrupted before all the days were planned. Run it again"}
	case day >= 0 && at < q.draft.Days[day].Fixed:
		return Cause{Reason: ReasonFrozen, Message: q.describeFrozen(u, day) + q.thaw(u, sooner)}
	case day >= 0 && q.isPinned(day, at, at+1):
		return Cause{Reason: ReasonPinned, Message: "it is pinned, so it keeps its place"}
	case day >= 0 || q.kinds == nil:
		return q.obstacle(u, sooner)
	}
	ask := question{urgency: q.urgencyOf(u), kind: q.kinds[u], isFrozenOut: q.frozenOut()[u], sooner: string(spelled)}
	// What is said of a day without units may name the order.
	if q.mates()[u] != nil || q.draft.Blind || slices.ContainsFunc(sooner, func(day int) bool { return len(q.plan[day]) == 0 }) {
		ask.order = order.Number
	}
	if _, known := q.known[ask]; !known {
		q.known[ask] = q.obstacle(u, sooner)
	}
	return q.known[ask]
}

func (q *inquiry) where(day int) string {
	if len(q.Lines) == 1 {
		return "on " + q.Days[day].Demand
	}
	return fmt.Sprintf("on %s, line %s", q.Days[day].Demand, q.Days[day].Scenario)
}
