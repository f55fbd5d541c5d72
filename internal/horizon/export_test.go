package horizon

import "github.com/mmsrun/mmsrun/internal/horizon/draft"

// Draft returns a draft with no units.
func (h *Horizon) Draft() (*draft.Draft, error) { return h.newDraft(nil) }

// PlanOf returns what a draft holds.
func (h *Horizon) PlanOf(w *draft.Draft) Plan { return h.planOf(w) }
