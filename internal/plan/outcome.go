package plan

import (
	"cmp"
	"fmt"
	"slices"
	"time"

	"github.com/mmsrun/mmsrun/framework/runner"
	"github.com/mmsrun/mmsrun/internal/base/dates"
	"github.com/mmsrun/mmsrun/internal/base/lists"
	"github.com/mmsrun/mmsrun/internal/base/words"
	"github.com/mmsrun/mmsrun/internal/plan/draft"
)

// Outcome is a plan, and all that is to be said about it.
type Outcome struct {
	// Horizon is nil for plain demands, of which there is only the plan and the days.
	Horizon *Horizon
	Plan    Plan
	// Routes has each day's orders in the shops, and its lanes.
	Routes Routes
	// Days stands beside the plant's.
	Days []DayResult
	// Backlog has the units that are left, and Late those that are built after they are due. Both are in the order of the bank.
	Backlog, Late []Delay
	// DaysLate is the weighted sum of working days late, the backlog's included.
	DaysLate float64
	// Moved counts the units of the published plan that now have another date, or none.
	Moved int
	// Changes says how the plan differs from the published one.
	Changes []Change
	// Faults says what a given plan does that the horizon forbids, such as building an order before its release.
	Faults []string
	Checks []runner.Verdict
	// Held has the units that the plan of plain demands lacks. A horizon has those in its backlog.
	Held []Held
	// IsGiven says that the plan was only scored, and not searched for.
	IsGiven bool

	inquiry     *inquiry
	isExplained bool
	// oneOrderDays counts the last days, if they were chosen for one order in all shops.
	oneOrderDays int
	// spared has the orders that would be later if the first steadyDays had stayed as published.
	spared     []string
	steadyDays int
}

// DayResult is one line's day.
type DayResult struct {
	Day
	// Report is nil if the day has no unit. Its recommended sequence is the plan's.
	Report *runner.Report
	Frozen bool
	Loads  []Load
	// Unbuildable says why no order of the day's units will do, whatever the rules say, or is empty.
	Unbuildable string
}

// Load is what a day asks of a rule, or of a part's supply, beside what that allows.
type Load struct {
	// Part is empty unless it is about supply. Value is the one that a run rule has most units of.
	Rule, Part, Value string
	Hard              bool
	// Amount counts selected units, or pieces. Most is infinite if there is no such limit.
	Amount, Least, Most float64
}

// The names that the checks of a horizon see. Each counts units.
const (
	ScoreBacklog    = "backlog"
	ScoreLateOrders = "late_orders"
	ScoreEmptySlots = "empty_slots"
)

// Scores returns what the checks see. An order in the backlog is late too, if it is due before the next working day.
func (w *Outcome) Scores() map[string]float64 {
	scores := map[string]float64{ScoreBacklog: float64(len(w.Backlog)), ScoreLateOrders: float64(len(w.Late)), ScoreEmptySlots: 0}
	for _, delay := range w.Backlog {
		scores[ScoreLateOrders] += float64(min(1, delay.DaysLate))
	}
	for _, units := range w.Plan {
		scores[ScoreEmptySlots] += float64(empties(units))
	}
	return scores
}

// Waiting counts, for a day that builds nothing, the units that it may build and that are in the backlog, or late on a later day.
func (w *Outcome) Waiting(day int) (units int) {
	if len(w.Plan[day]) > empties(w.Plan[day]) {
		return 0
	}
	for _, delay := range slices.Concat(w.Backlog, w.Late) {
		if (delay.Day < 0 || w.Days[delay.Day].Date.After(w.Days[day].Date)) && w.Horizon.Allows(day, delay.Unit) {
			units++
		}
	}
	return units
}

func empties(units []int) int { return lists.Count(units, func(u int) bool { return u == Empty }) }

// daysOf returns each unit's day, or -1.
func (h *Horizon) daysOf(plan Plan) ([]int, error) {
	if len(plan) != len(h.Days) {
		return nil, fmt.Errorf("the plan has %d days, and the horizon %d", len(plan), len(h.Days))
	}
	days := slices.Repeat([]int{-1}, len(h.Orders))
	for day, units := range plan {
		for _, u := range units {
			switch {
			case u == Empty:
			case u < 0 || u >= len(days):
				return nil, fmt.Errorf("there is no unit number %d", u)
			case days[u] >= 0:
				return nil, fmt.Errorf("order %q is planned twice", h.Orders[u].Number)
			default:
				days[u] = day
			}
		}
	}
	return days, nil
}

