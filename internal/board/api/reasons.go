package api

import "context"

// Inquiry asks why some units are late, or in the backlog.
type Inquiry struct {
	Revision int   `json:"revision"`
	Units    []int `json:"units" maxItems:"1000"`
}

// Reasons answers an [Inquiry].
type Reasons struct {
	Reasons []Reason `json:"reasons" doc:"One for each unit asked about."`
}

// Reason is why one unit is not built sooner. One that is on time has none.
type Reason struct {
	Reason  string  `json:"reason,omitempty" doc:"As in the JSON of a run."`
	Message string  `json:"message,omitempty"`
	Remedy  *Remedy `json:"remedy,omitempty" doc:"A move that is a gain, and breaks no hard rule any further. The action remedy makes it."`
}

// Remedy is where a unit could go.
type Remedy struct {
	Day      int  `json:"day"`
	Position int  `json:"position"`
	Exchange *int `json:"exchange,omitempty" doc:"The unit that it changes places with."`
}

func (r routes) reasons(ctx context.Context, in *struct{ Body Inquiry }) (*Reasons, error) {
	t, answer := r.session.State(), &Reasons{[]Reason{}}
	if err := t.At(in.Body.Revision); err != nil {
		return nil, err
	}
	for _, unit := range in.Body.Units {
		if ctx.Err() != nil {
			return nil, ctx.Err()
		}
		cause := t.Outlook.Why(unit)
		reason := Reason{Reason: string(cause.Reason), Message: cause.Message}
		if m := cause.Move; m != nil {
			if reason.Remedy = (&Remedy{Day: m.Day, Position: m.Position + 1}); m.Exchange {
				reason.Remedy.Exchange = &t.Layout.Days[m.Day][m.Position]
			}
		}
		answer.Reasons = append(answer.Reasons, reason)
	}
	return answer, nil
}
