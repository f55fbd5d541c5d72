package plan

import (
	"fmt"
	"slices"
)

// Split says how far the units of one order may be parted. The zero value is [SplitAny].
type Split string

// The ways to split.
const (
	SplitAny      Split = "any"
	SplitSameLine Split = "same_line" // those that are built are on one line
	SplitNever    Split = "never"     // all are on one line and day, or all in the backlog
)

// lots lists the units that must stay together. What is left of an order beside a frozen day cannot join that day.
func (h *Horizon) lots() (lots [][]int32) {
	if h.Split != SplitSameLine && h.Split != SplitNever {
		return nil
	}
	fixed, numbers := h.fixedUnits(), map[string]int{}
	for u, order := range h.Orders {
		if _, known := numbers[order.Number]; !known {
			numbers[order.Number], lots = len(lots), append(lots, nil)
		}
		if lot := numbers[order.Number]; !fixed[u] || h.Split != SplitNever || h.published == nil {
			lots[lot] = append(lots[lot], int32(u))
		}
	}
	return slices.DeleteFunc(lots, func(units []int32) bool { return len(units) < 2 })
}

// apart reports whether two units of one order may not be on two days, either of which is -1 for the backlog.
func (h *Horizon) apart(a, b int) bool {
	if h.Split == SplitNever {
		return a != b
	}
	return a >= 0 && b >= 0 && h.Days[a].Line != h.Days[b].Line
}

func (h *Horizon) describeSplit() string {
	if h.Split == SplitNever {
		return `split = "never" keeps an order on one line and day`
	}
	return `split = "same_line" keeps an order on one line`
}

// splitOrders takes each unit's day, and names the orders that are parted. It excuses what frozen days were published with.
func (h *Horizon) splitOrders(days []int) (faults []string) {
	for _, lot := range h.lots() {
		last := days[slices.MaxFunc(lot, func(a, b int32) int { return days[a] - days[b] })]
		if last >= 0 && !h.isFrozen(last) && slices.ContainsFunc(lot, func(u int32) bool { return h.apart(days[u], last) }) {
			faults = append(faults, fmt.Sprintf("order %q is split, and %s", h.Orders[lot[0]].Number, h.describeSplit()))
		}
	}
	return faults
}

// parts reports whether it would split its order if one unit went to a day by itself.
func (q *inquiry) parts(u, day int) bool {
	return slices.ContainsFunc(q.mates()[u], func(mate int32) bool { return int(mate) != u && q.apart(q.days[mate], day) })
}
