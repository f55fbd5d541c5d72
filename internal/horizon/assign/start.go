package assign

import (
	"cmp"
	"context"
	"slices"

	"github.com/mmsrun/mmsrun/internal/horizon/draft"
)

// fill keeps the published days as far as it may, and gives each other unit the first free slot, the most urgent first.
func (s *Search) fill(published draft.Snapshot) {
	days, placed := s.Save(nil), make([]bool, s.Empty+1)
	for u, day := range s.dayOf {
		placed[u] = day != nil
	}
	put := func(u int32, day *draft.Day) {
		if !placed[u] && len(days[day.Index]) < day.Slots && s.goal.Allows(u, day) {
			days[day.Index], placed[u] = append(days[day.Index], u), true
		}
	}
	for _, day := range s.open {
		for k, gaps := 0, 0; published != nil && k < len(published[day.Index]); k++ {
			if u := published[day.Index][k]; u != s.Empty {
				put(u, day)
			} else if gaps++; gaps <= s.goal.EmptySlots && len(days[day.Index]) < day.Slots {
				days[day.Index] = append(days[day.Index], u)
			}
		}
	}
	waiting := make([]int32, s.Empty)
	for u := range waiting {
		waiting[u] = int32(u)
	}
	for _, day := range s.open {
		// A unit that will be late tomorrow goes by its weight, and any other by its due date.
		due := func(u int32) int { return max(s.goal.Orders[u].Due, s.goal.Dates[day.Index]) }
		waiting = slices.DeleteFunc(waiting, func(u int32) bool { return placed[u] })
		slices.SortFunc(waiting, func(a, b int32) int {
			return cmp.Or(due(a)-due(b), cmp.Compare(s.goal.Orders[b].Weight, s.goal.Orders[a].Weight), int(a-b))
		})
		for _, u := range waiting {
			put(u, day)
		}
	}
	s.Restore(days)
	s.sync()
}

// arrange puts the exact rules in force, and each day in the best of some orders, behind the one before.
func (s *Search) arrange(ctx context.Context, published draft.Snapshot, order Orderer) {
	days := s.Save(nil)
	for _, day := range slices.Backward(s.open) {
		s.Set(day, days[day.Index][:day.Fixed])
	}
	s.Relax(false)
	for _, day := range s.open {
		units, bearable := days[day.Index], s.Strain
		s.Set(day, units)
		best, least := units, s.Strain
		for _, try := range []func(){
			func() { s.Set(day, asPublished(units, day, published)) },
			func() { s.Pack(day, units, s.kinds) },
			func() { s.Set(day, order(day)) },
		} {
			if least <= bearable || ctx.Err() != nil {
				break
			}
			if try(); s.Strain < least {
				best, least = slices.Clone(day.Units()), s.Strain
			}
			s.Set(day, best)
		}
	}
	s.sync()
}

// asPublished returns the published day if it has just these units.
func asPublished(units []int32, day *draft.Day, published draft.Snapshot) []int32 {
	if published == nil || day.Fixed > 0 || !slices.Equal(slices.Sorted(slices.Values(units)), slices.Sorted(slices.Values(published[day.Index]))) {
		return units
	}
	return published[day.Index]
}
