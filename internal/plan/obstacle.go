package plan

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/mmsrun/mmsrun/internal/plan/draft"
)

// objection is how often a rule has kept a unit out of a place, and the day on which it did so most surely.
type objection struct {
	// share adds up, over the days, the share of their places. surest is the greatest of those.
	share, surest float64
	day           *draft.Day
}

// place is a position in a day, and how many units would have to leave it.
type place struct{ at, remove int }

// trial is one unit that is tried in other places than its own.
type trial struct {
	*inquiry
	unit int32
	// from is its day, or nil for the backlog. It is withdrawn from a position there, which some rules may miss.
	from       *draft.Day
	vacated    int
	missing    []*draft.Rule
	objections map[*draft.Rule]objection
}

// obstacle names what most often keeps a unit out of the first of some sooner days that have a slot to give it.
func (q *inquiry) obstacle(u, now int, sooner []int) Cause {
	if now >= 0 && q.positions[u] < q.draft.Days[now].Fixed {
		return Cause{Reason: ReasonCapacity, Message: "it is frozen, so it keeps its place in the published order"}
	}
	const mostDays = 12
	var days []int
	for _, day := range sooner {
		if len(days) < mostDays && !q.isFrozen(day) && len(q.placesFor(u, now, day)) > 0 {
			days = append(days, day)
		}
	}
	t := &trial{inquiry: q, unit: int32(u), objections: map[*draft.Rule]objection{}}
	restore := t.withdraw(now)
	if len(days) == 0 {
		part, day := t.missingPart(sooner)
		if restore(); part == nil {
			return q.lackOfSlots(sooner)
		}
		return q.shortOf(part, day)
	}
	for _, day := range days {
		if free := t.try(q.draft.Days[day], q.placesFor(u, now, day)); free >= 0 {
			restore()
			return q.unexplained(u, day, free)
		}
	}
	restore()
	objections := t.objections
	tightness := func(rule *draft.Rule) float64 {
		load := q.loadOf(rule, objections[rule].day)
		return (load.Amount + 1) / (load.Most + 1)
	}
	objecting := slices.DeleteFunc(slices.Clone(q.draft.Rules), func(rule *draft.Rule) bool { return objections[rule].day == nil })
	rule := slices.MaxFunc(objecting, func(a, b *draft.Rule) int {
		return cmp.Or(cmp.Compare(objections[a].share, objections[b].share), cmp.Compare(tightness(a), tightness(b)))
	})
	o := objections[rule]
	if rule.Part != "" {
		return q.shortOf(rule, o.day)
	}
	return Cause{Reason: ReasonRule, Message: q.describeRule(u, q.loadOf(rule, o.day), o.day, o.surest == 1), Rule: rule.Name}
}

// missingPart returns a part that would be short even with one more slot on the last day that could have the unit, or nil.
func (t *trial) missingPart(sooner []int) (*draft.Rule, *draft.Day) {
	for _, index := range slices.Backward(sooner) {
		if day := t.draft.Days[index]; !day.Frozen {
			objecting := t.draft.Objections(day, day.Len, 0, t.unit)
			if i := slices.IndexFunc(objecting, func(rule *draft.Rule) bool { return rule.Part != "" }); i >= 0 {
				return objecting[i], day
			}
			break
		}
	}
	return nil, nil
}

// unexplained is for a place to which no rule of the draft objects.
func (q *inquiry) unexplained(u, day, position int) Cause {
	if cause, isTied := q.splitCause(u, day, position); isTied && day != q.days[u] {
		return cause
	}
	message := fmt.Sprintf("nothing keeps it from position %d %s", position+1, q.where(day))
	if q.Orders[u].Weight == 0 {
		message += ", but with a weight of 0 it costs nothing to be late"
	}
	return Cause{Reason: ReasonUnplanned, Message: message}
}

// placesFor returns some of a day's free slots, and of those that less urgent units hold.
func (q *inquiry) placesFor(u, now, index int) []place {
	const mostPlaces = 40
	key := claim{q.urgencyOf(u, now), index}
	if known, ok := q.places[key]; ok {
		return known
	}
	var all, chosen []place
	day := q.draft.Days[index]
	for k := day.Fixed; k <= day.Len; k++ {
		if day.Len < day.Slots && q.gains(u, index, k, true) {
			all = append(all, place{k, 0})
		}
		if k < day.Len && q.gains(u, index, k, false) && q.yields(q.inPlan(day.Units()[k]), u, index, now) {
			all = append(all, place{k, 1})
		}
	}
	for i, count := 0, min(len(all), mostPlaces); i < count; i++ {
		chosen = append(chosen, all[i*len(all)/count])
	}
	q.places[key] = chosen
	return chosen
}

// withdraw takes the unit out of its day, or it would take its parts twice, until the function that it returns is called.
func (t *trial) withdraw(day int) (restore func()) {
	if day < 0 {
		return func() {}
	}
	t.from = t.draft.Days[day]
	t.vacated = slices.Index(t.from.Units(), t.unit)
	t.missing = t.draft.Objections(t.from, t.vacated, 1)
	t.draft.Splice(t.from, t.vacated, 1, nil)
	t.draft.Commit()
	return func() {
		t.draft.Splice(t.from, t.vacated, 0, []int32{t.unit})
		t.draft.Commit()
	}
}

// try returns a position to which no rule objects, or -1.
func (t *trial) try(day *draft.Day, places []place) int {
	counts := map[*draft.Rule]int{}
	for _, p := range places {
		objecting := t.objectionsTo(day, p)
		if len(objecting) == 0 {
			return p.at
		}
		for _, rule := range objecting {
			counts[rule]++
		}
	}
	for rule, count := range counts {
		o, share := t.objections[rule], float64(count)/float64(len(places))
		if o.share += share; share >= o.surest {
			o.surest, o.day = share, day
		}
		t.objections[rule] = o
	}
	return -1
}

// objectionsTo also asks what becomes of the unit's own day.
func (t *trial) objectionsTo(day *draft.Day, p place) []*draft.Rule {
	objecting := t.draft.Objections(day, p.at, p.remove, t.unit)
	switch {
	case len(objecting) > 0 || t.from == nil:
		return objecting
	case p.remove == 0 || day.Units()[p.at] == t.draft.Empty:
		return t.missing
	}
	// The other unit takes no more parts than it did.
	objecting = t.draft.Objections(t.from, t.vacated, 0, day.Units()[p.at])
	return append(slices.DeleteFunc(objecting, func(rule *draft.Rule) bool { return rule.Part != "" }), t.missing...)
}

// yields reports whether it would be a gain for a unit on a day to change places with one that is later.
func (q *inquiry) yields(holder, u, day, now int) bool {
	if holder == Empty {
		return true
	}
	if now >= 0 && !q.Allows(now, holder) || q.isCarried(holder) && !q.isCarried(u) {
		return false
	}
	loss := func(v int) float64 {
		return q.goal.Orders[v].Weight * float64(q.lateAt(now, q.positions[u], v)-q.lateAt(day, q.positions[holder], v))
	}
	return loss(holder) < loss(u)
}
