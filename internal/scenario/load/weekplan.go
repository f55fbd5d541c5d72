package load

import (
	"slices"
	"strconv"
	"time"

	"github.com/mmsrun/mmsrun/internal/base/dates"
	"github.com/mmsrun/mmsrun/internal/base/lists"
	"github.com/mmsrun/mmsrun/internal/base/words"
	"github.com/mmsrun/mmsrun/internal/plan"
	"github.com/mmsrun/mmsrun/internal/scenario/assemble"
	"github.com/mmsrun/mmsrun/internal/scenario/bind"
	"github.com/mmsrun/mmsrun/internal/scenario/diag"
	"github.com/mmsrun/mmsrun/internal/table"
	"github.com/mmsrun/mmsrun/internal/table/headed"
)

// planReader makes a horizon's plan of a file.
type planReader struct {
	*plan.Horizon
	faults *diag.List
	// published says that the plan is an earlier one, which may have other days and other orders.
	published bool
	// free has, by order number, the units that no row has taken yet.
	free map[string][]int
	plan plan.Plan
	// named has the lines that the file has rows for, and first and last are its dates.
	named       map[string]bool
	first, last time.Time
}

// readPlan returns nil if the file cannot be read.
func (l *loader) readPlan(h *plan.Horizon, path string, namedAt diag.Place, published bool) plan.Plan {
	file, err := table.ReadPlan(headed.Source{Path: path, Context: headed.Context{MayBeEmpty: true}})
	if !assemble.ReportTable(l.faults, namedAt, err) {
		return nil
	}
	r := &planReader{Horizon: h, faults: l.faults, published: published, free: map[string][]int{}, named: map[string]bool{}, plan: make(plan.Plan, len(h.Days))}
	for u, order := range h.Orders {
		r.free[order.Number] = append(r.free[order.Number], u)
	}
	for _, s := range file.Sequences {
		r.named[s.Scenario] = true
	}
	var past []*table.Sequence
	days, order := map[*table.Sequence]int{}, r.dateOrder(file.Sequences)
	for _, s := range file.Sequences {
		date, ok := r.dateOf(s, order)
		if r.first.IsZero() || date.Before(r.first) {
			r.first = date
		}
		if date.After(r.last) {
			r.last = date
		}
		if ok && published && date.Before(h.From) {
			past = append(past, s)
		} else if day := r.dayOf(s, date, ok); day >= 0 {
			days[s] = day
		}
	}
	// If an order has lost units, its earliest days keep theirs.
	slices.SortStableFunc(file.Sequences, func(a, b *table.Sequence) int { return days[a] - days[b] })
	for _, s := range file.Sequences {
		if day, ok := days[s]; ok {
			r.read(s, day)
		}
	}
	if !published {
		bind.CheckProducts(h.Lines[0].Problem, l.faults, file.Sequences...)
	}
	if r.warnOfPast(past); published {
		r.checkIdleDays(namedAt)
	}
	return r.plan
}

// dateOrder is for a plan whose dates a spreadsheet has respelled.
func (r *planReader) dateOrder(sequences []*table.Sequence) dates.Order {
	within := func(date time.Time) bool { return !date.Before(r.From) && !date.After(r.To) }
	return dates.OrderOf(lists.Map(sequences, func(s *table.Sequence) string { return s.Demand }), within)
}

func (r *planReader) dateOf(s *table.Sequence, order dates.Order) (time.Time, bool) {
	if s.Demand == "" && len(r.Days) == 1 {
		return r.Days[0].Date, true
	}
	date, err := dates.Parse(s.Demand, order)
	switch {
	case s.Demand == "":
		r.faults.Errorf(s.At(0), `the plan of a horizon needs the columns "scenario" and "demand", with each row's line and date`)
	case err != nil && dates.Is(s.Demand):
		r.faults.Errorf(s.DemandAt(), "the demand %q: %v. Write it as in 2026-03-02", s.Demand, err)
	case err != nil:
		r.faults.Errorf(s.DemandAt(), "the demand %q is not a date such as 2026-03-02, as it is in the plan of a horizon", s.Demand)
	}
	return dates.Day(date.Time), err == nil
}

// lineOf returns -1 for rows of no line of the horizon.
func (r *planReader) lineOf(s *table.Sequence) int {
	if len(r.Lines) == 1 && (s.Scenario == "" || r.Lines[0].Scenario == r.Name) { // a file's own line is named after the file
		return 0
	}
	return slices.IndexFunc(r.Lines, func(line plan.Line) bool { return line.Scenario == s.Scenario })
}

// referenceTo finds the days of a plan that a measure or a rule compares with. It need not be a horizon's.
func referenceTo(file *table.Plan, h *plan.Horizon, criterion, option string) *plan.Reference {
	r, reference := &planReader{Horizon: h}, &plan.Reference{Criterion: criterion, Option: option}
	order := r.dateOrder(file.Sequences)
	for _, s := range file.Sequences {
		date, _ := dates.Parse(s.Demand, order) // without one, the rows are of no day
		reference.Add(h.DayOf(r.lineOf(s), dates.Day(date.Time)), s.Names(true))
	}
	return reference
}

