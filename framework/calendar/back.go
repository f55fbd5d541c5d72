package calendar

import (
	"fmt"
	"slices"
	"time"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/internal/base/dates"
)

// Back returns when a line would have had to start, to have moved on by so many cycles at its own start.
func Back(line framework.Line, cycles int) (time.Time, error) {
	c, err := New(line, 1)
	if err != nil || cycles == 0 {
		return line.Start, err
	}
	const furthest = 4096 * day
	for span, needed := day, c.worked(cycles, 0); span <= furthest; span *= 4 {
		earlier := line
		earlier.Start = line.Start.Add(-span)
		h, _ := newSchedule(earlier) // only the zone can be at fault
		if worked := h.workedBy(line.Start) - h.origin; worked >= needed {
			found, _ := h.find(worked - needed)
			return found.at, nil
		}
	}
	return line.Start, fmt.Errorf("the line has no working hours for %d cycles before %s", cycles, c.Text(c.Start()))
}

// workedBy lays out the days up to a moment, and returns their working time before it.
func (h *schedule) workedBy(moment time.Time) time.Duration {
	for !h.next.After(dates.Day(moment.In(h.start.Location()))) {
		h.addDay()
	}
	worked := h.total
	for _, o := range slices.Backward(h.open) {
		if worked = min(worked, o.worked+max(0, moment.Sub(o.at))); o.at.Before(moment) {
			break
		}
	}
	return worked
}

// Begun returns the first launch of the working day in which a line starts, and the launches that lie between the two.
func Begun(line framework.Line) (first time.Time, passed int) {
	c, err := New(line, 1)
	if err != nil {
		return line.Start, 0
	}
	whole := line
	_, offset := line.Start.Zone()
	whole.Start = time.Time{}.In(time.FixedZone("", offset)) // no limit, but the same clock
	first, _ = WorkDay(whole, c.ShiftAt(0).Date)
	whole.Start = first
	h, _ := newSchedule(whole)
	passed = int((h.workedBy(line.Start) - h.origin) / max(1, c.worked(1, 0)))
	first, _ = Back(line, passed)
	return first, passed
}
