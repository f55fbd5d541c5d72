package report

import (
	"cmp"
	"fmt"
	"slices"
	"time"

	"github.com/mmsrun/mmsrun/internal/base/dates"
	"github.com/mmsrun/mmsrun/internal/base/lists"
	"github.com/mmsrun/mmsrun/internal/base/words"
	"github.com/mmsrun/mmsrun/internal/plan"
)

// Horizon is what a plan for several days comes to as a whole. Its counts are of units.
type Horizon struct {
	Scenario string `json:"scenario"`
	// From and To are dates such as 2026-03-02.
	From string `json:"from"`
	To   string `json:"to"`
	// LateOrders counts those in the backlog too, and DaysLate is their weighted sum of working days.
	LateOrders int     `json:"late_orders"`
	DaysLate   float64 `json:"days_late"`
	EmptySlots int     `json:"empty_slots"`
	// NoDueTimes says that no order has one, so that nothing is known about lateness.
	NoDueTimes bool `json:"no_due_times,omitempty"`
	// Weight names the attribute in which the highest number is the most urgent, or Rank that in which the lowest is.
	Weight string `json:"weight,omitempty"`
	Rank   string `json:"rank,omitempty"`
	// Orders counts orders, each once however many units it has. It is nil in what earlier releases stored.
	Orders *OrderCounts `json:"orders,omitempty"`
	// Totals is nil if no day was scored, and in what earlier releases stored. AsListed is for [plan.Horizon.AsListed], and may be nil too.
	Totals   *Totals `json:"totals,omitempty"`
	AsListed *Totals `json:"as_listed,omitempty"`
	// Moved is nil unless there is a published plan.
	Moved *int `json:"moved,omitempty"`
	// Replan is nil unless there are actuals or a published plan.
	Replan *Replan `json:"replan,omitempty"`
	// Days are by date, then by line.
	Days []Day `json:"days"`
	// Late lists the units that are built after they are due.
	Late   []Delay `json:"late"`
	Checks []Check `json:"checks"`
	// Faults says what a plan that was scored does that the horizon forbids.
	Faults []string `json:"faults,omitempty"`
}

// OrderCounts has the orders of which any unit is built, in the backlog, or late.
type OrderCounts struct {
	Built   int `json:"built"`
	Backlog int `json:"backlog"`
	Late    int `json:"late"`
}

// Day is one line's working day. It has a demand of these two names if it has any unit.
type Day struct {
	Scenario string `json:"scenario"`
	Demand   string `json:"demand"`
	Slots    int    `json:"slots"`
	// Orders leaves the empty slots out.
	Orders     int  `json:"orders"`
	EmptySlots int  `json:"empty_slots"`
	LateOrders int  `json:"late_orders"`
	Frozen     bool `json:"frozen,omitempty"`
	// MostFrozen is for a frozen day, as in [plan.Horizon.MostFrozen].
	MostFrozen int `json:"-"`
	// Waiting is as in [plan.Outcome.Waiting].
	Waiting int    `json:"waiting,omitempty"`
	Loads   []Load `json:"loads"`
}

// Unused counts the slots behind the days' sequences. The empty slots are within those.
func (h *Horizon) Unused() (slots int) {
	for _, day := range h.Days {
		slots += max(0, day.Slots-day.Orders-day.EmptySlots)
	}
	return slots
}

