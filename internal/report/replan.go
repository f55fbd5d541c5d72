package report

import (
	"cmp"
	"fmt"
	"math"
	"time"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/internal/base/dates"
	"github.com/mmsrun/mmsrun/internal/base/lists"
	"github.com/mmsrun/mmsrun/internal/base/words"
	"github.com/mmsrun/mmsrun/internal/plan"
	"github.com/mmsrun/mmsrun/internal/report/difference"
)

// mostShifts is how many shifts a history keeps.
const mostShifts = 5000

// Replan says how a horizon's plan follows on what came before it.
type Replan struct {
	// Published is the file of the plan before, or empty if there was none.
	Published string   `json:"published,omitempty"`
	Changes   []Change `json:"changes"`
	// Adherence has the shifts since that plan was made, and History the earlier ones too. Both are by date.
	Adherence []difference.Shift `json:"adherence"`
	History   []difference.Shift `json:"history"`
	// Launched has what the next replan needs to know of the lines, in case its actuals do not reach back so far.
	Launched []Launch `json:"launched"`
	// Built has the last units of each shop before a line's last, in its order. Waiting has
	// those that are not yet launched, each under the last shop that has built it.
	Built   []Begun `json:"built,omitempty"`
	Waiting []Begun `json:"waiting,omitempty"`
	// Basis is a checksum by which the next replan sees that nothing has changed.
	Basis string `json:"basis"`
}

// Change is one way in which a unit differs from the published plan.
type Change struct {
	Change  string `json:"change"`
	Order   string `json:"order"`
	Product string `json:"product"`
	// From is nil for a unit that the published plan lacks, and To for one that this plan does.
	From    *difference.Place `json:"from,omitempty"`
	To      *difference.Place `json:"to,omitempty"`
	Frozen  bool              `json:"frozen,omitempty"`
	Message string            `json:"message"`
	Rule    string            `json:"rule,omitempty"`
	Part    string            `json:"part,omitempty"`
}

// Launch is a unit that has gone onto a line. Its time is such as 2026-03-02 06:00:00.
type Launch struct {
	Scenario   string            `json:"scenario"`
	Time       string            `json:"time"`
	Order      string            `json:"order"`
	Product    string            `json:"product"`
	Attributes map[string]string `json:"attributes,omitempty"`
}

// Begun is a unit that a shop before the last has built.
type Begun struct {
	Scenario   string            `json:"scenario"`
	Shop       string            `json:"shop"`
	Order      string            `json:"order"`
	Product    string            `json:"product"`
	Attributes map[string]string `json:"attributes,omitempty"`
}

func newReplan(w *plan.Outcome) *Replan {
	h, past := w.Horizon, w.Horizon.Replan
	if past == nil {
		return nil
	}
	place := func(p *plan.Place) *difference.Place {
		if p == nil {
			return nil
		}
		return &difference.Place{Scenario: h.Lines[p.Line].Scenario, Demand: dates.Text(p.Date), Position: p.Position + 1}
	}
	r := &Replan{Published: past.Source, Basis: h.Basis(), Adherence: lists.OrEmpty(adherenceOf(h))}
	r.Changes = lists.OrEmpty(lists.Map(w.Changes, func(c plan.Change) Change {
		return Change{string(c.Kind), c.Order, c.Product, place(c.From), place(c.To), c.Frozen, c.Message, c.Rule, c.Part}
	}))
	r.Launched = lists.OrEmpty(lists.Map(past.Launches, func(l plan.Launch) Launch {
		return Launch{h.Lines[l.Line].Scenario, l.Time.Format(time.DateTime), l.Order, l.Product, l.Attributes}
	}))
	begun := func(b plan.Begun) Begun {
		p := h.Lines[b.Line].Problem
		if b.Unit == nil {
			return Begun{h.Lines[b.Line].Scenario, p.Shops[b.Shop].Name, "", framework.EmptyName, nil}
		}
		return Begun{h.Lines[b.Line].Scenario, p.Shops[b.Shop].Name, b.Unit.Order, p.Products[b.Unit.Product].Name, p.Attributes(*b.Unit)}
	}
	built, waiting := h.HandOn()
	r.Built, r.Waiting = lists.Map(built, begun), lists.Map(waiting, begun)
	earlier := lists.Map(past.Shifts, func(s plan.Shift) difference.Shift {
		return difference.Shift{Scenario: s.Line, Demand: s.Date, Shift: s.Name, Planned: s.Planned, Launched: s.Launched, InSequence: s.InSequence}
	})
	// A replan in the middle of a shift parts it between two plans.
	r.History = Together(append(earlier, r.Adherence...), func(s difference.Shift) difference.Shift { return s })
	r.History = lists.OrEmpty(r.History[max(0, len(r.History)-mostShifts):])
	return r
}

