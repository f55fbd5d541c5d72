package past

import (
	"fmt"
	"slices"
	"time"

	"github.com/mmsrun/mmsrun/internal/base/dates"
	"github.com/mmsrun/mmsrun/internal/base/lists"
	"github.com/mmsrun/mmsrun/internal/base/words"
	"github.com/mmsrun/mmsrun/internal/base/zone"
	"github.com/mmsrun/mmsrun/internal/plan"
)

// onClock takes a line without a zone to be in the computer's.
func (l *Line) onClock(now time.Time) time.Time {
	if !l.hasZone() {
		return zone.Reading(now)
	}
	return now.In(l.location)
}

func (l *Line) hasZone() bool { return l.Hours.TimeZone != "" || l.location != time.UTC }

func (l *Line) dateAt(now time.Time) time.Time { return dates.Day(zone.Reading(l.onClock(now))) }

// isOver reports whether a date's last slot has ended. So it has on a date without slots.
func (l *Line) isOver(date, now time.Time) bool {
	first, slots := l.wholeDay(date)
	return slots == 0 || l.calendarFrom(first).DoneBy(l.onClock(now), l.Hours.CycleTime, slots) == slots
}

// earliest is where the line begins unless it has launched later. By the clock that is in no day
// that is over, and a night shift that is still running keeps its slots from midnight on.
func (l *Line) earliest() begin {
	now := l.horizon.Now
	if now.IsZero() {
		return begin{Date: l.horizon.From}
	}
	today := l.dateAt(now)
	if l.hasActuals && l.lastLaunch() != nil && !l.isOver(today.AddDate(0, 0, -1), now) {
		return l.after(zone.Instant(today, l.location).Add(-1), false)
	}
	if _, slots := l.wholeDay(today); slots > 0 && l.isOver(today, now) {
		return begin{Date: today.AddDate(0, 0, 1)}
	}
	return begin{Date: today}
}

func (b begin) isBefore(other begin) bool {
	return b.Date.Before(other.Date) || b.Date.Equal(other.Date) && b.Start.Before(other.Start)
}

// settleFrom gives the horizon today's date, if it is to begin by the clock.
func (p *Past) settleFrom() {
	if h := p.horizon; !h.Now.IsZero() {
		h.From = slices.MinFunc(lists.Map(p.Lines, func(line *Line) time.Time { return line.dateAt(h.Now) }), time.Time.Compare)
	}
	p.From = p.horizon.From
}

// Untimely reports an error if a plan for some days does not begin where the lines now stand, so that it must not be published.
func (p *Past) Untimely(days []plan.Day, now time.Time) error {
	// A plan that ended longer ago than a works holiday lasts is an example, or a study of old data.
	const staleDays = 21
	isLive := slices.ContainsFunc(days, func(day plan.Day) bool { return !p.Lines[day.Line].isOver(day.Date, now.AddDate(0, 0, -staleDays)) })
	for _, line := range p.Lines {
		if err := line.skipsUnreported(); err != nil {
			return err
		}
		if first := slices.IndexFunc(days, func(day plan.Day) bool { return day.Line == line.index }); first >= 0 && isLive {
			if err := line.untimely(days[first], now); err != nil {
				return err
			}
		}
	}
	return nil
}

func (l *Line) untimely(first plan.Day, now time.Time) error {
	const minute = "2006-01-02 15:04"
	h := l.horizon
	// Once the plan rolls on, the file's from is only left over from the first plan.
	isChosen := (l.Date.Equal(l.From) || first.Date.Equal(l.From)) && h.Now.IsZero() && (h.IsFromGiven || !l.hasActuals || l.Published == nil && l.lastLaunch() == nil)
	if l.isOver(first.Date, now) && !isChosen {
		mend := "Run with --from today"
		if !h.Now.IsZero() {
			mend = "Read the files again, so that the plan begins today"
		} else if l.hasActuals {
			mend = "If the line has launched more, export newer actuals. Otherwise run with --from today"
		}
		clock := l.onClock(now).Format(minute)
		if !l.hasZone() {
			clock, mend = clock+" by this computer's clock", mend+". If the plant has another time, set time_zone in the line block"
		}
		return fmt.Errorf("line %q would begin to launch at %s, but its working day of %s is over: it is now %s. %s", l.Name, first.Launch.Format(minute), first.Demand, clock, mend)
	}
	today := l.dateAt(now)
	for _, date := range []time.Time{today.AddDate(0, 0, -1), today} { // a night shift goes by the date on which it begins
		isCutOff := func(r *row) bool {
			return r.Date.Equal(date) && r.Due && r.Fate == plan.Waiting && !r.isEmpty() && r.at.After(l.onClock(now))
		}
		begins, _ := l.wholeDay(date)
		if l.hasActuals && h.Now.IsZero() && l.From.After(date) && !begins.After(l.onClock(now)) && !l.isOver(date, now) && slices.ContainsFunc(l.rows(l), isCutOff) {
			return fmt.Errorf("the working day of %s is still running on line %q, and a plan from %s would plan its last units again. Run with --from today, which lets that day finish. If the line has stopped, enter the rest of the day as downtime",
				dates.Text(date), l.Name, dates.Text(l.From))
		}
	}
	return nil
}

// skipsUnreported finds a published day that --from passes over, although the actuals end before it. They may be yesterday's export.
func (l *Line) skipsUnreported() error {
	if !l.hasActuals || !l.horizon.IsFromGiven {
		return nil
	}
	last := l.lastLaunch()
	for _, d := range l.days {
		if d.line != l || !d.date.Before(l.Date) {
			continue
		}
		waiting := slices.DeleteFunc(slices.Clone(d.rows), func(r *row) bool { return r.isEmpty() || r.Fate != plan.Waiting })
		if first, slots := l.wholeDay(d.date); slots > 0 && len(waiting) > few && (last == nil || last.at.Add(l.early()).Before(first)) {
			return fmt.Errorf("the actuals have no launch on %s or later, so the %s that line %q was to launch on that day might be built twice. Export newer actuals. If the line stood still all day, enter the day as downtime",
				dates.Text(d.date), words.Counted(len(waiting), "unit"), l.Name)
		}
	}
	return nil
}
