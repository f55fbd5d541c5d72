package plan

import (
	"cmp"
	"encoding/binary"
	"fmt"
	"math"
	"slices"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/framework/supply"
	"github.com/mmsrun/mmsrun/internal/base/words"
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
}

// Reason tells a script what kind of cause it is.
type Reason string

// The reasons.
const (
	ReasonRule        Reason = "rule"        // a hard rule leaves it no place
	ReasonPart        Reason = "part"        // a part has not arrived
	ReasonCapacity    Reason = "capacity"    // every slot is taken by an order that is no less urgent
	ReasonRelease     Reason = "release"     // it is released too late
	ReasonLine        Reason = "line"        // no line can build it
	ReasonOverdue     Reason = "overdue"     // it was due before the first day that can have it
	ReasonInterrupted Reason = "interrupted" // the run was stopped before its day
	ReasonUnplanned   Reason = "unplanned"   // the plan passes over a place that it could have
)

// inquiry finds the causes of one plan's delays.
type inquiry struct {
	*Horizon
	draft *draft.Draft
	kinds []int32
	// days, positions and mates are by unit. The last has the units that it must stay with.
	days, positions []int
	mates           map[int][]int32
	// tight is by day: the position behind the last unit that would miss its due time if it were one later.
	tight []int
	// known has the causes that are found.
	known map[question]Cause
	// loads is by day, as far as it is known.
	loads  [][]draft.Load
	places map[claim][]place
}

// urgency is all that decides which units would make way for one that is on some day, or with -1 in the backlog.
type urgency struct {
	day, due, begun int
	weight          float64
	carried         bool
	// alone sets apart, by its number from 1, a unit of which its position or its order's other units matter too.
	alone int
}

// question is all that a cause depends on.
type question struct {
	urgency
	kind int32
	// sooner spells out the days that the unit would rather have.
	sooner string
}

// claim is that of a unit to a place on another day.
type claim struct {
	urgency
	wanted int
}

func (q *inquiry) urgencyOf(u, day int) urgency {
	wish := q.goal.Orders[u]
	own := urgency{day: day, due: min(wish.Due, q.goal.After), begun: wish.Begun, weight: wish.Weight, carried: q.isCarried(u)}
	if q.Orders[u].hasDueTime() && q.late(u) > 0 || day >= 0 && q.tight[day] > 0 {
		own.alone = u + 1
	} else if mates := q.mates[u]; mates != nil {
		own.alone = int(mates[0]) + 1
	}
	return own
}

func (w *Outcome) explain(d *draft.Draft, days []int, done int) {
	h := w.Horizon
	q := &inquiry{Horizon: h, draft: d, kinds: d.Kinds(), known: map[question]Cause{}, places: map[claim][]place{}, loads: make([][]draft.Load, len(h.Days))}
	q.days, q.positions, q.tight, q.mates = days, make([]int, len(days)), make([]int, len(h.Days)), map[int][]int32{}
	for day, units := range w.Plan {
		for k, u := range units {
			if u != Empty {
				q.positions[u] = k
			}
			if k+1 == h.inTime(day, u) {
				q.tight[day] = k + 1
			}
		}
	}
	for _, lot := range h.lots() {
		for _, u := range lot {
			q.mates[int(u)] = lot
		}
	}
	undone := d.Days[done:]
	for u, day := range days {
		delay := Delay{Unit: u, Day: day, DaysLate: q.late(u)}
		w.DaysLate += float64(h.Orders[u].Weight * float64(delay.DaysLate))
		switch {
		case day < 0 && slices.ContainsFunc(undone, func(day *draft.Day) bool { return h.Allows(day.Index, u) }):
			delay.Cause = Cause{Reason: ReasonInterrupted, Message: "the run was interrupted before the last day that could have it was sequenced"}
		case day < 0 || delay.DaysLate > 0:
			delay.Cause = q.cause(u, day)
		default:
			continue
		}
		if day < 0 {
			w.Backlog = append(w.Backlog, delay)
		} else {
			w.Late = append(w.Late, delay)
		}
	}
	// Which of an order's units has which day is chance, and must not show.
	first := map[string]int{}
	for _, delay := range slices.Backward(w.Late) {
		first[h.number(delay.Unit)] = delay.Unit
	}
	slices.SortStableFunc(w.Late, func(a, b Delay) int {
		return cmp.Or(first[h.number(a.Unit)]-first[h.number(b.Unit)], a.Day-b.Day)
	})
}

