package plan

import (
	"errors"
	"fmt"
	"slices"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/framework/evaluator"
	"github.com/mmsrun/mmsrun/framework/shop"
	"github.com/mmsrun/mmsrun/internal/base/lists"
)

// Route is how one day's units pass a line's shops. It is empty for a line without shops, and for a day without units.
// Nothing changes a route once it is made, so plans may share it.
type Route struct {
	// Orders is by shop, and numbers the units as a [Plan] does. The last is the plan's own.
	Orders [][]int
	// Lanes is by shop too, and then by position there, as in [framework.Sequence]. Those that are nil are still to be found.
	Lanes [][]int
}

// Routes stands beside a [Plan]. It is nil if no line has shops.
type Routes []Route

// Of returns a day's route, which is empty if there is none.
func (r Routes) Of(day int) Route {
	if day < len(r) {
		return r[day]
	}
	return Route{}
}

// lanes returns nil where a shop has none.
func (r Route) lanes(shop int) []int {
	if shop < len(r.Lanes) {
		return r.Lanes[shop]
	}
	return nil
}

// NewRoute returns the route of a sequence that the evaluator has checked. The units stand beside its last shop's order.
func NewRoute(p *framework.Problem, sequence framework.Sequence, units []int) (r Route) {
	for i := range p.Shops {
		own := sequence.InShop(i)
		r.Orders = append(r.Orders, lists.Map(shop.Exits(own.Units(), sequence.Units()), func(k int) int { return units[k] }))
		r.Lanes = append(r.Lanes, own.Lanes)
	}
	return r
}

// RouteError says why a day's units cannot pass its shops.
type RouteError struct {
	// Day indexes the plant's, and Name is what to call it.
	Day  int
	Name string
	// Fault has the shop and the position there, if it shows at one.
	Fault *evaluator.SequenceError
}

func (e *RouteError) Error() string { return e.Name + ": " + e.Fault.Error() }

func (e *RouteError) Unwrap() error { return e.Fault }

// HasShops reports whether any line has.
func (p *Plant) HasShops() bool {
	return slices.ContainsFunc(p.Lines, func(line Line) bool { return len(line.Problem.Shops) > 0 })
}

// Follow returns routes for a plan that are near earlier ones, which may be nil, or of other units or buffers. A day keeps its
// route if the buffers can still do it, and is repaired upstream otherwise. The error is a [*RouteError].
func (p *Plant) Follow(plan Plan, earlier Routes) (Routes, error) {
	return p.route(plan, earlier, false)
}

// FollowDay is [Plant.Follow] for one day, which must have a unit. The routes of the days before must be the plan's.
func (p *Plant) FollowDay(plan Plan, routes Routes, day int) (Route, error) {
	way := p.passage(plan, routes, day)
	sequence, err := way.through(routes.Of(day), false)
	if err != nil {
		return Route{}, err
	}
	return NewRoute(way.problem, sequence, plan[day]), nil
}

// sequenceFor takes the day's problem, since a horizon numbers the products anew for each.
func (p *Plant) sequenceFor(problem *framework.Problem, plan Plan, routes Routes, day int) (framework.Sequence, error) {
	if p.Horizon != nil {
		return p.Horizon.passageOf(problem, day, plan[day], lists.Indexes(len(plan[day]))).through(routes.Of(day), true)
	}
	return p.passage(plan, routes, day).through(routes.Of(day), true)
}

// route goes day by day, since a buffer runs on. If it is strict, it repairs no route that is given.
func (p *Plant) route(plan Plan, given Routes, strict bool) (Routes, error) {
	if !p.HasShops() {
		return nil, nil
	}
	routes := make(Routes, len(plan))
	for day, units := range plan {
		if len(units) == 0 || len(p.Lines[p.Days[day].Line].Problem.Shops) == 0 {
			continue
		}
		way := p.passage(plan, routes, day)
		sequence, err := way.through(given.Of(day), strict)
		if err != nil {
			return nil, err
		}
		routes[day] = NewRoute(way.problem, sequence, units)
	}
	return routes, nil
}

// passage is one day of a plan, as far as its buffers are concerned.
type passage struct {
	day     int
	name    string
	problem *framework.Problem
	// units is the plan's order, and indexes has each one's into the problem's.
	units, indexes []int
	// like gives the same to units that a plan cannot tell apart.
	like func(unit int) likeness
	// published is what a day without a route stays near.
	published func() Route
}

type likeness struct {
	order   string
	product int
}

// passage takes the routes of the days before.
func (p *Plant) passage(plan Plan, routes Routes, day int) passage {
	if p.Horizon != nil {
		return p.Horizon.along(routes).passage(plan, day)
	}
	c, indexes := p.Case(plan, day)
	whole := p.Lines[day].Problem
	kinds, demanded := whole.Units(), whole.Demanded()
	return passage{day: day, name: c.Scenario + " / " + c.Demand, problem: c.Problem, units: plan[day], indexes: indexes, published: func() Route { return Route{} }, like: func(u int) likeness {
		if u -= p.first[day]; u < 0 || u >= len(demanded) {
			return likeness{product: -1}
		}
		return likeness{kinds[demanded[u]].Order, kinds[demanded[u]].Product}
	}}
}

