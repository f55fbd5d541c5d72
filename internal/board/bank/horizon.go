package bank

import (
	"context"
	"fmt"
	"slices"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/framework/runner"
	"github.com/mmsrun/mmsrun/internal/base/empty"
	"github.com/mmsrun/mmsrun/internal/base/lists"
	"github.com/mmsrun/mmsrun/internal/horizon"
	"github.com/mmsrun/mmsrun/internal/write/report"
)

// week is a horizon: its orders may go to any day that allows them. They keep their indexes, and
// behind them come as many empty slots as the days may have.
type week struct {
	*horizon.Horizon
	days  []Day
	units []Unit
}

// OfHorizon returns the bank of a horizon.
func OfHorizon(h *horizon.Horizon) (Bank, error) {
	if len(h.Orders) > mostUnits {
		return nil, fmt.Errorf("the board takes at most %d units: keep fewer orders, with a when in their table", mostUnits)
	}
	w := &week{Horizon: h}
	for unit := range h.Orders {
		line := 0
		for line < len(h.Lines)-1 && !h.Builds(line, unit) {
			line++
		}
		p := h.Lines[line].Problem
		w.units = append(w.units, describe(p, p.Orders[unit], Anywhere))
	}
	for day, d := range h.Days {
		spare, frozen := min(h.EmptySlots, d.Slots), w.frozenStart(day)
		if w.isFrozen(day) {
			spare, frozen = 0, lists.Map(h.Published[day], w.frozenAs)
			for _, unit := range h.Published[day] {
				if unit == horizon.Empty {
					spare++
				}
			}
		}
		w.units = append(w.units, slices.Repeat([]Unit{{Product: empty.Product, Home: Anywhere, Empty: true}}, spare)...)
		w.days = append(w.days, Day{Scenario: h.Lines[d.Line].Scenario, Demand: d.Name(), Frozen: frozen})
	}
	return w, nil
}

func (w *week) isFrozen(day int) bool {
	return w.Published != nil && !w.Horizon.Days[day].Date.After(w.Frozen)
}

func (w *week) frozenAs(published int) Frozen {
	return Frozen{ByOrder: true, Takes: func(unit int) bool {
		if published == horizon.Empty {
			return w.units[unit].Empty
		}
		return w.units[unit].Order == w.units[published].Order
	}}
}

func (w *week) frozenStart(day int) []Frozen {
	if day > 0 {
		return nil
	}
	p := w.Lines[0].Problem
	return lists.Map(p.Frozen[:min(len(p.Frozen), w.Horizon.Days[0].Slots)], func(frozen framework.Unit) Frozen {
		return Frozen{frozen.Order != "", func(unit int) bool { return !w.units[unit].Empty && standsFor(frozen, p.Orders[unit]) }}
	})
}

func (w *week) Days() []Day   { return w.days }
func (w *week) Units() []Unit { return w.units }

func (w *week) Admits(unit, day int) error {
	switch d, u := w.days[day], w.units[unit]; {
	case w.isFrozen(day):
		return fmt.Errorf("%s is frozen as it was published", d.Demand)
	case u.Empty || w.Allows(day, unit):
		return nil
	case w.Builds(w.Horizon.Days[day].Line, unit):
		return fmt.Errorf("%s is not released until %s", u.Order, horizon.Moment(w.Orders[unit].Release))
	default:
		return fmt.Errorf("line %s cannot build %s", d.Scenario, u.Order)
	}
}

func (w *week) plan(days [][]int) horizon.Plan {
	return lists.Map(days, func(units []int) []int {
		return lists.Map(units, func(unit int) int {
			if w.units[unit].Empty {
				return horizon.Empty
			}
			return unit
		})
	})
}

func (w *week) Case(plan [][]int, day int) (runner.Case, []int) {
	indexes := make([]int, len(plan[day]))
	for k := range indexes {
		indexes[k] = k
	}
	return w.Horizon.Case(w.plan(plan), day), indexes
}

func (w *week) Solve(ctx context.Context, progress func(finished, total int)) ([][]int, error) {
	solved, err := w.Horizon.Solve(ctx, horizon.Config{Progress: func(_ string, finished, total int) { progress(finished, total) }})
	if err != nil {
		return nil, err
	}
	plan, spare := solved.Plan.Clone(), len(w.Orders)
	for _, units := range plan {
		for k, unit := range units {
			if unit == horizon.Empty {
				units[k], spare = spare, spare+1
			}
		}
	}
	return plan, nil
}

func (w *week) Outlook(plan [][]int) (*Outlook, error) {
	assessed, err := w.Assess(w.plan(plan))
	if err != nil {
		return nil, err
	}
	o := &Outlook{Horizon: report.OfWeek(assessed).Horizon, Scores: assessed.Scores(), Reasons: map[int]string{}}
	o.Scores["days_late"] = o.Horizon.DaysLate
	for _, delay := range assessed.Backlog {
		o.Reasons[delay.Unit] = delay.Message
	}
	return o, nil
}

func (w *week) Document(plan [][]int, reports []runner.Report) (*report.Document, error) {
	assessed, err := w.Assess(w.plan(plan))
	if err != nil {
		return nil, err
	}
	for day, units := range plan {
		if len(units) > 0 {
			assessed.Days[day].Report, reports = &reports[0], reports[1:]
		}
	}
	return report.OfWeek(assessed), nil
}
