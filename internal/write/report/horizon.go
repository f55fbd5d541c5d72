package report

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/mmsrun/mmsrun/framework/runner"
	"github.com/mmsrun/mmsrun/internal/base/lists"
	"github.com/mmsrun/mmsrun/internal/base/words"
	"github.com/mmsrun/mmsrun/internal/horizon"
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
	// Moved is nil unless there is a published plan.
	Moved *int `json:"moved,omitempty"`
	// Days are by date, then by line.
	Days []Day `json:"days"`
	// Late lists the units that are built after they are due.
	Late   []Delay `json:"late"`
	Checks []Check `json:"checks"`
	// Faults says what a plan that was scored does that the horizon forbids.
	Faults []string `json:"faults,omitempty"`
}

// Day is one line's working day. It has a demand of these two names if it has any unit.
type Day struct {
	Scenario string `json:"scenario"`
	Demand   string `json:"demand"`
	Slots    int    `json:"slots"`
	// Orders leaves the empty slots out.
	Orders     int    `json:"orders"`
	EmptySlots int    `json:"empty_slots"`
	LateOrders int    `json:"late_orders"`
	Frozen     bool   `json:"frozen,omitempty"`
	Loads      []Load `json:"loads"`
}

// Load is what a day asks of a rule, or of a part's supply, beside what that allows.
type Load struct {
	Rule string `json:"rule"`
	Hard bool   `json:"hard"`
	Part string `json:"part,omitempty"`
	// Value is the one that a run rule has most units of.
	Value string  `json:"value,omitempty"`
	Load  float64 `json:"load"`
	Min   float64 `json:"min,omitempty"`
	// Max is nil if there is no upper limit.
	Max *float64 `json:"max,omitempty"`
}

// Delay is one unit that is late, or left in the backlog.
type Delay struct {
	Order   string `json:"order"`
	Product string `json:"product"`
	// Scenario and Demand are the line and the date that build it, or empty.
	Scenario string `json:"scenario,omitempty"`
	Demand   string `json:"demand,omitempty"`
	Release  string `json:"release,omitempty"`
	Due      string `json:"due,omitempty"`
	DaysLate int    `json:"days_late"`
	Reason   string `json:"reason"`
	Message  string `json:"message"`
	Rule     string `json:"rule,omitempty"`
	Part     string `json:"part,omitempty"`
}

// OfWeek makes the document of a horizon's plan. Its demands are by date, then by line.
func OfWeek(w *horizon.Week) *Document {
	h, scores := w.Horizon, w.Scores()
	whole := &Horizon{
		Scenario: h.Name, From: h.From.Format(time.DateOnly), To: h.To.Format(time.DateOnly), DaysLate: words.Rounded(w.DaysLate, 12),
		LateOrders: int(scores[horizon.ScoreLateOrders]), EmptySlots: int(scores[horizon.ScoreEmptySlots]), Faults: w.Faults,
		Checks: lists.OrEmpty(lists.Map(w.Checks, func(v runner.Verdict) Check { return Check(v) })),
	}
	if h.Published != nil {
		whole.Moved = &w.Moved
	}
	var reports []runner.Report
	for i, result := range w.Days {
		day := Day{Scenario: h.Lines[h.Days[i].Line].Scenario, Demand: h.Days[i].Name(), Slots: h.Days[i].Slots, Frozen: result.Frozen}
		day.Orders = len(slices.DeleteFunc(slices.Clone(w.Plan[i]), func(u int) bool { return u == horizon.Empty }))
		day.EmptySlots, day.Loads = len(w.Plan[i])-day.Orders, lists.OrEmpty(lists.Map(result.Loads, newLoad))
		if whole.Days = append(whole.Days, day); result.Report != nil {
			reports = append(reports, *result.Report)
		}
	}
	delay := func(d horizon.Delay) Delay {
		order := h.Orders[d.Unit]
		made := Delay{
			Order: order.Number, Product: h.Product(d.Unit), Release: horizon.Moment(order.Release), Due: horizon.Moment(order.Due),
			DaysLate: d.DaysLate, Reason: string(d.Reason), Message: d.Message, Rule: d.Rule, Part: d.Part,
		}
		if d.Day >= 0 {
			made.Scenario, made.Demand = whole.Days[d.Day].Scenario, whole.Days[d.Day].Demand
		}
		return made
	}
	for _, d := range w.Late {
		whole.Days[d.Day].LateOrders++
	}
	document := New(reports)
	document.Horizon, whole.Late, document.Backlog = whole, lists.OrEmpty(lists.Map(w.Late, delay)), lists.OrEmpty(lists.Map(w.Backlog, delay))
	for i := range document.Demands {
		if d := &document.Demands[i]; d.Recommended().Best && d.Recommended().Message != "" {
			d.Notes = append(d.Notes, fmt.Sprintf("On %s the sequence is the horizon's own: %s.", d.Demand, d.Recommended().Message))
		}
	}
	return document
}