// cause looks at the days on which a unit would have been better off.
func (q *inquiry) cause(u, day int) Cause {
	order, builds := q.Orders[u], make([]bool, len(q.Lines))
	for line := range builds {
		builds[line] = q.Builds(line, u)
	}
	// earlier says that there is such a day, and sooner has those by which the unit is released.
	var sooner []int
	var spelled []byte
	earlier, unbilled := false, -1
	for other, d := range q.Days {
		if builds[d.Line] && other != day && (day < 0 || q.DaysLate(other, u) < q.late(u)) {
			if earlier = true; q.Allows(other, u) {
				sooner, spelled = append(sooner, other), binary.AppendUvarint(spelled, uint64(other))
			} else if q.lacksBill(other, u) {
				unbilled = other
			}
		}
	}
	var own Cause
	if q.late(u) > q.DaysLate(day, u) {
		own = q.missedCause(u, day)
	}
	switch {
	case own.Reason == ReasonUnplanned || own.Reason != "" && len(sooner) == 0:
		return own
	case !q.AnyBuilds(u):
		return Cause{Reason: ReasonLine, Message: "no line can build it: it matches the where of none"}
	case len(sooner) > 0:
	case unbilled >= 0:
		return Cause{Reason: ReasonLine, Message: "its product has no valid bill or routing " + q.where(unbilled)}
	case earlier && day < 0:
		return Cause{Reason: ReasonRelease, Message: fmt.Sprintf("it is not released until %s, when the last day that could have it has begun", Moment(order.Release))}
	case earlier || order.Release.After(order.Due) && day >= 0:
		return Cause{Reason: ReasonRelease, Message: fmt.Sprintf("it is due by %s, but not released until %s", Deadline(order.Due), Moment(order.Release))}
	case day < 0:
		return Cause{Reason: ReasonLine, Message: "no line that can build it has a working day in the horizon"}
	default:
		return Cause{Reason: ReasonOverdue, Message: fmt.Sprintf("it was due by %s, before the first day that can have it", Deadline(order.Due))}
	}
	ask := question{q.urgencyOf(u, day), q.kinds[u], string(spelled)}
	if _, known := q.known[ask]; !known {
		q.known[ask] = q.obstacle(u, day, sooner)
	}
	return q.known[ask]
}

func (q *inquiry) where(day int) string {
	if len(q.Lines) == 1 {
		return "on " + q.Days[day].Demand
	}
	return fmt.Sprintf("on %s, line %s", q.Days[day].Demand, q.Days[day].Scenario)
}

func (q *inquiry) loadOf(rule *draft.Rule, day *draft.Day) draft.Load {
	if q.loads[day.Index] == nil {
		q.loads[day.Index] = q.draft.Loads(day)
	}
	if i := slices.IndexFunc(q.loads[day.Index], func(l draft.Load) bool { return l.Rule == rule }); i >= 0 {
		return q.loads[day.Index][i]
	}
	return draft.Load{Rule: rule, Most: math.Inf(1)}
}

