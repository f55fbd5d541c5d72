package assign

import (
	"context"
	"slices"

	"github.com/mmsrun/mmsrun/internal/plan/draft"
)

// routes is a graph whose stops are the open days and the backlog. A step takes the unit from one to
// another that is cheapest to take. A round trip with a gain is a chain of exchanges, which random moves
// seldom find in a large bank. With none left, and no rule in the way, no assignment is better.
type routes struct {
	*Search
	// stops has nil for the backlog, and held has each one's units.
	stops []*draft.Day
	held  [][]int32
	// steps is by both stops.
	steps [][]step
	// mixed says that the units are of any kinds, and that a trip may also end in a free slot.
	mixed bool
}

type step struct {
	price value
	// units are some that all have that price. None means that there is no step, unless it is free.
	units []int32
	// free says that no unit goes on: the one that has come takes a free slot.
	free bool
}

const tiesKept = 16

// reroute makes round trips among the units of each kind, which no rule can object to. While
// the rules are relaxed, it also makes those among all units that add no strain.
func (s *Search) reroute(ctx context.Context, relaxed bool, work float64) {
	end := s.Work + int64(work)
	if relaxed && ctx.Err() == nil {
		s.newRoutes(slices.Concat(s.twins...), true).cancel(ctx, end-int64(work/3))
	}
	for _, twins := range s.twins {
		if len(twins) > 2 && s.Work < end && ctx.Err() == nil {
			s.newRoutes(twins, false).cancel(ctx, end)
		}
	}
	s.forget()
}

func (s *Search) newRoutes(units []int32, mixed bool) *routes {
	r := &routes{Search: s, mixed: mixed}
	if mixed {
		r.stops = append(slices.Clone(s.open), nil)
		r.held = make([][]int32, len(r.stops))
	}
	for _, u := range units {
		if at := s.slotOf(u); (at.day == nil || at.at >= at.day.Fixed) && (!s.goal.OneDay || s.mates(u) == nil) {
			stop := slices.Index(r.stops, at.day)
			if stop < 0 {
				stop, r.stops, r.held = len(r.stops), append(r.stops, at.day), append(r.held, nil)
			}
			r.held[stop] = append(r.held[stop], u)
		}
	}
	for stop := range r.stops {
		r.steps = append(r.steps, make([]step, len(r.stops)))
		r.survey(stop)
	}
	return r
}

// survey finds the steps from one stop.
func (r *routes) survey(from int) {
	day, held, steps := r.stops[from], r.held[from], r.steps[from]
	for to := range steps {
		steps[to] = step{units: steps[to].units[:0], free: r.mixed && to != from && (day == nil || day.Len < day.Slots)}
	}
	r.random.Shuffle(len(held), func(i, j int) { held[i], held[j] = held[j], held[i] })
	met := map[int32]int{}
	for _, u := range held {
		if met[r.wishes[u]]++; met[r.wishes[u]] > tiesKept {
			continue
		}
		now := r.priceAt(u, day)
		r.Work += int64(6 * len(r.stops))
		for to, other := range r.stops {
			if to == from || other != nil && !r.goal.Allows(r.wishes[u], other) {
				continue
			}
			s, price := &steps[to], r.priceAt(u, other).plus(now, -1)
			if order := price.compare(s.price); order < 0 || len(s.units) == 0 && !s.free {
				*s = step{price: price, units: append(s.units[:0], u)}
			} else if order == 0 && !s.free && len(s.units) < tiesKept {
				s.units = append(s.units, u)
			}
		}
	}
	r.Work += int64(6 * (len(held) + len(r.stops)))
}

// trip returns the stops of a round trip with a gain, backwards, by Bellman and Ford's method.
func (r *routes) trip() (stops []int) {
	reached, before := make([]value, len(r.stops)), slices.Repeat([]int{-1}, len(r.stops))
	for {
		last := -1
		for from, steps := range r.steps {
			for to := range steps {
				if s := &steps[to]; (s.free || len(s.units) > 0) && reached[from].plus(s.price, 1).compare(reached[to]) < 0 {
					reached[to], before[to], last = reached[from].plus(s.price, 1), from, to
				}
			}
		}
		if r.Work += int64(4 * len(r.stops) * len(r.stops)); last < 0 {
			return nil
		}
		for stops = stops[:0]; last >= 0; last = before[last] {
			if first := slices.Index(stops, last); first >= 0 {
				return stops[first:]
			}
			stops = append(stops, last)
		}
	}
}

func (r *routes) cancel(ctx context.Context, end int64) {
	for r.Work < end && ctx.Err() == nil {
		stops := r.trip()
		if stops == nil {
			return
		}
		made := false
		for range 2 * tiesKept {
			made = r.travel(stops) || made
		}
		if !made { // a rule is in the way
			i := r.random.IntN(len(stops))
			r.steps[stops[(i+1)%len(stops)]][stops[i]] = step{}
			continue
		}
		for _, stop := range stops {
			r.survey(stop)
		}
	}
}

// travel makes a round trip with some of its steps' units, if it gains and adds no strain.
func (r *routes) travel(stops []int) bool {
	// arriving is by index into stops, and -1 where nothing does. Each leaves the next stop in that list.
	arriving := make([]int32, len(stops))
	for i, to := range stops {
		from := stops[(i+1)%len(stops)]
		if arriving[i] = -1; !r.steps[from][to].free {
			if arriving[i] = pick(r.Search, r.steps[from][to].units); r.dayOf[arriving[i]] != r.stops[from] {
				return false
			}
		}
	}
	r.begin(false)
	for i, stop := range stops {
		day, leaving := r.stops[stop], arriving[(i+len(stops)-1)%len(stops)]
		switch {
		case day == nil:
		case leaving >= 0 && arriving[i] >= 0:
			r.put(r.slotOf(leaving), 1, arriving[i])
		case leaving >= 0:
			r.put(r.slotOf(leaving), 1)
		case arriving[i] >= 0:
			r.put(slotAt(day, day.Len), 0, arriving[i])
		}
	}
	change, allowed := r.price()
	if !allowed || change.compare(value{}) >= 0 || !r.keepUnlessStrained(change) {
		return false
	}
	for i, u := range arriving {
		if from := stops[(i+1)%len(stops)]; u >= 0 {
			at := slices.Index(r.held[from], u)
			r.held[from], r.held[stops[i]] = slices.Delete(r.held[from], at, at+1), append(r.held[stops[i]], u)
			r.Work += int64(len(r.held[from]) / 8)
		}
	}
	return true
}
