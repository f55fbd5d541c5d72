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

// maxClosed is ten years of closed days.
const maxClosed = 3660

func closedDays(list expr.Value) (days []time.Time) {
	for _, item := range list.Items() {
		first, last := closedRange(item)
		for date := first; !first.IsZero() && !date.After(last) && len(days) <= maxClosed; date = date.AddDate(0, 0, 1) {
			days = append(days, date)
		}
	}
	if len(days) > maxClosed {
		list.Errorf("must cover at most %d days", maxClosed)
		return nil
	}
	slices.SortFunc(days, time.Time.Compare)
	return slices.CompactFunc(days, time.Time.Equal)
}

// closedRange gives zero times for a fault.
func closedRange(item expr.Value) (first, last time.Time) {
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

// checkNightBreaks finds a break after midnight that is given the days of its shift, and so misses the last night.
// It shows by the first of those days, on which the line is not yet working at that hour.
func (d *decoder) checkNightBreaks() {
	for _, pause := range d.Line.Breaks {
		for _, shift := range d.Line.Shifts {
			missed, misses := missedNight(shift, pause)
			if idle, found := idleDay(d.Line.Shifts, shift, pause); misses && found {
				d.faults.Errorf(d.declared[[2]string{"break", pause.Name}],
					"the shift %q that begins on %s has no break %q, and on %s the break falls in no shift. A break's days are those on which it begins itself, after midnight. "+
						"So take out %q, and add %q if that night has the break too", shift.Name, missed, pause.Name, idle, dayName(idle), dayName((missed+1)%7))
			}
		}
	}
}

func dayName(day time.Weekday) string { return strings.ToLower(day.String()[:3]) }

// idleDay finds a day of a night shift on which a break interrupts no shift at all.
func idleDay(shifts []framework.Period, night, pause framework.Period) (idle time.Weekday, found bool) {
	const whole = 24 * time.Hour
	end := func(p framework.Period) time.Duration {
		if p.To <= p.From {
			return p.To + whole
		}
		return p.To
	}
	for day := time.Sunday; day <= time.Saturday; day++ {
		interrupted := func(shift framework.Period) bool {
			return calendar.BeginsOn(shift, day) && shift.From < end(pause) && pause.From < end(shift) ||
				calendar.BeginsOn(shift, (day+6)%7) && pause.From < end(shift)-whole
		}
		if calendar.BeginsOn(night, day) && calendar.BeginsOn(pause, day) && !slices.ContainsFunc(shifts, interrupted) {
			return day, true
		}
	}
	return 0, false
}

func missedNight(shift, pause framework.Period) (missed time.Weekday, found bool) {
	if shift.To > shift.From || pause.From >= shift.To {
		return 0, false
	}
	for day := time.Sunday; day <= time.Saturday; day++ {
		if calendar.BeginsOn(shift, day) && calendar.BeginsOn(pause, day) && !calendar.BeginsOn(pause, (day+1)%7) {
			return day, true
		}
	}
	return 0, false
}
