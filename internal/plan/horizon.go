// Package plan fills a plant's lines and days. It sits above the runner: each line's day is an ordinary case.
//
// Package load makes a [Plant] of scenarios. [Plant.Solve] plans it, [Plant.Case] makes the case of any day of
// any [Plan], and [Plant.Score] judges a plan that was made elsewhere. A [Horizon] chooses the days of an order bank.
package plan

import (
	"cmp"
	"errors"
	"fmt"
	"reflect"
	"slices"
	"time"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/framework/calendar"
	"github.com/mmsrun/mmsrun/framework/evaluator"
	"github.com/mmsrun/mmsrun/framework/runner"
	"github.com/mmsrun/mmsrun/framework/supply"
	"github.com/mmsrun/mmsrun/internal/base/dates"
	"github.com/mmsrun/mmsrun/internal/base/lists"
	"github.com/mmsrun/mmsrun/internal/plan/assign"
)

// Horizon is an order bank, and the lines and days that may build it. Nothing changes
// it once it is loaded, so it is safe for concurrent use.
type Horizon struct {
	Name string
	// From and To are dates, in UTC like all dates here.
	From, To time.Time
	// Orders has an entry for each unit.
	Orders  []Order
	Columns Columns
	Lines   []Line
	Split   Split
	// EmptySlots is the most on one line in one day.
	EmptySlots int
	// Checks see the scores that [Outcome.Scores] gives.
	Checks []runner.Check
	// Replan is nil unless there are actuals or a published plan. [Horizon.RollOn] sets it.
	Replan *Replan

	// Days has each line's working days, by date and then by line. [Horizon.Prepare] fills it in.
	Days []Day

	registry *framework.Registry
	// judge only makes other evaluators.
	judge *evaluator.Evaluator
	// problems is by line: its bank, with the empty slot as one more order. Lines that are alike share one.
	problems []*framework.Problem
	// editions is by day.
	editions []*Edition
	stocks   []*supply.Stock
	goal     assign.Goal
	// remembered is by line: how many previous units a day gets at least.
	remembered []int
	// fixed has the units that each day must begin with, and closed marks the days that get no others.
	fixed  Plan
	closed []bool
	// published has the published units that still wait for each day, and carried marks those whose
	// launch has passed. Both are nil without such a plan.
	published Plan
	carried   []bool
	// neededBy has, for a filler among the frozen units, the hard rule that they would break without it.
	neededBy map[int]string
	// proven is nil, or has the routes of the published days that keep their hard rules if nothing changes.
	proven Routes
	// boundTo has the line of each frozen unit that has found no slot on it, and of each that a shop has begun.
	boundTo map[int]int
	// routes are those that plans are taken to have: see [Horizon.along].
	routes Routes
	// upstream is by line.
	upstream []upstream
	// oneOrder is nil unless a draft is to have [draft.Draft.OneOrder]. It then has the routes of the frozen days.
	oneOrder Routes
}

// Columns names the attributes that the orders' times and weights come from. Each may be empty.
type Columns struct {
	Release, Due, Weight, Rank string
	// DateOrder is "dmy" or "mdy" if the dates are to be read so.
	DateOrder string
}

// Order is one unit of the bank.
type Order struct {
	Number string
	// Release and Due are readings of the plant's clock, or zero. A due date alone is its last moment.
	Release, Due time.Time
	Weight       float64
}

// Line is one assembly line.
type Line struct {
	// Case has the line's name as its Scenario. In a horizon its demand is the whole bank, in the order of Horizon.Orders.
	runner.Case
	// Where selects the units that it can build.
	Where framework.Selector
	// Stores names, by part, where its supply is listed. Lines that name the same draw on one stock.
	Stores map[string]string
	// Editions is in order of time, and nil if the bills and the routings are the same on all days.
	Editions []Edition
	// References are the earlier plans that its measures and rules compare with.
	References []*Reference
	// ListsBuffers says that a table has all that is in its buffers, be that nothing.
	ListsBuffers bool
}

// Day is the shifts of one line that begin on one date, or a plain demand, which has no date and a slot for each unit.
type Day struct {
	// Line indexes the lines.
	Line int
	// Scenario and Demand are what plans call the line and the day.
	Scenario, Demand string
	Date, Launch     time.Time
	Slots            int
}

// Plan has the units of each of a plant's days, in the order of building. A unit
// indexes [Plant.Units], and so Horizon.Orders, or is [Empty]. Those that it lacks are the backlog.
type Plan [][]int

// Empty is an empty slot in a [Plan].
const Empty = -1

// Clone returns a copy that shares nothing with p.
func (p Plan) Clone() Plan { return lists.Map(p, slices.Clone) }

// WorkDays returns the days of some lines between two dates. The lines must have cycle times.
func WorkDays(lines []framework.Line, from, to time.Time) (days []Day) {
	for date := from; !date.After(to); date = date.AddDate(0, 0, 1) {
		for i, line := range lines {
			if launch, slots := calendar.WorkDay(line, date); slots > 0 {
				days = append(days, Day{Line: i, Demand: dates.Text(date), Date: date, Launch: launch, Slots: slots})
			}
		}
	}
	return days
}

