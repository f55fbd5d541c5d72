package draft

import (
	"math"
	"slices"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/internal/base/lists"
)

// Room is how many units of some kind the days can take at most, beside their fixed ones and in any order.
type Room struct {
	// Rule is nil for the slots themselves. The lines' rules of one name share a room.
	Rule *Rule
	// Free is by day, and marked by line.
	Free   []int
	marked []marks
}

// Counts reports whether a unit takes up room on a line.
func (r Room) Counts(line *Line, u int32) bool {
	return r.Rule == nil || r.marked[line.Index] != nil && r.marked[line.Index][u] > 0
}

// Rooms lists the slots, and then the hard rules that allow a day only so many units.
func (w *Draft) Rooms() []Room {
	slots := lists.Map(w.Days, func(day *Day) int { return day.Slots - day.Fixed })
	rooms := []Room{{Free: slices.Clone(slots)}}
	for _, rule := range w.exact {
		limited, ok := rule.follower.(interface {
			marking() marks
			room(*Day) int
		})
		if !ok || rule.line.Stages != nil && !rule.isOfLastShop() { // an earlier one has begun its days
			continue
		}
		i := slices.IndexFunc(rooms, func(r Room) bool { return r.Rule != nil && r.Rule.Name == rule.Name })
		if i < 0 {
			i, rooms = len(rooms), append(rooms, Room{rule, slices.Clone(slots), make([]marks, len(w.Lines))})
		}
		rooms[i].marked[rule.line.Index] = limited.marking()
		for _, day := range rule.line.Days {
			rooms[i].Free[day.Index] = min(slots[day.Index], limited.room(day)-limited.marking().sum(day.Units()[:min(day.Fixed, day.Len)]))
		}
	}
	return rooms
}

func (r *Rule) isOfLastShop() bool {
	p := r.line.Problem
	return slices.ContainsFunc(p.Rules, func(c framework.Criterion) bool { return c.Name == r.Name && p.ShopOf(c.Shop) == p.ShopOf("") })
}

func (r *window) room(day *Day) int {
	if r.AtLeast { // a day that is shorter than the window may get by with none
		return day.Slots
	}
	return r.Room(day.Slots)
}

func (r *periods) room(day *Day) int {
	full, room := *day, day.Slots
	if full.Len = day.Slots; (&Rule{follower: r}).lasts() {
		for _, p := range r.of(&full) {
			room -= max(0, p.End-p.Start-p.Most)
		}
	}
	return room
}

// Lacks takes, by unit, the days of which it must have one, or nil. It returns a part that is short
// wherever they go, and by how many pieces, or nil if counting shows none.
func (w *Draft) Lacks(days [][]*Day) (*Rule, float64) {
	for _, rule := range w.exact {
		if s, ok := rule.follower.(*plainSupply); ok {
			if short := s.lacks(days); short > 0 {
				return rule, short / grain
			}
		}
	}
	return nil, 0
}

// lacks has each unit draw as little and as late as it can.
func (s *plainSupply) lacks(days [][]*Day) (short float64) {
	owed := make([]float64, len(s.arrived))
	draw := func(day *Day, u int32) float64 { return float64(bit(s.judged[day.Line.Index][u])) * s.draw(day, u) }
	ends := lists.Map(s.draft.Days, func(day *Day) int { return s.step(day, day.Slots) })
	for _, day := range s.draft.Days {
		for k, u := range day.Units()[:min(day.Fixed, day.Len)] {
			if len(day.Line.Problem.Shops) > 1 { // an earlier shop may have it later in the day
				k = day.Slots
			}
			owed[s.step(day, k)] += draw(day, u)
		}
	}
	for u, own := range days {
		least, last := math.Inf(1), 0
		for _, day := range own {
			least, last = min(least, draw(day, int32(u))), max(last, ends[day.Index])
		}
		if len(own) > 0 {
			owed[last] += least
		}
	}
	used := 0.0
	for step, arrived := range s.arrived {
		used += owed[step]
		short = max(short, used-arrived)
	}
	return short
}
