package plan

import (
	"context"
	"slices"
	"time"

	"github.com/mmsrun/mmsrun/framework/runner"
	"github.com/mmsrun/mmsrun/internal/base/dates"
	"github.com/mmsrun/mmsrun/internal/base/lists"
	"github.com/mmsrun/mmsrun/internal/plan/assign"
)

// attempt is the search for a plan that has a request's units by one date. Its horizon has them in the bank.
type attempt struct {
	*solver
	asked *promiser
	date  time.Time
	// limits has each unit due when it would be later than it may be.
	limits *assign.Goal
	// isRuledOut says that there is no such plan, and counted why, if that took no search.
	isRuledOut bool
	counted    Cause

	// plan is the last that was judged, or nil. isSound says that it can be built, and isKept that it also has no unit later than it may be.
	plan            Plan
	choices         Choices
	isSound, isKept bool
}

func (q *promiser) newAttempt(date time.Time) (_ *attempt, err error) {
	slots := 0
	for _, day := range q.Days {
		slots += day.Slots
	}
	unit := q.with(q.Columns.Due, dates.Text(date))
	unit.Due, unit.Weight = date.AddDate(0, 0, 1).Add(-1), q.Orders[0].Weight
	h := q.withUnits(slices.Repeat([]sample{unit}, min(q.Quantity, slots+1)))
	a := &attempt{solver: h.newSolver(Config{}), asked: q, date: date, choices: q.choices}
	days, err := h.daysOf(q.base)
	if err != nil {
		return nil, err
	}
	chosen, err := h.settle(q.choices, q.base, days)
	if err != nil {
		return nil, err
	}
	if a.draft, err = h.newDraft(q.base); err != nil {
		return nil, err
	}
	a.limits, a.pins = a.newLimits(chosen), chosen.pins
	// Someone waits for the answer, whatever the scenario's time limits. A day's order need not resemble the one it had, so little goes into that.
	a.seed, _ = h.budget()
	a.effort, a.search = 1, assign.New(a.draft, a.limits, a.seed, 1.0/16)
	a.counted = a.count()
	a.isRuledOut = a.counted.Reason != ""
	return a, nil
}

// isNew is true of the units that are asked for.
func (a *attempt) isNew(u int) bool { return u >= len(a.asked.Orders) }

// newLimits lets a unit that is late stay so, and has the new ones go before all others, so that a search that fails shows which would have to wait.
func (a *attempt) newLimits(chosen settled) *assign.Goal {
	h, base := *a.Horizon, a.asked.base
	h.published = nil
	goal := h.goalFrom(base, chosen)
	if len(a.asked.choices.Pinned) == 0 {
		goal.Pins = nil
	}
	h.goal, goal.Deadlines = *goal, lists.Map(goal.Deadlines, slices.Clone)
	h.goal.Orders = slices.Clone(goal.Orders)
	heaviest := 1.0
	for u, at := range spotsOf(base, len(a.asked.Orders)) {
		wish, date := &goal.Orders[u], goal.After
		if at.Day >= 0 {
			date = goal.Dates[at.Day]
		}
		wish.Weight = max(1, wish.Weight)
		heaviest = max(heaviest, wish.Weight)
		if h.lateAt(at.Day, at.Position, u) > 0 {
			wish.Due, wish.Begun = date, len(h.Days)
			for _, deadlines := range goal.Deadlines {
				if deadlines != nil {
					deadlines[u].Day = -1
				}
			}
		} else if a.asked.isPlain {
			wish.Due = date
		}
	}
	for u := len(a.asked.Orders); u < len(goal.Orders); u++ {
		goal.Orders[u].Weight = 4 * heaviest * float64(goal.After)
	}
	return goal
}

// spotsOf returns where a plan has each of so many units. The day -1 is the backlog.
func spotsOf(plan Plan, units int) []Spot {
	spots := slices.Repeat([]Spot{{Day: -1}}, units)
	for day, own := range plan {
		for k, u := range own {
			if u != Empty && u < units {
				spots[u] = Spot{day, k}
			}
		}
	}
	return spots
}

