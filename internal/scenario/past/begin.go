package past

import (
	"slices"
	"time"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/framework/calendar"
	"github.com/mmsrun/mmsrun/internal/base/dates"
	"github.com/mmsrun/mmsrun/internal/base/lists"
	"github.com/mmsrun/mmsrun/internal/base/zone"
	"github.com/mmsrun/mmsrun/internal/scenario/decl"
)

// begin is where a line goes on.
type begin struct {
	// Date is the first that may have slots left. Start is the first of those if that day has begun, and else zero.
	Date, Start time.Time
	// passed is the last launch time of that day that is over.
	passed time.Time
	// underway has no slots yet. It is nil unless the actuals show that the day has begun.
	underway *framework.Underway
}

// early is how long before a slot a launch may be and still have taken it.
func (l *Line) early() time.Duration {
	return time.Duration(l.Hours.CycleTime * float64(time.Second) / 4)
}

// wholeDay returns the first launch and the slots of a date, whatever the line's start.
func (l *Line) wholeDay(date time.Time) (time.Time, int) {
	hours := l.Hours
	hours.Start = zone.Instant(date, l.location)
	return calendar.WorkDay(hours, date)
}

// calendarFrom needs a launch.
func (l *Line) calendarFrom(launch time.Time) *calendar.Calendar {
	line := l.Hours
	line.Start = launch
	hours, _ := calendar.New(line, 1)
	return hours
}

// lastLaunch returns that of any line, or nil.
func (p *Past) lastLaunch() (last *launch) {
	for _, line := range p.Lines {
		if n := len(line.launches); n > 0 && (last == nil || line.launches[n-1].at.After(last.at)) {
			last = line.launches[n-1]
		}
	}
	return last
}

func (p *Past) findBeginnings() {
	last := p.lastLaunch()
	if p.hasActuals && last != nil {
		p.checkLast(last)
	}
	for _, line := range p.Lines {
		var next begin
		switch rows := p.rows(nil); {
		case !p.hasActuals:
		case len(line.launches) > 0:
			if next = line.behind(line.launches[len(line.launches)-1]); line.hasIdled(next, last) {
				next = line.behind(last)
			}
		case last != nil: // it has stood still while the others ran
			next = line.behind(last)
		case p.horizon.From.IsZero() && len(rows) > 0:
			next = line.after(slices.MinFunc(rows, func(a, b *row) int { return a.at.Compare(b.at) }).at.Add(-1), false)
		case p.horizon.From.IsZero() && !line.Hours.Start.IsZero():
			next.Date = dates.Day(zone.Reading(line.Hours.Start)).AddDate(0, 0, -1)
		case p.horizon.From.IsZero():
			p.faults.Errorf(p.horizon.At, `the actuals have no launch yet, so nothing says when the plan begins. Add the first date, as in from = "2026-03-02". You can leave that setting in: once there are launches, the plan begins after them`)
			return
		}
		if earliest := line.earliest(); next.isBefore(earliest) {
			next = earliest
		}
		if line.begin = next; line.Hours.Start.After(next.Start) {
			line.Start, line.passed, line.underway = line.Hours.Start, line.Hours.Start.Add(-2*time.Second), nil
		}
	}
}

// after returns the first slot that begins after a moment.
func (l *Line) after(moment time.Time, dated bool) begin {
	if dated {
		return begin{Date: dates.Day(zone.Reading(moment.Add(-l.early()).Add(-time.Hour).In(l.location))).AddDate(0, 0, 1)}
	}
	today := dates.Day(zone.Reading(moment.In(l.location)))
	for _, date := range []time.Time{today, today.AddDate(0, 0, -1)} { // a night shift goes by the date on which it begins
		first, slots := calendar.WorkDay(l.Hours, date)
		if slots == 0 || first.After(moment) {
			continue
		}
		hours := l.calendarFrom(first)
		if passed := hours.DoneBy(moment, 0, slots); passed < slots && !l.hasMet(date, first) {
			return begin{date, hours.At(passed), hours.At(passed - 1), &framework.Underway{Start: first, Passed: passed}}
		}
		return begin{Date: date.AddDate(0, 0, 1)}
	}
	return begin{Date: today}
}

// behind returns the first slot that begins after a launch.
func (l *Line) behind(made *launch) begin { return l.after(made.at.Add(l.early()), made.dated) }

// hasIdled reports whether the last launch of any line shows that the day on which this one would go on is over.
// Without this, a line that has broken down would be given yesterday's slots, and hold the horizon in the past.
func (l *Line) hasIdled(next begin, last *launch) bool {
	now := l.behind(last).Date
	if next.underway != nil && !last.dated { // its last launches may be reported a little later than the others'
		now = l.after(last.at.Add(-4*l.early()), false).Date
	}
	for date := next.Date; date.Before(now); date = date.AddDate(0, 0, 1) {
		if _, slots := calendar.WorkDay(l.Hours, date); slots > 0 {
			return true
		}
	}
	return false
}

// hasMet reports whether the line has launched as many units as a published day has. Such a day is over, though it had slots to spare.
func (l *Line) hasMet(date, first time.Time) bool {
	launched := func() int {
		return lists.Count(l.launches, func(made *launch) bool { return !made.isEmpty() && !made.at.Add(l.early()).Before(first) })
	}
	planned := slices.DeleteFunc(l.rows(l), func(r *row) bool { return !r.Date.Equal(date) || r.isEmpty() })
	if len(planned) == 0 { // it was over already if the published plan came after its last launch, and began later
		since, known := l.planMade()
		return known && launched() > 0 && l.launches[len(l.launches)-1].at.Before(since)
	}
	if l.rows(l)[0].Date.Equal(date) && planned[0].at.After(first) { // the plan was made during that day
		first = planned[0].at
	}
	return launched() >= len(planned)
}

// nextSlot returns the time of the first slot that the line has left. It is zero if there is none in sight.
func (l *Line) nextSlot() time.Time {
	hours := l.Hours
	hours.Start = l.Start
	for days := range decl.MaxHorizon {
		if first, slots := calendar.WorkDay(hours, l.Date.AddDate(0, 0, days)); slots > 0 {
			return first
		}
	}
	return time.Time{}
}

// checkLast stops at a slip in the year, which would move the whole plan.
func (p *Past) checkLast(last *launch) {
	const mostDays = 100
	known := p.horizon.From
	for _, line := range p.Lines {
		for _, other := range line.launches {
			if other.stated.Entry != last.stated.Entry && other.at.After(known) {
				known = other.at
			}
		}
	}
	if len(p.days) > 0 && p.days[len(p.days)-1].date.After(known) {
		known = p.days[len(p.days)-1].date
	}
	if !known.IsZero() && last.at.After(known.AddDate(0, 0, mostDays)) {
		p.faults.Errorf(last.stated.At, "this launch is on %s, over %d days after any other known or planned launch, so the plan would begin there. Correct its date. If the date is right, write it as the horizon's from",
			dates.Text(last.at), mostDays)
	}
}

// isPast reports whether a row was to be launched before its line goes on.
func (l *Line) isPast(r *row) bool {
	return r.Date.Before(l.Date) || !r.at.After(l.passed.Add(time.Second))
}
