package plan

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"sort"
	"time"

	"github.com/mmsrun/mmsrun/internal/base/lists"
)

// Request asks for some more units: like an order, or else of a product.
type Request struct {
	Like, Product string
	Quantity      int
	// Demand names one of a plant's plain demands. It may be empty if there is only one, or only one has the order.
	Demand string
}

// Promise is the answer to a [Request].
type Promise struct {
	Request
	// Date is the earliest found by which all the units can be built while no other is later than both its due date and its day.
	// It is zero if there is none, and Last is the last date that was looked at.
	Date, Last time.Time
	// Proven says that no earlier date can work, or without a date none up to the last.
	Proven bool
	// Limit is what rules out Sooner, which is the working day before the date, or else the last. Sooner is zero if there is no such day.
	Limit  Cause
	Sooner time.Time
	// Waiting has the orders that are late, or later, in one plan that has the units by Sooner. It is empty if none was found.
	Waiting []Postponement

	// The rest is the plan behind the date. Builds has the new units, and Moved the orders that make way for them without being late.
	Builds []Build
	Moved  []Postponement
	// Plant has the new units as its last, and the plan's routes. It is a horizon, even for a plain demand.
	Plant *Plant
	Plan  Plan
}

// Build is how many of a promise's units a line builds on a date.
type Build struct {
	Line  string
	Date  time.Time
	Units int
}

// Postponement is some units of an order that go to a later date, or with the zero date to the backlog.
type Postponement struct {
	Order         string
	Units         int
	Due, From, To time.Time
}

// The further reasons of a promise's limit.
const (
	ReasonNone        Reason = "none"        // the date is the first that is planned
	ReasonSearch      Reason = "search"      // no plan was found, and no one thing is to blame
	ReasonUnbuildable Reason = "unbuildable" // the plan cannot be built even without the new units
)

// promiser answers one request.
type promiser struct {
	*Horizon
	Request
	sample
	// base is the plan without the new units, and choices has its routes.
	base    Plan
	choices Choices
	// isPlain says that the horizon stands for a plain demand, whose units have no other day.
	isPlain bool
	// dates has the working days, and attempts stands beside it.
	dates    []time.Time
	attempts []*attempt
}

// Promise finds the earliest date for some more units. It starts from a plan, with the routes, pins and held units that
// [Plant.With] has set. With nil it starts from the days that a run would choose, and so from the published plan if there is one.
// A date is always backed by a plan that the evaluator accepts, and the same question gets the same answer. The error is for a
// request that is at fault, or is ctx's.
func (p *Plant) Promise(ctx context.Context, from Plan, r Request) (*Promise, error) {
	switch {
	case r.Quantity < 1:
		return nil, errors.New("the quantity must be at least 1")
	case (r.Like == "") == (r.Product == ""):
		return nil, errors.New("name either an order or a product")
	case p.Horizon == nil:
		return p.promiseInDay(ctx, from, r)
	}
	return (&promiser{Horizon: p.Horizon, Request: r, base: from, choices: p.choices}).answer(ctx)
}

func (q *promiser) answer(ctx context.Context) (_ *Promise, err error) {
	if q.sample, err = q.sampleFor(q.Request); err != nil {
		return nil, err
	}
	q.Number, q.dates = q.unusedNumber(), Dates(q.Days)
	q.attempts = make([]*attempt, len(q.dates))
	promise := &Promise{Request: q.Request, Last: q.dates[len(q.dates)-1]}
	fault, err := q.settleBase(ctx)
	if q.isPlain && fault == "" && err == nil && len(q.base[0])+len(q.choices.Held) < len(q.Orders) {
		fault = "no sequence was found that has all the day's units and keeps the hard rules"
	}
	switch {
	case ctx.Err() != nil:
		return nil, ctx.Err()
	case err != nil:
		return nil, err
	case fault != "":
		promise.Limit = Cause{Reason: ReasonUnbuildable, Message: "the plan cannot be built even without these units: " + fault + ". Correct that first"}
		return promise, nil
	}
	first, err := q.earliest(ctx)
	if err != nil {
		return nil, err
	}
	if first < len(q.dates) {
		a := q.attempts[first]
		promise.Date, promise.Plant, promise.Plan = q.dates[first], a.Plant().With(a.choices), a.plan
		promise.Builds, promise.Moved = a.builds(), a.postponed(func(int) bool { return true })
	}
	if first == 0 {
		promise.Proven, promise.Limit = true, Cause{Reason: ReasonNone, Message: "that date is the first working day of the plan"}
		return promise, nil
	}
	a := q.attempts[first-1]
	promise.Sooner, promise.Proven, promise.Limit, promise.Waiting = a.date, a.isRuledOut, a.limit(), a.waiting()
	return promise, nil
}

