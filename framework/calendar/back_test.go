package calendar_test

import (
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/framework/calendar"
	"github.com/mmsrun/mmsrun/internal/base/zone"
)

// worksAt reads the plant's clock. The lines' hours are whole quarters, and keep clear of the hour in which it changes.
func worksAt(line framework.Line, moment time.Time) bool {
	within := func(period framework.Period, heedsClosed bool) bool {
		for back := range 2 {
			date := time.Date(moment.Year(), moment.Month(), moment.Day()-back, 0, 0, 0, 0, time.UTC)
			clock, end := time.Duration(24*back+moment.Hour())*time.Hour+time.Duration(moment.Minute())*time.Minute, period.To
			if end <= period.From {
				end += 24 * time.Hour
			}
			if clock >= period.From && clock < end && (period.Days == nil || slices.Contains(period.Days, date.Weekday())) && (!heedsClosed || !slices.ContainsFunc(line.Closed, date.Equal)) {
				return true
			}
		}
		return false
	}
	return (line.Shifts == nil && within(framework.Period{}, true) || slices.ContainsFunc(line.Shifts, func(p framework.Period) bool { return within(p, true) })) &&
		!slices.ContainsFunc(line.Breaks, func(p framework.Period) bool { return within(p, false) }) &&
		!slices.ContainsFunc(line.Downtime, func(stop framework.Downtime) bool { return !moment.Before(stop.From) && moment.Before(stop.To) })
}

func TestBackAgreesWithSteppingBack(t *testing.T) {
	const quarter = 15 * time.Minute
	weekdays := []time.Weekday{1, 2, 3, 4, 5}
	early, night := framework.Period{From: 6 * time.Hour, To: 14 * time.Hour, Days: weekdays}, framework.Period{From: 22 * time.Hour, To: 6 * time.Hour}
	for seed := range 300 {
		random := rand.New(rand.NewPCG(uint64(seed), 1))
		quarters := 1 + random.IntN(3)
		line := framework.Line{
			CycleTime: float64(quarters) * quarter.Seconds(), TimeZone: []string{"", "Europe/Prague"}[random.IntN(2)],
			Shifts: [][]framework.Period{nil, {early}, {night}, {early, night}}[random.IntN(4)],
			Breaks: [][]framework.Period{nil, {{From: 10 * time.Hour, To: 42 * quarter}, {From: 95 * quarter, To: quarter}}}[random.IntN(2)],
		}
		location, err := zone.Load(line.TimeZone)
		if err != nil {
			t.Fatal(err)
		}
		// The clocks change on both of these Sundays.
		sunday := []time.Time{time.Date(2026, 3, 29, 0, 0, 0, 0, time.UTC), time.Date(2026, 10, 25, 0, 0, 0, 0, time.UTC)}[random.IntN(2)]
		line.Start = sunday.Add(time.Duration(random.IntN(300)) * quarter).In(location)
		line.Closed = []time.Time{sunday.AddDate(0, 0, random.IntN(6)-3)}
		stop := line.Start.Add(-time.Duration(random.IntN(200)) * quarter)
		line.Downtime = []framework.Downtime{{From: stop, To: stop.Add(time.Duration(1+random.IntN(30)) * quarter)}}

		cycles, want := random.IntN(1+random.IntN(200)), line.Start
		for left := cycles * quarters; left > 0; {
			if want = want.Add(-quarter); worksAt(line, want) {
				left--
			}
		}
		if got, err := calendar.Back(line, cycles); err != nil || !got.Equal(want) {
			t.Fatalf("seed %d: %d cycles before the start of %+v are at %v, %v; want %v", seed, cycles, line, got, err, want)
		}
	}
}

func TestBackNeedsHoursBeforeTheStart(t *testing.T) {
	start := time.Date(2026, 3, 2, 7, 0, 0, 0, time.UTC)
	line := framework.Line{CycleTime: 60, Start: start, Shifts: []framework.Period{{From: 6 * time.Hour, To: 14 * time.Hour, Dates: []time.Time{start}}}}
	if got, err := calendar.Back(line, 60); err != nil || !got.Equal(start.Add(-time.Hour)) {
		t.Errorf("got %v, %v", got, err)
	}
	if _, err := calendar.Back(line, 61); err == nil || !strings.Contains(err.Error(), "no working hours for 61 cycles") {
		t.Errorf("got %v", err)
	}
}
