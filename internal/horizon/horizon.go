// Package horizon takes an order bank to days and lines. It sits above the runner: each line's day
// is an ordinary case.
//
// Package load makes a [Horizon] of a scenario. [Horizon.Solve] plans it, [Horizon.Case] makes the case of
// any day of any [Plan], and [Horizon.Score] judges a plan that was made elsewhere.
package horizon

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/framework/evaluator"
	"github.com/mmsrun/mmsrun/framework/runner"
	"github.com/mmsrun/mmsrun/internal/base/calendar"
	"github.com/mmsrun/mmsrun/internal/base/empty"
	"github.com/mmsrun/mmsrun/internal/base/lists"
	"github.com/mmsrun/mmsrun/internal/horizon/assign"
	"github.com/mmsrun/mmsrun/internal/horizon/draft"
)

// Horizon is an order bank, and the lines and days that may build it. Nothing changes
// it once it is loaded, so it is safe for concurrent use.
type Horizon struct {
	Name string
	// From and To are dates, in UTC like all dates here.
	From, To time.Time
	// Orders has an entry for each unit. The units of an order with a quantity may go to different days.
	Orders []Order
	Lines  []Line
	// EmptySlots is the most on one line in one day.
	EmptySlots int
	// Checks see the scores that [Week.Scores] gives.
	Checks []runner.Check
	// Published is an earlier plan, or nil. Its days up to Frozen stay as they are.
	Published Plan
	Frozen    time.Time

	// Days has each line's working days, by date and then by line. [Horizon.Prepare] fills it in.
	Days []Day

	registry *framework.Registry
	// judge only makes other evaluators.
	judge *evaluator.Evaluator
	// problems is by line: its bank, with the empty slot as one more order.
	problems []*framework.Problem
	stocks   []draft.Stock
	goal     assign.Goal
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
	// Case has the line's name as its Scenario, and the whole bank, in the order of Horizon.Orders, as its demand.
	runner.Case
	// Where selects the units that it can build.
	Where framework.Selector
	// Stores names, by part, where its supply is listed. Lines that name the same draw on one stock.
	Stores map[string]string
}

// Day is the shifts of one line that begin on one date.
type Day struct {
	// Line indexes Horizon.Lines.
	Line         int
	Date, Launch time.Time
	Slots        int
}

// Name is what the day's demand is called.
func (d Day) Name() string { return d.Date.Format(time.DateOnly) }

// Plan has the units of each of Horizon.Days, in the order of building. A unit
// indexes Horizon.Orders, or is [Empty]. Those that it lacks are the backlog.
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
				days = append(days, Day{i, date, launch, slots})
			}
		}
	}
	return days
}

// Prepare takes the days that [WorkDays] gave, once all else is set but the published plan.
func (h *Horizon) Prepare(registry *framework.Registry, days []Day) (err error) {
	if h.registry, h.Days = registry, days; len(days) == 0 {
		return errors.New("the horizon has no working day")
	}
	if h.judge, err = evaluator.New(&framework.Problem{Products: make([]framework.Product, 1), Demand: []int{1}}, registry); err != nil {
		return err
	}
	for _, line := range h.Lines {
		p, err := withEmptySlot(line.Problem, registry)
		if err != nil {
			return fmt.Errorf("line %q: %w", line.Scenario, err)
		}
		h.problems = append(h.problems, p)
	}
	h.stocks, h.goal = h.gatherStocks(), h.newGoal()
	return nil
}

// withEmptySlot also decodes the rules' options.
func withEmptySlot(bank *framework.Problem, registry *framework.Registry) (*framework.Problem, error) {
	p := *bank
	product := slices.IndexFunc(p.Products, func(product framework.Product) bool { return product.Name == empty.Product })
	if product < 0 {
		product = len(p.Products)
		p.Products = append(slices.Clip(p.Products), framework.Product{Name: empty.Product})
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

// Builds reports whether a line can build a unit.
func (h *Horizon) Builds(line, unit int) bool {
	p := h.problems[line]
	return h.Lines[line].Where.Matches(p, p.Orders[unit])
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

func (h *Horizon) isFrozen(day int) bool {
	return h.Published != nil && !h.Days[day].Date.After(h.Frozen)
}
