package calendar

import (
	"fmt"
	"slices"
	"time"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/internal/base/dates"
)

// Back returns when a line would have had to start, to have moved on by so many cycles at its own start.
// With cycles below 0 that is a launch after the start, and unlike [Calendar.At] not cut to the second.
func Back(line framework.Line, cycles int) (time.Time, error) {
	c, err := New(line, 1)
	if err != nil || cycles == 0 {
		return line.Start, err
	}
	if cycles < 0 {
		if found, reached := c.hours.find(c.worked(-cycles, 0)); reached {
			return found.at, nil
		}
		return c.At(-cycles), nil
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

// For is [New] for a problem, which may be a shop that runs ahead of the last. Its first launches can
// then lie days before the line's, and a time of day alone still goes by the line's day.
func For(p *framework.Problem) (*Calendar, error) {
	c, err := New(p.Line, p.Size())
	if err != nil || p.Lead <= 0 {
		return c, err
	}
	if whole, err := New(p.WholeDay().Line, 1); err == nil && whole.At(p.Lead).After(c.today) {
		c.today = whole.At(p.Lead)
		if dawn := c.today.Add(-c.worked(p.Lead, 0)); dawn.After(c.dawn) {
			c.dawn = dawn
		}
	}
	return c, nil
}
