package plan

import (
	"context"
	"fmt"
	"slices"
	"strconv"
	"time"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/framework/calendar"
	"github.com/mmsrun/mmsrun/framework/shape"
	"github.com/mmsrun/mmsrun/internal/base/dates"
	"github.com/mmsrun/mmsrun/internal/base/lists"
	"github.com/mmsrun/mmsrun/internal/base/words"
	"github.com/mmsrun/mmsrun/internal/base/zone"
)

// promiseInDay takes a plain demand for a horizon of one day, with the slots up to the end of the working day on which it ends.
func (p *Plant) promiseInDay(ctx context.Context, from Plan, r Request) (*Promise, error) {
	day, err := p.dayFor(r)
	if err != nil {
		return nil, err
	}
	h, hours, err := p.horizonOf(day)
	if err != nil {
		return nil, err
	}
	q := &promiser{Horizon: h, Request: r, isPlain: true}
	if from != nil {
		own := func(units []int) []int { return lists.Map(units, func(u int) int { return u - p.first[day] }) }
		q.base, q.choices.Held = Plan{own(from[day])}, own(lists.Map(p.held(from, day), func(held Held) int { return held.Unit }))
		if route := p.choices.Routes.Of(day); len(route.Orders) > 0 {
			q.choices.Routes = Routes{{lists.Map(route.Orders, own), route.Lanes}}
		}
		for _, pin := range p.choices.Pinned {
			if pin.Day == day {
				q.choices.Pinned = append(q.choices.Pinned, Spot{0, pin.Position})
			}
		}
	}
	promise, err := q.answer(ctx)
	if err != nil {
		return nil, err
	}
	dateAt := func(position int) time.Time { return dates.Day(hours.ShiftAt(position).Date) }
	promise.Last, promise.Builds = dateAt(h.Days[0].Slots-1), nil
	for k, u := range promise.Plan.of(0) {
		if u < len(h.Orders) {
			continue
		}
		if promise.Date = dateAt(k); len(promise.Builds) == 0 || !promise.Builds[len(promise.Builds)-1].Date.Equal(promise.Date) {
			promise.Builds = append(promise.Builds, Build{Line: p.Days[day].Scenario, Date: promise.Date})
		}
		promise.Builds[len(promise.Builds)-1].Units++
	}
	if promise.Date.After(h.From) {
		promise.Proven, promise.Limit = false, Cause{Reason: ReasonSearch, Message: "the demand takes more than one day. Add a horizon block, so that mmsrun can choose a day for each order"}
	}
	return promise, nil
}

// dayFor finds the plain demand that a request is about.
func (p *Plant) dayFor(r Request) (int, error) {
	days := slices.DeleteFunc(lists.Indexes(len(p.Days)), func(day int) bool { return r.Demand != "" && p.Days[day].Demand != r.Demand })
	if having := slices.DeleteFunc(slices.Clone(days), func(day int) bool {
		return r.Like == "" || p.Lines[day].Problem.FindOrders([]string{r.Like})[0] < 0
	}); len(having) > 0 {
		days = having
	}
	if len(days) != 1 {
		names := lists.Map(p.Days, func(day Day) string { return strconv.Quote(day.Demand) })
		return 0, fmt.Errorf("without a horizon block a promise is for one demand. There are %s, so %w", words.Joined(names), ErrWhichDemand)
	}
	return days[0], nil
}

// horizonOf has each unit due by the last launch that its rules allow for nothing.
func (p *Plant) horizonOf(day int) (*Horizon, *calendar.Calendar, error) {
	line, d := p.Lines[day], p.Days[day]
	problem := WithOrders(line.Problem)
	hours, err := calendar.New(problem.Line, problem.Size())
	if err != nil || problem.Line.Start.IsZero() || problem.Line.CycleTime == 0 {
		return nil, nil, fmt.Errorf(`demand %q has no date, so none can be promised. Give the line block a start and a cycle_time, or add a horizon block`, d.Demand)
	}
	d.Line, d.Date, d.Launch, d.Slots = 0, dates.Day(hours.ShiftAt(0).Date), hours.At(0), endOfDay(problem)
	d.Demand, line.Problem = Moment(d.Date), problem
	h := &Horizon{Name: d.Scenario, From: d.Date, To: d.Date, Lines: []Line{line}}
	h.Orders = lists.Map(problem.Orders, func(unit framework.Unit) Order { return Order{Number: unit.Order, Weight: 1} })
	full := &framework.Problem{Line: problem.Line, Products: problem.Products, Demand: []int{d.Slots}}
	for _, rule := range problem.Rules {
		slot, isSlot := p.registry.Shape(rule).(shape.Slot)
		if !isSlot {
			continue
		}
		// New units do not have the due time of the order that they are like.
		if name, _ := slot.Latest.(string); slices.ContainsFunc(problem.Orders, func(unit framework.Unit) bool { return unit.Attributes[name] != "" }) {
			h.Columns.Due, h.Columns.DateOrder = name, slot.DateOrder
		}
		marks, dues := slot.Marks(problem, problem.Orders), map[int32]time.Time{0: {}}
		for u, mark := range marks {
			if _, known := dues[mark]; !known {
				if limits, err := slot.Limits(full, problem.Orders[u:u+1]); err == nil && limits[0][1] >= 0 && limits[0][1] < d.Slots-1 {
					dues[mark] = zone.Reading(hours.At(limits[0][1]))
				}
			}
			if due := &h.Orders[u].Due; !dues[mark].IsZero() && (due.IsZero() || due.After(dues[mark])) {
				*due = dues[mark]
			}
		}
	}
	if err := h.Prepare(p.registry, []Day{d}); err != nil {
		return nil, nil, err
	}
	return h, hours, h.RollOn(nil)
}
