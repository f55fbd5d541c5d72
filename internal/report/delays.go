package report

import (
	"cmp"
	"fmt"
	"maps"
	"slices"

	"github.com/mmsrun/mmsrun/internal/base/lists"
	"github.com/mmsrun/mmsrun/internal/plan"
)

// Delay is one unit that is late, or left in the backlog.
type Delay struct {
	Order   string `json:"order"`
	Product string `json:"product"`
	// Scenario and Demand are the line and the date that build it, or empty. For a unit that a plain demand holds back, they name that.
	Scenario string `json:"scenario,omitempty"`
	Demand   string `json:"demand,omitempty"`
	Release  string `json:"release,omitempty"`
	Due      string `json:"due,omitempty"`
	DaysLate int    `json:"days_late"`
	Reason   string `json:"reason"`
	Message  string `json:"message"`
	Rule     string `json:"rule,omitempty"`
	Part     string `json:"part,omitempty"`
	// Move is the zero value unless one is known that is a gain and keeps the hard rules.
	Move Move `json:"move,omitzero"`
}

// Move takes a unit to a position of a line's day.
type Move struct {
	Scenario string `json:"scenario"`
	Demand   string `json:"demand"`
	Position int    `json:"position"`
	// Exchange says that it changes places with what stands there. Otherwise it is put in before that.
	Exchange bool `json:"exchange"`
}

// addHeld lists the units that the plan of plain demands lacks.
func (d *Document) addHeld(w *plan.Outcome) {
	for _, unit := range w.Held {
		delay := Delay{Order: unit.Order, Product: unit.Product, Scenario: w.Days[unit.Day].Scenario, Demand: w.Days[unit.Day].Demand, Reason: string(plan.ReasonHeld), Message: plan.HeldMessage}
		if len(unit.Late) > 0 {
			delay.DaysLate, delay.Rule = 1, slices.Min(slices.Collect(maps.Keys(unit.Late)))
			delay.Message += fmt.Sprintf(", though it is due by rule %q", delay.Rule)
		}
		d.Backlog = append(d.Backlog, delay)
	}
}

// OrdersIn counts the orders that some units belong to.
func OrdersIn(delays []Delay) int {
	return len(lists.Distinct(lists.Map(delays, func(d Delay) string { return d.Order })))
}

// Lot is the units of one order that are delayed alike.
type Lot struct {
	Delay
	Units int
}

// Lots gathers the units of each order, the most days late first.
func Lots(delays []Delay) (lots []Lot) {
	for _, delay := range delays {
		if last := len(lots) - 1; last >= 0 && lots[last].Delay == delay {
			lots[last].Units++
		} else {
			lots = append(lots, Lot{delay, 1})
		}
	}
	const never = "~"
	slices.SortStableFunc(lots, func(a, b Lot) int {
		return cmp.Or(b.DaysLate-a.DaysLate, cmp.Compare(cmp.Or(a.Due, never), cmp.Or(b.Due, never)))
	})
	return lots
}

// Cause is the delays that have one reason, and one rule or part.
type Cause struct {
	// Lots has the first as an example.
	Lots []Lot
	Amount
	// Late counts units.
	Late int
}

// Causes gathers delays by what a planner would have to change, the most late units first.
func Causes(delays []Delay) (causes []Cause) {
	for _, lot := range Lots(delays) {
		i := slices.IndexFunc(causes, func(c Cause) bool {
			return c.Lots[0].Reason == lot.Reason && c.Lots[0].Rule == lot.Rule && c.Lots[0].Part == lot.Part
		})
		if i < 0 {
			i, causes = len(causes), append(causes, Cause{})
		}
		c := &causes[i]
		c.Lots, c.Units, c.Late = append(c.Lots, lot), c.Units+lot.Units, c.Late+lot.Units*min(1, lot.DaysLate)
	}
	for i, c := range causes {
		causes[i].Orders = OrdersIn(lists.Map(c.Lots, func(lot Lot) Delay { return lot.Delay }))
	}
	slices.SortStableFunc(causes, func(a, b Cause) int { return cmp.Or(b.Late-a.Late, b.Units-a.Units) })
	return causes
}

// Title names a delay's cause in a few words, which follow a number of orders.
func (d Delay) Title() string {
	return cmp.Or(map[plan.Reason]string{
		plan.ReasonRule: "held back by the rule " + d.Rule, plan.ReasonPart: "short of the part " + d.Part,
		plan.ReasonCapacity: "for lack of capacity", plan.ReasonRelease: "released too late",
		plan.ReasonLine: "that no line can build", plan.ReasonOverdue: "overdue from the start",
		plan.ReasonFrozen: "blocked by the frozen zone", plan.ReasonCarried: "behind units that were carried over",
		plan.ReasonPinned: "blocked by a pin", plan.ReasonHeld: "held back by the planner",
		plan.ReasonInterrupted: "not planned because the run was interrupted", plan.ReasonUnplanned: "that could have had a place",
	}[plan.Reason(d.Reason)], d.Reason)
}
