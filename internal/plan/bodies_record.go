package plan

import (
	"fmt"
	"slices"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/internal/base/lists"
)

// Begun is a unit that a shop before a line's last has built. A plan's rows cannot show them all, nor their order.
type Begun struct {
	Line, Shop int
	// Unit is by the line's problem, and nil for an empty slot.
	Unit *framework.Unit
}

func (b Begun) number() string {
	if b.Unit == nil {
		return ""
	}
	return b.Unit.Order
}

// HandOn returns what the next replan needs to know of the earlier shops: the last units of each in its
// order, and those that are not yet launched, each under the last shop that has built it.
func (h *Horizon) HandOn() (built, waiting []Begun) {
	const most = 500
	for line, up := range h.upstream {
		begun := func(shop int, unit framework.Unit) Begun {
			if h.problems[line].IsEmpty(unit) {
				return Begun{line, shop, nil}
			}
			return Begun{line, shop, &unit}
		}
		for shop, before := range up.before {
			for _, unit := range before[max(0, len(before)-most):] {
				built = append(built, begun(shop, unit))
			}
		}
		for _, b := range up.bodies {
			waiting = append(waiting, begun(b.stage-1, h.problems[line].Orders[h.inDraft(b.unit)]))
		}
	}
	return built, waiting
}

// parked returns, by stage, the bodies that the published plan has no row for, and that are still in the bank.
func (h *Horizon) parked(line int) map[int][]body {
	if len(h.Replan.Waiting) == 0 {
		return nil
	}
	known, hasRow := map[string]int{}, map[int]bool{}
	for _, row := range h.Replan.Rows {
		if row.Line == line {
			known[row.Order]++
		}
		if row.Fate == Waiting {
			hasRow[row.Unit] = true
		}
	}
	for _, launch := range h.Replan.Launches {
		if launch.Line == line && launch.IsNew && !launch.IsPlanned {
			known[launch.Order]++
		}
	}
	free, parked := map[string][]int{}, map[int][]body{}
	for u, order := range h.Orders {
		if !hasRow[u] && !h.isBoundElsewhere(line, u) {
			free[order.Number] = append(free[order.Number], u)
		}
	}
	for _, b := range h.Replan.Waiting {
		if number := b.number(); b.Line == line {
			if known[number]--; known[number] < 0 && len(free[number]) > 0 {
				parked[b.Shop+1] = append(parked[b.Shop+1], body{unit: free[number][0], stage: b.Shop + 1, isParked: true})
				free[number] = free[number][1:]
			}
		}
	}
	return parked
}

// builtBy returns all that a shop has built, in its order: what was handed on, and then the published rows that it has got to since.
// Where nothing was, the launches that have no row come first.
func (h *Horizon) builtBy(line, shop int) []framework.Unit {
	bank, rows := h.problems[line], h.upstream[line].published[shop]
	var before []framework.Unit
	for _, b := range h.Replan.Built {
		if b.Line == line && b.Shop == shop && b.Unit != nil {
			before = append(before, *b.Unit)
		} else if b.Line == line && b.Shop == shop {
			before = append(before, bank.Orders[h.inDraft(Empty)])
		}
	}
	isHandedOn := len(before) > 0
	if len(rows) == 0 || !isHandedOn && !slices.ContainsFunc(rows, func(row *Row) bool { return row.stage() > shop }) {
		return h.upstream[line].before[shop]
	}
	launched := map[string][]int{}
	for k, unit := range bank.Previous {
		launched[unit.Order] = append(launched[unit.Order], k)
	}
	var since []framework.Unit
	hasRow := make([]bool, len(bank.Previous))
	for _, row := range slices.Backward(rows) {
		switch own := launched[row.Order]; {
		case isHandedOn && row.Shops[shop].WasBuilt:
		case row.Fate == Launched && len(own) > 0:
			k := own[len(own)-1]
			since, hasRow[k], launched[row.Order] = append(since, bank.Previous[k]), true, own[:len(own)-1]
		case row.Fate == Waiting && row.stage() > shop:
			since = append(since, bank.Orders[h.inDraft(row.Unit)])
		case row.Was != nil && row.stage() > shop:
			since = append(since, *row.Was)
		}
	}
	for k, unit := range bank.Previous {
		if !isHandedOn && !hasRow[k] {
			before = append(before, unit)
		}
	}
	slices.Reverse(since)
	return append(before, since...)
}

// forgotten returns the faults of a plan that depends on more than a CSV file can hand on.
func (h *Horizon) forgotten(plan Plan, days []int) (faults []string) {
	const mend = `Set published to a folder or a workbook, or list what is in the buffers in a table "buffer"`
	for line, bank := range h.problems {
		up := &h.upstream[line]
		if h.Replan == nil || !h.Replan.IsBare || h.Lines[line].ListsBuffers || len(up.published) < 2 {
			continue
		}
		for _, b := range up.bodies {
			if b.unit >= 0 && days[b.unit] < 0 {
				faults = append(faults, fmt.Sprintf("%s: %s has built order %q, which has no day, so a CSV plan would lose it. %s", h.Lines[line].Scenario, bank.Shops[b.stage-1].Name, h.number(b.unit), mend))
			}
		}
		for _, c := range bank.Rules {
			if shop := bank.ShopOf(c.Shop); c.Hard && shop < len(up.before) && !h.goesOnAsPublished(plan, line, shop, Reach(h.registry, c)) {
				faults = append(faults, fmt.Sprintf("%s: a CSV plan does not say what %s has built last, so rule %q may be broken by its new sequence. %s", h.Lines[line].Scenario, c.Shop, c.Name, mend))
			}
		}
	}
	return faults
}

// goesOnAsPublished reports whether a shop keeps so many of the first units that the published plan has left it to build.
// It is true too if that plan has all that the shop has built.
func (h *Horizon) goesOnAsPublished(plan Plan, line, shop, count int) bool {
	rows := h.upstream[line].published[shop]
	fresh := slices.DeleteFunc(slices.Clone(rows), func(row *Row) bool { return row.Shops[shop].WasBuilt })
	was := lists.Map(slices.DeleteFunc(slices.Clone(fresh), func(row *Row) bool { return row.stage() > shop }), func(row *Row) string { return row.Order })
	var now []string
	for day, d := range h.Days {
		if d.Line != line || len(now) >= count {
			continue
		}
		for _, k := range h.toBuild(plan, day, shop) {
			if k >= 0 {
				now = append(now, h.number(plan[day][k]))
			}
		}
	}
	count = max(0, min(count-len(fresh)+len(was), len(was), len(now)))
	return len(fresh) == len(rows) || slices.Equal(was[:count], now[:count])
}
