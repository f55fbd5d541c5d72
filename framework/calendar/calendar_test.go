package calendar

import (
	"flag"
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	"pgregory.net/rapid"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/internal/base/dates"
	"github.com/mmsrun/mmsrun/internal/base/zone"
)

func TestMain(m *testing.M) {
	_ = flag.Set("rapid.seed", "1") // the command line may still set another
	m.Run()
}

func at(text string) time.Time {
	t, err := time.Parse(time.DateTime, text)
	if err != nil {
		panic(err)
	}
	return t
}

func hours(from, to float64, days ...time.Weekday) framework.Period {
	return framework.Period{From: time.Duration(from * float64(time.Hour)), To: time.Duration(to * float64(time.Hour)), Days: days}
}

func TestLaunches(t *testing.T) {
	weekdays := framework.Line{
		CycleTime: 60, Start: at("2026-03-06 06:00:00"), // a Friday
		Shifts: []framework.Period{hours(6, 14, time.Monday, time.Friday)}, Breaks: []framework.Period{hours(11.5, 12)},
	}
	nights := framework.Line{CycleTime: 3600, Start: at("2026-03-03 04:00:00"), Shifts: []framework.Period{hours(22, 6, time.Monday)}}
	early, decimal := weekdays, weekdays
	early.Start, decimal.CycleTime = at("2026-03-06 00:00:00"), 39.6
	for name, c := range map[string]struct {
		line   framework.Line
		cycles int
		want   string
	}{
		"the first unit":               {weekdays, 0, "2026-03-06 06:00:00"},
		"the last before a break":      {weekdays, 329, "2026-03-06 11:29:00"},
		"the first after it":           {weekdays, 330, "2026-03-06 12:00:00"},
		"over the weekend":             {weekdays, 450, "2026-03-09 06:00:00"},
		"a week on":                    {weekdays, 901, "2026-03-13 06:01:00"},
		"a start before the shift":     {early, 0, "2026-03-06 06:00:00"},
		"a decimal cycle":              {decimal, 1, "2026-03-06 06:00:39"},
		"a decimal cycle at the break": {decimal, 500, "2026-03-06 12:00:00"},
		"within yesterday's shift":     {nights, 1, "2026-03-03 05:00:00"},
		"after yesterday's shift":      {nights, 2, "2026-03-09 22:00:00"},
	} {
		calendar, err := New(c.line, 1000)
		if err != nil {
			t.Fatal(err)
		}
		if got := calendar.At(c.cycles).Format(time.DateTime); got != c.want {
			t.Errorf("%s: launch at %s, want %s", name, got, c.want)
		}
	}
}

func TestLinesThatCannotLaunch(t *testing.T) {
	start := at("2026-03-02 06:00:00")
	for want, line := range map[string]framework.Line{
		"no cycle_time":   {Start: start},
		"no working time": {Start: start, CycleTime: 60, Shifts: []framework.Period{hours(6, 14)}, Breaks: []framework.Period{hours(5, 15)}},
		"century":         {Start: start, CycleTime: framework.MaxNumber},
	} {
		if _, err := New(line, 10); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("the error is %v, want one with %q", err, want)
		}
	}
}

