package cli

import (
	"cmp"
	"fmt"
	"slices"
	"time"

	"github.com/mmsrun/mmsrun/framework/calendar"
	"github.com/mmsrun/mmsrun/internal/base/dates"
	"github.com/mmsrun/mmsrun/internal/base/lists"
	"github.com/mmsrun/mmsrun/internal/base/zone"
	"github.com/mmsrun/mmsrun/internal/report/difference"
	"github.com/mmsrun/mmsrun/internal/table"
	"github.com/mmsrun/mmsrun/internal/table/heading"
)

// isTimed reports whether a plan says when each of its days is built, so that real launches can be held against it.
func isTimed(plan *table.Plan) bool {
	return len(plan.Sequences) > 0 && !slices.ContainsFunc(plan.Sequences, func(s *table.Sequence) bool {
		return s.Launches == nil || len(plan.Sequences) > 1 && !dates.Is(s.Demand)
	})
}

// adherence compares the shifts of a plan that have begun with what was launched in them. It keeps only some demands, if any are named.
func adherence(plan *table.Plan, actuals *table.List, demands []string) (*difference.Difference, error) {
	byOrder := plan.Sequences[0].Orders != nil && !slices.ContainsFunc(actuals.Entries, func(e table.Entry) bool { return e.Order == "" })
	var lines []string
	for _, s := range plan.Sequences {
		lines = lists.AppendNew(lines, s.Scenario)
	}
	launched, err := launchesOf(actuals, lines, byOrder)
	if err != nil {
		return nil, err
	}
	planned, err := plannedLaunches(plan, launched, byOrder)
	if err != nil {
		return nil, err
	}
	if len(demands) > 0 {
		planned = slices.DeleteFunc(planned, func(l difference.Launch) bool {
			return !slices.Contains(demands, l.Demand) && !slices.Contains(demands, l.Scenario+"/"+l.Demand)
		})
		if len(planned) == 0 {
			return nil, fmt.Errorf("the plan has no rows for %q", demands)
		}
	}
	launched = withinPlan(launched, planned)
	markBegun(planned, launched)
	return difference.Kept(map[bool]string{true: "order", false: "product"}[byOrder], planned, launched), nil
}

// launchesOf returns a table's units in order of time, under the names that a plan has for its lines.
func launchesOf(actuals *table.List, lines []string, byOrder bool) (launched []difference.Launch, err error) {
	isOfOneLine := len(lines) == 1 && !slices.ContainsFunc(actuals.Launches, func(l table.Launch) bool { return l.Line.Text != actuals.Launches[0].Line.Text })
	for i, row := range actuals.Launches {
		line, entry := heading.Index(lines, row.Line.Text), actuals.Entries[i]
		switch {
		case isOfOneLine:
			line = 0
		case line >= 0:
		case row.Line.Text == "":
			return nil, fmt.Errorf(`%s: the plan has the lines %q, so the actuals need a column "line"`, entry.At.File, lines)
		default:
			return nil, fmt.Errorf("%s: the plan has no line %q, but only %q. Use the same names for the lines", row.Line.At, row.Line.Text, lines)
		}
		moment, err := dates.Parse(row.Time.Text, actuals.DateOrder)
		if _, offset := moment.Zone(); err != nil || calendar.IsBlank(row.Time.Text) || moment.HasOffset && offset == 0 {
			return nil, fmt.Errorf("%s: the launch time %q must be a date and a time on the plant's own clock, as in 2026-03-02 14:30", row.Time.At, row.Time.Text)
		}
		launch := difference.Launch{Scenario: lines[line], Name: entry.Product, Time: zone.Reading(moment.Time), IsDated: !moment.HasTime}
		if byOrder {
			launch.Name = entry.Order
		}
		if launch.IsDated {
			launch.Time = launch.Time.AddDate(0, 0, 1).Add(-time.Second)
		}
		launched = append(launched, slices.Repeat([]difference.Launch{launch}, entry.Units)...)
	}
	slices.SortStableFunc(launched, func(a, b difference.Launch) int { return a.Time.Compare(b.Time) })
	return launched, nil
}

// plannedLaunches returns a plan's rows in order of time. The real launches settle dates that can be read in two ways.
func plannedLaunches(plan *table.Plan, launched []difference.Launch, byOrder bool) (planned []difference.Launch, err error) {
	var near [][2]time.Time
	if len(launched) > 0 {
		last := launched[len(launched)-1].Time
		near = append(near, [2]time.Time{last.AddDate(0, 0, -14), last.AddDate(0, 0, 14)})
	}
	order := plan.DateOrder(near...)
	for _, s := range plan.Sequences {
		times, demand := s.Launches, s.Demand
		if dates.Is(demand) {
			date, err := s.Date(order, time.Time{})
			if err != nil {
				return nil, err
			}
			if demand = dates.Text(date); s.LaunchesOn(date) != nil {
				times = s.LaunchesOn(date)
			}
		}
		times = slices.SortedFunc(slices.Values(times), time.Time.Compare) // a row that is moved by hand takes its time along
		for k, name := range s.Names(byOrder) {
			if s.IsEmptySlot(k) {
				name = ""
			}
			planned = append(planned, difference.Launch{Scenario: s.Scenario, Demand: demand, Shift: s.Shifts[k], Name: name, Time: times[k]})
		}
	}
	slices.SortStableFunc(planned, func(a, b difference.Launch) int {
		return cmp.Or(cmp.Compare(a.Scenario, b.Scenario), a.Time.Compare(b.Time))
	})
	return planned, nil
}

// withinPlan leaves out the launches from before a line's first planned one, and those that are over half a day after its last.
func withinPlan(launched, planned []difference.Launch) []difference.Launch {
	spans := map[string][2]time.Time{}
	for len(planned) > 0 {
		end := slices.IndexFunc(planned, func(l difference.Launch) bool { return l.Scenario != planned[0].Scenario })
		if end < 0 {
			end = len(planned)
		}
		spans[planned[0].Scenario], planned = [2]time.Time{planned[0].Time.Add(-difference.Early(planned[:end])), planned[end-1].Time}, planned[end:]
	}
	return slices.DeleteFunc(launched, func(l difference.Launch) bool {
		span, latest := spans[l.Scenario], spans[l.Scenario][1].Add(12*time.Hour)
		if l.IsDated {
			latest = dates.Day(span[1]).AddDate(0, 0, 1)
		}
		return l.Time.Before(span[0]) || l.Time.After(latest)
	})
}

// markBegun makes the planned launches due whose shift has begun by the last real one, or by the plan's first.
func markBegun(planned, launched []difference.Launch) {
	now := slices.MinFunc(planned, func(a, b difference.Launch) int { return a.Time.Compare(b.Time) }).Time
	if len(launched) > 0 && launched[len(launched)-1].Time.After(now) {
		now = launched[len(launched)-1].Time
	}
	for k := range planned {
		l, before := &planned[k], planned[max(0, k-1)]
		l.Due = !l.Time.After(now) || before.Due && before.Scenario == l.Scenario && before.Demand == l.Demand && before.Shift == l.Shift
	}
}