// glance leaves out the reasons. It is told how many days were done, since an interrupt leaves the others empty.
func (h *Horizon) glance(plan Plan, reports []*runner.Report, done int, choices Choices) (*Outcome, error) {
	days, err := h.daysOf(plan)
	if err != nil {
		return nil, err
	}
	chosen, err := h.settle(choices, plan, days)
	if err != nil {
		return nil, err
	}
	routes, err := h.Plant().route(plan, choices.Routes, true)
	if err != nil {
		return nil, err
	}
	w, err := h.newDraft(plan)
	if err != nil {
		return nil, err
	}
	week := &Outcome{Horizon: h, Plan: plan, Routes: routes, Faults: h.along(routes).forbidden(plan, days)}
	for i, day := range w.Days {
		week.Days = append(week.Days, DayResult{h.Days[i], reports[i], day.Frozen, lists.Map(w.Loads(day), newLoad), h.unbuildable(i, plan[i])})
	}
	w.KeepRunning(h.goal.First)
	week.inquiry = h.along(routes).newInquiry(plan, w, days, chosen, done)
	week.listDelays()
	week.compare(w)
	scores := week.Scores()
	for _, check := range h.Checks {
		holds, message := check.Judge(scores)
		week.Checks = append(week.Checks, runner.Verdict{Name: check.Name, Holds: holds, Message: message})
	}
	return week, nil
}

func (w *Outcome) listDelays() {
	h, q := w.Horizon, w.inquiry
	for u, day := range q.days {
		delay := Delay{Unit: u, Day: day, DaysLate: q.late(u)}
		if w.DaysLate += float64(h.Orders[u].Weight * float64(delay.DaysLate)); day < 0 {
			w.Backlog = append(w.Backlog, delay)
		} else if delay.DaysLate > 0 {
			w.Late = append(w.Late, delay)
		}
	}
	q.delays = len(w.Backlog) + len(w.Late)
	// Which of an order's units has which day is chance, and must not show.
	first := map[string]int{}
	for _, delay := range slices.Backward(w.Late) {
		first[h.number(delay.Unit)] = delay.Unit
	}
	slices.SortStableFunc(w.Late, func(a, b Delay) int {
		return cmp.Or(first[h.number(a.Unit)]-first[h.number(b.Unit)], a.Day-b.Day)
	})
}

// unbuildable excuses frozen units, which stay whatever is wrong with them.
func (h *Horizon) unbuildable(day int, units []int) string {
	if slots := h.Days[day].Slots; len(units) > slots {
		return fmt.Sprintf("the day has %s, but only %s", words.Counted(len(units), "unit"), words.Counted(slots, "slot"))
	}
	for _, u := range units[min(len(units), len(h.fixed[day])):] {
		if err := h.Refusal(day, u); err != nil {
			return err.Error()
		}
	}
	return ""
}

func newLoad(l draft.Load) Load {
	return Load{l.Rule.Name, l.Rule.Part, l.Value, l.Rule.Hard, l.Amount, l.Least, l.Most}
}

// forbidden says what a plan does that the horizon forbids. It takes each unit's day.
func (h *Horizon) forbidden(plan Plan, days []int) []string {
	return slices.Concat(h.faults(plan), h.tooSoon(plan), h.splitOrders(days), h.forgotten(plan, days), h.standstills(plan, days))
}

// faults excuses the empty slots that the frozen units come with.
func (h *Horizon) faults(plan Plan) (faults []string) {
	for day, units := range plan {
		d, fixed := h.Days[day], h.fixed[day]
		add := func(format string, args ...any) {
			faults = append(faults, fmt.Sprintf("%s / %s: ", d.Scenario, d.Demand)+fmt.Sprintf(format, args...))
		}
		if len(units) > d.Slots {
			add("it has %d units for %d slots", len(units), d.Slots)
		}
		switch begins := slices.Equal(lists.Map(units[:min(len(fixed), len(units))], h.number), lists.Map(fixed, h.number)); {
		case h.isFrozen(day) && (!begins || len(units) > len(fixed)):
			add("the day is frozen, and differs from the published plan")
		case !begins:
			add("the day does not begin with its frozen units")
		}
		if empties(units) > max(h.EmptySlots, empties(fixed)) {
			add("it has %s, and empty_slots allows %d", words.Count(empties(units), "empty slot"), h.EmptySlots)
		}
		for _, u := range units {
			if err := h.Refusal(day, u); err != nil {
				add("%v", err)
			}
		}
	}
	return slices.Compact(faults)
}

func (h *Horizon) number(unit int) string {
	if unit == Empty {
		return ""
	}
	return h.Orders[unit].Number
}

// Moment writes a release as it was given: a date, or a date and a time. The zero time is "".
func Moment(t time.Time) string { return asGiven(t, t) }

// Deadline is [Moment] for a due time, of which a date alone is the day's last moment.
func Deadline(t time.Time) string { return asGiven(t, t.Add(1)) }

func asGiven(t, midnightIfDate time.Time) string {
	switch {
	case t.IsZero():
		return ""
	case midnightIfDate.Equal(midnightIfDate.Truncate(24 * time.Hour)):
		return dates.Text(t)
	}
	return t.Format("2006-01-02 15:04")
}
