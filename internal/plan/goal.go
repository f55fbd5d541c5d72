package plan

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"sort"
	"time"

	"github.com/mmsrun/mmsrun/framework/calendar"
	"github.com/mmsrun/mmsrun/internal/base/dates"
	"github.com/mmsrun/mmsrun/internal/base/lists"
	"github.com/mmsrun/mmsrun/internal/base/zone"
	"github.com/mmsrun/mmsrun/internal/plan/assign"
)

// Farthest is how many dates beyond the horizon are searched for working days, either way.
const Farthest = 3660

// opening returns when the first line begins on a date, by the plant's clock, whatever the lines' starts.
func (h *Horizon) opening(date time.Time) (first time.Time, works bool) {
	for _, line := range h.Lines {
		hours := line.Problem.Line
		hours.Start = time.Time{}
		if launch, slots := calendar.WorkDay(hours, date); slots > 0 && (!works || zone.Reading(launch).Before(first)) {
			first, works = zone.Reading(launch), true
		}
	}
	return first, works
}

// workingDates returns when each working day begins, from the earliest due date to the first after
// the horizon, and the number of each date in that list.
func (h *Horizon) workingDates() (openings []time.Time, numbers map[time.Time]int) {
	first := h.From
	for _, order := range h.Orders {
		if !order.Due.IsZero() && order.Due.Before(first) {
			first = dates.Day(order.Due)
		}
	}
	if limit := h.From.AddDate(0, 0, -Farthest); first.Before(limit) {
		first = limit
	}
	numbers = map[time.Time]int{}
	for date, last := first, h.To.AddDate(0, 0, Farthest); ; date = date.AddDate(0, 0, 1) {
		opening, works := h.opening(date)
		if works || date.Equal(last) {
			numbers[date], openings = len(openings), append(openings, later(opening, date))
			if date.After(h.To) {
				return openings, numbers
			}
		}
	}
}

func later(a, b time.Time) time.Time {
	if a.After(b) {
		return a
	}
	return b
}

// newGoal numbers the working dates from the horizon's first.
func (h *Horizon) newGoal() assign.Goal {
	openings, numbers := h.workingDates()
	origin := numbers[h.Days[0].Date]
	goal := assign.Goal{After: len(openings) - 1 - origin, EmptySlots: h.EmptySlots, Urgency: h.byUrgency(), Builds: h.Builds}
	goal.Dates = lists.Map(h.Days, func(day Day) int { return numbers[day.Date] - origin })
	begins := lists.Map(h.Days, Day.begins)
	inTurn := slices.SortedFunc(slices.Values(begins), time.Time.Compare)
	goal.Turns = lists.Map(begins, func(t time.Time) int { return countUpTo(inTurn, t.Add(-1)) })
	scale := h.weightScale()
	for _, order := range h.Orders {
		wish := assign.Order{Weight: math.Round(order.Weight * scale), Due: math.MaxInt32, Begun: len(h.Days), Published: -1}
		if !order.Due.IsZero() {
			wish.Due, wish.Begun = countUpTo(openings, order.Due)-1-origin, countUpTo(inTurn, order.Due)
			if wish.Due >= goal.After { // it is never late, but sooner is still more urgent
				wish.Due += int(order.Due.Sub(openings[len(openings)-1]).Hours() / 24)
			}
		}
		goal.Orders = append(goal.Orders, wish)
	}
	byLine := make([][]int, len(h.Lines))
	for i, day := range h.Days {
		byLine[day.Line] = append(byLine[day.Line], i)
	}
	for line, own := range byLine {
		goal.Earliest, goal.Deadlines = append(goal.Earliest, h.earliest(line, own)), append(goal.Deadlines, h.deadlines(line, own))
	}
	goal.Barred = make([][]bool, len(h.Days))
	for day, edition := range h.editions {
		if edition != nil {
			goal.Barred[day] = edition.Lacks
		}
		if passed := h.passedOver(day); passed != nil {
			for u, lacks := range goal.Barred[day] {
				passed[u] = passed[u] || lacks
			}
			goal.Barred[day] = passed
		}
	}
	return goal
}

// begins is when an order must not yet be due to be on time. A day that is held back past midnight still meets its own date.
func (d Day) begins() time.Time {
	return slices.MinFunc([]time.Time{zone.Reading(d.Launch), d.Date.AddDate(0, 0, 1).Add(-1)}, time.Time.Compare)
}

func countUpTo(rising []time.Time, last time.Time) int {
	return sort.Search(len(rising), func(i int) bool { return rising[i].After(last) })
}

// weightScale is a power of ten that keeps three digits of the least weight, or nine of the greatest.
func (h *Horizon) weightScale() float64 {
	least, greatest := math.Inf(1), 0.0
	for _, order := range h.Orders {
		if order.Weight > 0 {
			least, greatest = min(least, order.Weight), max(greatest, order.Weight)
		}
	}
	if greatest == 0 {
		return 1
	}
	return math.Pow(10, min(3-math.Floor(math.Log10(least)), 9-math.Floor(math.Log10(greatest)), 300))
}

