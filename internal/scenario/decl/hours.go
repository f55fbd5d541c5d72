package decl

import (
	"errors"
	"slices"
	"strings"
	"time"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/framework/calendar"
	"github.com/mmsrun/mmsrun/internal/base/dates"
	"github.com/mmsrun/mmsrun/internal/base/zone"
	"github.com/mmsrun/mmsrun/internal/scenario/expr"
)

// maxDates is ten years: the most that a list of dates or a downtime may cover.
const maxDates = 3660

// writtenPeriod is a shift or a break, with the dates that each item of its list gives.
type writtenPeriod struct {
	framework.Period
	isShift bool
	listed  expr.Value
	ranges  [][]time.Time
}

// dateRanges returns the dates of each item in a list. If there are weekdays, it keeps only those.
func dateRanges(list expr.Value, weekdays []time.Weekday) (ranges [][]time.Time) {
	count := 0
	for _, item := range list.Items() {
		var days []time.Time
		first, last := dateRange(item)
		for date := first; !first.IsZero() && !date.After(last); date = date.AddDate(0, 0, 1) {
			if count++; count > maxDates {
				list.Errorf("must cover at most %d days", maxDates)
				return nil
			}
			if calendar.BeginsOn(framework.Period{Days: weekdays}, date) {
				days = append(days, date)
			}
		}
		if len(days) == 0 && !first.IsZero() {
			item.Errorf("must fall on a weekday that days lists, but %q does not. A block with both dates and days counts only where they agree. Put other dates in a block of their own", item.Text())
		}
		ranges = append(ranges, days)
	}
	return ranges
}

func inOrder(ranges [][]time.Time) []time.Time {
	return slices.CompactFunc(slices.SortedFunc(slices.Values(slices.Concat(ranges...)), time.Time.Compare), time.Time.Equal)
}

// placePeriods takes the closed days out of a shift's ranges. An item that has no others is meant to open the line on them.
func (d *decoder) placePeriods() {
	isClosed := func(date time.Time) bool {
		_, closed := slices.BinarySearchFunc(d.Line.Closed, date, time.Time.Compare)
		return closed
	}
	var idle expr.Value
	for _, p := range d.periods {
		for i, days := range p.ranges {
			if open := slices.DeleteFunc(slices.Clone(days), isClosed); p.isShift && len(open) > 0 {
				p.ranges[i] = open
			}
		}
		p.Dates = inOrder(p.ranges)
		never := p.listed.IsList() && p.listed.Raw().LengthInt() == 0
		switch {
		case never && p.isShift:
			idle = p.listed
		case never:
		case p.isShift:
			d.Line.Shifts = append(d.Line.Shifts, p.Period)
		default:
			d.Line.Breaks = append(d.Line.Breaks, p.Period)
		}
	}
	if weekly := func(p writtenPeriod) bool { return p.isShift && !p.listed.Set }; len(d.Line.Shifts) > 0 && !slices.ContainsFunc(d.periods, weekly) {
		d.OnlyDatesAt = new(d.declared[[2]string{"shift", d.Line.Shifts[0].Name}])
	}
	if idle.Set && len(d.Line.Shifts) == 0 {
		idle.Errorf("is empty, and the line has no other shift, so it would never run")
	}
}

// dateRange gives zero times for a fault.
func dateRange(item expr.Value) (first, last time.Time) {
	var ends []string
	if item.IsText() {
		ends = strings.SplitN(item.Text(), " to ", 2)
	}
	var days []time.Time
	for _, text := range ends {
		if day, err := dates.Parse(text, dates.Unknown); errors.Is(err, dates.ErrAmbiguous) {
			item.Errorf("has %q, and %v: write it as in 2026-08-03", strings.TrimSpace(text), err)
			return first, last
		} else if err == nil && !day.HasTime {
			days = append(days, day.Time)
		}
	}
	switch {
	case len(days) == 0 || len(days) < len(ends):
		item.Errorf(`must be a date such as "2026-08-03", or a range such as "2026-08-03 to 2026-08-14"`)
	case days[0].After(days[len(days)-1]):
		item.Errorf("must not end before it begins")
	default:
		first, last = days[0], days[len(days)-1]
	}
	return first, last
}

