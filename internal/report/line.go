package report

import (
	"cmp"
	"fmt"
	"strings"
	"time"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/framework/calendar"
	"github.com/mmsrun/mmsrun/internal/base/lists"
	"github.com/mmsrun/mmsrun/internal/base/zone"
)

// startLayout has no zone, since the line runs by the plant's wall clock.
const startLayout = "2006-01-02T15:04:05.999999999"

func newLine(line framework.Line) Line {
	stored := Line{
		CycleTime: line.CycleTime, TimeZone: line.TimeZone, Shifts: lists.Map(line.Shifts, newPeriod), Breaks: lists.Map(line.Breaks, newPeriod),
		Closed: lists.Map(line.Closed, func(date time.Time) string { return date.Format(time.DateOnly) }),
	}
	if line.Start.IsZero() {
		return stored
	}
	if location, err := zone.Load(line.TimeZone); err == nil && line.TimeZone != "" {
		line.Start = line.Start.In(location)
		stored.StartRepeated = !zone.Instant(zone.Reading(line.Start), location).Equal(line.Start)
	}
	stored.Start = line.Start.Format(startLayout)
	return stored
}

func newPeriod(period framework.Period) Period {
	clock := func(sinceMidnight time.Duration) string { return time.Time{}.Add(sinceMidnight).Format(time.TimeOnly) }
	return Period{Name: period.Name, From: clock(period.From), To: clock(period.To), Days: lists.Map(period.Days, dayName)}
}

func dayName(day time.Weekday) string { return strings.ToLower(day.String()[:3]) }

// Calendar returns the demand's launch times, or nil if the line has no start.
func (d *Demand) Calendar() (*calendar.Calendar, error) {
	if d.Line.Start == "" {
		return nil, nil
	}
	line, err := d.Line.decode()
	if err != nil {
		return nil, err
	}
	return calendar.New(line, d.Units)
}

func (l Line) decode() (line framework.Line, err error) {
	line.CycleTime, line.TimeZone = l.CycleTime, l.TimeZone
	location, err := zone.Load(l.TimeZone)
	if err != nil {
		return line, err
	}
	if l.Start != "" {
		if line.Start, err = time.Parse(startLayout, l.Start); err != nil {
			return line, fmt.Errorf("the start %q is not a time such as 2026-03-02T06:00:00", l.Start)
		}
		if line.Start = zone.Instant(line.Start, location); l.StartRepeated {
			line.Start = zone.Again(line.Start)
		}
	}
	for _, text := range l.Closed {
		date, err := time.Parse(time.DateOnly, text)
		if err != nil {
			return line, fmt.Errorf("the closed day %q is not a date such as 2026-08-03", text)
		}
		line.Closed = append(line.Closed, date)
	}
	if line.Shifts, err = decodePeriods(l.Shifts); err != nil {
		return line, err
	}
	line.Breaks, err = decodePeriods(l.Breaks)
	return line, err
}

func decodePeriods(stored []Period) ([]framework.Period, error) {
	days := map[string]time.Weekday{}
	for day := time.Sunday; day <= time.Saturday; day++ {
		days[dayName(day)] = day
	}
	midnight := time.Date(0, time.January, 1, 0, 0, 0, 0, time.UTC)
	periods := make([]framework.Period, len(stored))
	for i, period := range stored {
		from, fromErr := time.Parse(time.TimeOnly, period.From)
		to, toErr := time.Parse(time.TimeOnly, period.To)
		if cmp.Or(fromErr, toErr) != nil {
			return nil, fmt.Errorf("the hours of %q are not times such as 06:00:00", period.Name)
		}
		periods[i] = framework.Period{Name: period.Name, From: from.Sub(midnight), To: to.Sub(midnight)}
		for _, name := range period.Days {
			day, ok := days[name]
			if !ok {
				return nil, fmt.Errorf("%q of %q is not a day such as mon", name, period.Name)
			}
			periods[i].Days = append(periods[i].Days, day)
		}
	}
	return periods, nil
}
