package plan

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/framework/supply"
	"github.com/mmsrun/mmsrun/internal/base/words"
	"github.com/mmsrun/mmsrun/internal/plan/draft"
)

// unexplained is for a move that nothing blocks.
func (t *trial) unexplained(m Move) Cause {
	spot := fmt.Sprintf("position %d %s", m.Position+1, t.where(m.Day))
	message := "it can be put in at " + spot
	switch {
	case t.unchecked:
		return Cause{Reason: ReasonUnplanned, Message: "it may fit at " + spot + ", but that was not checked, since the plan is too large"}
	case t.shiftsPin(m):
		message += ", if the other units move and the pinned ones stay"
	case !m.Exchange:
	case t.plan[m.Day][m.Position] == Empty:
		message = "it can change places with the empty slot at " + spot
	case t.now.Day < 0:
		message = fmt.Sprintf("it can change places with order %q at %s, which then goes to the backlog", t.number(t.plan[m.Day][m.Position]), spot)
	default:
		message = fmt.Sprintf("it can change places with order %q at %s", t.number(t.plan[m.Day][m.Position]), spot)
	}
	if t.Orders[t.unit].Weight == 0 {
		message += ", but with a weight of 0 it costs nothing to be late"
	}
	return Cause{Reason: ReasonUnplanned, Message: message, Move: &m}
}

// lackOfSlots is for a unit that no move would help. It counts the slots by what has them.
func (t *trial) lackOfSlots(sooner []int, offers []*offer) Cause {
	var all offer
	slots := 0
	for _, o := range offers {
		for by, count := range o.taken {
			all.taken[by], all.wanted[by], slots = all.taken[by]+count, all.wanted[by] || o.wanted[by], slots+count
		}
	}
	all.wanted[frozenHolder] = all.wanted[frozenHolder] || t.frozenOut()[t.unit]
	if cause, isShort := t.missingPart(sooner); isShort {
		return cause
	}
	phrases := [holders]string{
		frozenHolder: "the frozen zone", pinnedHolder: "pinned units", carriedHolder: "units that were carried over",
		builtHolder:   "units that an earlier shop has already built",
		waitingHolder: "empty slots while the buffers fill again",
		urgentHolder:  "orders that are at least as urgent", barredHolder: "orders that cannot move to its line and day in exchange",
		evenHolder: "orders that would lose as much by an exchange as it would gain",
	}
	if slices.ContainsFunc(sooner, func(day int) bool { return t.isFrozen(day) && len(t.plan[day]) < t.Days[day].Slots }) {
		phrases[frozenHolder] += ", where no order is added even if a slot is free"
	}
	if t.late(t.unit) == 0 {
		phrases[evenHolder] = "other orders. It is not late, so an exchange would gain nothing"
	}
	first, last := t.Days[sooner[0]].Demand, t.Days[sooner[len(sooner)-1]].Demand
	span := "on " + last
	if first != last {
		span = fmt.Sprintf("from %s to %s", first, last)
	} else if t.inTime(sooner[0], t.unit) < t.Days[sooner[0]].Slots && t.now.Day >= 0 && t.late(t.unit) == 1 {
		span = "by " + Deadline(t.Orders[t.unit].Due)
	}
	cause, those := Cause{Reason: ReasonCapacity}, fmt.Sprintf("the %s that it could use %s", words.Counted(slots, "slot"), span)
	var shares []string
	for by, count := range all.taken {
		if count == slots {
			cause.Message = those + " went to " + phrases[by]
		} else if count > 0 {
			shares = append(shares, words.Number(float64(count))+" to "+phrases[by])
		}
	}
	if shares != nil {
		cause.Message = those + " went as follows: " + strings.Join(shares, "; ")
	}
	for by, reason := range slices.Backward([]Reason{frozenHolder: ReasonFrozen, pinnedHolder: ReasonPinned, carriedHolder: ReasonCarried, builtHolder: ReasonFrozen}) {
		if all.wanted[by] || all.taken[by] == slots {
			cause.Reason = reason
		}
	}
	if cause.Reason == ReasonFrozen {
		cause.Message += t.thaw(t.unit, sooner)
	}
	return cause
}

// describeFrozen is for a unit that is fixed on a day, which may not be its published one.
func (q *inquiry) describeFrozen(u, day int) string {
	if q.isCarried(u) {
		return "it was not launched in its turn, and was carried over to the earliest place that keeps the hard rules"
	}
	for was, units := range q.published[:min(day, len(q.published))] {
		if !slices.Contains(units, u) {
			continue
		}
		cause := "that day no longer has room for all its frozen units"
		if slices.ContainsFunc(q.plan[was], q.isCarried) {
			cause = "units that were carried over now come before it"
		}
		return fmt.Sprintf("it was published for %s, but %s. Frozen units keep their sequence, so it was pushed to %s", q.Days[was].Demand, cause, q.Days[day].Demand) + q.andFiller(was)
	}
	return "it is frozen, so it keeps its place"
}

// thaw says how to open the last frozen day that is in time for a unit, or else the first that is sooner. It is empty if none is frozen.
func (q *inquiry) thaw(u int, sooner []int) string {
	best, due := -1, q.Orders[u].Due
	for _, day := range sooner {
		if q.Replan != nil && q.isFrozen(day) && (best < 0 || due.IsZero() || !q.Days[day].Date.After(due)) {
			best = day
		}
	}
	if best < 0 {
		return ""
	}
	return fmt.Sprintf(". To let it compete for %s, run once with --frozen %d", q.Days[best].Demand, q.MostFrozen(q.Days[best].Date))
}

