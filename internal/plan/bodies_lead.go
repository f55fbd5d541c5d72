package plan

import (
	"fmt"
	"slices"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/framework/shop"
	"github.com/mmsrun/mmsrun/internal/base/lists"
)

// A shop that has built fewer units than its lead cannot catch up in the past. Either empty slots stand for
// those that are missing, and so fill the buffers again, or the buffers run that much emptier.

// refill chooses the empty slots: the places of built units that have left the frozen zone, and then the line's first.
func (h *Horizon) refill(line int) {
	up, first := &h.upstream[line], FirstDay(h.Days, line)
	if !up.isRunning || first < 0 {
		return
	}
	last := len(up.before)
	missing := lists.Map(lists.Indexes(last), func(i int) int { return h.wanted(line, i) })
	count := func(b body) (isNeeded bool) {
		for i := range b.stage {
			isNeeded, missing[i] = isNeeded || missing[i] > 0, missing[i]-1
		}
		return isNeeded
	}
	var places []body
	leading := 0
	for _, b := range up.bodies {
		switch {
		case b.unit < 0 && b.row != nil && h.Replan.isFrozen(*b.row):
			places = append(places, b)
		case b.unit == Empty && b.row != nil && b.stage == last && h.DayOf(line, b.row.Date) == first && leading < len(h.published[first]) && h.published[first][leading] == Empty:
			places, leading = append(places, b), leading+1
		case b.unit != gone:
			count(b)
		}
	}
	up.travels = map[*Row]bool{}
	for _, b := range places {
		if up.travels[b.row] = count(b); up.travels[b.row] && !h.Replan.isFrozen(*b.row) {
			up.waits, h.published[first] = up.waits+1, h.published[first][1:]
		}
	}
	more := max(0, slices.Max(missing))
	up.waits, up.bodies = up.waits+more, append(slices.Repeat([]body{{unit: Empty, stage: last}}, more), up.bodies...)
}

// wanted returns how many units a shop should have built. A table is taken at its word, as long as the stations are not left empty.
// Slots that the published plan leaves free before the shop's next unit give it time.
func (h *Horizon) wanted(line, i int) int {
	bank, up := h.problems[line], &h.upstream[line]
	lead := shop.Lead(bank, i)
	least := lead
	for _, s := range bank.Shops[i+1:] {
		least -= s.Buffer.Held() - 1
	}
	next := slices.IndexFunc(up.published[i], func(row *Row) bool { return row.Fate != Launched && !row.Due && row.stage() <= i })
	switch built := slices.DeleteFunc(slices.Clone(up.bodies), func(b body) bool { return b.stage <= i || b.unit < 0 }); {
	case len(built) == len(h.Orders):
		return 0
	case up.isListed:
		return least
	case next < 0 && len(built) == 0:
		return lead
	case next < 0 && h.slotsOf(line) > len(built): // empty slots would hold up the built units, so the next ones come closer behind
		return least
	case next < 0:
		return 0
	}
	date, free := up.published[i][next].Date, 0
	for _, d := range h.Days {
		if d.Line == line && d.Date.Before(date) {
			free += d.Slots
		}
	}
	for _, row := range up.published[i][:next] {
		if row.Date.Before(date) && (row.isCarried() || !row.Due && row.Fate != Launched) {
			free--
		}
	}
	return lead - max(0, free)
}

func (h *Horizon) slotsOf(line int) (slots int) {
	for _, d := range h.Days {
		if d.Line == line {
			slots += d.Slots
		}
	}
	return slots
}

// wait begins a line with the empty slots that it needs, unless its frozen zone has seen to that.
func (h *Horizon) wait(line int) {
	left := h.upstream[line].waits
	for day, d := range h.Days {
		if d.Line != line || left <= 0 {
			continue
		}
		if left -= empties(h.fixed[day]); left > 0 && !h.closed[day] {
			more := min(left, max(0, d.Slots-len(h.fixed[day])))
			h.fixed[day], left = append(slices.Repeat([]int{Empty}, more), h.fixed[day]...), left-more
		}
	}
}

// running returns a day's shops with buffers that are no fuller than the units built so far allow. So no shop's clock
// begins before the horizon, or before it is done with the day before. late is a shop for which even empty buffers do not suffice, or -1.
func (h *Horizon) running(plan Plan, day int) (shops []framework.Shop, late int) {
	line := h.Days[day].Line
	bank := h.problems[line]
	if !h.upstream[line].isRunning {
		return slices.Clone(bank.Shops), -1
	}
	p := &framework.Problem{Stations: bank.Stations}
	// room is, by shop, the most that it can be ahead.
	room := make([]int, len(bank.Shops)-1)
	for d := 0; d <= day; d++ {
		if h.Days[d].Line != line {
			continue
		}
		p.Shops, late = slices.Clone(bank.Shops), -1
		done, isFull := make([]int, len(room)), true
		for _, b := range h.bodiesIn(plan, d) {
			for i := range b.stage {
				done[i]++
				room[i]++
			}
		}
		for i := range slices.Backward(room) {
			over := shop.Lead(p, i) - room[i]
			if done[i] == len(plan[d]) {
				continue
			}
			for j := i + 1; j < len(p.Shops) && over > 0; j++ {
				b := &p.Shops[j].Buffer
				if less := min(over, b.Held()-1); less > 0 {
					b.Fill, over = b.Held()-less, over-less
				}
			}
			if over > 0 {
				late = i
			}
		}
		for i := range room {
			if done[i] < len(plan[d]) {
				room[i] = shop.Lead(p, i)
			}
			room[i] += max(0, h.Days[d].Slots-len(plan[d]))
			isFull = isFull && room[i] >= shop.Lead(bank, i)
		}
		if isFull && d < day {
			return slices.Clone(bank.Shops), -1
		}
	}
	return p.Shops, late
}

// tooSoon returns the faults of a plan that a shop would have had to begin already.
func (h *Horizon) tooSoon(plan Plan) (faults []string) {
	for day, d := range h.Days {
		if shops, late := h.running(plan, day); late >= 0 {
			faults = append(faults, fmt.Sprintf("%s / %s: shop %s has built too few of this day's units, and the others cannot pass its stations in time. Move units that it has already built to this day",
				d.Scenario, d.Demand, shops[late].Name))
		}
	}
	return faults
}
