package plan

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/mmsrun/mmsrun/internal/base/lists"
	"github.com/mmsrun/mmsrun/internal/base/words"
	"github.com/mmsrun/mmsrun/internal/plan/draft"
)

// room counts the slots up to the attempt's date that the new units may have, and the most of those in one day.
func (a *attempt) room() (slots, most int) {
	for day, d := range a.draft.Days {
		if free := d.Slots - d.Fixed; free > 0 && !a.Days[day].Date.After(a.date) && a.Allows(day, len(a.Orders)-1) {
			slots, most = slots+free, max(most, free)
		}
	}
	return slots, most
}

// count returns what rules the date out without a search, or the zero cause.
func (a *attempt) count() Cause {
	slots, most := a.room()
	if slots == 0 {
		return a.closedOff()
	}
	if a.Split == SplitNever && a.asked.Quantity > most {
		return Cause{Reason: ReasonRule, Rule: "split", Message: fmt.Sprintf("%s, and no day by %s has more than %s for them", a.describeSplit(), Moment(a.date), words.Counted(most, "slot"))}
	}
	if a.asked.Quantity > slots {
		return Cause{Reason: ReasonCapacity, Message: fmt.Sprintf("capacity is short: they could use only %s by %s, even if all other orders waited", words.Counted(slots, "slot"), Moment(a.date))}
	}
	short, needs := a.search.Shortfall(), "to build them by "+Moment(a.date)+", together with the orders that cannot wait, would take"
	more := func(noun string) string {
		return words.Number(short.Amount) + " more " + words.Plural(int(math.Ceil(short.Amount)), noun)
	}
	switch {
	case short == nil:
		return Cause{}
	case short.Rule == nil:
		return Cause{Reason: ReasonCapacity, Message: fmt.Sprintf("capacity is short: %s %s", needs, more("slot"))}
	case short.Rule.Part != "":
		return Cause{Reason: ReasonPart, Rule: short.Rule.Name, Part: short.Rule.Part, Message: fmt.Sprintf("part %q is short: %s %s than will have arrived", short.Rule.Part, needs, more("piece"))}
	}
	return Cause{Reason: ReasonRule, Rule: short.Rule.Name, Message: fmt.Sprintf("rule %q is at its limit: %s %s than it allows", short.Rule.Name, needs, more("unit"))}
}

// closedOff says why no day up to the attempt's date may have the new units.
func (a *attempt) closedOff() Cause {
	u := len(a.Orders) - 1
	if !a.AnyBuilds(u) {
		return Cause{Reason: ReasonLine, Message: "no line can build them. Check them against the setting where of each line"}
	}
	for day, d := range slices.Backward(a.Days) {
		switch {
		case d.Date.After(a.date) || !a.Builds(d.Line, u):
		case a.Allows(day, u):
			return Cause{Reason: ReasonFrozen, Message: "the plan is frozen up to " + d.Demand}
		case a.comesTooLate(day, u):
			return Cause{Reason: ReasonFrozen, Message: "they come too late for an earlier shop, which has already built all the units for " + d.Demand}
		case a.lacksBill(day, u):
			return Cause{Reason: ReasonLine, Message: "their product has no valid bill or routing on " + d.Demand}
		default:
			return Cause{Reason: ReasonRelease, Message: fmt.Sprintf("like order %q, they are not released until %s", a.asked.Like, Moment(a.Orders[u].Release))}
		}
	}
	return Cause{Reason: ReasonLine, Message: "no line that can build them has a working day by " + Moment(a.date)}
}

// limit follows [attempt.compromise]. Where counting shows nothing, it asks why the plan of that has a unit too late.
func (a *attempt) limit() Cause {
	if a.counted.Reason != "" {
		return a.counted
	}
	unknown := Cause{Reason: ReasonSearch, Message: "no plan was found that builds them by " + Moment(a.date) + " and keeps the hard rules"}
	if !a.isSound {
		return unknown
	}
	week, err := a.limited().Plant().With(a.choices).Glance(a.plan)
	if err != nil {
		return unknown
	}
	overdue := a.overdue(a.plan)
	u := overdue[len(overdue)-1]
	cause := week.Why(u)
	switch cause.Move = nil; {
	case cause.Reason == ReasonUnplanned: // one unit may fit where not all do
		if rule := week.inquiry.mostInTheWay(len(a.Orders)-1, a.date); rule != nil {
			unknown.Reason, unknown.Rule, unknown.Part = ReasonRule, rule.Name, rule.Part
			if rule.Part != "" {
				unknown.Reason = ReasonPart
			}
			unknown.Message += fmt.Sprintf("; %s %q is most often in their way", unknown.Reason, cmp.Or(rule.Part, rule.Name))
		}
		return unknown
	case a.isNew(u):
		cause.Message = fmt.Sprintf("in the best plan found for %s, one of them is not built in time: %s", Moment(a.date), cause.Message)
	default:
		cause.Message = fmt.Sprintf("in the best plan found for %s, order %q is not built in time: %s", Moment(a.date), a.number(u), cause.Message)
	}
	return cause
}

// mostInTheWay returns the rule that objects most to a unit's changing places with those up to a date, or nil.
func (q *inquiry) mostInTheWay(u int, date time.Time) (worst *draft.Rule) {
	counts := map[*draft.Rule]int{}
	for _, day := range q.draft.Days {
		for k := day.Fixed; k < day.Len && !q.Days[day.Index].Date.After(date) && q.Allows(day.Index, u); k++ {
			for _, rule := range q.draft.Objections(day, k, 1, int32(u)) {
				if counts[rule]++; counts[rule] > counts[worst] {
					worst = rule
				}
			}
		}
	}
	return worst
}

// waiting lists the orders that lose by the attempt's compromise, or none if that has not helped.
func (a *attempt) waiting() []Postponement {
	if !a.isSound {
		return nil
	}
	overdue := a.overdue(a.plan)
	if slices.ContainsFunc(overdue, a.isNew) {
		return nil
	}
	return a.postponed(func(u int) bool {
		_, isOverdue := slices.BinarySearch(overdue, u)
		return isOverdue
	})
}

// postponed lists those of some units that the attempt's plan has on a later date, or behind their due time.
func (a *attempt) postponed(wanted func(u int) bool) (list []Postponement) {
	dateOf := func(at Spot) (date time.Time) {
		if at.Day >= 0 {
			date = a.Days[at.Day].Date
		}
		return date
	}
	h, index, now := a.limited(), map[Postponement]int{}, spotsOf(a.plan, len(a.Orders))
	for u, was := range spotsOf(a.asked.base, len(a.asked.Orders)) {
		p := Postponement{Order: a.number(u), Due: a.Orders[u].Due, From: dateOf(was), To: dateOf(now[u])}
		if was.Day < 0 || !wanted(u) || now[u].Day >= 0 && !p.To.After(p.From) && h.lateAt(now[u].Day, now[u].Position, u) == 0 {
			continue
		}
		if _, known := index[p]; !known {
			index[p], list = len(list), append(list, p)
		}
		list[index[p]].Units++
	}
	slices.SortStableFunc(list, func(a, b Postponement) int { return cmp.Or(a.From.Compare(b.From), cmp.Compare(a.Order, b.Order)) })
	return list
}

func (a *attempt) builds() (builds []Build) {
	for day, units := range a.plan {
		if count := lists.Count(units, a.isNew); count > 0 {
			builds = append(builds, Build{a.Days[day].Scenario, a.Days[day].Date, count})
		}
	}
	return builds
}