// through returns the day's checked sequence along a route. Unless it is strict, it repairs one that does not fit.
func (w passage) through(r Route, strict bool) (framework.Sequence, error) {
	last := w.problem.SequenceOf(w.indexes)
	if len(w.problem.Shops) == 0 {
		return last, nil
	}
	if len(r.Orders) == 0 {
		r, strict = w.published(), false
	}
	// A plan may hold back a unit that a shop has frozen, or that waits in a buffer.
	for i, s := range w.problem.Shops {
		if start := w.problem.Start(i); len(start) > 0 && !w.holds(start) {
			return last, w.fault(&evaluator.SequenceError{Position: -1, Shop: s.Name, Message: "a unit is frozen or already built, so the plan cannot leave it out"})
		}
	}
	earlier, err := w.sequenceOf(r)
	if err == nil {
		var checked framework.Sequence
		if checked, err = evaluator.Check(w.problem, earlier); err == nil {
			return checked, nil
		}
	}
	if strict {
		return last, w.fault(err)
	}
	earlier, _ = w.sequenceOf(w.withStandIns(r))
	followed, err := shop.Follow(w.problem, last, earlier)
	if fault, ok := errors.AsType[*shop.Error](err); ok {
		err = &evaluator.SequenceError{Position: fault.Position, Message: fault.Message, Shop: w.problem.Shops[fault.Shop].Name}
	}
	return followed, w.fault(err)
}

// withStandIns gives a unit that stands where another has left the day that one's places in all shops, and its lanes.
func (w passage) withStandIns(r Route) Route {
	if len(r.Orders) == 0 {
		return r
	}
	was, stays := r.Orders[len(r.Orders)-1], map[int]bool{}
	for _, u := range w.units {
		stays[u] = true
	}
	standIns, moved, from, to := map[int]int{}, map[int]bool{}, 0, 0
	for _, pair := range append(lists.LongestCommon(lists.Map(was, w.like), lists.Map(w.units, w.like)), [2]int{len(was), len(w.units)}) {
		for ; from < pair[0] && to < pair[1]; from++ {
			if u := w.units[to]; !stays[was[from]] && was[from] != Empty {
				standIns[was[from]], moved[u], to = u, u != Empty, to+1
			}
		}
		from, to = pair[0]+1, pair[1]+1
	}
	own := Route{make([][]int, len(r.Orders)), make([][]int, len(r.Orders))}
	for i, order := range r.Orders {
		for k, u := range order {
			if standIn, has := standIns[u]; has {
				u = standIn
			} else if moved[u] {
				continue
			}
			if own.Orders[i] = append(own.Orders[i], u); k < len(r.lanes(i)) {
				own.Lanes[i] = append(own.Lanes[i], r.lanes(i)[k])
			}
		}
	}
	return own
}

// holds reports whether the day has the units for a start.
func (w passage) holds(start []framework.Unit) bool {
	bare := framework.Problem{Products: w.problem.Products, Demand: w.problem.Demand, Orders: w.problem.Orders}
	return bare.CanBegin(start)
}

func (w passage) fault(err error) error {
	if err == nil {
		return nil
	}
	fault, ok := errors.AsType[*evaluator.SequenceError](err)
	if !ok {
		fault = &evaluator.SequenceError{Position: -1, Message: err.Error()}
	}
	return &RouteError{w.day, w.name, fault}
}

// sequenceOf leaves out the units that the day does not have. The error says that the route is not one for just this order.
func (w passage) sequenceOf(r Route) (_ framework.Sequence, err error) {
	shops := w.problem.Shops
	if len(r.Orders) != len(shops) {
		return framework.Sequence{}, fmt.Errorf("the plan has orders for %d shops, but the line has %d", len(r.Orders), len(shops))
	}
	if !slices.EqualFunc(r.Orders[len(shops)-1], w.units, func(a, b int) bool { return w.like(a) == w.like(b) }) {
		err = errors.New("the shops' orders are those of another plan")
	}
	// Like units are chained by their positions in the plan.
	first, next := make(map[likeness]int, len(w.units)), make([]int, len(w.units))
	for k, u := range slices.Backward(w.units) {
		next[k], first[w.like(u)] = first[w.like(u)], k+1
	}
	orders := make([]framework.Sequence, len(shops))
	for i, order := range r.Orders {
		var indexes, lanes []int
		heads := append([]int{0}, lists.Map(lists.Indexes(len(w.units)), func(k int) int { return k + 1 })...)
		for k, u := range order {
			head := &heads[first[w.like(u)]]
			if *head == 0 {
				err = &evaluator.SequenceError{Position: k, Shop: shops[i].Name, Message: "the unit is not one of those that the last shop builds that day"}
				continue
			}
			if indexes, *head = append(indexes, w.indexes[*head-1]), next[*head-1]; k < len(r.lanes(i)) {
				lanes = append(lanes, r.lanes(i)[k])
			}
		}
		orders[i] = w.problem.SequenceOf(indexes)
		orders[i].Lanes = lanes
	}
	return framework.InSeries(orders), err
}
