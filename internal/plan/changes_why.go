package plan

import (
	"fmt"
	"slices"

	"github.com/mmsrun/mmsrun/internal/base/lists"
	"github.com/mmsrun/mmsrun/internal/base/words"
	"github.com/mmsrun/mmsrun/internal/plan/draft"
)

// whyMoved is for a unit that has left its published day, which is -1 if the line no longer works then.
func (c *comparison) whyMoved(row *Row, day int, now spot) Cause {
	h, u := c.h, row.Unit
	switch {
	case !c.isExplained:
		return Cause{}
	case now.day < 0 && c.isHeld(u):
		return Cause{Message: HeldMessage}
	case day < 0:
		return Cause{Message: "its line has no slot left on that day"}
	case h.isFrozen(day):
		return Cause{Message: fmt.Sprintf("it no longer fits into the %s of its day, so it keeps its turn behind them", words.Counted(h.Days[day].Slots, "slot"))}
	case now.day >= 0 && now.position < len(h.fixed[now.day]):
		return Cause{Message: "it fills a gap among the frozen units"}
	case !h.Allows(day, u):
		return Cause{Message: h.Refusal(day, u).Error()}
	case h.lateAt(now.day, now.position, u) < h.DaysLate(day, u):
		return Cause{Message: "it would have been late on its published day"}
	}
	d := c.draft.Days[day]
	rule := c.obstacleTo(d, u, now)
	switch incomers := c.incomersOf(day); {
	case rule != nil && rule.Part != "":
		return Cause{Message: fmt.Sprintf("part %q does not suffice for it on its published day", rule.Part), Rule: rule.Name, Part: rule.Part}
	case rule != nil:
		return Cause{Message: fmt.Sprintf("rule %q leaves it no place on its published day, as that now is", rule.Name), Rule: rule.Name}
	case d.Len >= d.Slots && len(c.waiting[day]) > d.Slots:
		return Cause{Message: fmt.Sprintf("its published day has only %s left for %s", words.Counted(d.Slots, "slot"), words.Counted(len(c.waiting[day]), "unit"))}
	case len(incomers) > 0:
		return Cause{Message: "it has made way for what came to its published day: " + words.Listed(incomers, 3)}
	}
	return Cause{Message: "it has changed day, though its published day has room for it"}
}

// obstacleTo returns a rule that keeps a unit from all of some places in a day, or nil. In a full day only a part counts as one.
func (c *comparison) obstacleTo(day *draft.Day, u int, now spot) *draft.Rule {
	const mostPlaces = 40
	if now.day >= 0 { // or it would take its parts twice
		from, unit := c.draft.Days[now.day], c.h.inDraft(c.Plan[now.day][now.position])
		c.draft.Splice(from, now.position, 1, []int32{c.draft.Empty})
		c.draft.Commit()
		defer func() {
			c.draft.Splice(from, now.position, 1, []int32{unit})
			c.draft.Commit()
		}()
	}
	last := c.draft.Objections(day, min(day.Len, day.Slots), 0, int32(u))
	if i := slices.IndexFunc(last, func(rule *draft.Rule) bool { return rule.Part != "" }); i >= 0 {
		return last[i]
	}
	counts, places := map[*draft.Rule]int{}, min(mostPlaces, day.Len+1-day.Fixed)
	for i := 0; i < places && day.Len < day.Slots; i++ {
		objecting := c.draft.Objections(day, day.Fixed+i*(day.Len+1-day.Fixed)/places, 0, int32(u))
		if len(objecting) == 0 {
			return nil
		}
		for _, rule := range objecting {
			counts[rule]++
		}
	}
	if len(counts) == 0 {
		return nil
	}
	return slices.MaxFunc(c.draft.Rules, func(a, b *draft.Rule) int { return counts[a] - counts[b] })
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
	staying := slices.DeleteFunc(slices.Clone(c.waiting[day]), func(row *Row) bool {
		now, placed := c.places[row]
		return !placed || now.day != day
	})
	units, d := slices.Clone(c.Plan[day]), c.draft.Days[day]
	for i, k := range slices.Sorted(slices.Values(lists.Map(staying, func(row *Row) int { return c.places[row].position }))) {
		units[k] = c.Plan[day][c.places[staying[i]].position]
	}
	cause := Cause{Message: "no hard rule asks for that: it comes from the line's own objective, or from an edit"}
	switch objecting := c.draft.Objections(d, 0, d.Len, lists.Map(units, c.h.inDraft)...); {
	case len(objecting) > 0 && objecting[0].Part != "":
		cause = Cause{Message: fmt.Sprintf("in the published order, the day would run short of part %q", objecting[0].Part), Rule: objecting[0].Name, Part: objecting[0].Part}
	case len(objecting) > 0:
		cause = Cause{Message: fmt.Sprintf("in the published order, the day would break rule %q", objecting[0].Name), Rule: objecting[0].Name}
	case c.h.missed(day, units) > c.h.missed(day, c.Plan[day]):
		cause = Cause{Message: "in the published order, the day would launch orders after they are due"}
	}
	c.resequenced[day] = cause
	return cause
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
