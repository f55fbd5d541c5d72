package plan

import (
	"errors"
	"fmt"
	"slices"

	"github.com/mmsrun/mmsrun/internal/base/lists"
	"github.com/mmsrun/mmsrun/internal/base/words"
	"github.com/mmsrun/mmsrun/internal/plan/draft"
)

// whyMoved is for a unit that has left its published day, which is -1 if the line no longer works then.
func (c *comparison) whyMoved(row *Row, day int, now Spot) Cause {
	h, u := c.h, row.Unit
	switch {
	case !c.isExplained:
		return Cause{}
	case now.Day < 0 && c.isHeld(u):
		return Cause{Message: HeldMessage}
	case h.upstream[row.Line].delayed[u]:
		return Cause{Message: "the buffers cannot deliver it in time for its published day"}
	case day < 0:
		return Cause{Message: "its line has no slot left on that day"}
	case h.isFrozen(day) && !h.Replan.isFrozen(*row):
		return Cause{Message: "the units ahead of it have taken all the slots of its published day"}
	case h.isFrozen(day):
		return Cause{Message: fmt.Sprintf("it no longer fits into the %s of its day, so it moves to a later day and keeps its turn", words.Counted(h.Days[day].Slots, "slot")) + h.andFiller(day)}
	case now.Day >= 0 && now.Position < len(h.fixed[now.Day]):
		return h.whyFilled(c.Plan[now.Day][now.Position])
	case !h.Allows(day, u):
		return Cause{Message: h.Refusal(day, u).Error()}
	case h.lateAt(now.Day, now.Position, u) < h.DaysLate(day, u):
		return Cause{Message: "it would have been late on its published day"}
	}
	d, t := c.draft.Days[day], c.inquiry.newTrial(u, now, fewestMoves)
	if now.Day >= 0 {
		t.unit = c.Plan[now.Day][now.Position]
	} else { // it may be another unit of its order that no day has
		for v := 0; v < len(h.Orders) && c.inquiry.days[t.unit] >= 0; v++ {
			if h.number(v) == h.number(u) {
				t.unit = v
			}
		}
	}
	if d.Len < d.Slots {
		if cause, isKnown := c.whyUnsteady(day); isKnown {
			return cause
		}
		return t.whyNotBack(d)
	}
	if cause, isShort := t.missingPart([]int{day}); isShort {
		cause.Message = fmt.Sprintf("part %q is short on its published day", cause.Part)
		return cause
	}
	switch incomers := c.incomersOf(day); {
	case len(c.waiting[day]) > d.Slots:
		return Cause{Message: fmt.Sprintf("its published day has only %s left for %s", words.Counted(d.Slots, "slot"), words.Counted(len(c.waiting[day]), "unit"))}
	case len(incomers) > 0:
		return Cause{Message: "its slot was needed for orders that moved to its published day: " + words.Listed(incomers, 3)}
	}
	return Cause{Message: "its slot on the published day is now an empty slot"}
}

// whyUnsteady is for a day that was tried as published. A rule that objects to its new state would not be the cause.
func (c *comparison) whyUnsteady(day int) (_ Cause, isKnown bool) {
	return Cause{Message: "the published days had to change, so that these orders are built in time or less late: " + words.Listed(c.spared, 3)}, day < c.steadyDays && len(c.spared) > 0
}

// whyNotBack tries to put a unit back into its published day, which has a free slot.
func (t *trial) whyNotBack(day *draft.Day) Cause {
	moves := lists.Map(lists.Indexes(day.Len+1-day.Fixed), func(k int) Move { return Move{Day: day.Index, Position: day.Len - k} })
	if t.try(moves, max(fewestMoves, mostMoves/len(t.Orders))) != nil || t.caught.Reason == ReasonPinned {
		if t.unchecked {
			return Cause{Message: "it has changed day, though its published day has a free slot"}
		}
		return Cause{Message: "it has changed day, though its published day has room for it"}
	}
	if t.caught.Reason != "" {
		return t.caught
	}
	rule := t.worst()
	o, name, place := t.objections[rule], fmt.Sprintf("rule %q", rule.Name), "leaves it no place in the new sequence of its published day"
	if rule.Part != "" {
		name, place = fmt.Sprintf("part %q", rule.Part), "is short on its published day"
	} else if o.leaving == o.blocked {
		place = "keeps it from going back: the rule would be broken if the unit left its new position"
	}
	if o.blocked < o.tried {
		name += ", together with others,"
	}
	return Cause{Message: name + " " + place + o.extent(), Rule: rule.Name, Part: rule.Part}
}