// dayOf returns -1 for rows that have no day in the horizon.
func (r *planReader) dayOf(s *table.Sequence, date time.Time, dated bool) int {
	names := lists.Map(r.Lines, func(line plan.Line) string { return line.Scenario })
	line := r.lineOf(s)
	day := r.DayOf(line, date)
	switch binding := !r.published || !date.After(r.Frozen) && !date.After(r.To); {
	case !dated:
		return -1
	case line < 0 && binding:
		r.faults.Errorf(s.At(0), "the horizon has no line %q.%s", s.Scenario, r.faults.Hint(s.Scenario, names))
	case line < 0 && date.After(r.To):
	case line < 0 && slices.ContainsFunc(names, func(name string) bool { return !r.named[name] }):
		r.faults.Errorf(s.At(0), "the horizon has no line %q. If it was renamed, rename it in these rows too. If it is gone, delete them.%s", s.Scenario, r.faults.Hint(s.Scenario, names))
	case line < 0:
		r.faults.Warnf(s.At(0), "the horizon has no line %q, so its orders count as new.%s", s.Scenario, r.faults.Hint(s.Scenario, names))
	case day < 0 && binding:
		r.faults.Errorf(s.DemandAt(), "%s is not a working day of line %q from %s to %s. Move its rows to one, or delete them",
			date.Format(time.DateOnly), names[line], r.From.Format(time.DateOnly), r.To.Format(time.DateOnly))
	case day >= 0 && r.plan[day] != nil:
		r.faults.Errorf(s.At(0), "the day of line %q on %s is spelled in two ways. Write all its rows alike", names[line], date.Format(time.DateOnly))
	case day >= 0:
		r.plan[day] = []int{}
		return day
	}
	return -1
}

func (r *planReader) read(s *table.Sequence, day int) {
	for k, number := range s.Names(true) {
		units, known := r.free[number]
		switch {
		case s.IsEmptySlot(k) && !known:
			r.plan[day] = append(r.plan[day], plan.Empty)
		case len(units) > 0:
			r.plan[day], r.free[number] = append(r.plan[day], units[0]), units[1:]
		case !r.published && known:
			r.faults.Errorf(s.At(k), "order %q comes more often than it has units. Delete a row", number)
		case !r.published:
			r.faults.Errorf(s.At(k), "the bank has no order %q.%s", number, r.hint(number))
		case !r.Days[day].Date.After(r.Frozen):
			r.faults.Warnf(s.At(k), "order %q is on a frozen day, but no longer in the bank, so the units behind it move up", number)
		}
	}
}

func (r *planReader) hint(number string) string {
	if !r.faults.Showing() {
		return ""
	}
	return r.faults.Hint(number, slices.Compact(lists.Map(r.Orders, func(order plan.Order) string { return order.Number })))
}

// checkIdleDays finds frozen days that the plan lacks. One between its first and last date was published as empty.
// Of any other the plan may know nothing, as one for another week does not.
func (r *planReader) checkIdleDays(at diag.Place) {
	var idle, unreached []string
	waiting := len(r.Orders)
	for day, d := range r.Days {
		switch name := d.Scenario + " / " + d.Demand; {
		case d.Date.After(r.Frozen):
		case r.plan[day] != nil:
			waiting -= len(slices.DeleteFunc(slices.Clone(r.plan[day]), func(u int) bool { return u == plan.Empty }))
		case d.Date.Before(r.first) || d.Date.After(r.last):
			unreached = append(unreached, name)
		default:
			idle = append(idle, name)
		}
	}
	released := func(order plan.Order) bool { return order.Release.Before(r.Frozen.AddDate(0, 0, 1)) }
	if len(unreached) > 0 && waiting > 0 && slices.ContainsFunc(r.Orders, released) {
		r.faults.Errorf(at, "the published plan does not reach %s: %s. Check that it is the right file. To plan those days, set an earlier frozen date. To build nothing on them, list them under closed",
			words.Counted(len(unreached), "frozen day"), words.Listed(unreached, 5))
	} else if idle = append(idle, unreached...); len(idle) > 0 {
		r.faults.Warnf(at, "the published plan has no row for %s, where nothing is built: %s", words.Counted(len(idle), "frozen day"), words.Listed(idle, 5))
	}
}

// warnOfPast finds orders that were to be built before the horizon, and may have been.
func (r *planReader) warnOfPast(past []*table.Sequence) {
	var again []string
	var first diag.Place
	for _, s := range past {
		for k, number := range s.Names(true) {
			if len(r.free[number]) > 0 {
				if again, r.free[number] = append(again, strconv.Quote(number)), nil; first == nil {
					first = s.At(k)
				}
			}
		}
	}
	if len(again) > 0 {
		r.faults.Warnf(first, "the bank still has %s of days before the horizon, to be planned again: %s. Take those that are built out of the bank",
			words.Counted(len(again), "order"), words.Listed(again, 5))
	}
}
