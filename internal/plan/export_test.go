package plan

import "github.com/mmsrun/mmsrun/internal/plan/draft"

// Draft returns a draft with no units.
func (h *Horizon) Draft() (*draft.Draft, error) { return h.newDraft(nil) }

// PlanOf returns what a draft holds.
func (h *Horizon) PlanOf(w *draft.Draft) Plan { return h.planOf(w) }

// Score judges a plan as the command score does.
func (h *Horizon) Score(plan Plan) (*Outcome, error) { return h.Plant().Score(plan, "given") }
