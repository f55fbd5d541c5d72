package assign

import (
	"context"
	"slices"

	"github.com/mmsrun/mmsrun/internal/plan/draft"
)

// proposePack exchanges a whole pack for another, or for free slots, since a rule that wants packs objects to every single unit's move.
func (s *Search) proposePack(from slot, pack draft.Pack) {
	if s.begin(false); from.unit < 0 || from.unit == s.Empty {
		return
	}
	to := s.anySlot(s.destination(from))
	if to.day == from.day {
		return
	}
	going, coming := s.packOf(from, to.day, pack), s.packOf(to, from.day, pack)
	if len(going) < pack.Size || to.unit >= 0 && len(coming) < pack.Size {
		return
	}
	var units []int32
	for i, at := range going {
		if units = append(units, at.unit); to.unit >= 0 {
			s.swap(at, coming[i])
		} else {
			s.put(at, 1)
		}
	}
	if to.unit < 0 {
		s.put(to, 0, units...)
	}
}

// packOf returns a slot, and others of its day and value whose units lose nothing by going to another day or the backlog.
func (s *Search) packOf(first slot, to *draft.Day, pack draft.Pack) (slots []slot) {
	if first.unit < 0 || first.unit == s.Empty {
		return nil
	}
	units := s.wanting
	if first.day != nil {
		units = first.day.Units()
	}
	slots = append(slots, first)
	for i, start := 0, s.random.IntN(max(1, len(units))); i < len(units) && len(slots) < pack.Size; i++ {
		u := units[(start+i)%len(units)]
		if s.Work += 2; pack.Values[u] != pack.Values[first.unit] || s.dayOf[u] != first.day || to != nil && !s.goal.Allows(u, to) {
			continue
		}
		if s.priceAt(u, to)[lateness] <= s.priceAt(u, first.day)[lateness] && !slices.ContainsFunc(slots, func(at slot) bool { return at.unit == u }) {
			slots = append(slots, s.slotOf(u))
		}
	}
	return slots
}

// rebuild empties a day or two and fills them afresh, for as long as some work lasts. That gets past
// rules under which a day's units must all change together, as when it may have only one colour.
func (s *Search) rebuild(ctx context.Context, best *record, work float64) {
	for end := s.Work + int64(work); s.Work < end && ctx.Err() == nil; {
		days := slices.Compact([]*draft.Day{pick(s, s.open), pick(s, s.open)})
		for _, day := range days {
			s.Set(day, slices.Clone(day.Units()[:day.Fixed]))
		}
		s.sync()
		for _, day := range days {
			s.refill(day)
		}
		if !s.offer(best) {
			s.restore(best)
		}
	}
}

// refill begins with any unit of the backlog, and goes on with those that gain most and break nothing.
func (s *Search) refill(day *draft.Day) {
	var waiting []int32
	for u := range s.Empty {
		if s.dayOf[u] == nil && s.goal.Allows(u, day) {
			waiting = append(waiting, u)
		}
	}
	s.random.Shuffle(len(waiting), func(i, j int) { waiting[i], waiting[j] = waiting[j], waiting[i] })
	slices.SortStableFunc(waiting[min(1, len(waiting)):], func(a, b int32) int { return s.goal.price(a, day).compare(s.goal.price(b, day)) })
	s.Work += 100 * int64(len(waiting))
	for _, u := range waiting {
		units := []int32{u}
		if s.goal.OneDay && s.mates(u) != nil {
			units = s.mates(u)
		}
		if slices.ContainsFunc(units, func(u int32) bool { return s.dayOf[u] != nil }) {
			continue
		}
		s.begin(false)
		s.put(slotAt(day, day.Len), 0, units...)
		if change, allowed := s.price(); allowed {
			s.keepUnlessStrained(change)
		}
	}
}
