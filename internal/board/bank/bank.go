// Package bank is one reading of a scenario, as the board plans it. The board pins and moves empty slots
// like any unit, so each has a number of its own, behind the plant's units.
package bank

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/framework/runner"
	"github.com/mmsrun/mmsrun/internal/base/lists"
	"github.com/mmsrun/mmsrun/internal/plan"
	"github.com/mmsrun/mmsrun/internal/report"
	"github.com/mmsrun/mmsrun/internal/report/publish"
	"github.com/mmsrun/mmsrun/internal/scenario/load"
)

// mostUnits keeps a slip in a quantity from filling the memory of the server and the browser.
const mostUnits = 200_000

// Bank is a plant, with the files that it came from and the plugins that run for it. Where a method
// takes days, those are each day's units in order.
type Bank struct {
	Registry *framework.Registry
	Days     []plan.Day
	// Frozen is by day: the units that it must begin with.
	Frozen [][]plan.Unit
	// Units ends with as many empty slots as the days may have. Those that no day has are spare, and no backlog.
	Units []plan.Unit
	// Warnings is what the loader had to say, or empty.
	Warnings  string
	Publisher *publish.Publisher

	plant    *plan.Plant
	campaign *load.Campaign
	stamps   stamps
}

// Read loads a scenario. The caller closes the bank.
func Read(ctx context.Context, registry *framework.Registry, path string, options load.Options) (*Bank, error) {
	b := &Bank{Registry: registry, stamps: stamps{}}
	// Tables are stamped before they are opened, so one that changes meanwhile counts as changed.
	options.Inputs = b.stamps.take
	var err error
	if b.campaign, err = load.Load(ctx, registry, []string{path}, options); err != nil {
		return nil, err
	}
	b.plant, b.Warnings = b.campaign.Plant(), b.campaign.Warnings.Error()
	if err := b.describe(); err != nil {
		b.Close()
		return nil, err
	}
	return b, nil
}

func (b *Bank) describe() error {
	switch {
	case len(b.plant.Days) == 0:
		return errors.New("the scenario has no demand to plan")
	case b.plant.Size() > mostUnits:
		return fmt.Errorf("the board takes at most %d units: choose fewer demands with --demand, or keep fewer orders with a when in their table", mostUnits)
	}
	outlets, err := b.campaign.Outlets()
	if err != nil {
		return err
	}
	b.Days, b.Units, b.Publisher = b.plant.Days, b.plant.Units(), publish.New(outlets)
	for day := range b.Days {
		b.Frozen = append(b.Frozen, b.plant.Frozen(day))
		b.Units = append(b.Units, slices.Repeat([]plan.Unit{plan.EmptySlot()}, b.plant.EmptySlots(day))...)
	}
	return nil
}

// Masked returns the values of variables without any password.
func (b *Bank) Masked(variables map[string]string) map[string]string {
	return b.campaign.Masked(variables)
}

// Close stops the plugins.
func (b *Bank) Close() { b.campaign.Close() }

func (b *Bank) inPlan(unit int) int {
	if b.Units[unit].Empty {
		return plan.Empty
	}
	return unit
}

func (b *Bank) planOf(days [][]int) plan.Plan {
	if len(b.Units) == b.plant.Size() { // every day's case asks, so spare the copy
		return days
	}
	return lists.Map(days, func(units []int) []int { return lists.Map(units, b.inPlan) })
}

// Refusal says why a unit cannot be put into a day, if it cannot.
func (b *Bank) Refusal(day, unit int) error { return b.plant.Refusal(day, b.inPlan(unit)) }

// Case returns a day's case, and each of its units' index into the problem's.
func (b *Bank) Case(days [][]int, day int) (c runner.Case, indexes []int) {
	return b.plant.Case(b.planOf(days), day)
}

// Solve makes a plan as a run would.
func (b *Bank) Solve(ctx context.Context, progress func(finished, total int)) ([][]int, error) {
	solved, err := b.plant.Solve(ctx, plan.Config{Progress: progress})
	if err != nil {
		return nil, err
	}
	days, spare := solved.Plan.Clone(), b.plant.Size()
	for day, units := range days {
		if r := solved.Days[day].Report; r != nil && r.Recommended() == nil {
			return nil, fmt.Errorf("demand %q has no sequence to open (%s: %s). Give one with --plan, or add the sequencer auto", r.Demand, r.Results[0].Sequencer, r.Results[0].Message)
		}
		for k, unit := range units {
			if unit == plan.Empty {
				units[k], spare = spare, spare+1
			}
		}
	}
	return days, nil
}

// Outlook is what is said of a plan as a whole. That is nothing where its days have nothing to do with each other.
type Outlook struct {
	Horizon *report.Horizon
	Scores  map[string]float64
	// Reasons says by unit why it is in the backlog.
	Reasons map[int]string
}

// Outlook judges a plan as a whole.
func (b *Bank) Outlook(days [][]int) (Outlook, error) {
	assessed, err := b.plant.Assess(b.planOf(days))
	if err != nil || assessed.Horizon == nil {
		return Outlook{}, err
	}
	o := Outlook{Horizon: report.New(assessed).Horizon, Scores: assessed.Scores(), Reasons: map[int]string{}}
	if o.Horizon.NoDueTimes { // 0 would say that all are on time
		delete(o.Scores, plan.ScoreLateOrders)
	} else {
		o.Scores["days_late"] = o.Horizon.DaysLate
	}
	for _, delay := range assessed.Backlog {
		o.Reasons[delay.Unit] = delay.Message
	}
	return o, nil
}

// Document scores a plan, and describes it as a run would.
func (b *Bank) Document(days [][]int) (*report.Document, error) {
	scored, err := b.plant.Score(b.planOf(days), "board")
	if err != nil {
		return nil, err
	}
	document := report.New(scored)
	document.AddLeftOut(b.campaign.Tables())
	return document, nil
}
