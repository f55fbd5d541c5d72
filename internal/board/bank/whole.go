package bank

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/mmsrun/mmsrun/internal/plan"
	"github.com/mmsrun/mmsrun/internal/report"
)

// MostExplained is the most units of a bank whose every delay gets its reason with each edit. In a larger one, that would take seconds.
const MostExplained = 2000

// Edited is each day's units, and what the planner has settled.
type Edited struct {
	Days [][]int
	plan.Choices
}

// Made is a plan that the plant has made.
type Made struct {
	Days   [][]int
	Routes plan.Routes
}

// Solve makes a plan as a run would. It has none if ctx ends.
func (b *Bank) Solve(ctx context.Context, config plan.Config) (*Made, error) {
	solved, err := b.plant.Solve(ctx, config)
	if err = cmp.Or(ctx.Err(), err); err != nil {
		return nil, err
	}
	for _, day := range solved.Days {
		if r := day.Report; r != nil && r.Recommended() == nil {
			return nil, fmt.Errorf("demand %q has no sequence to open (%s: %s). Give one with --plan, or add the sequencer auto", r.Demand, r.Results[0].Sequencer, r.Results[0].Message)
		}
	}
	return b.numbered(solved), nil
}

// Replan plans a horizon again, round the pins and without the held units. When ctx ends, it has the best so far.
func (b *Bank) Replan(ctx context.Context, config plan.Config, e Edited) (*Made, error) {
	improved, err := b.with(e.Choices).Improve(ctx, b.planOf(e.Days), "board", config)
	if err != nil {
		return nil, err
	}
	return b.numbered(improved), nil
}

// numbered gives each empty slot its unit.
func (b *Bank) numbered(outcome *plan.Outcome) *Made {
	days, spare := outcome.Plan.Clone(), b.plant.Size()
	for _, units := range days {
		for k, unit := range units {
			if unit == plan.Empty {
				units[k], spare = spare, spare+1
			}
		}
	}
	return &Made{days, b.routesOf(outcome.Routes, days)}
}

// Outlook is what is said of a plan as a whole. Of plain demands, that is only what they hold back.
type Outlook struct {
	Horizon *report.Horizon
	Scores  map[string]float64
	// Delays has, by unit, those that are late or in the backlog. Why gives the causes that they may lack.
	Delays map[int]plan.Delay
	Why    func(unit int) plan.Cause
}

// Outlook judges a plan as a whole.
func (b *Bank) Outlook(e Edited) (Outlook, error) {
	judge := (*plan.Plant).Glance
	if b.Size() <= MostExplained {
		judge = (*plan.Plant).Assess
	}
	assessed, err := judge(b.with(e.Choices), b.planOf(e.Days))
	if err != nil {
		return Outlook{}, err
	}
	o := Outlook{Delays: map[int]plan.Delay{}}
	o.Why = func(unit int) plan.Cause {
		if known := o.Delays[unit].Cause; known.Message != "" && (known.Reason != plan.ReasonUnplanned || known.Move != nil) {
			return known
		}
		return assessed.Why(unit)
	}
	for _, delay := range slices.Concat(assessed.Backlog, assessed.Late) {
		o.Delays[delay.Unit] = delay
	}
	for _, held := range assessed.Held {
		o.Delays[held.Unit] = plan.Delay{Unit: held.Unit, Day: plan.Anywhere, DaysLate: min(1, len(held.Late))}
	}
	if assessed.Horizon == nil {
		return o, nil
	}
	if o.Horizon, o.Scores = report.New(assessed).Horizon, assessed.Scores(); o.Horizon.NoDueTimes { // 0 would say that all are on time
		delete(o.Scores, plan.ScoreLateOrders)
	} else {
		o.Scores["days_late"] = o.Horizon.DaysLate
	}
	return o, nil
}

// Document scores a plan, and describes it as a run would.
func (b *Bank) Document(e Edited) (*report.Document, error) {
	scored, err := b.with(e.Choices).Score(b.planOf(e.Days), "board")
	if err != nil {
		return nil, err
	}
	document := report.New(scored)
	document.AddLeftOut(b.campaign.Tables())
	return document, nil
}