// limited returns the horizon with the limits as its due dates.
func (a *attempt) limited() *Horizon {
	h := *a.Horizon
	h.goal = *a.limits
	return &h
}

// overdue lists the units that a plan has later than they may be.
func (a *attempt) overdue(plan Plan) (units []int) {
	h := a.limited()
	for u, at := range spotsOf(plan, len(a.Orders)) {
		if h.lateAt(at.Day, at.Position, u) > 0 {
			units = append(units, u)
		}
	}
	return units
}

// judge makes a plan the attempt's, and reports whether the date is kept.
func (a *attempt) judge(plan Plan, routes Routes) bool {
	choices := a.asked.choices
	choices.Routes = routes
	fault, err := a.faultOf(plan, choices)
	isSound := fault == "" && err == nil && !slices.ContainsFunc(choices.Pinned, func(pin Spot) bool {
		return pin.Position >= len(plan[pin.Day]) || plan[pin.Day][pin.Position] != a.asked.base[pin.Day][pin.Position]
	})
	a.plan, a.choices, a.isSound, a.isKept = plan, choices, isSound, isSound && len(a.overdue(plan)) == 0
	return a.isKept
}

// judgeDraft first finds the shops' orders.
func (a *attempt) judgeDraft(ctx context.Context) bool {
	drafted := a.draft.Save(nil)
	defer a.draft.Restore(drafted)
	clear(a.routes)
	copy(a.routes, a.asked.choices.Routes)
	return a.routeAll(ctx) == nil && a.judge(a.planOf(a.draft), slices.Clone(a.routes))
}

// solve reports whether the date is kept. It may be given an attempt that has kept a later one, whose plan may do.
func (a *attempt) solve(ctx context.Context, later *attempt) bool {
	if later != nil && len(a.overdue(later.plan)) == 0 && a.judge(later.plan, later.choices.Routes) {
		return true
	}
	// The draft takes all shops to build in one order, so it may refuse what the buffers allow.
	isExact := a.draft.Strain == a.draft.StallStrain() && !slices.ContainsFunc(a.Lines, func(line Line) bool { return len(line.Problem.Shops) > 1 })
	isDrafted := a.search.Admit(ctx, a.orderer(ctx))
	if ctx.Err() != nil || isDrafted && a.judgeDraft(ctx) {
		return a.isKept
	}
	const mostRefusals = 200
	refusals := 0
	isWhole := a.search.Exhaust(func() bool {
		if !a.isKept && refusals < mostRefusals && ctx.Err() == nil && !a.judgeDraft(ctx) {
			refusals++
		}
		return a.isKept
	})
	a.isRuledOut = isWhole && !a.isKept && refusals == 0 && isExact && ctx.Err() == nil
	if !a.isKept && !a.isRuledOut && isDrafted && a.limits.Pins == nil && ctx.Err() == nil { // only a whole run mends what the draft does not see
		if week, err := a.limited().quickly().Solve(ctx, Config{}); err == nil {
			a.judge(week.Plan, week.Routes)
		}
	}
	return a.isKept
}

// compromise is for a date that has not been kept. It looks for the plan in which others lose least by it, and reports whether none does.
func (a *attempt) compromise(ctx context.Context) bool {
	if slots, _ := a.room(); slots < a.asked.Quantity {
		return false
	}
	a.effort /= 4
	a.search.Compromise(ctx, a.orderer(ctx))
	return ctx.Err() == nil && a.judgeDraft(ctx)
}

// quickly returns the horizon with one short search for each day, whose budget is not the clock's.
func (h *Horizon) quickly() *Horizon {
	search, err := h.registry.Sequencer("local_search")
	if err != nil {
		return h
	}
	seed, _ := h.budget()
	quick := *h
	quick.Lines = lists.Map(h.Lines, func(line Line) Line {
		size := int64(len(h.Orders))
		line.Entries = []runner.Entry{{Sequencer: search, Iterations: min(200*size*size, 1e6), Seeds: []int64{seed}}}
		return line
	})
	return &quick
}
