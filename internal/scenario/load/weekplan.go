package load

import (
	"errors"
	"slices"
	"time"

	"github.com/mmsrun/mmsrun/internal/base/dates"
	"github.com/mmsrun/mmsrun/internal/base/lists"
	"github.com/mmsrun/mmsrun/internal/plan"
	"github.com/mmsrun/mmsrun/internal/scenario/assemble"
	"github.com/mmsrun/mmsrun/internal/scenario/bind"
	"github.com/mmsrun/mmsrun/internal/scenario/diag"
	"github.com/mmsrun/mmsrun/internal/table"
	"github.com/mmsrun/mmsrun/internal/table/headed"
)

// planReader makes a horizon's plan of a file that is to be scored.
type planReader struct {
	*plan.Horizon
	faults *diag.List
	// free has, by order number, the units that no row has taken yet.
	free map[string][]int
	plan plan.Plan
}

// readPlan returns nil if the file cannot be read.
func (l *loader) readPlan(w *week, path string) plan.Plan {
	file, err := table.ReadPlanOrResults(headed.Source{Path: path, Context: headed.Context{MayBeEmpty: true}})
	if !assemble.ReportTable(l.faults, nil, err) {
		return nil
	}
	h, sole := w.plant.Horizon, time.Time{}
	r := &planReader{Horizon: h, faults: l.faults, free: h.UnitsByOrder(), plan: make(plan.Plan, len(h.Days))}
	if len(h.Days) == 1 {
		sole = h.Days[0].Date
	}
	days, order := map[*table.Sequence]int{}, file.DateOrder([2]time.Time{h.From, h.To})
	for _, s := range file.Sequences {
		if date, err := s.Date(order, sole); assemble.ReportTable(l.faults, nil, err) {
			if day := r.dayOf(s, w.past.LineOf(s.Scenario), date); day >= 0 {
				days[s] = day
			}
		}
	}
	slices.SortStableFunc(file.Sequences, func(a, b *table.Sequence) int { return days[a] - days[b] })
	for _, s := range file.Sequences {
		if day, ok := days[s]; ok {
			r.read(s, day)
		}
	}
	bind.CheckProducts(h.Lines[0].Problem, l.faults, file.Sequences...)
	if l.faults.Errors() == 0 {
		r.plan = h.WithBodiesFirst(r.plan)
		r.readRoutes(w.plant, file, days)
	}
	return r.plan
}

// readRoutes gives the plant what the file says of the shops, and blames a row for what the buffers cannot do.
func (r *planReader) readRoutes(plant *plan.Plant, file *table.Plan, days map[*table.Sequence]int) {
	routes, byDay := make(plan.Routes, len(r.plan)), map[int]*table.ShopOrders{}
	for _, s := range file.Sequences {
		day := days[s]
		orders := bind.ShopOrders(r.Lines[r.Days[day].Line].Problem, s, r.faults)
		if orders == nil {
			return
		} else if byDay[day] = orders; !orders.IsGiven() {
			continue
		}
		route := plan.Route{Orders: make([][]int, len(orders.Units)), Lanes: orders.Lanes}
		for i, order := range slices.Backward(orders.Units) {
			if route.Orders[i] = lists.Map(order, func(k int) int { return r.plan[day][k] }); order == nil {
				route.Orders[i] = route.Orders[i+1]
			}
		}
		routes[day] = route
	}
	if !plant.HasShops() {
		return
	}
	plant.GivenRoutes = routes
	_, err := plant.With(plan.Choices{Routes: routes}).Glance(r.plan)
	if wrong, ok := errors.AsType[*plan.RouteError](err); ok && byDay[wrong.Day] != nil {
		orders := byDay[wrong.Day]
		r.faults.Errorf(orders.At(wrong.Fault.Shop, wrong.Fault.Position), "%v%s", wrong, bind.ShopsMend(orders, wrong))
	}
}

// referenceTo finds the days of a plan that a measure or a rule compares with. It need not be a horizon's.
func (w *week) referenceTo(file *table.Plan, h *plan.Horizon, criterion, option, shop string) *plan.Reference {
	reference, order := &plan.Reference{Criterion: criterion, Option: option}, file.DateOrder([2]time.Time{h.From, h.To})
	for _, s := range file.Sequences {
		date, _ := dates.Parse(s.Demand, order) // without one, the rows are of no day
		own, _ := s.OrderIn(shop)               // a fault was reported when the criterion was bound
		reference.Add(h.DayOf(w.past.LineOf(s.Scenario), dates.Day(date.Time)), table.InOrder(s.Names(true), own))
	}
	return reference
}

// dayOf returns -1 for rows that have no day in the horizon.
func (r *planReader) dayOf(s *table.Sequence, line int, date time.Time) int {
	names := lists.Map(r.Lines, func(line plan.Line) string { return line.Scenario })
	switch day := r.DayOf(line, date); {
	case line < 0:
		r.faults.Errorf(s.At(0), "the horizon has no line %q.%s", s.Scenario, r.faults.Hint(s.Scenario, names))
	case day < 0:
		r.faults.Errorf(s.DemandAt(), "%s is not a working day of line %q from %s to %s. Move its rows to a working day, or delete them",
			dates.Text(date), names[line], dates.Text(r.From), dates.Text(r.To))
	case r.plan[day] != nil:
		r.faults.Errorf(s.At(0), "the day of line %q on %s is spelled in two ways. Write all its rows alike", names[line], dates.Text(date))
	default:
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
		case known:
			r.faults.Errorf(s.At(k), "order %q comes more often than it has units. Delete a row", number)
		default:
			r.faults.Errorf(s.At(k), "the order bank has no order %q.%s", number, r.hint(number))
		}
	}
}

func (r *planReader) hint(number string) string {
	if !r.faults.Showing() {
		return ""
	}
	return r.faults.Hint(number, slices.Compact(lists.Map(r.Orders, func(order plan.Order) string { return order.Number })))
}