// addHorizon adds what a plan comes to as a whole.
func (d *Document) addHorizon(w *plan.Outcome) {
	h, scores := w.Horizon, w.Scores()
	whole := &Horizon{
		Scenario: h.Name, From: dates.Text(h.From), To: dates.Text(h.To), DaysLate: words.Rounded(w.DaysLate, TotalDigits),
		LateOrders: int(scores[plan.ScoreLateOrders]), EmptySlots: int(scores[plan.ScoreEmptySlots]), Faults: w.Faults,
		NoDueTimes: !h.HasDueTimes(), Weight: h.Columns.Weight, Rank: h.Columns.Rank,
		Checks: newChecks(w.Checks),
	}
	if whole.Replan = newReplan(w); h.Replan != nil && h.Replan.Source != "" {
		whole.Moved = &w.Moved
	}
	for i, result := range w.Days {
		day := Day{Scenario: result.Scenario, Demand: result.Demand, Slots: result.Slots, Frozen: result.Frozen, Waiting: w.Waiting(i)}
		if day.Frozen {
			day.MostFrozen = h.MostFrozen(result.Date)
		}
		day.Orders = lists.Count(w.Plan[i], func(u int) bool { return u != plan.Empty })
		day.EmptySlots, day.Loads = len(w.Plan[i])-day.Orders, lists.OrEmpty(lists.Map(result.Loads, newLoad))
		whole.Days = append(whole.Days, day)
	}
	delay := func(unit plan.Delay) Delay {
		order := h.Orders[unit.Unit]
		made := Delay{
			Order: order.Number, Product: h.Product(unit.Unit), Release: plan.Moment(order.Release), Due: plan.Deadline(order.Due),
			DaysLate: unit.DaysLate, Reason: string(unit.Reason), Message: unit.Message, Rule: unit.Rule, Part: unit.Part,
		}
		if unit.Day >= 0 {
			made.Scenario, made.Demand = whole.Days[unit.Day].Scenario, whole.Days[unit.Day].Demand
		}
		if m := unit.Move; m != nil {
			made.Move = Move{whole.Days[m.Day].Scenario, whole.Days[m.Day].Demand, m.Position + 1, m.Exchange}
		}
		return made
	}
	for _, unit := range w.Late {
		whole.Days[unit.Day].LateOrders++
	}
	d.Horizon, whole.Late, d.Backlog = whole, lists.OrEmpty(lists.Map(w.Late, delay)), lists.OrEmpty(lists.Map(w.Backlog, delay))
	built := map[string]bool{}
	for _, u := range slices.Concat(w.Plan...) {
		if u != plan.Empty {
			built[h.Orders[u].Number] = true
		}
	}
	late := slices.DeleteFunc(slices.Concat(whole.Late, d.Backlog), func(unit Delay) bool { return unit.DaysLate == 0 })
	whole.Orders = &OrderCounts{len(built), OrdersIn(d.Backlog), OrdersIn(late)}
	if len(d.Demands) > 0 {
		whole.addTotals(w)
	}
	for i := range d.Demands {
		if day := &d.Demands[i]; day.Recommended().Best && day.Recommended().Message != "" {
			day.Notes = append(day.Notes, fmt.Sprintf("On %s the plan uses the sequence that was made when the days were chosen: %s.", day.Demand, day.Recommended().Message))
		}
	}
}

func (h *Horizon) check() error {
	if h == nil {
		return nil
	}
	for _, day := range append([]Day{{Demand: h.From, Slots: 1}, {Demand: h.To, Slots: 1}}, h.Days...) {
		if _, err := time.Parse(time.DateOnly, day.Demand); err != nil || day.Slots < 1 {
			return fmt.Errorf("the horizon's day %q needs a date such as 2026-03-02, and a slot", day.Demand)
		}
	}
	return h.Replan.check()
}

// Span writes the horizon's dates.
func (h *Horizon) Span() string {
	if h.From == h.To {
		return h.From
	}
	return h.From + " to " + h.To
}

// Filled adds up the days.
func (h *Horizon) Filled() (units, slots int) {
	for _, day := range h.Days {
		units, slots = units+day.Orders, slots+day.Slots
	}
	return units, slots
}

// Amount is some units, and the orders that they belong to. Orders is 0 if that is unknown.
type Amount struct{ Units, Orders int }

// String gives "3 orders" if each has one unit, and else "9 units of 3 orders".
func (a Amount) String() string {
	switch a.Orders {
	case a.Units:
		return words.Count(a.Orders, "order")
	case 0:
		return words.Count(a.Units, "unit")
	}
	return words.Count(a.Units, "unit") + " of " + words.Count(a.Orders, "order")
}

// Amounts returns what a horizon's plan builds, what it leaves, and what is late.
func (d *Document) Amounts() (built, backlog, late Amount) {
	counts := cmp.Or(d.Horizon.Orders, new(OrderCounts))
	units, _ := d.Horizon.Filled()
	return Amount{units, counts.Built}, Amount{len(d.Backlog), counts.Backlog}, Amount{d.Horizon.LateOrders, counts.Late}
}

// Urgency says which end of the weights or the ranks is the urgent one, or is empty.
func (h *Horizon) Urgency() string {
	switch {
	case h.Rank != "":
		return fmt.Sprintf("The lowest %s is the most urgent.", h.Rank)
	case h.Weight != "":
		return fmt.Sprintf("The highest %s is the most urgent. If the lowest is, write rank in place of weight.", h.Weight)
	}
	return ""
}

// DemandOf returns a day's demand, or nil if it has no unit.
func (d *Document) DemandOf(day Day) *Demand {
	if i := slices.IndexFunc(d.Demands, func(demand Demand) bool { return demand.Scenario == day.Scenario && demand.Demand == day.Demand }); i >= 0 {
		return &d.Demands[i]
	}
	return nil
}
