// Package bank is one reading of a scenario, as the board plans it. The board pins and moves empty slots
// like any unit, so each has a number of its own, behind the plant's units.
package bank

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"sync/atomic"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/framework/runner"
	"github.com/mmsrun/mmsrun/internal/base/lists"
	"github.com/mmsrun/mmsrun/internal/plan"
	"github.com/mmsrun/mmsrun/internal/report/publish"
	"github.com/mmsrun/mmsrun/internal/scenario/load"
)

// mostUnits keeps a slip in a quantity from filling the memory of the server and the browser.
const mostUnits = 200_000

// Bank is a plant, with the files that it came from and the plugins that run for it. Where a method
// takes days, those are each day's units in order, and its routes have the same numbers.
type Bank struct {
	Registry *framework.Registry
	Days     []plan.Day
	// Frozen is by day: the units that it must begin with.
	Frozen [][]plan.Unit
	// Shops is by day: those of its line, if it has any.
	Shops [][]framework.Shop
	// Launched and Downtime are by day too. Only a line's first has launches before it.
	Launched [][]Launch
	Downtime [][]Stop
	// Units ends with as many empty slots as the days may have. Those that no day has are spare, and no backlog.
	Units []plan.Unit
	// Warnings is what the loader had to say, or empty.
	Warnings  string
	Publisher *publish.Publisher
	// Plans is the folder of published plans that the scenario follows, or empty.
	Plans string

	plant    *plan.Plant
	campaign *load.Campaign
	stamps   stamps
	outdated atomic.Bool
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
	b.Days, b.Units, b.Publisher, b.Plans = b.plant.Days, b.plant.Units(), publish.New(outlets), outlets.Folder
	for day := range b.Days {
		b.Frozen, b.Shops = append(b.Frozen, b.plant.Frozen(day)), append(b.Shops, b.plant.Lines[b.Days[day].Line].Problem.Shops)
		b.Launched, b.Downtime = append(b.Launched, b.launchedBefore(day)), append(b.Downtime, b.downtimeOf(day))
		b.Units = append(b.Units, slices.Repeat([]plan.Unit{plan.EmptySlot()}, b.plant.EmptySlots(day))...)
	}
	return nil
}

// Size counts the units that are no empty slots.
func (b *Bank) Size() int { return b.plant.Size() }

// HasOrders reports whether units go by numbers, and not only by their products.
func (b *Bank) HasOrders() bool {
	return slices.ContainsFunc(b.Units, func(u plan.Unit) bool { return u.Order != "" })
}

// CutShort reports an error if the order list lacks so much of the published plan that it may be only a part.
func (b *Bank) CutShort() error { return b.plant.Horizon.CutShort() }

// Untimely reports an error if the plan does not begin where the lines now stand.
func (b *Bank) Untimely() error { return b.campaign.Untimely() }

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

// Charge adds to a day's evaluation what its rules charge for the due units that it holds back.
func (b *Bank) Charge(days [][]int, day int, p *framework.Problem, e framework.Evaluation) framework.Evaluation {
	if b.plant.Horizon != nil { // spare the copy
		return e
	}
	return b.plant.Charge(b.planOf(days), day, p, e)
}

// Case returns a day's case, and each of its units' index into the problem's.
func (b *Bank) Case(days [][]int, routes plan.Routes, day int) (c runner.Case, indexes []int) {
	return b.with(plan.Choices{Routes: routes}).Case(b.planOf(days), day)
}
