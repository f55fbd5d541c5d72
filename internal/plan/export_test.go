package plan

import (
	"slices"
	"time"

	"github.com/mmsrun/mmsrun/internal/plan/draft"
)

// Draft returns a draft with no units.
func (h *Horizon) Draft() (*draft.Draft, error) { return h.newDraft(nil) }

// Publish makes a plan the published one, with its days frozen up to a date.
func (h *Horizon) Publish(plan Plan, frozen time.Time) error {
	r := &Replan{Source: "plan.csv", Frozen: slices.Repeat([]time.Time{frozen}, len(h.Lines))}
	for day, units := range plan {
		for k, u := range units {
			r.Rows = append(r.Rows, Row{Line: h.Days[day].Line, Date: h.Days[day].Date, Position: k, Order: h.number(u), Unit: u})
		}
	}
	return h.RollOn(r)
}

// PlanOf returns what a draft holds.
func (h *Horizon) PlanOf(w *draft.Draft) Plan { return h.planOf(w) }

// Score judges a plan as the command score does.
func (h *Horizon) Score(plan Plan) (*Outcome, error) { return h.Plant().Score(plan, "given") }

// Fixed returns the units that each day must begin with.
func (h *Horizon) Fixed() Plan { return h.fixed }

// BoundTo returns the line that a frozen unit without a slot must stay on.
func (h *Horizon) BoundTo(unit int) (line int, isBound bool) {
	line, isBound = h.boundTo[unit]
	return line, isBound
}