// earliest returns the index of the first date that can be kept, or their number. The date before it has its compromise.
// What can be kept by one date can by the next, so few are searched: the first that counting allows, the last, and then halves.
func (q *promiser) earliest(ctx context.Context) (first int, err error) {
	// at returns nil after an error.
	at := func(i int) *attempt {
		if q.attempts[i] == nil && err == nil {
			q.attempts[i], err = q.newAttempt(q.dates[i])
		}
		if err = cmp.Or(err, ctx.Err()); err != nil {
			return nil
		}
		return q.attempts[i]
	}
	var kept *attempt
	works := func(i int) bool {
		a := at(i)
		if a != nil && !a.isRuledOut && a.solve(ctx, kept) {
			kept = a
		}
		return a == nil || a.isKept
	}
	first = sort.Search(len(q.dates), func(i int) bool {
		a := at(i)
		return a == nil || !a.isRuledOut
	})
	switch last := len(q.dates) - 1; {
	case first > last || works(first):
	case first == last || !works(last):
		first = last + 1
	default:
		first += 1 + sort.Search(last-first-1, func(i int) bool { return works(first + 1 + i) })
	}
	// The search for what would have to wait may find that nothing has to.
	for ; first > 0; first-- {
		if a := at(first - 1); a == nil || !a.compromise(ctx) {
			break
		}
	}
	return first, cmp.Or(err, ctx.Err())
}

// settleBase makes the plan to start from, unless there is one. It says why that cannot be built, if it cannot.
func (q *promiser) settleBase(ctx context.Context) (fault string, err error) {
	if q.base != nil {
		return q.faultOf(q.base, q.choices)
	}
	// No search mends a frozen day, but for that of its earlier shops' orders.
	frozen := make(Plan, len(q.Days))
	for day, units := range q.fixed {
		if q.isFrozen(day) && len(q.shopsOf(day)) == 0 {
			frozen[day] = units
		}
	}
	if fault := q.brokenRule(frozen); fault != "" {
		return fault, nil
	}
	s := q.newSolver(Config{})
	s.isHasty = true
	if err := s.assign(ctx); err != nil || ctx.Err() != nil {
		return "", err
	}
	q.base, q.choices = q.planOf(s.draft), Choices{}
	if s.routeAll(ctx) == nil {
		q.base, q.choices.Routes = q.planOf(s.draft), s.routes
		if fault, err = q.faultOf(q.base, q.choices); fault == "" || !s.draft.Guesses && s.draft.Strain == 0 {
			return fault, err
		}
	}
	week, err := q.quickly().Solve(ctx, Config{})
	if err != nil {
		return "", err
	}
	q.base, q.choices.Routes = week.Plan, week.Routes
	return q.faultOf(q.base, q.choices)
}

// routeAll gives each of the draft's days its route.
func (s *solver) routeAll(ctx context.Context) error {
	if s.pins == nil {
		s.pins = make([][]int, len(s.Days))
	}
	for day := range s.Days {
		if err := s.reroute(ctx, day); err != nil {
			return err
		}
	}
	return nil
}

// faultOf has the evaluator judge a plan, and says why it cannot be built, if it cannot. The error is for one that is no plan at all.
func (h *Horizon) faultOf(plan Plan, choices Choices) (string, error) {
	days, err := h.daysOf(plan)
	if err != nil {
		return "", err
	}
	routes, err := h.Plant().route(plan, choices.Routes, true)
	if err != nil {
		return err.Error(), nil
	}
	h = h.along(routes)
	if faults := h.forbidden(plan, days); len(faults) > 0 {
		return faults[0], nil
	}
	return h.brokenRule(plan), nil
}

// brokenRule names the first day that breaks a hard rule, if any does.
func (h *Horizon) brokenRule(plan Plan) string {
	scores := h.hardScores(plan, lists.Indexes(len(plan)))
	for day, d := range h.Days {
		for _, rule := range h.problems[d.Line].Rules {
			if scores[day][rule.Name] > 0 {
				return fmt.Sprintf("%s / %s breaks rule %q", d.Scenario, d.Demand, rule.Name)
			}
		}
	}
	return ""
}