func timeZone(value expr.Value) string {
	name := value.Text()
	if _, err := zone.Load(name); err != nil {
		value.Errorf("is unknown: %v", err)
		return ""
	}
	if name == "" && value.IsText() {
		value.Errorf(`must not be empty: give an IANA name such as "Europe/Prague", or leave it out`)
	}
	return name
}

// placeStart reads the start on the zone's clock, unless it has an offset of its own.
func (d *decoder) placeStart() {
	if d.Line.TimeZone == "" || d.Line.Start.IsZero() {
		return
	}
	location, _ := zone.Load(d.Line.TimeZone) // it has been checked
	written := d.Line.Start
	if moment, _ := dates.Parse(d.start.Text(), dates.Unknown); moment.HasOffset {
		d.Line.Start = written.In(location)
	} else if d.Line.Start = zone.Instant(written, location); !zone.Reading(d.Line.Start).Equal(written) {
		d.start.Errorf("is a time that the clocks skip in %s: give one before or after the change", d.Line.TimeZone)
	}
}

// checkNightBreaks finds a break after midnight that is given the days or dates of its shift, and so misses the last night.
// It shows by the first of those days, on which the line is not yet working at that hour.
func (d *decoder) checkNightBreaks() {
	var anyWeek []time.Time
	for day := range 7 {
		anyWeek = append(anyWeek, time.Date(2026, 3, 1+day, 0, 0, 0, 0, time.UTC))
	}
	weekly := slices.DeleteFunc(slices.Clone(d.Line.Shifts), func(shift framework.Period) bool { return len(shift.Dates) > 0 })
	for _, pause := range d.Line.Breaks {
		days, shifts, what, spoken, written := pause.Dates, d.Line.Shifts, "dates", dates.Text, dates.Text
		if len(days) == 0 {
			days, shifts, what = anyWeek, weekly, "days"
			spoken = func(date time.Time) string { return date.Weekday().String() }
			written = func(date time.Time) string { return strings.ToLower(date.Format("Mon")) }
		}
		for _, shift := range shifts {
			if shift.To > shift.From || pause.From >= shift.To {
				continue
			}
			both := slices.DeleteFunc(slices.Clone(days), func(date time.Time) bool { return !calendar.BeginsOn(shift, date) || !calendar.BeginsOn(pause, date) })
			missed := slices.IndexFunc(both, func(date time.Time) bool { return !calendar.BeginsOn(pause, date.AddDate(0, 0, 1)) })
			idle := slices.IndexFunc(both, func(date time.Time) bool { return !interrupts(pause, date, shifts) })
			if missed >= 0 && idle >= 0 {
				d.faults.Errorf(d.declared[[2]string{"break", pause.Name}],
					"the shift %q that begins on %s has no break %q, and on %s the break falls in no shift. After midnight, a break's %s are those of the break itself, and not those on which its shift began. "+
						"So remove %q, and add %q if that night has the break too",
					shift.Name, spoken(both[missed]), pause.Name, spoken(both[idle]), what, written(both[idle]), written(both[missed].AddDate(0, 0, 1)))
			}
		}
	}
}

// interrupts reports whether a break that begins on a date falls in any shift.
func interrupts(pause framework.Period, date time.Time, shifts []framework.Period) bool {
	const whole = 24 * time.Hour
	end := func(p framework.Period) time.Duration {
		if p.To <= p.From {
			return p.To + whole
		}
		return p.To
	}
	return slices.ContainsFunc(shifts, func(shift framework.Period) bool {
		return calendar.BeginsOn(shift, date) && shift.From < end(pause) && pause.From < end(shift) ||
			calendar.BeginsOn(shift, date.AddDate(0, 0, -1)) && pause.From < end(shift)-whole
	})
}
