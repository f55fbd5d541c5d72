package load

import (
	"cmp"
	"slices"
	"time"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/internal/base/dates"
	"github.com/mmsrun/mmsrun/internal/base/lists"
	"github.com/mmsrun/mmsrun/internal/plan"
	"github.com/mmsrun/mmsrun/internal/scenario/decl"
	"github.com/mmsrun/mmsrun/internal/scenario/past"
)

// mostSlots is the most in one line's day.
const mostSlots = 1_000_000

// openWeeks lays out each horizon's days, and returns the scenarios without the lines of those that are at fault.
func (l *loader) openWeeks(scenarios []*scenario) (kept []*scenario, all bool) {
	kept = scenarios
	for _, w := range weeksOf(scenarios) {
		if !l.readPast(w) || !l.checkFrom(w) || !l.layOutDays(w) {
			kept = slices.DeleteFunc(slices.Clone(kept), func(s *scenario) bool { return s.week == w })
		}
	}
	for _, s := range kept {
		if blocks := actualsOf(s); s.week == nil && len(blocks) > 0 {
			l.faults.Errorf(blocks[0].At, `actuals need a horizon, since they say where its plan begins. Add one, as in horizon { days = 1 }, or make this a table "previous"`)
		}
	}
	return kept, len(kept) == len(scenarios)
}

// period is a horizon that is given as so many working days.
type period struct {
	name string
	from time.Time
	days int
}

// end is the eve of the next working day, so that five days from a Monday have their weekend.
// If none follows by the limit, it is the last working day, or the limit if there is none at all.
func (p period) end(first, limit time.Time, daysOn func(time.Time) []plan.Day) time.Time {
	last, working := limit, 0
	for date := first; !date.After(limit); date = date.AddDate(0, 0, 1) {
		if len(daysOn(date)) == 0 {
			continue
		}
		if working++; working > p.days {
			return date.AddDate(0, 0, -1)
		}
		last = date
	}
	return last
}

// layOutDays also settles the horizon's first and last date, and gives each line the start of its first day.
func (l *loader) layOutDays(w *week) bool {
	hours := lists.Map(w.past.Lines, func(line *past.Line) framework.Line {
		own := line.Hours
		own.Start = line.Start
		return own
	})
	from := slices.MinFunc(w.past.Lines, func(a, b *past.Line) int { return a.Date.Compare(b.Date) }).Date
	to := cmp.Or(w.To, from.AddDate(0, 0, decl.MaxHorizon-1))
	if to.After(from.AddDate(0, 0, decl.MaxHorizon-1)) {
		l.faults.Errorf(w.At, "the horizon begins on %s, so the setting to must be less than %d days after that", dates.Text(from), decl.MaxHorizon)
		return false
	}
	daysOn := func(date time.Time) []plan.Day {
		return slices.DeleteFunc(plan.WorkDays(hours, date, date), func(day plan.Day) bool { return date.Before(w.past.Lines[day.Line].Date) })
	}
	if w.Days > 0 {
		asked := period{w.name, w.From, w.Days}
		if _, isKnown := l.periods[asked]; !isKnown {
			l.periods[asked] = asked.end(slices.MaxFunc([]time.Time{from, w.From}, time.Time.Compare), to, daysOn)
		}
		to = l.periods[asked]
	}
	for date := from; !date.After(to); date = date.AddDate(0, 0, 1) {
		w.days = append(w.days, daysOn(date)...)
	}
	const mend = "Check the settings from and to, and the line's shifts, closed days and start"
	switch {
	case from.After(to):
		l.faults.Errorf(w.At, "the actuals reach past the horizon's last date, %s. Set a later one, or write days = 5 in place of to, so that the horizon moves on with the actuals", dates.Text(to))
		return false
	case len(w.days) == 0:
		l.faults.Errorf(w.At, "the horizon has no working day: no shift that holds a whole cycle begins from %s to %s. %s", dates.Text(from), dates.Text(to), mend)
		return false
	}
	if w.To = cmp.Or(w.To, w.days[len(w.days)-1].Date); !from.Equal(w.From) {
		w.From = w.days[0].Date
	}
	for i, s := range w.lines {
		first := plan.FirstDay(w.days, i)
		if first < 0 {
			l.faults.Warnf(s.line.At, "line %q has no working day from %s to %s, so it builds nothing. %s", s.Name, dates.Text(w.From), dates.Text(w.To), mend)
		}
		s.Declared.Line.Start = w.days[max(0, first)].Launch
	}
	if i := slices.IndexFunc(w.days, func(day plan.Day) bool { return day.Slots > mostSlots }); i >= 0 {
		s := w.lines[w.days[i].Line]
		l.faults.Errorf(s.line.At, "line %q has over %d slots in a day, which is the limit. Its cycle_time is in seconds", s.Name, mostSlots)
		return false
	}
	return true
}
