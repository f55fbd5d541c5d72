package assign

import (
	"cmp"
	"context"
	"slices"
	"sort"

	"github.com/mmsrun/mmsrun/internal/base/lists"
	"github.com/mmsrun/mmsrun/internal/plan/draft"
)

// fill keeps the published days as far as it may, and gives each other unit the first free slot, the most urgent first.
// It returns the days as they were before those others came.
func (s *Search) fill() (kept draft.Snapshot) {
	days, dayOf := s.Save(nil), slices.Clone(s.dayOf)
	// lots has the day on which each has begun.
	lots := make([]*draft.Day, len(s.goal.Lots)+1)
	for u, day := range dayOf {
		if lot := s.goal.Orders[u].Lot; lot > 0 && day != nil {
			lots[lot] = day
		}
	}
	put := func(u int32, day *draft.Day) {
		lot, room := s.goal.Orders[u].Lot, day.Slots-len(days[day.Index])
		if dayOf[u] != nil || room <= 0 || !s.goal.Allows(u, day) || lots[lot] != nil && s.apart(lots[lot], day) {
			return
		}
		units := []int32{u}
		if lot > 0 && s.goal.OneDay {
			if lots[lot] == nil && len(s.mates(u)) > room {
				return
			}
			units = s.mates(u)
		}
		for _, u := range units {
			if dayOf[u] == nil && len(days[day.Index]) < day.Slots {
				days[day.Index], dayOf[u] = append(days[day.Index], u), day
			}
		}
		if lot > 0 {
			lots[lot] = day
		}
	}
	for _, day := range s.open {
		for k, gaps := day.Fixed, day.Empties; s.published != nil && k < len(s.published[day.Index]); k++ {
			if u := s.published[day.Index][k]; u != s.Empty {
				put(u, day)
			} else if gaps++; gaps <= s.goal.EmptySlots && len(days[day.Index]) < day.Slots {
				days[day.Index] = append(days[day.Index], u)
			}
		}
	}
	kept = lists.Map(s.Days, func(day *draft.Day) []int32 { return s.inPublishedOrder(day, days[day.Index]) })
	waiting := make([]int32, s.Empty)
	for u := range waiting {
		waiting[u] = int32(u)
	}
	slices.SortFunc(waiting, func(a, b int32) int { return cmp.Or(s.goal.Orders[a].Due-s.goal.Orders[b].Due, s.byUrgency(a, b)) })
	for i, day := range s.open {
		if date := s.goal.Dates[day.Index]; i == 0 || date != s.goal.Dates[s.open[i-1].Index] {
			// A unit that will be late tomorrow goes by its weight, and any other by its due date.
			waiting = slices.DeleteFunc(waiting, func(u int32) bool { return dayOf[u] != nil })
			due := sort.Search(len(waiting), func(k int) bool { return s.goal.Orders[waiting[k]].Due > date })
			slices.SortFunc(waiting[:due], func(a, b int32) int {
				return cmp.Or(cmp.Compare(s.goal.Orders[b].Weight, s.goal.Orders[a].Weight), s.byUrgency(a, b))
			})
		}
		for k := 0; k < len(waiting) && len(days[day.Index]) < day.Slots; k++ {
			put(waiting[k], day)
		}
	}
	s.Restore(days)
	for _, day := range s.open {
		units := slices.Clone(day.Units())
		slices.SortStableFunc(units[day.Fixed:], func(a, b int32) int {
			return s.goal.InTime(a, day.Line.Index, day.Index) - s.goal.InTime(b, day.Line.Index, day.Index)
		})
		s.reorder(day, units)
	}
	s.sync()
	return kept
}

// prefer takes some days unless the draft is better, so that a replan is never worse than what was published.
func (s *Search) prefer(days draft.Snapshot) {
	found := s.record()
	s.Restore(days)
	if s.sync(); found.beats(s.standing()) {
		s.restore(found)
	}
}

// arrange puts the exact rules in force, and each day in the best of some orders, behind the one before.
func (s *Search) arrange(ctx context.Context, order Orderer) {
	days := s.Save(nil)
	for _, day := range slices.Backward(s.open) {
		s.Set(day, days[day.Index][:day.Fixed])
	}
	s.Relax(false)
	for _, day := range s.open {
		if ctx.Err() != nil {
			break
		}
		units, bearable := days[day.Index], s.Strain
		s.Set(day, units)
		drafted := s.missedIn(day, 0, day.Len)
		if s.hasPublished(day) && s.resemble(ctx, day, bearable, drafted) {
			continue
		}
		best, least, missed := slices.Clone(day.Units()), s.Strain, s.missedIn(day, 0, day.Len)
		if s.Set(day, units); s.Strain < least || s.Strain == least && drafted < missed {
			best, least, missed = units, s.Strain, drafted
		}
		s.Set(day, best)
		for _, try := range []func(){
			func() { s.Pack(ctx, day, units, s.kinds) },
			func() { s.Set(day, order(day)) },
		} {
			if least <= bearable && missed <= drafted || ctx.Err() != nil {
				break
			}
			if try(); s.Strain < least || s.Strain == least && s.missedIn(day, 0, day.Len) < missed {
				best, least, missed = slices.Clone(day.Units()), s.Strain, s.missedIn(day, 0, day.Len)
			}
			s.Set(day, best)
		}
	}
	s.KeepRunning(s.goal.First)
	s.sync()
}