// Prepare takes the days that [WorkDays] gave, once all else is set.
func (h *Horizon) Prepare(registry *framework.Registry, days []Day) (err error) {
	if h.registry, h.Days = registry, days; len(days) == 0 {
		return errors.New("the horizon has no working day")
	}
	if h.judge, err = evaluator.New(&framework.Problem{Products: make([]framework.Product, 1), Demand: []int{1}}, registry); err != nil {
		return err
	}
	h.problems = nil
	for i, line := range h.Lines {
		if twin := slices.IndexFunc(h.Lines[:i], func(other Line) bool { return reflect.DeepEqual(other.Problem, line.Problem) }); twin >= 0 {
			h.problems, h.Lines[i].Problem = append(h.problems, h.problems[twin]), h.Lines[twin].Problem
			continue
		}
		p, err := withEmptySlot(line.Problem, registry)
		if err != nil {
			return fmt.Errorf("line %q: %w", line.Scenario, err)
		}
		h.problems = append(h.problems, p)
	}
	for i, day := range days {
		days[i].Scenario = h.Lines[day.Line].Scenario
	}
	h.editions = lists.Map(h.Days, h.editionOf)
	h.stocks = supply.Gather(h.problems, func(line int, part string) string { return h.Lines[line].Stores[part] })
	if err := h.readUpstream(); err != nil {
		return err
	}
	h.goal, h.remembered = h.newGoal(), lists.Map(h.problems, h.sightOf)
	h.fixed, h.closed = make(Plan, len(days)), make([]bool, len(days))
	h.fixed[0] = h.frozenStart()
	return nil
}

// WithOrders makes each product of a demand without orders one order with a quantity.
func WithOrders(p *framework.Problem) *framework.Problem {
	if len(p.Orders) > 0 {
		return p
	}
	listed := *p
	for product, units := range p.Demand {
		listed.Orders = append(listed.Orders, slices.Repeat([]framework.Unit{{Order: p.Products[product].Name, Product: product}}, units)...)
	}
	return &listed
}

// withEmptySlot also decodes the rules' options.
func withEmptySlot(bank *framework.Problem, registry *framework.Registry) (*framework.Problem, error) {
	p := *bank
	product := slices.IndexFunc(p.Products, func(product framework.Product) bool { return product.Empty })
	if product < 0 {
		product = len(p.Products)
		p.Products = append(slices.Clip(p.Products), framework.EmptySlot())
	}
	p.Orders, p.Rules = append(slices.Clip(p.Orders), framework.Unit{Product: product}), slices.Clone(p.Rules)
	for i := range p.Rules {
		c := &p.Rules[i]
		c.Type = cmp.Or(c.Type, c.Name)
		rule, err := registry.Rule(c.Type)
		if err == nil {
			c.Options, err = framework.DecodeOptions(rule.Options, c.Options)
		}
		if err != nil {
			return nil, fmt.Errorf("rule %q: %w", c.Name, err)
		}
	}
	return &p, nil
}

// DayOf returns the index of a line's day on a date, or -1.
func (h *Horizon) DayOf(line int, date time.Time) int {
	day, found := slices.BinarySearchFunc(h.Days, date, func(d Day, date time.Time) int { return cmp.Or(d.Date.Compare(date), d.Line-line) })
	if !found {
		return -1
	}
	return day
}

// FirstDay returns the index of a line's first among some days, or -1.
func FirstDay(days []Day, line int) int {
	return slices.IndexFunc(days, func(day Day) bool { return day.Line == line })
}

// Dates returns those of a horizon's days, each once.
func Dates(days []Day) []time.Time {
	return slices.Compact(lists.Map(days, func(day Day) time.Time { return day.Date }))
}

// UnitsByOrder returns the units of each order number.
func (h *Horizon) UnitsByOrder() map[string][]int {
	units := map[string][]int{}
	for u, order := range h.Orders {
		units[order.Number] = append(units[order.Number], u)
	}
	return units
}

// HasDueTimes reports whether any order can be late.
func (h *Horizon) HasDueTimes() bool {
	return slices.ContainsFunc(h.Orders, func(order Order) bool { return !order.Due.IsZero() })
}

// Builds reports whether a line can build a unit.
func (h *Horizon) Builds(line, unit int) bool {
	p := h.problems[line]
	return !h.isBoundElsewhere(line, unit) && h.Lines[line].Where.Matches(p, p.Orders[unit])
}

func (h *Horizon) isBound(unit int) bool {
	_, isBound := h.boundTo[unit]
	return isBound
}

func (h *Horizon) isBoundElsewhere(line, unit int) bool {
	return h.isBound(unit) && h.boundTo[unit] != line
}

// AnyBuilds reports whether some line can.
func (h *Horizon) AnyBuilds(unit int) bool {
	for line := range h.Lines {
		if h.Builds(line, unit) {
			return true
		}
	}
	return false
}

// Product returns the name of a unit's product.
func (h *Horizon) Product(unit int) string {
	p := h.problems[0]
	return p.Products[p.Orders[h.inDraft(unit)].Product].Name
}

func (h *Horizon) isFrozen(day int) bool { return h.closed[day] }
