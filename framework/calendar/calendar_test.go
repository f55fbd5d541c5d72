package calendar

import (
	"flag"
	"fmt"
	"math/rand/v2"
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

// literalShift is the date of the shift that is at work in a minute, by the manual's words, or the zero time.
func literalShift(line framework.Line, now time.Time) (date time.Time) {
	reading := zone.Reading(now)
	var latest time.Time
	runs := func(p framework.Period, begun time.Time) bool {
		end := begun.Add(p.To)
		if p.To <= p.From {
			end = end.Add(day)
		}
		return (p.Days == nil || slices.Contains(p.Days, begun.Weekday())) && (p.Dates == nil || slices.Contains(p.Dates, begun)) &&
			!reading.Before(begun.Add(p.From)) && reading.Before(end)
	}
	for _, begun := range []time.Time{reading.Truncate(day).Add(-day), reading.Truncate(day)} {
		for _, shift := range line.Shifts {
			if runs(shift, begun) && (shift.Dates != nil || !slices.Contains(line.Closed, begun)) && begun.Add(shift.From).After(latest) {
				date, latest = begun, begun.Add(shift.From)
			}
		}
		if slices.ContainsFunc(line.Breaks, func(pause framework.Period) bool { return runs(pause, begun) }) {
			return time.Time{}
		}
	}
	if slices.ContainsFunc(line.Downtime, func(stop framework.Downtime) bool { return !now.Before(stop.From) && now.Before(stop.To) }) {
		return time.Time{}
	}
	return date
}

func TestDatesAndDowntimeMatchAMinuteHand(t *testing.T) {
	const days = 6
	random := rand.New(rand.NewPCG(1, 2))
	minutes := func(below int) time.Duration { return time.Duration(random.IntN(below)) * time.Minute }
	for round := range 120 {
		first := at([]string{"2026-03-26 00:00:00", "2026-10-22 00:00:00"}[round%2]) // the clock changes on the fourth day
		someDates := func() (picked []time.Time) {
			for d := range days {
				if random.IntN(3) == 0 {
					picked = append(picked, first.AddDate(0, 0, d))
				}
			}
			return picked
		}
		periods := func(count int) (all []framework.Period) {
			for range count {
				// No period begins or ends in the hour that the clock skips or repeats.
				p := framework.Period{From: (3*time.Hour + minutes(23*60)) % day, To: (3*time.Hour + minutes(23*60)) % day, Dates: someDates()}
				if random.IntN(4) == 0 {
					p.Days = []time.Weekday{time.Friday, time.Saturday, time.Monday}
				} else if random.IntN(3) == 0 {
					p.Dates = nil
				}
				all = append(all, p)
			}
			return all
		}
		cycle := time.Minute + minutes(40)
		line := framework.Line{CycleTime: cycle.Seconds(), TimeZone: []string{"", "Europe/Prague", "Europe/Prague"}[round%3],
			Shifts: periods(1 + random.IntN(3)), Breaks: periods(random.IntN(2)), Closed: someDates()}
		location, _ := zone.Load(line.TimeZone)
		line.Start = zone.Instant(first, location).Add(minutes(24 * 60))
		for from := first.Add(minutes(2000)); from.Before(first.AddDate(0, 0, days)); from = from.Add(minutes(3000)) {
			to := from.Add(time.Minute + minutes([]int{60, 600, 3000}[random.IntN(3)]))
			line.Downtime, from = append(line.Downtime, framework.Downtime{From: from, To: to}), to
		}
		var launches []time.Time
		var worked time.Duration
		opens, lengths := map[time.Time]time.Time{}, map[time.Time]time.Duration{}
		for now := line.Start; now.Before(first.AddDate(0, 0, days+2)); now = now.Add(time.Minute) {
			if date := literalShift(line, now); !date.IsZero() {
				if worked%cycle == 0 {
					launches = append(launches, now)
				}
				if lengths[date] == 0 {
					opens[date] = now
				}
				worked, lengths[date] = worked+time.Minute, lengths[date]+time.Minute
			}
		}
		for date := first; date.Before(first.AddDate(0, 0, days)); date = date.Add(day) {
			if launch, slots := WorkDay(line, date); !launch.Equal(opens[date]) || slots != int(lengths[date]/cycle) {
				t.Fatalf("%+v: %v has %d slots from %v, want %d from %v", line, date, slots, launch, lengths[date]/cycle, opens[date])
			}
		}
		for _, line := range []framework.Line{line, Trim(line, len(launches)/2)} {
			calendar, err := New(line, len(launches))
			for k, want := range launches {
				if err != nil || !calendar.At(k).Equal(want) {
					t.Fatalf("%+v: position %d is not launched at %v: %v", line, k+1, want, err)
				}
			}
			launches = launches[:len(launches)/2]
		}
	}
}

func TestALineWithOnlyDatedShiftsEnds(t *testing.T) {
	shift := hours(6, 8)
	shift.Dates = []time.Time{at("2026-03-07 00:00:00"), at("2096-03-07 00:00:00")}
	c, err := New(framework.Line{CycleTime: 3600, Start: at("2026-03-02 06:00:00"), Shifts: []framework.Period{shift}}, 1000)
	if err != nil {
		t.Fatal(err)
	}
	if got := c.Text(c.At(3)) + ", " + c.Text(c.At(9)); got != "2096-03-07 07:00, 2096-03-07 08:00" {
		t.Errorf("the last launch and the end are %s", got)
	}
	if c.RunsOut(4) != nil || c.RunsOut(5) == nil {
		t.Errorf("for 4 units: %v. For 5: %v", c.RunsOut(4), c.RunsOut(5))
	}
	if last := c.hours.next; last.After(at("2096-03-09 00:00:00")) {
		t.Errorf("days are laid out until %v", last)
	}
}