func (q *inquiry) lackOfSlots(sooner []int) Cause {
	slots, frozen, held := 0, false, false
	for _, day := range sooner {
		if q.isFrozen(day) {
			frozen = true
		} else {
			slots += q.Days[day].Slots
			held = held || q.draft.Days[day].Fixed > 0 || slices.ContainsFunc(q.draft.Days[day].Units(), func(u int32) bool { return q.isCarried(q.inPlan(u)) })
		}
	}
	first, last := q.Days[sooner[0]].Demand, q.Days[sooner[len(sooner)-1]].Demand
	span := "on " + last
	if first != last {
		span = fmt.Sprintf("from %s to %s", first, last)
	}
	message := fmt.Sprintf("the %s that could have it %s went to orders that are no less urgent", words.Counted(slots, "slot"), span)
	if held {
		message += ", frozen or carried over"
	}
	if slots == 0 {
		message = fmt.Sprintf("the plan is frozen %s, when it could have been built", span)
	} else if frozen {
		message += ", and the other days are frozen"
	}
	return Cause{Reason: ReasonCapacity, Message: message}
}

func (q *inquiry) describeRule(u int, load draft.Load, day *draft.Day, alone bool) string {
	where := q.where(day.Index)
	message := fmt.Sprintf("rule %q leaves it no place %s", load.Rule.Name, where)
	if !alone {
		message = fmt.Sprintf("rule %q, together with others, leaves it no place %s", load.Rule.Name, where)
	}
	switch {
	case day.Len == day.Fixed && day.Len > 0 && load.Rule.Strain > 0:
		return fmt.Sprintf("the frozen units break rule %q by themselves %s. Freeze fewer, or ease the rule", load.Rule.Name, where)
	case day.Len == 0:
		return message + q.describeIdleDay(u, day.Index)
	case !math.IsInf(load.Most, 1) && load.Value == "":
		return message + fmt.Sprintf(": the day has %s of the %s such units that its %s can take", words.Number(load.Amount), words.Number(load.Most), words.Counted(day.Len, "position"))
	case load.Least > 0:
		return message + fmt.Sprintf(": the day needs %s selected units, and has %s", words.Number(load.Least), words.Number(load.Amount))
	}
	return message
}

// describeIdleDay says why a day with no unit cannot have even this one, if counting shows that.
func (q *inquiry) describeIdleDay(u, day int) string {
	conflicts := func(p *framework.Problem) []framework.Conflict {
		if judge, err := q.judge.For(p); err == nil {
			return judge.Conflicts()
		}
		return nil
	}
	plan := q.planOf(q.draft)
	plan[day] = []int{u}
	p := q.Case(plan, day).Problem
	if len(conflicts(p)) == 0 {
		return ""
	}
	if p.Previous, p.Underway = nil, nil; len(conflicts(p)) > 0 {
		return ": as the only unit of that day, it fails too, since " + conflicts(p)[0].Message
	}
	return ": it may not follow the units already on the line. If those break the rule by themselves, set forgive_previous = true"
}

func (q *inquiry) shortOf(part *draft.Rule, day *draft.Day) Cause {
	return Cause{ReasonPart, q.describeShortage(q.loadOf(part, day), day), part.Name, part.Part}
}

func (q *inquiry) describeShortage(load draft.Load, day *draft.Day) string {
	message := fmt.Sprintf("part %q is short %s: the day has %s pieces, and its other orders take %s",
		load.Rule.Part, q.where(day.Index), words.Number(load.Most), words.Number(load.Amount))
	if load.Most > load.Amount {
		message += "; the rest come too late, are too few, or are kept for later orders"
	}
	for _, stock := range q.stocks {
		use := stock.Lines[day.Line.Index]
		if stock.Part != load.Rule.Part || use == nil {
			continue
		}
		after, end := day.Launch, q.hours(day.Index).At(day.Slots-1+use.Downstream)
		if stock.HasExpired(supply.MomentOf(end)) {
			message += "; some have expired"
		}
		if load.Most <= load.Amount { // what comes during the day is used up too
			after = end
		}
		for _, delivery := range stock.Deliveries {
			if delivery.Time.After(after) && delivery.Quantity > 0 {
				return message + fmt.Sprintf("; the next delivery is %s at %s", words.Number(delivery.Quantity), q.hours(day.Index).Text(delivery.Time))
			}
		}
	}
	return message + "; no further delivery is listed"
}
