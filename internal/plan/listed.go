package plan

import (
	"cmp"
	"slices"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/framework/evaluator"
	"github.com/mmsrun/mmsrun/framework/lineup"
	"github.com/mmsrun/mmsrun/internal/base/lists"
)

// AsListed scores what would be built if nobody planned: behind the frozen zone, each day in turn takes the
// first orders of the bank that its line can build and that are released, whatever the rules say.
func (h *Horizon) AsListed() (*Outcome, error) {
	plan := h.fixed.Clone()
	days, err := h.daysOf(plan)
	if err != nil {
		return nil, err
	}
	rest := slices.DeleteFunc(lists.Indexes(len(days)), func(u int) bool { return days[u] >= 0 })
	for day, d := range h.Days {
		rest = slices.DeleteFunc(rest, func(u int) bool {
			takes := len(plan[day]) < d.Slots && !h.isFrozen(day) && h.Allows(day, u)
			if takes {
				plan[day] = append(plan[day], u)
			}
			return takes
		})
	}
	return h.Plant().score(plan, "as listed")
}

// DayAsListed judges the units of a horizon's day in the order of the bank, behind those that are frozen. A report's own
// goes by the order that the day's sequencers were handed, which is the horizon's. It is nil if that cannot be judged.
func (w *Outcome) DayAsListed(day int) *framework.Evaluation {
	report, units := w.Days[day].Report, w.Plan[day]
	result := report.Recommended()
	if result == nil || len(result.Sequence.Orders) != len(units) {
		return nil
	}
	positions := lists.Indexes(len(units))
	slices.SortStableFunc(positions[min(len(units), len(w.Horizon.fixed[day])):], func(a, b int) int {
		return cmp.Compare(uint(units[a]), uint(units[b])) // an empty slot goes last
	})
	judge, err := evaluator.New(report.Problem, w.Horizon.registry)
	if err != nil {
		return nil
	}
	judged, err := judge.Evaluate(lineup.FromUnits(judge.Problem(), lists.Map(positions, func(k int) int { return result.Sequence.Orders[k] })))
	if err != nil {
		return nil
	}
	return &judged
}