func newLoad(l horizon.Load) Load {
	load := Load{Rule: l.Rule, Hard: l.Hard, Part: l.Part, Value: l.Value, Load: words.Rounded(l.Amount, 9), Min: l.Least}
	if !math.IsInf(l.Most, 1) {
		load.Max = new(words.Rounded(l.Most, 9))
	}
	return load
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
	return nil
}

// Span writes the horizon's dates.
func (h *Horizon) Span() string {
	if h.From == h.To {
		return h.From
	}
	return h.From + " to " + h.To
}

// Totals adds up the days.
func (h *Horizon) Totals() (orders, slots int) {
	for _, day := range h.Days {
		orders, slots = orders+day.Orders, slots+day.Slots
	}
	return orders, slots
}

// DemandOf returns a day's demand, or nil if it has no unit.
func (d *Document) DemandOf(day Day) *Demand {
	if i := slices.IndexFunc(d.Demands, func(demand Demand) bool { return demand.Scenario == day.Scenario && demand.Demand == day.Demand }); i >= 0 {
		return &d.Demands[i]
	}
	return nil
}

// Name is the rule's, or the part's.
func (l Load) Name() string { return cmp.Or(l.Part, l.Rule) }

// Share is how much of its limit a load takes. For a lower limit, it is the share of the load that is needed.
func (l Load) Share() float64 {
	switch {
	case l.Max != nil && l.Load > 0 && l.Load >= l.Min:
		return min(l.Load / *l.Max, 9)
	case l.Min > 0:
		return min(l.Min/l.Load, 9)
	}
	return 0
}

// Limit writes what a load is held against, as in "of 34".
func (l Load) Limit() string {
	switch {
	case l.Max == nil:
		return "for at least " + words.Number(l.Min)
	case l.Min > 0:
		return "of " + words.Number(l.Min) + " to " + words.Number(*l.Max)
	}
	return "of " + words.Number(*l.Max)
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
	Lots        []Lot
	Units, Late int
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
	slices.SortStableFunc(causes, func(a, b Cause) int { return cmp.Or(b.Late-a.Late, b.Units-a.Units) })
	return causes
}

// Title names a delay's cause in a few words, which follow a number of orders.
func (d Delay) Title() string {
	return cmp.Or(map[horizon.Reason]string{
		horizon.ReasonRule: "held back by the rule " + d.Rule, horizon.ReasonPart: "short of the part " + d.Part,
		horizon.ReasonCapacity: "for lack of capacity", horizon.ReasonRelease: "released too late",
		horizon.ReasonLine: "that no line can build", horizon.ReasonOverdue: "overdue from the start",
		horizon.ReasonInterrupted: "left by the interrupt", horizon.ReasonUnplanned: "that could have had a place",
	}[horizon.Reason(d.Reason)], d.Reason)
}
