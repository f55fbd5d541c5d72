package assign

import (
	"slices"

	"github.com/mmsrun/mmsrun/internal/plan/draft"
)

// exhaustion tries every plan that could beat a record, day by day and position by position.
type exhaustion struct {
	*Search
	best *record
	// placed has each unit's day. elder has, for each, an earlier one that is just like it, or -1.
	placed []*draft.Day
	elder  []int32
	// bearable is the strain of the fixed units, and end the work at which to give up.
	bearable int
	end      int64
	gains    []value
	// accepts, if set, has the last word on a draft that would be a record.
	accepts func() bool
}

// exhaust leaves the best plan that it finds in the draft, and reports whether that is proven best.
func (s *Search) exhaust(work int64) bool {
	e := &exhaustion{Search: s, best: s.record()}
	return e.run(work) && e.bearable == 0
}

// run leaves the record in the draft, and reports whether the work was enough.
func (e *exhaustion) run(work int64) bool {
	e.placed, e.end = make([]*draft.Day, e.Empty), e.Work+work
	for _, day := range slices.Backward(e.open) {
		e.Set(day, slices.Clone(day.Units()[:day.Fixed]))
	}
	e.sync()
	e.bearable = e.Strain
	for u := range e.Empty {
		e.placed[u], e.elder = e.dayOf[u], append(e.elder, e.elderOf(u))
	}
	e.extend(0)
	isWhole := e.Work <= e.end
	e.restore(e.best)
	return isWhole
}

func (s *Search) elderOf(u int32) int32 {
	for v := u - 1; v >= 0 && s.dayOf[u] == nil; v-- {
		if s.kinds[v] == s.kinds[u] && s.goal.Orders[v] == s.goal.Orders[u] && !slices.ContainsFunc(s.open, func(day *draft.Day) bool {
			return s.goal.Allows(u, day) != s.goal.Allows(v, day) || s.goal.InTime(u, day.Line.Index, day.Index) != s.goal.InTime(v, day.Line.Index, day.Index)
		}) {
			return v
		}
	}
	return -1
}

// extend goes on with one of the open days.
func (e *exhaustion) extend(rank int) {
	if rank == len(e.open) {
		if e.accepts == nil || e.standing().beats(e.best.standing) && e.accepts() {
			e.offer(e.best)
		}
		return
	}
	day := e.open[rank]
	if e.Work > e.end || !(standing{min(e.bearable, e.best.strain), e.bound(e.open[rank:])}).beats(e.best.standing) {
		return
	}
	for u := int32(0); u < e.Empty && day.Len < day.Slots; u++ {
		if e.placed[u] == nil && e.goal.Allows(u, day) && (e.elder[u] < 0 || e.placed[e.elder[u]] != nil) {
			e.placed[u] = day
			e.push(rank, u)
			e.placed[u] = nil
		}
	}
	if day.Len < day.Slots && day.Empties < e.goal.EmptySlots {
		e.push(rank, e.Empty)
	}
	if e.Strain-e.StallStrain() <= e.bearable && !slices.ContainsFunc(day.Units(), func(u int32) bool { return e.isApart(u, day, e.placed) }) {
		e.extend(rank + 1)
	}
}

func (e *exhaustion) push(rank int, u int32) {
	day, before := e.open[rank], e.now
	if e.Splice(day, day.Len, 0, []int32{u}); e.Lasts() {
		e.Undo()
		return
	}
	e.Commit()
	e.now = before.plus(e.goal.price(u, day), 1)
	e.now[lateness] += e.missedIn(day, day.Len-1, day.Len)
	e.extend(rank)
	e.Splice(day, day.Len-1, 1, nil)
	e.Commit()
	e.now = before
}

// bound gives the slots that are left to the units that gain most, each on its best day.
func (e *exhaustion) bound(days []*draft.Day) value {
	slots := 0
	for _, day := range days {
		slots += day.Slots - day.Len
	}
	e.gains = e.gains[:0]
	for u := range e.Empty {
		var gain value
		for i := 0; i < len(days) && e.placed[u] == nil; i++ {
			if price := e.goal.price(u, days[i]); days[i].Len < days[i].Slots && e.goal.Allows(u, days[i]) && price.compare(gain) < 0 {
				gain = price
			}
		}
		e.gains = append(e.gains, gain)
	}
	slices.SortFunc(e.gains, value.compare)
	bound := e.now
	for _, gain := range e.gains[:min(slots, len(e.gains))] {
		bound = bound.plus(gain, 1)
	}
	e.Work += int64(e.Empty) * int64(6+4*len(days))
	return bound
}
