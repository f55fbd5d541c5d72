package bank

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/framework/runner"
	"github.com/mmsrun/mmsrun/internal/base/lists"
	"github.com/mmsrun/mmsrun/internal/base/subset"
	"github.com/mmsrun/mmsrun/internal/write/report"
)

// mostUnits keeps a slip in a quantity from filling the memory of the server and the browser.
const mostUnits = 200_000

// demands is a plain scenario: each demand is a day, whose units stay with it or are held back.
type demands struct {
	registry *framework.Registry
	cases    []runner.Case
	days     []Day
	units    []Unit
	// index gives each unit's index into the units of its day's whole problem.
	index []int
}

// OfDemands returns the bank of a plain scenario's cases.
func OfDemands(registry *framework.Registry, cases []runner.Case) (Bank, error) {
	b := &demands{registry: registry, cases: cases}
	if len(cases) == 0 {
		return nil, errors.New("the scenario has no demand to plan")
	}
	for day, c := range cases {
		p := c.Problem
		if len(b.units)+p.Size() > mostUnits {
			return nil, fmt.Errorf("the board takes at most %d units: choose fewer demands with --demand", mostUnits)
		}
		units := p.Units()
		described := lists.Map(units, func(unit framework.Unit) Unit { return describe(p, unit, day) })
		for _, u := range subset.All(p) {
			b.units, b.index = append(b.units, described[u]), append(b.index, u)
		}
		b.days = append(b.days, Day{Scenario: c.Scenario, Demand: c.Demand, Frozen: lists.Map(p.Frozen, func(frozen framework.Unit) Frozen {
			return Frozen{frozen.Order != "", func(unit int) bool {
				return b.units[unit].Home == day && standsFor(frozen, units[b.index[unit]])
			}}
		})})
	}
	return b, nil
}

func (b *demands) Days() []Day   { return b.days }
func (b *demands) Units() []Unit { return b.units }

func (b *demands) Admits(unit, day int) error {
	if u := b.units[unit]; u.Home != day {
		return fmt.Errorf("%s belongs to demand %q. Only a horizon lets orders change day", u.Name(), b.days[u.Home].Demand)
	}
	return nil
}

func (b *demands) Case(plan [][]int, day int) (runner.Case, []int) {
	// The order list keeps its order, which breaks ties.
	c, listed := b.cases[day], slices.Sorted(slices.Values(plan[day]))
	problem, indexes := subset.Of(c.Problem, lists.Map(listed, func(unit int) int { return b.index[unit] }))
	c.Problem = problem
	return c, lists.Map(plan[day], func(unit int) int {
		i, _ := slices.BinarySearch(listed, unit)
		return indexes[i]
	})
}

func (b *demands) Solve(ctx context.Context, progress func(finished, total int)) ([][]int, error) {
	reports, err := runner.Run(ctx, b.registry, b.cases, runner.Config{Progress: progress})
	if err != nil {
		return nil, err
	}
	waiting := map[[2]int][]int{}
	for unit, u := range b.units {
		key := [2]int{u.Home, b.index[unit]}
		waiting[key] = append(waiting[key], unit)
	}
	plan := make([][]int, len(reports))
	for day := range reports {
		best := reports[day].Recommended()
		if best == nil {
			first := reports[day].Results[0]
			return nil, fmt.Errorf("demand %q has no sequence to open (%s: %s). Give one with --plan, or add the sequencer auto", reports[day].Demand, first.Sequencer, first.Message)
		}
		for _, u := range best.Sequence.Units() {
			key := [2]int{day, u}
			plan[day], waiting[key] = append(plan[day], waiting[key][0]), waiting[key][1:]
		}
	}
	return plan, nil
}

func (b *demands) Outlook([][]int) (*Outlook, error) { return nil, nil }

func (b *demands) Document(_ [][]int, reports []runner.Report) (*report.Document, error) {
	return report.New(reports), nil
}
