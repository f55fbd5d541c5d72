package calendar

import (
	"math"
	"slices"
	"time"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/internal/base/dates"
	"github.com/mmsrun/mmsrun/internal/base/zone"
)

// WorkDay returns the first launch and the whole cycles of the shifts that begin on a date, which is in UTC.
// Nothing is launched before the line's start, if it has one. The line must have a cycle time.
func WorkDay(line framework.Line, date time.Time) (launch time.Time, slots int) {
	location, err := locationOf(line)
	if err != nil {
		return launch, 0
	}
	notBefore := line.Start
	line.Start = zone.Instant(date, location)
	h, _ := newSchedule(line) // only the zone can be at fault
	h.addDay()                // for a shift that runs past midnight
	var worked time.Duration
	for i, o := range h.open {
		length := h.total - o.worked
		if i+1 < len(h.open) {
			length = h.open[i+1].worked - o.worked
		}
		if o.at.Before(notBefore) {
			o.at, length = notBefore.In(location), length-notBefore.Sub(o.at)
		}
		if o.shift.Date.Equal(date) && length > 0 {
			if worked == 0 {
				launch = o.at
			}
			worked += length
		}
	}
	// A cycle time that was rounded up, as 443.077 s is for 130 a day, must not cost the last slot.
	grace := min(0.5, line.CycleTime/10)
	return launch, int(min(math.Floor((worked.Seconds()+grace)/line.CycleTime), framework.MaxUnits+1))
}

// Trim returns a line without the dates and the downtime that have no bearing on its first cycles.
func Trim(line framework.Line, cycles int) framework.Line {
	c, err := New(line, 1)
	if err != nil {
		return line
	}
	from, to := c.Start().Add(-2*day), c.At(cycles).Add(day)
	trim := func(periods []framework.Period) (kept []framework.Period) {
		for _, period := range periods {
			first, _ := slices.BinarySearchFunc(period.Dates, from, dates.CompareDays)
			end, _ := slices.BinarySearchFunc(period.Dates, to.Add(day), dates.CompareDays)
			if len(period.Dates) == 0 || first < end {
				period.Dates = period.Dates[first:end]
				kept = append(kept, period)
			}
		}
		return kept
	}
	line.Shifts, line.Breaks, line.Downtime = trim(line.Shifts), trim(line.Breaks), c.hours.downtimeWithin(from, to)
	return line
}
