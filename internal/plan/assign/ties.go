package assign

import (
	"context"
	"encoding/binary"
	"maps"
	"slices"

	"github.com/mmsrun/mmsrun/internal/base/lists"
	"github.com/mmsrun/mmsrun/internal/plan/draft"
)

// breakTies builds the more urgent of two units sooner, where nothing else tells them apart.
func (s *Search) breakTies(ctx context.Context) {
	if ctx.Err() != nil {
		return
	}
	for _, units := range s.likeUnits() {
		s.hasten(units)
	}
	for _, day := range s.open {
		if !s.hasPublished(day) {
			s.sortKinds(day)
		}
	}
	s.sync()
	s.restoreOrder()
}

func (s *Search) byUrgency(a, b int32) int { return int(s.goal.Urgency[a] - s.goal.Urgency[b]) }

// likeUnits gathers the free units that have one kind and the same loads, the most urgent first.
func (s *Search) likeUnits() (groups [][]int32) {
	loads, numbers := lists.AppendNew(nil, s.loads()...), map[string]int{}
	var key []byte
	for u := range s.Empty {
		if at := s.slotOf(u); at.day != nil && at.at < at.day.Fixed {
			continue
		}
		key = binary.AppendVarint(key[:0], int64(s.kinds[u]))
		for _, line := range loads {
			key = binary.AppendVarint(key, int64(line.classes[u]))
		}
		if _, known := numbers[string(key)]; !known {
			numbers[string(key)], groups = len(groups), append(groups, nil)
		}
		groups[numbers[string(key)]] = append(groups[numbers[string(key)]], u)
	}
	for _, units := range groups {
		slices.SortFunc(units, s.byUrgency)
	}
	return groups
}

// hasten has each of some like units change places with the least urgent one of the first day on which that costs nothing.
func (s *Search) hasten(units []int32) {
	held := map[*draft.Day][]int32{}
	for _, u := range units {
		held[s.dayOf[u]] = append(held[s.dayOf[u]], u)
	}
	days := slices.DeleteFunc(slices.Collect(maps.Keys(held)), func(day *draft.Day) bool { return day == nil })
	slices.SortFunc(days, func(a, b *draft.Day) int { return a.Index - b.Index })
	for _, u := range units {
		yields := func(day *draft.Day) bool {
			return len(held[day]) > 0 && s.byUrgency(held[day][len(held[day])-1], u) > 0
		}
		for len(days) > 0 && !yields(days[0]) {
			days = days[1:]
		}
		from := s.dayOf[u]
		for _, day := range days {
			if from != nil && s.goal.Dates[day.Index] >= s.goal.Dates[from.Index] {
				break
			}
			if last := len(held[day]) - 1; yields(day) && s.goal.Allows(u, day) && s.swapsFreely(u, held[day][last]) {
				at, _ := slices.BinarySearchFunc(held[from], held[day][last], s.byUrgency)
				held[from], held[day] = slices.Insert(held[from], at, held[day][last]), held[day][:last]
				break
			}
		}
	}
}

func (s *Search) swapsFreely(a, b int32) bool {
	s.begin(false)
	s.swap(s.slotOf(a), s.slotOf(b))
	change, allowed := s.price()
	return allowed && change.compare(value{}) <= 0 && s.keepUnlessStrained(change)
}

// sortKinds puts the units of each kind into that kind's positions of a day, the most urgent first.
func (s *Search) sortKinds(day *draft.Day) {
	units, byKind := slices.Clone(day.Units()), map[int32][]int32{}
	isFree := func(k int) bool { return k >= day.Fixed && units[k] != s.Empty }
	for k, u := range units {
		if isFree(k) {
			byKind[s.kinds[u]] = append(byKind[s.kinds[u]], u)
		}
	}
	for _, like := range byKind {
		slices.SortFunc(like, s.byUrgency)
	}
	for k, u := range units {
		if kind := s.kinds[u]; isFree(k) {
			units[k], byKind[kind] = byKind[kind][0], byKind[kind][1:]
		}
	}
	s.reorder(day, units)
}

// StandIn exchanges units that are new to a day for some that are like those it has lost, where that costs nothing.
// Each of likes marks the units that can stand in for one.
func (s *Search) StandIn(day *draft.Day, likes [][]bool) {
	const mostTried = 8
	fresh := slices.DeleteFunc(slices.Clone(day.Units()[min(day.Fixed, day.Len):]), func(u int32) bool {
		return u == s.Empty || s.goal.Orders[u].Published >= 0
	})
	likes = slices.DeleteFunc(likes, func(alike []bool) bool {
		k := slices.IndexFunc(fresh, func(u int32) bool { return alike[u] })
		if k >= 0 {
			fresh = slices.Delete(fresh, k, k+1)
		}
		return k >= 0
	})
	urgent := make([]int32, s.Empty)
	for u, place := range s.goal.Urgency {
		urgent[place] = int32(u)
	}
	for _, alike := range likes {
		seen := map[[2]int32]bool{}
		for _, u := range urgent {
			key, from := [2]int32{s.kinds[u], s.wishes[u]}, s.dayOf[u]
			if !alike[u] || seen[key] || from != nil && (from.Index <= day.Index || s.goal.Orders[u].Published >= 0) {
				continue
			}
			seen[key] = true
			if k := slices.IndexFunc(fresh[:min(len(fresh), mostTried)], func(other int32) bool { return s.swapsFreely(u, other) }); k >= 0 {
				fresh = slices.Delete(fresh, k, k+1)
				break
			}
		}
	}
}