// missingPart reports whether a part would be short even with one more slot on the last open day that could have the unit.
func (t *trial) missingPart(sooner []int) (Cause, bool) {
	for _, index := range slices.Backward(sooner) {
		if day := t.draft.Days[index]; !day.Frozen && index != t.now.Day {
			for _, b := range t.blocking(Move{Day: index, Position: day.Len}) {
				if b.Rule.Part != "" {
					return t.shortOf(b.Rule, day), true
				}
			}
			break
		}
	}
	return Cause{}, false
}

// extent is empty if all moves were tried.
func (c tally) extent() string {
	switch {
	case c.tried == c.all && c.shiftsPins:
		return " (not every move was tried with the pinned units kept in place)"
	case c.tried == c.all:
		return ""
	}
	return fmt.Sprintf(" (%s of the %s were tried)", words.Number(float64(c.tried)), words.Counted(c.all, "move"))
}

// blame is for the rule that blocks most of a unit's moves.
func (t *trial) blame(rule *draft.Rule, o *objection) Cause {
	day, where := o.day, t.where(o.day.Index)
	moves := "every move " + strings.Replace(where, "on", "to", 1) + " that would improve the plan"
	if day.Index == t.now.Day {
		moves = "every move that would launch it by " + Deadline(t.Orders[t.unit].Due) + " and improve the plan"
	}
	moves += o.extent()
	if rule.Part != "" {
		cause := t.shortOf(rule, day)
		if o.blocked < o.tried {
			cause.Message += "; together with other rules or parts, that blocks " + moves
		} else if o.extent() != "" {
			cause.Message += "; that blocks " + moves
		}
		return cause
	}
	message := fmt.Sprintf("rule %q blocks %s", rule.Name, moves)
	if o.blocked < o.tried {
		message = fmt.Sprintf("rule %q, together with others, blocks %s", rule.Name, moves)
	}
	switch load := t.loadOf(rule, day); {
	case o.leaving == o.blocked:
		message += fmt.Sprintf(": the rule would be broken if the unit left position %d %s", t.now.Position+1, t.where(t.now.Day))
	case day.Len == day.Fixed && day.Len > 0 && t.draft.Strains(rule, day):
		message = fmt.Sprintf("the frozen units break rule %q by themselves %s. Freeze fewer units, or relax the rule", rule.Name, where)
	case day.Len == 0:
		message += t.describeIdleDay(day.Index)
	case load.Value != "":
	case load.Amount > 0 && load.Amount >= load.Most:
		message += fmt.Sprintf(": the day already has %s, and in its %s the rule allows %s", t.counted(load.Amount, rule, day), words.Counted(min(day.Len, day.Slots), "position"), words.Number(load.Most))
	case load.Least > 0 && load.Amount <= load.Least:
		message += fmt.Sprintf(": the day needs %s, and has %s", t.counted(load.Least, rule, day), words.Number(load.Amount))
	}
	return Cause{Reason: ReasonRule, Message: message, Rule: rule.Name}
}

// counted writes so many of a rule's units in the plant's words.
func (q *inquiry) counted(units float64, rule *draft.Rule, day *draft.Day) string {
	p := day.Line.Problem
	i := slices.IndexFunc(p.Rules, func(c framework.Criterion) bool { return c.Name == rule.Name })
	return p.Rules[i].Where.Count(p, int(units))
}

func (q *inquiry) loadOf(rule *draft.Rule, day *draft.Day) draft.Load {
	if _, known := q.loads[day.Index]; !known {
		q.loads[day.Index] = q.draft.Loads(day)
	}
	if i := slices.IndexFunc(q.loads[day.Index], func(l draft.Load) bool { return l.Rule == rule }); i >= 0 {
		return q.loads[day.Index][i]
	}
	return draft.Load{Rule: rule, Most: math.Inf(1)}
}

// describeIdleDay says why a day with no unit cannot have even this one, if counting shows that.
func (t *trial) describeIdleDay(day int) string {
	conflicts := func(p *framework.Problem) []framework.Conflict {
		if judge, err := t.judge.For(p); err == nil {
			return judge.Conflicts()
		}
		return nil
	}
	p := t.Case(t.plan.Moved(t.unit, Move{Day: day}), day).Problem
	if len(conflicts(p)) == 0 {
		return ""
	}
	for i := range p.Shops {
		p.Shops[i].Previous = nil
	}
	if p.Previous, p.Underway = nil, nil; len(conflicts(p)) > 0 {
		return ": it breaks a rule even as the only unit of that day, since " + conflicts(p)[0].Message
	}
	return ": it may not follow the units already on the line. If those break the rule by themselves, set forgive_previous = true"
}

func (q *inquiry) shortOf(part *draft.Rule, day *draft.Day) Cause {
	return Cause{Reason: ReasonPart, Message: q.describeShortage(q.loadOf(part, day), day), Rule: part.Name, Part: part.Part}
}

func (q *inquiry) describeShortage(load draft.Load, day *draft.Day) string {
	message := fmt.Sprintf("part %q is short %s: the day has %s pieces, and its other orders take %s",
		load.Rule.Part, q.where(day.Index), words.Number(load.Most), words.Number(load.Amount))
	if load.Most > load.Amount {
		message += "; the other pieces come too late, are too few, or are kept for later orders"
	}
	for _, stock := range q.stocks {
		use := stock.Lines[day.Line.Index]
		if stock.Part != load.Rule.Part || use == nil {
			continue
		}
		after, end := day.Clock(use.Lead).At(0), day.Clock(use.Lead).At(day.Slots-1+use.Downstream)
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
