package scenario

import (
	"context"
	"errors"
	"time"

	"github.com/mmsrun/mmsrun/framework/runner"
	"github.com/mmsrun/mmsrun/internal/base/lists"
	"github.com/mmsrun/mmsrun/internal/plan"
)

// Plan is what each line builds on each day. Each plain demand is one day, and leaves all the other fields empty.
type Plan struct {
	// Days are in the order of Campaign.Cases, or in a horizon by date and then by line.
	Days []Day
	// Backlog has the units that no day builds, and Late those that are built after they are due.
	Backlog, Late []Delay
	// Checks are those about the whole horizon. A day's own are in its report.
	Checks []runner.Verdict
	// Faults says what the plan in Options.SequenceFile does that the horizon forbids.
	Faults []string
}

// Day is one line's day.
type Day struct {
	// Scenario and Demand are what results call it: in a horizon, the line and the date.
	Scenario, Demand string
	// Date is midnight in UTC, or zero for a plain demand.
	Date time.Time
	// Units are in the order of building.
	Units []Unit
	// Report has each sequencer's result. Units follows the recommended one, which may be a fallback that breaks
	// hard rules. It is nil for a day of a horizon that builds nothing.
	Report *runner.Report
}

// Unit is one unit of an order, or of a product if there is no order list, or else an empty slot.
type Unit struct {
	Order, Product string
	Empty          bool
}

// Delay is a unit that is late, or left in the backlog.
type Delay struct {
	Unit
	// DaysLate counts working days.
	DaysLate int
	// Reason, Message, Rule and Part are as in the JSON of a run.
	Reason, Message, Rule, Part string
}

// Plan does what the command mmsrun does with the scenarios as they were loaded: it chooses each
// order's day if there is a horizon, and runs the sequencers. When ctx ends, the plan is the best so far.
func (c *Campaign) Plan(ctx context.Context, config runner.Config) (*Plan, error) {
	if c.loaded == nil {
		return nil, errors.New("only a campaign from Load can be planned")
	}
	plant := c.loaded.Plant()
	outcome, err := plant.Solve(ctx, plan.Config{Executor: config.Executor, Progress: config.Progress, Conflict: config.Conflict})
	if err != nil {
		return nil, err
	}
	units := plant.Units()
	describe := func(number int) Unit {
		unit := plan.EmptySlot()
		if number != plan.Empty {
			unit = units[number]
		}
		return Unit{unit.Order, unit.Product, unit.Empty}
	}
	delay := func(d plan.Delay) Delay {
		return Delay{describe(d.Unit), d.DaysLate, string(d.Reason), d.Message, d.Rule, d.Part}
	}
	made := &Plan{Backlog: lists.Map(outcome.Backlog, delay), Late: lists.Map(outcome.Late, delay), Checks: outcome.Checks, Faults: outcome.Faults}
	for i, day := range outcome.Days {
		made.Days = append(made.Days, Day{day.Scenario, day.Demand, day.Date, lists.Map(outcome.Plan[i], describe), day.Report})
	}
	return made, nil
}