func adherenceOf(h *plan.Horizon) []difference.Shift {
	if !h.Replan.HasActuals || h.Replan.Source == "" {
		return nil
	}
	planned := lists.Map(h.Replan.Rows, func(row plan.Row) difference.Launch {
		return difference.Launch{Scenario: h.Lines[row.Line].Scenario, Name: row.Order, Time: row.Launch, Demand: dates.Text(row.Date), Shift: row.Shift, Due: row.Due}
	})
	var launched []difference.Launch
	for _, l := range h.Replan.Launches {
		if l.IsNew {
			launched = append(launched, difference.Launch{Scenario: h.Lines[l.Line].Scenario, Name: l.Order, Time: l.Time, IsDated: l.IsDated})
		}
	}
	return difference.Kept("order", planned, launched).Shifts
}

// Together adds up the shifts to which a function gives the same line, date and name.
func Together(shifts []difference.Shift, as func(difference.Shift) difference.Shift) (sums []difference.Shift) {
	numbers := map[difference.Shift]int{}
	for _, s := range shifts {
		named := as(s)
		key := difference.Shift{Scenario: named.Scenario, Demand: named.Demand, Shift: named.Shift}
		if _, known := numbers[key]; !known {
			numbers[key], sums = len(sums), append(sums, key)
		}
		sums[numbers[key]] = sums[numbers[key]].Plus(s)
	}
	return sums
}

// Percent writes a share rounded down, so that 100% means all.
func Percent(share float64) string { return fmt.Sprintf("%g%%", math.Floor(1000*share+1e-9)/10) }

// ChangeGroup is the changes of one kind, and of one rule or part.
type ChangeGroup struct {
	Changes []Change
	Amount
}

// ChangeGroups gathers the changes in the order in which they are listed.
func (r *Replan) ChangeGroups() (groups []ChangeGroup) {
	numbers := map[string]int{}
	for _, c := range r.Changes {
		i, known := numbers[c.Title()]
		if !known {
			i, numbers[c.Title()], groups = len(groups), len(groups), append(groups, ChangeGroup{})
		}
		groups[i].Changes = append(groups[i].Changes, c)
	}
	for i, g := range groups {
		groups[i].Amount = Amount{len(g.Changes), len(g.Numbers())}
	}
	return groups
}

// Numbers lists the orders.
func (g ChangeGroup) Numbers() []string {
	return lists.Distinct(lists.Map(g.Changes, func(c Change) string { return c.Order }))
}

// Title names a change in a few words, which follow a number of orders.
func (c Change) Title() string {
	title := cmp.Or(map[plan.ChangeKind]string{
		plan.ChangeChanged: "changed in the order bank", plan.ChangeUnplanned: "launched though not planned", plan.ChangeEarly: "launched early",
		plan.ChangeCarried: "not launched, and carried over", plan.ChangeMoved: "moved to another day or line", plan.ChangeResequenced: "moved within the day",
		plan.ChangeRerouted: "moved in an earlier shop or to another lane, counting only the first of each day",
	}[plan.ChangeKind(c.Change)], c.Change)
	if c.Change == string(plan.ChangeMoved) && c.To == nil {
		title = "moved to the backlog"
	}
	switch {
	case c.Part != "":
		title += " because of the part " + c.Part
	case c.Rule != "":
		title += " because of the rule " + c.Rule
	}
	if c.Frozen {
		title += " (frozen)"
	}
	return title
}

// Route writes where a unit was and where it is.
func (c Change) Route() string {
	text := func(p *difference.Place) string {
		return fmt.Sprintf("%s, position %s", p.Label(), words.Number(float64(p.Position)))
	}
	switch {
	case c.From != nil && c.To != nil && *c.From != *c.To:
		return "from " + text(c.From) + " to " + text(c.To)
	case c.To != nil:
		return "now " + text(c.To)
	case c.From != nil:
		return "was " + text(c.From)
	}
	return ""
}

func (r *Replan) check() error {
	if r == nil {
		return nil
	}
	for _, launch := range r.Launched {
		if _, err := time.Parse(time.DateTime, launch.Time); err != nil {
			return fmt.Errorf("the launch of %q needs a time such as 2026-03-02 06:00:00", launch.Order)
		}
	}
	return nil
}
