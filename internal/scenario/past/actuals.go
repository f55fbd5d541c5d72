package past

import (
	"cmp"
	"errors"
	"slices"
	"time"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/framework/calendar"
	"github.com/mmsrun/mmsrun/internal/base/zone"
	"github.com/mmsrun/mmsrun/internal/scenario/diag"
	"github.com/mmsrun/mmsrun/internal/table"
	"github.com/mmsrun/mmsrun/internal/table/headed"
	"github.com/mmsrun/mmsrun/internal/table/heading"
)

// clock reads times as the line does. It never closes, so it serves whatever the shifts are.
func (l *Line) clock() *calendar.Calendar {
	hours, _ := calendar.New(framework.Line{CycleTime: 1, TimeZone: l.Hours.TimeZone, Start: cmp.Or(l.Hours.Start, l.horizon.From, time.Now().UTC())}, 1) // the zone has been checked
	return hours
}

// following places a launch in the hour that comes twice by the row before it.
func (l *Line) following(at, before time.Time) time.Time {
	if l.Hours.CycleTime == time.Hour.Seconds() { // two slots then have the same reading
		before = before.Add(time.Second)
	}
	return zone.Following(at, before)
}

func (p *Past) readActuals() {
	// A table in the horizon's file is one list for all the lines.
	var tables []Actuals
	owners := map[*table.Launch][]*Line{}
	for _, line := range p.Lines {
		for _, t := range line.Actuals {
			if len(t.List.Launches) == 0 {
				continue
			}
			if key := &t.List.Launches[0]; owners[key] == nil {
				tables, owners[key] = append(tables, t), []*Line{line}
			} else if owners[key] = append(owners[key], line); slices.Contains(owners[key][:len(owners[key])-1], line) {
				p.faults.Errorf(t.At, "these actuals are given twice. Delete one of the two blocks")
			}
		}
	}
	for _, t := range tables {
		p.readLaunches(t, owners[&t.List.Launches[0]])
	}
	for _, line := range p.Lines {
		line.sortLaunches()
		line.checkOverlap()
	}
}

// checkOverlap stops at a launch that two tables have, since it would come off its order twice.
func (l *Line) checkOverlap() {
	firsts := map[[2]string]description{}
	for k, made := range l.launches {
		if k > 0 && !made.at.Equal(l.launches[k-1].at) {
			firsts = map[[2]string]description{}
		}
		key := [2]string{made.order, made.stated.Product}
		if made.order != "" {
			key[1] = ""
		}
		if first, known := firsts[key]; !known {
			firsts[key] = made.stated
		} else if first.list != made.stated.list {
			l.faults.Errorf(made.stated.At, "this launch is already in %s. Keep it in one table only", diag.Cite(first.At))
			return
		}
	}
}

func (p *Past) readLaunches(t Actuals, owners []*Line) {
	if t.List.Launches[0].Line.Text == "" && len(owners) > 1 {
		p.faults.Errorf(t.At, `the actuals do not say which line has launched each unit. Add a column "line", name it with columns = { line = "HEADER" }, or give each line's scenario a table of its own`)
		return
	}
	clocks, lines := map[*Line]*calendar.Calendar{}, map[string]*Line{}
	before := map[*Line]time.Time{}
	for i, row := range t.List.Launches {
		line, known := lines[row.Line.Text]
		if !known {
			if line = p.lineNamed(row.Line, t.List.Launches[0].Line, owners); line != nil {
				clocks[line] = line.clock()
			}
			lines[row.Line.Text] = line
		}
		if line == nil {
			continue
		}
		span, err := clocks[line].Read(row.Time.Text, t.List.DateOrder)
		if calendar.IsClock(row.Time.Text) || calendar.IsBlank(row.Time.Text) {
			err = errors.New("it has no date. Write it as in 2026-03-02 14:30, or add a column of dates")
		}
		if err != nil {
			p.faults.Errorf(row.Time.At, "the launch time %q cannot be read: %v", row.Time.Text, err)
			continue
		}
		entry := &t.List.Entries[i]
		before[line] = line.following(span.Last, before[line])
		for range entry.Units {
			line.launches = append(line.launches, &launch{at: before[line], dated: span.Last.After(span.First), order: entry.Order, stated: description{t.List, entry}})
		}
	}
}

// lineNamed returns nil for a row that is at fault, or that is another line's in a table which each line reads for itself.
func (p *Past) lineNamed(name, first headed.Name, owners []*Line) *Line {
	i := heading.Index(p.names(), name.Text)
	switch {
	case name.Text == "":
		return owners[0]
	case i >= 0 && slices.Contains(owners, p.Lines[i]):
		return p.Lines[i]
	case i >= 0 && len(p.Lines[i].Actuals) > 0:
		return nil
	case i >= 0:
		return p.Lines[i]
	case len(owners) == 1 && name.Text == first.Text && !slices.ContainsFunc(owners[0].Actuals, p.namesALine):
		return owners[0] // whatever the plant's system calls it
	}
	p.faults.Errorf(name.At, `the actuals have the line %q, and the horizon has only %q. Use the same names for the lines, or keep the right rows with where or when`, name.Text, p.names())
	return nil
}

func (p *Past) namesALine(t Actuals) bool {
	return slices.ContainsFunc(t.List.Launches, func(row table.Launch) bool { return heading.Index(p.names(), row.Line.Text) >= 0 })
}

// span returns the first and the last launch of the tables that tell of a line. They are zero if those have no rows.
func (l *Line) span() (first, last time.Time) {
	for _, other := range l.Lines {
		for _, launch := range other.launches {
			if other != l && !slices.ContainsFunc(l.Actuals, func(t Actuals) bool {
				return len(t.List.Launches) > 0 && &t.List.Launches[0] == &launch.stated.list.Launches[0]
			}) {
				continue
			}
			if first.IsZero() || launch.at.Before(first) {
				first = launch.at
			}
			if launch.at.After(last) {
				last = launch.at
			}
		}
	}
	return first, last
}
