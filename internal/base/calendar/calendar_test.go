package calendar

import (
	"flag"
	"slices"
	"strings"
	"testing"
	"time"

	"pgregory.net/rapid"

	"github.com/mmsrun/mmsrun/framework"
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

// covers asks whether a period that began today or yesterday is in progress.
func covers(periods []framework.Period, now time.Time) bool {
	return slices.ContainsFunc(periods, func(p framework.Period) bool {
		clock := now.Sub(now.Truncate(day))
		begins := func(t time.Time) bool { return len(p.Days) == 0 || slices.Contains(p.Days, t.Weekday()) }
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
	periods := rapid.SliceOfN(rapid.Custom(func(t *rapid.T) framework.Period {
		days := rapid.SliceOfN(rapid.Map(rapid.IntRange(0, 6), func(d int) time.Weekday { return time.Weekday(d) }), 0, 5)
		return framework.Period{From: ticks(t, "from", 0, 47), To: ticks(t, "to", 0, 47), Days: days.Draw(t, "days")}
	}), 0, 3)
	rapid.Check(t, func(t *rapid.T) {
		cycle := ticks(t, "cycle", 1, 7)
		line := framework.Line{
			CycleTime: cycle.Seconds(), Start: at("2026-03-02 00:00:00").Add(ticks(t, "start", 0, 7*48)),
			Shifts: periods.Draw(t, "shifts"), Breaks: periods.Draw(t, "breaks"),
		}
		var want []time.Time
		var worked time.Duration
		for now := line.Start; now.Before(line.Start.Add(3 * week)); now = now.Add(tick) {
			if (len(line.Shifts) == 0 || covers(line.Shifts, now)) && !covers(line.Breaks, now) {
				if worked%cycle == 0 {
					want = append(want, now)
				}
				worked += tick
			}
		}
		calendar, err := New(line, len(want))
		if (err != nil) != (len(want) == 0) {
			t.Fatalf("the error is %v, and the line launches %d units", err, len(want))
		}
		for k, launch := range want {
			if got := calendar.At(k); !got.Equal(launch) {
				t.Fatalf("position %d launches at %v, want %v", k+1, got, launch)
			}
		}
	})
}