func TestClosedDaysAndChangesOfTheClock(t *testing.T) {
	prague, err := zone.Load("Europe/Prague")
	if err != nil {
		t.Fatal(err)
	}
	night := func(start string) framework.Line {
		return framework.Line{CycleTime: 3600, TimeZone: "Europe/Prague", Start: zone.Instant(at(start), prague), Shifts: []framework.Period{hours(22, 6)}}
	}
	holiday := night("2026-04-30 22:00:00")
	holiday.Closed = []time.Time{at("2026-05-01 00:00:00")}
	for want, line := range map[string]framework.Line{
		"22:00 23:00 00:00 01:00 03:00 04:00 05:00 22:00 23:00 2026-03-30 00:00": night("2026-03-28 22:00:00"),
		"22:00 23:00 00:00 01:00 02:00 02:00 03:00 04:00 05:00 2026-10-25 22:00": night("2026-10-24 22:00:00"),
		"22:00 23:00 00:00 01:00 02:00 03:00 04:00 05:00 22:00 2026-05-02 23:00": holiday,
	} {
		calendar, err := New(line, 10)
		if err != nil {
			t.Fatal(err)
		}
		got := ""
		for k := range 9 {
			got += calendar.At(k).Format("15:04 ")
		}
		if got += calendar.Text(calendar.At(9)); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}

func TestReadingTimes(t *testing.T) {
	calendar, err := New(framework.Line{CycleTime: 60, TimeZone: "America/Detroit", Start: at("2026-03-07 11:00:00")}, 1)
	if err != nil {
		t.Fatal(err)
	}
	for text, want := range map[string]string{
		"2026-03-07 06:15":  "2026-03-07 06:15 for 0s",
		"2:30 pm":           "2026-03-07 14:30 for 0s",
		"24:00":             "2026-03-08 00:00 for 0s",
		"2026-03-07T12:00Z": "2026-03-07 07:00 for 0s",
		"8 Mar 2026":        "2026-03-08 00:00 for 23h0m0s",
		"20260309":          "2026-03-09 00:00 for 24h0m0s",
		"05:59":             "it may be before the line's start or on the next day",
		"03/08/2026":        "it can be read day first or month first",
		"2026-02-30":        "it is not a time",
	} {
		span, err := calendar.Read(text, dates.Unknown)
		got := fmt.Sprint(calendar.Text(span.First), " for ", span.Last.Sub(span.First).Round(time.Second))
		if err != nil {
			got = err.Error()
		}
		if !strings.HasPrefix(got, want) {
			t.Errorf("%s is read as %q, want %q", text, got, want)
		}
	}
}

// covers asks whether a period that began today or yesterday is in progress.
func covers(periods []framework.Period, closed []time.Time, now time.Time) bool {
	now = zone.Reading(now)
	return slices.ContainsFunc(periods, func(p framework.Period) bool {
		clock := now.Sub(now.Truncate(day))
		begins := func(t time.Time) bool {
			return (len(p.Days) == 0 || slices.Contains(p.Days, t.Weekday())) && !slices.ContainsFunc(closed, t.Truncate(day).Equal)
		}
		if p.To > p.From {
			return begins(now) && clock >= p.From && clock < p.To
		}
		return begins(now) && clock >= p.From || begins(now.Add(-day)) && clock < p.To
	})
}

func TestLaunchesMatchATickingClock(t *testing.T) {
	const tick = 30 * time.Minute
	ticks := func(t *rapid.T, label string, least, most int) time.Duration {
		return time.Duration(rapid.IntRange(least, most).Draw(t, label)) * tick
	}
	// A clock that is put back shows 02:30 twice, so no period begins or ends there.
	clock := rapid.Custom(func(t *rapid.T) time.Duration { return ticks(t, "clock", 0, 47) }).Filter(func(d time.Duration) bool { return d != 5*tick })
	periods := rapid.SliceOfN(rapid.Custom(func(t *rapid.T) framework.Period {
		days := rapid.SliceOfN(rapid.Map(rapid.IntRange(0, 6), func(d int) time.Weekday { return time.Weekday(d) }), 0, 5)
		return framework.Period{From: clock.Draw(t, "from"), To: clock.Draw(t, "to"), Days: days.Draw(t, "days")}
	}), 0, 3)
	rapid.Check(t, func(t *rapid.T) {
		cycle, first := ticks(t, "cycle", 1, 7), at(rapid.SampledFrom([]string{"2026-03-23 00:00:00", "2026-10-19 00:00:00"}).Draw(t, "week"))
		line := framework.Line{
			CycleTime: cycle.Seconds(), Start: first.Add(ticks(t, "start", 0, 7*48)), TimeZone: rapid.SampledFrom([]string{"", "Europe/Prague"}).Draw(t, "zone"),
			Shifts: periods.Draw(t, "shifts"), Breaks: periods.Draw(t, "breaks"),
			Closed: rapid.SliceOfN(rapid.Map(rapid.IntRange(0, 12), func(d int) time.Time { return first.AddDate(0, 0, d) }), 0, 4).Draw(t, "closed"),
		}
		location, _ := zone.Load(line.TimeZone)
		shifts := line.Shifts
		if len(shifts) == 0 {
			shifts = []framework.Period{{}}
		}
		var want, open []time.Time
		for now := line.Start.In(location); now.Before(line.Start.Add(28 * day)); now = now.Add(tick) {
			if covers(shifts, line.Closed, now) && !covers(line.Breaks, nil, now) {
				if time.Duration(len(open))*tick%cycle == 0 {
					want = append(want, now)
				}
				open = append(open, now)
			}
		}
		if len(want) < 2 { // all is a break, bar what a closed day or a change of the clock leaves
			return
		}
		calendar, err := New(line, len(want))
		if err != nil {
			t.Fatal(err)
		}
		moment, lead := line.Start.Add(ticks(t, "moment", -2, 14*48)), ticks(t, "lead", 1, 4)
		launched, before, done := 0, 0, 0
		for k, launch := range want {
			if got := calendar.At(k); !got.Equal(launch) {
				t.Fatalf("position %d launches at %v, want %v", k+1, got, launch)
			}
			if !launch.After(moment) {
				launched++
			}
			if launch.Before(moment) {
				before++
			}
			if last := int((time.Duration(k)*cycle+lead)/tick) - 1; last < len(open) && open[last].Before(moment) {
				done++
			}
		}
		got := []int{calendar.DoneBy(moment, 0, len(want)), calendar.LaunchedBefore(moment, len(want)), calendar.DoneBy(moment, lead.Seconds(), len(want))}
		if want := []int{launched, before, done}; !slices.Equal(got, want) {
			t.Fatalf("by %v, the positions launched, launched before and done are %v, want %v", moment, got, want)
		}
	})
}
