package horizon

import (
	"fmt"
	"math"
	"slices"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/internal/base/words"
	"github.com/mmsrun/mmsrun/internal/horizon/draft"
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
	// known has the causes that are found, by all that they depend on.
	known map[question]Cause
	// loads is by day, as far as it is known.
	loads [][]draft.Load
	// places is by a day, and by what makes a unit urgent.
	places map[question][]place
}

// question is about a unit and the days from first up to end.
type question struct {
	kind            int32
	first, end, day int
	due             int
	weight          float64
	// lines has a bit for each that can build it.
	lines uint64
}

func (w *Week) explain(d *draft.Draft, days []int, done int) {
	h := w.Horizon
	q := &inquiry{Horizon: h, draft: d, kinds: d.Kinds(), known: map[question]Cause{}, places: map[question][]place{}, loads: make([][]draft.Load, len(h.Days))}
	undone := d.Days[done:]
	for u, day := range days {
		delay := Delay{Unit: u, Day: day, DaysLate: h.DaysLate(day, u)}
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
}

// cause looks at the days on which a unit would have been better off.
func (q *inquiry) cause(u, day int) Cause {
	order, wish := q.Orders[u], q.goal.Orders[u]
	ask := question{kind: q.kinds[u], first: len(q.Days), end: len(q.Days), day: day, due: min(wish.Due, q.goal.After), weight: wish.Weight}
	if day >= 0 {
		ask.end, _ = slices.BinarySearch(q.goal.Dates, q.goal.Dates[day])
	}
	builds := false
	for line := range q.Lines {
		if q.Builds(line, u) {
			builds, ask.lines, ask.first = true, ask.lines|1<<(line%64), min(ask.first, int(q.goal.Earliest[line][u]))
		}
	}
	earlier := slices.ContainsFunc(q.Days[:ask.end], func(d Day) bool { return q.Builds(d.Line, u) })
	switch {
	case !builds:
		return Cause{Reason: ReasonLine, Message: "no line can build it: it matches the where of none"}
	case ask.first < ask.end:
	case earlier && day < 0:
		return Cause{Reason: ReasonRelease, Message: fmt.Sprintf("it is not released until %s, when the last day that could have it has begun", Moment(order.Release))}
	case earlier || order.Release.After(order.Due) && day >= 0:
		return Cause{Reason: ReasonRelease, Message: fmt.Sprintf("it is due by %s, but not released until %s", Moment(order.Due), Moment(order.Release))}
	case day < 0:
		return Cause{Reason: ReasonLine, Message: "no line that can build it has a working day in the horizon"}
	default:
		return Cause{Reason: ReasonOverdue, Message: fmt.Sprintf("it was due by %s, before the first day that can have it", Moment(order.Due))}
	}
	if _, known := q.known[ask]; !known {
		q.known[ask] = q.obstacle(u, ask)
	}
	return q.known[ask]
}

func (q *inquiry) where(day int) string {
	if len(q.Lines) == 1 {
		return "on " + q.Days[day].Name()
	}
	return fmt.Sprintf("on %s, line %s", q.Days[day].Name(), q.Lines[q.Days[day].Line].Scenario)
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

func (q *inquiry) lackOfSlots(u int, ask question) Cause {
	slots, frozen, last := 0, false, ask.first
	for day := ask.first; day < ask.end; day++ {
		switch {
		case !q.Allows(day, u):
		case q.isFrozen(day):
			last, frozen = day, true
		default:
			last, slots = day, slots+q.Days[day].Slots
		}
	}
	span := "on " + q.Days[last].Name()
	if first := q.Days[ask.first]; !first.Date.Equal(q.Days[last].Date) {
		span = fmt.Sprintf("from %s to %s", first.Name(), q.Days[last].Name())
	}
	message := fmt.Sprintf("the %s that could have it %s went to orders that are no less urgent", words.Counted(slots, "slot"), span)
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
	if p.Previous = nil; len(conflicts(p)) > 0 {
		return ": even by itself, " + conflicts(p)[0].Message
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
		if stock.Part != load.Rule.Part || stock.Draws[day.Line.Index] == nil {
			continue
		}
		after := day.Launch
		if load.Most <= load.Amount { // what comes during the day is used up too
			after = q.hours(day.Index).At(day.Slots - 1 + stock.Downstream[day.Line.Index])
		}
		for _, delivery := range stock.Deliveries {
			if delivery.Time.After(after) && delivery.Quantity > 0 {
				return message + fmt.Sprintf("; the next delivery is %s at %s", words.Number(delivery.Quantity), q.hours(day.Index).Text(delivery.Time))
			}
		}
	}
	return message + "; no further delivery is listed"
}
