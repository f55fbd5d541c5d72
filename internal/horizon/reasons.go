package horizon

import (
	"cmp"
	"fmt"
	"math"
	"slices"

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

func (w *Week) explain(d *draft.Draft, days, undone []int) {
	h := w.Horizon
	q := &inquiry{Horizon: h, draft: d, kinds: d.Kinds(), known: map[question]Cause{}}
	stopped := make(map[int]bool, len(undone))
	for _, u := range undone {
		stopped[u] = true
	}
	for u, day := range days {
		delay := Delay{Unit: u, Day: day, DaysLate: h.DaysLate(day, u)}
		w.DaysLate += float64(h.Orders[u].Weight * float64(delay.DaysLate))
		switch {
		case stopped[u]:
			delay.Cause = Cause{Reason: ReasonInterrupted, Message: "the run was interrupted before its day was sequenced"}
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

// obstacle names what keeps a unit out of the first day that has a slot to give it.
func (q *inquiry) obstacle(u int, ask question) Cause {
	slots, frozen, last := 0, 0, ask.first
	for day := ask.first; day < ask.end; day++ {
		if !q.Allows(day, u) {
			continue
		}
		if last = day; q.isFrozen(day) {
			frozen++
			continue
		}
		if cause, found := q.tryDay(u, ask.day, q.draft.Days[day]); found {
			return cause
		}
		slots += q.Days[day].Slots
	}
	span := "on " + q.Days[last].Name()
	if first := q.Days[ask.first]; !first.Date.Equal(q.Days[last].Date) {
		span = fmt.Sprintf("from %s to %s", first.Name(), q.Days[last].Name())
	}
	message := fmt.Sprintf("the %s that could have it %s went to orders that are no less urgent", words.Counted(slots, "slot"), span)
	if slots == 0 {
		message = fmt.Sprintf("the plan is frozen %s, when it could have been built", span)
	} else if frozen > 0 {
		message += ", and the other days are frozen"
	}
	return Cause{Reason: ReasonCapacity, Message: message}
}

// tryDay puts a unit, which is now on another day, into free slots and in place of less urgent units.
// It blames the rule that most often objects.
func (q *inquiry) tryDay(u, now int, day *draft.Day) (cause Cause, found bool) {
	const mostTries = 100
	var places [][2]int // a position, and how many units go
	for k := 0; k <= day.Len; k++ {
		if day.Len < day.Slots {
			places = append(places, [2]int{k, 0})
		}
		if k < day.Len && q.yields(q.inPlan(day.Units()[k]), u, day.Index, now) {
			places = append(places, [2]int{k, 1})
		}
	}
	if len(places) == 0 {
		return cause, false
	}
	where := fmt.Sprintf("on %s on %s", q.Lines[day.Line.Index].Scenario, q.Days[day.Index].Name())
	if now >= 0 { // or it would take its parts twice
		from := q.draft.Days[now]
		held := slices.Clone(from.Units())
		q.draft.Set(from, slices.DeleteFunc(slices.Clone(held), func(other int32) bool { return int(other) == u }))
		defer q.draft.Set(from, held)
	}
	objections := map[*draft.Rule]int{}
	tries := min(len(places), mostTries)
	for try := range tries {
		place := places[try*len(places)/tries]
		objecting := q.draft.Objections(day, place[0], place[1], int32(u))
		if len(objecting) == 0 {
			return Cause{Reason: ReasonUnplanned, Message: fmt.Sprintf("nothing keeps it from position %d %s", place[0]+1, where)}, true
		}
		for _, rule := range objecting {
			objections[rule]++
		}
	}
	loads := q.draft.Loads(day)
	loadOf := func(rule *draft.Rule) draft.Load {
		if i := slices.IndexFunc(loads, func(l draft.Load) bool { return l.Rule == rule }); i >= 0 {
			return loads[i]
		}
		return draft.Load{Rule: rule, Most: math.Inf(1)}
	}
	strain := func(rule *draft.Rule) float64 { return (loadOf(rule).Amount + 1) / (loadOf(rule).Most + 1) }
	rule := slices.MaxFunc(q.draft.Rules, func(a, b *draft.Rule) int {
		return cmp.Or(objections[a]-objections[b], cmp.Compare(strain(a), strain(b)))
	})
	if rule.Part != "" {
		return Cause{ReasonPart, q.describeShortage(loadOf(rule), day, where), rule.Name, rule.Part}, true
	}
	return Cause{Reason: ReasonRule, Message: q.describeRule(u, loadOf(rule), day, where, objections[rule] == tries), Rule: rule.Name}, true
}

// yields reports whether it would be a gain for a unit on a day to change places with one that is later.
func (q *inquiry) yields(holder, u, day, now int) bool {
	if holder == Empty {
		return true
	}
	if now >= 0 && !q.Allows(now, holder) {
		return false
	}
	loss := func(u int) float64 { return q.goal.Orders[u].Weight * float64(q.DaysLate(now, u)-q.DaysLate(day, u)) }
	return loss(holder) < loss(u)
}

func (q *inquiry) describeRule(u int, load draft.Load, day *draft.Day, where string, alone bool) string {
	message := fmt.Sprintf("rule %q leaves it no place %s", load.Rule.Name, where)
	if !alone {
		message = fmt.Sprintf("rule %q, together with others, leaves it no place %s", load.Rule.Name, where)
	}
	switch {
	case day.Len == 0:
		plan := q.planOf(q.draft)
		plan[day.Index] = []int{u}
		if judge, err := q.judge.For(q.Case(plan, day.Index).Problem); err == nil && len(judge.Conflicts()) > 0 {
			return message + ": even by itself, " + judge.Conflicts()[0].Message
		}
	case !math.IsInf(load.Most, 1) && load.Value == "":
		return message + fmt.Sprintf(": the day has %s of the %s such units that its %s can take", words.Number(load.Amount), words.Number(load.Most), words.Counted(day.Len, "position"))
	case load.Least > 0:
		return message + fmt.Sprintf(": the day needs %s selected units, and has %s", words.Number(load.Least), words.Number(load.Amount))
	}
	return message
}

func (q *inquiry) describeShortage(load draft.Load, day *draft.Day, where string) string {
	message := fmt.Sprintf("part %q is short %s: %s pieces are there by the day's end, and other orders take %s",
		load.Rule.Part, where, words.Number(load.Most), words.Number(load.Amount))
	for _, stock := range q.stocks {
		for _, delivery := range stock.Deliveries {
			if stock.Part == load.Rule.Part && stock.Draws[day.Line.Index] != nil && delivery.Time.After(day.Launch) && delivery.Quantity > 0 {
				return message + fmt.Sprintf("; the next delivery is %s at %s", words.Number(delivery.Quantity), q.hours(day.Index).Text(delivery.Time))
			}
		}
	}
	return message + "; no further delivery is listed"
}
