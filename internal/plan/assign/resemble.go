package assign

import (
	"context"
	"math"
	"slices"

	"github.com/mmsrun/mmsrun/internal/base/lists"
	"github.com/mmsrun/mmsrun/internal/plan/draft"
)

func (s *Search) hasPublished(day *draft.Day) bool {
	return s.published != nil && len(s.published[day.Index]) > day.Fixed
}

// Keep takes an earlier plan as it stands, in place of [Search.Plan], and reports whether that keeps the hard rules. If not, it changes nothing.
func (s *Search) Keep(published draft.Snapshot) bool {
	before := s.record()
	s.published, s.resembled = published, make(draft.Snapshot, len(s.Days))
	s.Restore(s.fill())
	if s.sync(); s.Strain > 0 {
		s.restore(before)
		return false
	}
	return true
}

// restoreOrder puts all the days in their published order at once, if that costs nothing. One at a time, each might not fit the next.
func (s *Search) restoreOrder() {
	if s.published != nil {
		s.prefer(lists.Map(s.Days, func(day *draft.Day) []int32 { return s.inPublishedOrder(day, day.Units()) }))
	}
}

// Resemble puts a day's units as nearly in their published order as the hard rules and the due times allow, and its carried units as early.
func (s *Search) Resemble(ctx context.Context, day *draft.Day) {
	was, published := slices.Clone(day.Units()), s.published[day.Index]
	inOrder := func(units []int32) int { return len(lists.LongestCommon(published, units)) }
	if before := inOrder(was); s.hasPublished(day) && !slices.Equal(was, s.resembled[day.Index]) && before < inOrder(s.inPublishedOrder(day, was)) {
		if !s.resemble(ctx, day, s.Strain, s.missedIn(day, 0, day.Len)) || inOrder(day.Units()) <= before {
			s.Set(day, was)
		}
	}
	s.hastenCarried(day)
	s.sync()
}

// inPublishedOrder sorts those of some units that a day was published with, among the positions that they have.
func (s *Search) inPublishedOrder(day *draft.Day, units []int32) []int32 {
	sorted := slices.Clone(units)
	if !s.hasPublished(day) {
		return sorted
	}
	staying, _, _ := s.part(day, units)
	isStaying := map[int32]int{}
	for _, u := range staying {
		isStaying[u]++
	}
	for k := day.Fixed; k < len(sorted); k++ {
		if isStaying[units[k]]--; isStaying[units[k]] >= 0 {
			sorted[k], staying = staying[0], staying[1:]
		}
	}
	return sorted
}

// part divides a day's free units into those that it was published with, in that order, and the loose ones.
// The gaps are where published units are missing, as positions in a day of the fixed and the staying ones.
func (s *Search) part(day *draft.Day, units []int32) (staying, loose []int32, gaps []int) {
	left := map[int32]int{}
	for _, u := range units[day.Fixed:] {
		left[u]++
	}
	for _, u := range s.published[day.Index][day.Fixed:] {
		if left[u] > 0 {
			left[u], staying = left[u]-1, append(staying, u)
		} else {
			gaps = append(gaps, day.Fixed+len(staying))
		}
	}
	for _, u := range units[day.Fixed:] {
		if left[u] > 0 {
			left[u], loose = left[u]-1, append(loose, u)
		}
	}
	return staying, loose, gaps
}

// resemble lays a day out anew from its published order. It reports whether that has come down to some strain and weight of missed deadlines.
func (s *Search) resemble(ctx context.Context, day *draft.Day, strain int, missed float64) bool {
	was := slices.Clone(day.Units())
	staying, loose, gaps := s.part(day, was)
	s.Set(day, slices.Concat(was[:day.Fixed], staying))
	for i, u := range loose {
		if ctx.Err() != nil {
			s.Set(day, was)
			return false
		}
		at := s.placeFor(day, u, gaps, day.Fixed+(2*i+1)*(day.Len-day.Fixed)/(2*len(loose)))
		s.Splice(day, at, 0, []int32{u})
		s.Commit()
		first, isGap := slices.BinarySearch(gaps, at)
		for k := first; k < len(gaps); k++ {
			gaps[k]++
		}
		if isGap {
			gaps = slices.Delete(gaps, first, first+1)
		}
	}
	if !s.loosen(ctx, day, loose, strain, missed) {
		return false
	}
	s.reorder(day, s.inPublishedOrder(day, day.Units()))
	s.resembled[day.Index] = slices.Clone(day.Units())
	return true
}

