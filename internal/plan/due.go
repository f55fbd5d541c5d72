package plan

import (
	"cmp"
	"slices"
	"sort"
	"time"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/internal/base/lists"
	"github.com/mmsrun/mmsrun/internal/base/zone"
	"github.com/mmsrun/mmsrun/internal/plan/assign"
)

// dueRule is what a day's rule for its due times is called.
const dueRule = "due time"

// hasDueTime is false for a due date alone.
func (o Order) hasDueTime() bool { return !o.Due.IsZero() && o.Due.Add(1).Nanosecond() != 0 }

// deadlines returns, by unit, the day of a line within which it falls due. It is nil if none does.
func (h *Horizon) deadlines(line int, own []int) (deadlines []assign.Deadline) {
	known := map[time.Time]assign.Deadline{}
	for u, order := range h.Orders {
		if !order.hasDueTime() {
			continue
		}
		deadline, isKnown := known[order.Due]
		if !isKnown {
			deadline = h.deadline(own, order.Due)
			known[order.Due] = deadline
		}
		if deadline.Day >= 0 && h.Builds(line, u) {
			if deadlines == nil {
				deadlines = slices.Repeat([]assign.Deadline{{Day: -1}}, len(h.Orders))
			}
			deadlines[u] = deadline
		}
	}
	return deadlines
}

// deadline finds the one of a line's days that has begun by a time, and still has launches after it.
func (h *Horizon) deadline(own []int, due time.Time) assign.Deadline {
	if begun := sort.Search(len(own), func(i int) bool { return h.Days[own[i]].begins().After(due) }); begun > 0 {
		day := h.Days[own[begun-1]]
		if slots := h.hours(own[begun-1]).DoneBy(zone.Instant(due, day.Launch.Location()), 0, day.Slots); slots < day.Slots {
			return assign.Deadline{Day: int32(own[begun-1]), Slots: int32(slots)}
		}
	}
	return assign.Deadline{Day: -1}
}

// inTime returns how many of a day's positions are launched before a unit misses its time within that day.
func (h *Horizon) inTime(day, unit int) int {
	return h.goal.InTime(h.inDraft(unit), h.Days[day].Line, day)
}

// lateAt returns the working days by which a unit is late at a position of a day, or with the day -1 in the backlog.
func (h *Horizon) lateAt(day, position, unit int) int {
	if late := h.DaysLate(day, unit); day < 0 || position < h.inTime(day, unit) {
		return late
	}
	return 1
}

// missed weighs the units that an order of a day launches after their time.
func (h *Horizon) missed(day int, units []int) (weight float64) {
	for k, u := range units {
		if k >= h.inTime(day, u) {
			weight += h.goal.Orders[u].Weight
		}
	}
	return weight
}

// holdToDueTimes puts a soft rule before a day's own objective, for those of its units that can be on time together.
func (h *Horizon) holdToDueTimes(p *framework.Problem, units []int, day int) {
	numbers := lists.Map(h.punctual(units, day), h.number)
	if len(numbers) == 0 || h.Columns.Due == "" {
		return
	}
	rule := framework.Criterion{
		Name: dueRule, Type: "position", Options: framework.Options{"latest": h.Columns.Due},
		Where: framework.Selector{"order": slices.Compact(slices.Sorted(slices.Values(numbers)))},
	}
	if h.Columns.DateOrder != "" {
		rule.Options["date_order"] = h.Columns.DateOrder
	}
	for slices.ContainsFunc(slices.Concat(p.Rules, p.Measures), func(c framework.Criterion) bool { return c.Name == rule.Name }) {
		rule.Name += "'"
	}
	p.Rules = append(slices.Clip(p.Rules), rule)
	p.Objective = slices.Concat([]framework.Priority{{{Name: rule.Name, Weight: 1}}}, p.Objective)
}

// punctual returns the units with a time to miss that are on time as listed, and then the heaviest for which a position is left.
func (h *Horizon) punctual(units []int, day int) (chosen []int) {
	var late []int
	for k, u := range units {
		if inTime := h.inTime(day, u); k >= inTime {
			late = append(late, u)
		} else if inTime < len(units) {
			chosen = append(chosen, u)
		}
	}
	slices.SortStableFunc(late, func(a, b int) int { return cmp.Compare(h.Orders[b].Weight, h.Orders[a].Weight) })
	// Each takes the last free position that is in time. back leads from a position, counted from 1, towards that.
	back := make([]int, len(units)+1)
	return slices.DeleteFunc(append(chosen, late...), func(u int) bool {
		k := h.inTime(day, u)
		for ; back[k] > 0; k -= back[k] {
			back[k] += back[k-back[k]]
		}
		back[k] = min(k, 1)
		return k == 0
	})
}

// byUrgency returns each unit's place when those that are due sooner come first, and then the heavier ones.
func (h *Horizon) byUrgency() []int32 {
	units, places := lists.Indexes(len(h.Orders)), make([]int32, len(h.Orders))
	never := h.To.AddDate(100_000, 0, 0)
	slices.SortStableFunc(units, func(a, b int) int {
		return cmp.Or(cmp.Or(h.Orders[a].Due, never).Compare(cmp.Or(h.Orders[b].Due, never)), cmp.Compare(h.Orders[b].Weight, h.Orders[a].Weight))
	})
	for place, u := range units {
		places[u] = int32(place)
	}
	return places
}
