package load

import (
	"slices"
	"strconv"
	"time"

	"github.com/mmsrun/mmsrun/internal/base/dates"
	"github.com/mmsrun/mmsrun/internal/base/lists"
	"github.com/mmsrun/mmsrun/internal/base/words"
	"github.com/mmsrun/mmsrun/internal/horizon"
	"github.com/mmsrun/mmsrun/internal/read/headed"
	"github.com/mmsrun/mmsrun/internal/read/language/assemble"
	"github.com/mmsrun/mmsrun/internal/read/language/diag"
	"github.com/mmsrun/mmsrun/internal/read/table"
)

// planReader makes a horizon's plan of a file.
type planReader struct {
	*horizon.Horizon
	faults *diag.List
	// published says that the plan is an earlier one, which may have other days and other orders.
	published bool
	// free has, by order number, the units that no row has taken yet.
	free map[string][]int
	plan horizon.Plan
}

// readPlan returns nil if the file cannot be read.
func (l *loader) readPlan(h *horizon.Horizon, path string, namedAt diag.Place, published bool) horizon.Plan {
	file, err := table.ReadPlan(headed.Source{Path: path, Context: headed.Context{MayBeEmpty: true}})
	if !assemble.ReportTable(l.faults, namedAt, nil, err) {
		return nil
	}
	r := &planReader{Horizon: h, faults: l.faults, published: published, free: map[string][]int{}, plan: make(horizon.Plan, len(h.Days))}
	for u, order := range h.Orders {
		r.free[order.Number] = append(r.free[order.Number], u)
	}
	var past []*table.Sequence
	days, order := map[*table.Sequence]int{}, r.dateOrder(file.Sequences)
	for _, s := range file.Sequences {
		assemble.ReportTable(l.faults, nil, s.Warnings, nil)
		date, ok := r.dateOf(s, order)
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
	if r.warnOfPast(past); published {
		r.warnOfIdleDays(namedAt)
	}
	return r.plan
}

// dateOrder is for a plan whose dates a spreadsheet has respelled. It returns the only
// order in which they are all dates, or else the only one in which they are all the horizon's.
func (r *planReader) dateOrder(sequences []*table.Sequence) dates.Order {
	within := func(date time.Time) bool { return !date.Before(r.From) && !date.After(r.To) }
	for _, fits := range []func(time.Time) bool{func(time.Time) bool { return true }, within} {
		orders := slices.DeleteFunc([]dates.Order{dates.DayFirst, dates.MonthFirst}, func(order dates.Order) bool {
			return slices.ContainsFunc(sequences, func(s *table.Sequence) bool {
				date, err := dates.Parse(s.Demand, order)
				return err != nil || !fits(dates.Day(date.Time))
			})
		})
		if len(orders) == 1 {
			return orders[0]
		}
	}
	return dates.Unknown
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

// dayOf returns -1 for rows that have no day in the horizon.
func (r *planReader) dayOf(s *table.Sequence, date time.Time, dated bool) int {
	names := lists.Map(r.Lines, func(line horizon.Line) string { return line.Scenario })
	line := slices.Index(names, s.Scenario)
	if len(names) == 1 && (s.Scenario == "" || r.Lines[0].Scenario == r.Name) { // a file's own line is named after the file
		line = 0
	}
	day := slices.IndexFunc(r.Days, func(d horizon.Day) bool { return d.Line == line && d.Date.Equal(date) })
	switch binding := !r.published || !date.After(r.Frozen) && !date.After(r.To); {
	case !dated:
		return -1
	case line < 0 && binding:
		r.faults.Errorf(s.At(0), "the horizon has no line %q.%s", s.Scenario, r.faults.Hint(s.Scenario, names))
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
		switch stated, at := s.StatedProduct(k); {
		case s.IsEmptySlot(k) && !known:
			r.plan[day] = append(r.plan[day], horizon.Empty)
		case len(units) > 0:
			r.plan[day], r.free[number] = append(r.plan[day], units[0]), units[1:]
			if actual := r.Product(units[0]); !r.published && s.Orders != nil && stated != "" && stated != actual && actual != table.DefaultProduct {
				r.faults.Warnf(at, "order %q is of product %q, not %q. The order was followed. If one column was sorted alone, undo that and move whole rows", number, actual, stated)
			}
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
	return r.faults.Hint(number, slices.Compact(lists.Map(r.Orders, func(order horizon.Order) string { return order.Number })))
}

// warnOfIdleDays finds frozen days that the plan lacks, as one for another week does.
func (r *planReader) warnOfIdleDays(at diag.Place) {
	var idle []string
	for day, d := range r.Days {
		if r.plan[day] == nil && !d.Date.After(r.Frozen) {
			idle = append(idle, r.Lines[d.Line].Scenario+" / "+d.Name())
		}
	}
	if len(idle) > 0 {
		r.faults.Warnf(at, "the published plan has no row for %s, where nothing is built: %s. Check the file, or set an earlier frozen date",
			words.Counted(len(idle), "frozen day"), words.Listed(idle, 5))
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
