package load

import (
	"cmp"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"time"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/internal/base/dates"
	"github.com/mmsrun/mmsrun/internal/base/lists"
	"github.com/mmsrun/mmsrun/internal/base/series"
	"github.com/mmsrun/mmsrun/internal/base/suggest"
	"github.com/mmsrun/mmsrun/internal/plan"
	"github.com/mmsrun/mmsrun/internal/scenario/assemble"
	"github.com/mmsrun/mmsrun/internal/scenario/decl"
	"github.com/mmsrun/mmsrun/internal/scenario/past"
	"github.com/mmsrun/mmsrun/internal/table"
)

// mostSlots is the most in one line's day.
const mostSlots = 1_000_000

// findPublished takes a folder for the newest plan in it.
func (l *loader) findPublished(w *week) {
	path := w.Published.Text
	switch info, err := os.Stat(path); {
	case path == "":
	case err == nil && info.IsDir():
		if w.published, err = series.Newest(path, "plan", "csv", "xlsx"); err != nil {
			l.faults.Errorf(w.Published.At, "the folder of published plans cannot be read: %v", err)
		}
	case errors.Is(err, fs.ErrNotExist) && filepath.Ext(path) == "":
		l.checkNewFolder(w)
	default:
		w.published = []string{path}
	}
	if l.inputs = append(l.inputs, w.published...); l.options.Afresh {
		w.published = nil
	}
}

// checkNewFolder stops at a folder that does not exist where one beside it has plans, since a slip in its name would drop the frozen zone.
func (l *loader) checkNewFolder(w *week) {
	parent, name := filepath.Dir(w.Published.Text), filepath.Base(w.Published.Text)
	beside, err := os.ReadDir(parent)
	if err != nil {
		l.faults.Errorf(w.Published.At, "the folder of published plans cannot be reached: %v", err)
	}
	for _, other := range beside {
		if suggest.Nearest(name, []string{other.Name()}) == "" {
			continue
		}
		if plans, _ := series.Newest(filepath.Join(parent, other.Name()), "plan", "csv", "xlsx"); len(plans) > 0 {
			l.faults.Errorf(w.Published.At, "there is no folder %q, but %q has published plans. Correct the name. To start again with no published plan, create the folder", name, other.Name())
			return
		}
	}
}

// openWeeks lays out each horizon's days, and returns the scenarios without the lines of those that are at fault.
func (l *loader) openWeeks(scenarios []*scenario) (kept []*scenario, all bool) {
	kept = scenarios
	for _, w := range weeksOf(scenarios) {
		if !l.readPast(w) || !l.layOutDays(w) {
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

func actualsOf(s *scenario) []*decl.Table {
	return slices.DeleteFunc(decl.Blocks[*decl.Table](s.Declared), func(block *decl.Table) bool { return block.Kind != decl.Actuals })
}

func (l *loader) readPast(w *week) bool {
	var lines []*past.Line
	for _, s := range w.lines {
		line := &past.Line{Name: s.Name, Hours: s.Declared.Line, Shops: lists.Map(s.Declared.Shops, func(shop *decl.Shop) string { return shop.Text })}
		for _, block := range actualsOf(s) {
			list, err := w.shared.Actuals(block)
			if !assemble.ReportTable(l.faults, block.At, err) {
				return false
			}
			line.Actuals = append(line.Actuals, past.Actuals{Table: block, List: list})
		}
		lines = append(lines, line)
	}
	if w.past = past.Read(w.Horizon, lines, w.published, l.faults); w.past == nil {
		return false
	}
	for _, s := range w.lines {
		if s.Published = w.past.Published; s.Published == nil && w.Published.Text != "" {
			s.Published = new(table.Plan)
		}
	}
	return true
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
		l.faults.Errorf(w.At, "the horizon begins on %s, after the last launch, so the setting to must be less than %d days after that", dates.Text(from), decl.MaxHorizon)
		return false
	}
	daysOn := func(date time.Time) []plan.Day {
		return slices.DeleteFunc(plan.WorkDays(hours, date, date), func(day plan.Day) bool { return date.Before(w.past.Lines[day.Line].Date) })
	}
	if w.Days > 0 {
		asked := period{w.name, w.From, w.Days}
		if _, isKnown := l.periods[asked]; !isKnown {
			l.periods[asked] = asked.end(from, to, daysOn)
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
