package report

import (
	"cmp"
	"fmt"
	"strings"
	"time"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/framework/calendar"
	"github.com/mmsrun/mmsrun/internal/base/dates"
	"github.com/mmsrun/mmsrun/internal/base/lists"
	"github.com/mmsrun/mmsrun/internal/base/zone"
)

// startLayout has no zone, since the line runs by the plant's wall clock.
const startLayout = "2006-01-02T15:04:05.999999999"

// newLine keeps what bears on a day, until its last unit has passed the last station.
func newLine(p *framework.Problem) Line {
	line := calendar.Trim(p.Line, p.Size()+len(p.Stations))
	stored := Line{
		CycleTime: line.CycleTime, TimeZone: line.TimeZone, Shifts: lists.Map(line.Shifts, newPeriod), Breaks: lists.Map(line.Breaks, newPeriod),
		Closed: lists.Map(line.Closed, dates.Text),
	}
	location, err := zone.Load(line.TimeZone)
	zoned := err == nil && line.TimeZone != ""
	moment := func(t time.Time) string {
		if zoned {
			return t.In(location).Format(time.RFC3339Nano)
		}
		return t.Format(startLayout)
	}
	for _, stop := range line.Downtime {
		stored.Downtime = append(stored.Downtime, Downtime{stop.Name, moment(stop.From), moment(stop.To)})
	}
	if line.Start.IsZero() {
		return stored
	}
	if zoned {
		line.Start = line.Start.In(location)
		stored.StartRepeated = !zone.Instant(zone.Reading(line.Start), location).Equal(line.Start)
	}
	stored.Start = line.Start.Format(startLayout)
	return stored
}

func newPeriod(period framework.Period) Period {
	clock := func(sinceMidnight time.Duration) string { return time.Time{}.Add(sinceMidnight).Format(time.TimeOnly) }
	return Period{Name: period.Name, From: clock(period.From), To: clock(period.To), Days: lists.Map(period.Days, dayName), Dates: lists.Map(period.Dates, dates.Text)}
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
	units := max(1, d.ToBuild())
	hours, err := calendar.New(line, units)
	if err != nil {
		return nil, err
	}
	if err := hours.RunsOut(units); err != nil {
		return nil, err
	}
	return hours, nil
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
	layout := startLayout
	if l.TimeZone != "" {
		layout = time.RFC3339Nano
	}
	for _, stop := range l.Downtime {
		from, fromErr := time.Parse(layout, stop.From)
		to, toErr := time.Parse(layout, stop.To)
		if cmp.Or(fromErr, toErr) != nil {
			return line, fmt.Errorf("the ends of the downtime %q are not times such as 2026-03-03T16:00:00, with an offset if the line has a zone", stop.Name)
		}
		line.Downtime = append(line.Downtime, framework.Downtime{Name: stop.Name, From: from, To: to})
	}
	var faults [3]error
	line.Closed, faults[0] = decodeDates("the closed day", l.Closed)
	line.Shifts, faults[1] = decodePeriods(l.Shifts)
	line.Breaks, faults[2] = decodePeriods(l.Breaks)
	return line, cmp.Or(cmp.Or(faults[:]...), line.Validate())
}

func decodeDates(what string, texts []string) (days []time.Time, err error) {
	for _, text := range texts {
		date, err := time.Parse(time.DateOnly, text)
		if err != nil {
			return nil, fmt.Errorf("%s %q is not a date such as 2026-08-03", what, text)
		}
		days = append(days, date)
	}
	return days, nil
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
		listed, err := decodeDates(fmt.Sprintf("in %q,", period.Name), period.Dates)
		if err != nil {
			return nil, err
		}
		periods[i] = framework.Period{Name: period.Name, From: from.Sub(midnight), To: to.Sub(midnight), Dates: listed}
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
