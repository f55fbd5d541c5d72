package plan

import (
	"slices"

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