// placeFor finds a loose unit the position where it strains the rules least: a gap if it can, and else one soon after its share of the day.
func (s *Search) placeFor(day *draft.Day, u int32, gaps []int, share int) (best int) {
	const mostGaps, mostPlaces = 40, 200
	least, free := math.Inf(1), min(day.Len, s.goal.InTime(u, day.Line.Index, day.Index)-1)+1-day.Fixed
	try := func(at int) {
		s.overrun = 0
		before := s.Strain
		s.splice(day, at, 0, []int32{u})
		if cost := float64(s.Strain-before) + math.Copysign(min(1, math.Abs(s.overrun)), s.overrun); cost < least {
			best, least = at, cost
		}
		s.Undo()
	}
	for _, at := range gaps[:min(len(gaps), mostGaps)] {
		try(at)
	}
	if free <= 0 {
		free = day.Len + 1 - day.Fixed
	}
	if u != s.Empty && s.goal.Orders[u].Carried {
		share, least = day.Fixed, math.Inf(1)
	}
	for k := 0; k < min(free, mostPlaces) && least > 0; k++ {
		try(day.Fixed + (share-day.Fixed+k)%free)
	}
	return best
}

// loosen moves units at the spots where a day is strained, until it is down to some strain and weight of missed deadlines. Loose units
// move freely. Any other moves only for a gain, and is loose from then on. The longer nothing is gained, the more of them may move at once.
func (s *Search) loosen(ctx context.Context, day *draft.Day, units []int32, strain int, missed float64) bool {
	const (
		// patience is how many moves in vain allow one more unit to be loosened, and heat how readily loose units break a rule for a while.
		patience = 400
		heat     = 0.2 * draft.Fault
	)
	loose := map[int32]bool{s.Empty: true}
	for _, u := range units {
		loose[u] = true
	}
	now, spots, least := s.missedIn(day, 0, day.Len), s.troubles(day), s.Strain
	end := s.Work + int64(min(1e5*float64(day.Len*day.Len), (50e6+200_000*float64(day.Len))*s.effort))
	for vain := 0; s.Strain > strain || now > missed; vain++ {
		if s.Work > end || len(spots) == 0 || vain%256 == 0 && ctx.Err() != nil {
			return false
		}
		s.proposeNear(slotAt(day, max(day.Fixed, pick(s, spots)+s.random.IntN(3)-1)), units)
		if _, allowed := s.price(); !allowed {
			continue
		}
		held := 0
		for _, u := range s.leaving {
			held += bit(!loose[u])
		}
		if held > 1+vain/patience {
			continue
		}
		before := s.Strain
		s.try()
		change := s.Strain - before
		gains := change < 0 && now+s.overrun <= max(now, missed) || change <= 0 && s.overrun < 0 || change < 0 && vain > patience
		if !gains && (s.overrun > 0 || held > 0 && vain < 2*patience || float64(change) > heat*s.random.ExpFloat64()) {
			s.Undo()
			continue
		}
		s.Commit()
		for _, u := range s.leaving {
			if !loose[u] {
				loose[u], units = true, append(units, u)
			}
		}
		if now += s.overrun; s.Strain < least || held > 0 || s.overrun < 0 {
			least, vain = min(least, s.Strain), 0
		}
		if change != 0 || s.overrun != 0 || vain%16 == 0 {
			spots = s.troubles(day)
		}
	}
	return true
}

// proposeNear draws a move at a slot. Some bring a loose unit there from anywhere in the day.
func (s *Search) proposeNear(spot slot, loose []int32) {
	if len(loose) == 0 || s.random.IntN(4) > 0 {
		s.proposeLocal(spot)
		return
	}
	day, u := spot.day, pick(s, loose)
	from := slotAt(day, day.Fixed+slices.Index(day.Units()[day.Fixed:], u))
	s.Work += int64(day.Len / 8)
	if s.begin(true); spot.unit >= 0 && s.random.IntN(2) == 0 {
		s.exchange(from, spot, 1)
	} else {
		s.put(from, 1)
		s.put(spot, 0, u)
	}
}

// troubles lists a day's positions at which a change might ease it or the line's next day, or that miss a deadline.
func (s *Search) troubles(day *draft.Day) (spots []int) {
	days := day.Line.Days[slices.Index(day.Line.Days, day):]
	for _, d := range days[:min(2, len(days))] {
		s.Spots(d, func(i int) {
			if i < day.End()+1 {
				spots = append(spots, min(i-day.Start, day.Len-1))
			}
		})
	}
	for k := day.Fixed; k < day.Len && s.goal.Deadlines[day.Line.Index] != nil; k++ {
		if k >= s.goal.InTime(day.Units()[k], day.Line.Index, day.Index) {
			spots = append(spots, k)
		}
	}
	return spots
}

// hastenCarried takes each carried unit of a day to the first position at which it strains no rule, but not past another.
func (s *Search) hastenCarried(day *draft.Day) {
	isCarried := func(u int32) bool { return u != s.Empty && s.goal.Orders[u].Carried }
	resume := map[int32]int{}
	for k := day.Fixed; k < day.Len; k++ {
		u := day.Units()[k]
		if !isCarried(u) {
			continue
		}
		at := max(day.Fixed, resume[s.kinds[u]])
		for ; at < k; at++ {
			if isCarried(day.Units()[at]) {
				continue
			}
			s.begin(true)
			s.put(slotAt(day, k), 1)
			s.put(slotAt(day, at), 0, u)
			if s.keepUnlessStrained(value{}) {
				break
			}
		}
		resume[s.kinds[u]] = at
	}
}