// incomersOf names the orders that a day has, and was not published with.
func (c *comparison) incomersOf(day int) []string {
	if _, known := c.incomers[day]; !known {
		var numbers []string
		for k, row := range c.rows[day] {
			if u := c.Plan[day][k]; u != Empty && (row == nil || row.Due || c.h.DayOf(row.Line, row.Date) != day) {
				numbers = append(numbers, c.h.number(u))
			}
		}
		c.incomers[day] = slices.Compact(numbers)
	}
	return c.incomers[day]
}

// whyResequenced tries a day with its published units back in their order, in the positions that they now have among them.
func (c *comparison) whyResequenced(day int) Cause {
	if cause, known := c.resequenced[day]; known || !c.isExplained {
		return cause
	}
	if cause, isKnown := c.whyUnsteady(day); isKnown {
		return cause
	}
	staying := slices.DeleteFunc(slices.Clone(c.waiting[day]), func(row *Row) bool {
		now, placed := c.places[row]
		return !placed || now.Day != day
	})
	units, d := slices.Clone(c.Plan[day]), c.draft.Days[day]
	for i, k := range slices.Sorted(slices.Values(lists.Map(staying, func(row *Row) int { return c.places[row].Position }))) {
		units[k] = c.Plan[day][c.places[staying[i]].Position]
	}
	after := slices.Clone(c.Plan)
	if after[day] = units; len(c.h.shopsOf(day)) > 1 {
		_, err := c.h.along(c.Routes).passage(after, day).through(Route{}, false)
		if blocked, ok := errors.AsType[*RouteError](err); ok {
			c.resequenced[day] = Cause{Message: "the buffers cannot deliver the units in the published sequence: " + blocked.Fault.Message}
			return c.resequenced[day]
		}
	}
	cause := Cause{Message: "no hard rule requires this move: it comes from the line's objective, or from an edit"}
	objecting := c.draft.Objections(d, 0, d.Len, lists.Map(units, c.h.inDraft)...)
	if objecting == nil {
		if name := c.inquiry.worsened(after, day); name != "" {
			objecting = []*draft.Rule{{Name: name}}
		}
	}
	switch {
	case day >= len(c.Plan)-c.oneOrderDays:
		cause = Cause{Message: "the day was sequenced afresh for an earlier shop. With the published sequence, that shop's hard rules led to a worse plan, for example to more late orders"}
	case len(objecting) > 0 && objecting[0].Part != "":
		cause = Cause{Message: fmt.Sprintf("in the published sequence, the day would run short of part %q", objecting[0].Part), Rule: objecting[0].Name, Part: objecting[0].Part}
	case len(objecting) > 0 && len(c.incomersOf(day)) > 0:
		cause = Cause{Message: fmt.Sprintf("the day has new orders (%s). With them, the published sequence would break rule %q", words.Listed(c.incomersOf(day), 3), objecting[0].Name), Rule: objecting[0].Name}
	case len(objecting) > 0:
		cause = Cause{Message: fmt.Sprintf("in the published sequence, the day would break rule %q", objecting[0].Name), Rule: objecting[0].Name}
	case c.h.missed(day, units) > c.h.missed(day, c.Plan[day]):
		cause = Cause{Message: "in the published sequence, the day would launch orders after they are due"}
	}
	c.resequenced[day] = cause
	return cause
}

// whyFilled is for a unit that has come in among the frozen ones.
func (h *Horizon) whyFilled(unit int) Cause {
	if rule := h.neededBy[unit]; rule != "" {
		return Cause{Message: fmt.Sprintf("it fills a gap among the frozen units. Without it, they would break rule %q", rule), Rule: rule}
	}
	return Cause{Message: "it fills a gap among the frozen units"}
}

// andFiller is empty, or names a unit of a frozen day that a rule has brought in, as a sentence of its own.
func (h *Horizon) andFiller(day int) string {
	k := slices.IndexFunc(h.fixed[day], func(u int) bool { return h.neededBy[u] != "" })
	if k < 0 {
		return ""
	}
	u := h.fixed[day][k]
	return fmt.Sprintf(". One slot of %s went to %s, because the frozen units would break rule %q without it", h.Days[day].Demand, h.number(u), h.neededBy[u])
}

// isHeld goes by the order, since any of its units may stand for a published row.
func (c *comparison) isHeld(u int) bool {
	for _, step := range []int{-1, 1} {
		for v := u; v >= 0 && v < len(c.h.Orders) && c.h.number(v) == c.h.number(u); v += step {
			if c.inquiry.held[v] {
				return true
			}
		}
	}
	return false
}