// earliest returns, by unit, the first of a line's days that begins no sooner than its release.
func (h *Horizon) earliest(line int, own []int) []int32 {
	readings := lists.Map(own, func(i int) time.Time { return zone.Reading(h.Days[i].Launch) })
	own = append(slices.Clip(own), len(h.Days))
	earliest := make([]int32, len(h.Orders))
	for u, order := range h.Orders {
		first, _ := slices.BinarySearchFunc(readings, order.Release, time.Time.Compare)
		if !h.Builds(line, u) {
			first = len(readings)
		}
		earliest[u] = int32(own[first])
	}
	return earliest
}

// Allows reports whether a day's line can build a unit, has a valid bill for it, and the unit is released by then.
func (h *Horizon) Allows(day, unit int) bool {
	return unit == Empty || h.goal.AllowsOn(unit, h.Days[day].Line, day)
}

// lacksBill reports whether a unit's product has no valid bill on a day, or no valid routing.
func (h *Horizon) lacksBill(day, unit int) bool {
	return h.editions[day] != nil && h.editions[day].Lacks[unit]
}

// comesTooLate reports whether all that keeps a unit from a day is that a shop is done with it.
func (h *Horizon) comesTooLate(day, unit int) bool {
	return int(h.goal.Earliest[h.Days[day].Line][unit]) <= day && !h.Allows(day, unit) && !h.lacksBill(day, unit)
}

// Refusal says why a day does not allow a unit, or is nil.
func (h *Horizon) Refusal(day, unit int) error {
	switch {
	case h.Allows(day, unit):
		return nil
	case h.isBoundElsewhere(h.Days[day].Line, unit) && h.isBuilt(unit):
		return fmt.Errorf("order %q is already in the shops of another line", h.number(unit))
	case h.isBoundElsewhere(h.Days[day].Line, unit):
		return fmt.Errorf("order %q is frozen on another line", h.number(unit))
	case !h.Builds(h.Days[day].Line, unit):
		return fmt.Errorf("this line cannot build order %q", h.number(unit))
	case h.lacksBill(day, unit):
		return fmt.Errorf("order %q has no valid bill or routing on this day", h.number(unit))
	case h.comesTooLate(day, unit):
		return fmt.Errorf("order %q is too late for this day, since an earlier shop has already started the next day", h.number(unit))
	}
	return fmt.Errorf("order %q is not released until %s", h.number(unit), Moment(h.Orders[unit].Release))
}

// DaysLate returns the working days by which a unit is late as the first of a day, or with the day -1 in the backlog.
func (h *Horizon) DaysLate(day, unit int) int {
	if day >= 0 && h.inTime(day, unit) == 0 {
		return 1
	}
	return h.goal.Late(int32(unit), day)
}

// replanning returns the goal with each unit's published day, where it may still have that, and the units that stay together.
func (h *Horizon) replanning(expected Plan) *assign.Goal {
	goal := h.goal
	goal.Orders = slices.Clone(goal.Orders)
	goal.Lots, goal.OneDay = h.lots(), h.Split == SplitNever
	for lot, units := range goal.Lots {
		for _, u := range units {
			goal.Orders[u].Lot = lot + 1
		}
	}
	heaviest := slices.MaxFunc(goal.Orders, func(a, b assign.Order) int { return cmp.Compare(a.Weight, b.Weight) }).Weight
	for day, units := range expected {
		for _, u := range units {
			if u != Empty && h.Allows(day, u) {
				goal.Orders[u].Published = day
			}
			if h.isCarried(u) { // it goes before any other, as if it were overdue and the heaviest
				wish := &goal.Orders[u]
				wish.Carried, wish.Due, wish.Weight = true, min(wish.Due, 0), max(1, 2*heaviest)
			}
		}
	}
	// So does a unit that a shop has begun, on its published day or else the line's first.
	for line := range h.Lines {
		first := max(0, FirstDay(h.Days, line))
		for _, u := range h.upstream[line].begun() {
			wish, day := &goal.Orders[u], first
			if h.published != nil {
				day = max(day, wish.Published)
			}
			wish.Due, wish.Weight = min(wish.Due, goal.Dates[day]), max(1, 2*heaviest)
		}
	}
	return &goal
}

// frozenStart returns the units that the first day must begin with. Only a horizon of one line can have any.
func (h *Horizon) frozenStart() (units []int) {
	p := h.Lines[0].Problem
	if len(p.Frozen) == 0 {
		return nil
	}
	var lots []int
	for _, unit := range p.Orders {
		lots = append(lots, unit.Product)
	}
	return p.Arrange(lots).Orders[:min(len(p.Frozen), h.Days[0].Slots)]
}
