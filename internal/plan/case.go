package plan

import (
	"context"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/framework/runner"
	"github.com/mmsrun/mmsrun/internal/base/lists"
)

// Cases returns some days of a plan as ordinary cases, with their lines' sequencers and checks. Each day must
// have a unit. Its Problem.Orders stand beside plan[day].
func (h *Horizon) Cases(plan Plan, days ...int) []runner.Case {
	stock := h.supplyFor(plan, days)
	return lists.Map(days, func(day int) runner.Case {
		d := h.Days[day]
		c := h.Lines[d.Line].Case
		c.Demand, c.Problem = d.Demand, Fit(h.problem(plan, day, stock[day]), h.registry)
		c.Entries = lists.Map(c.Entries, func(entry runner.Entry) runner.Entry { return orDeclining(entry, c.Problem) })
		return c
	})
}

// Case is [Horizon.Cases] for one day.
func (h *Horizon) Case(plan Plan, day int) runner.Case { return h.Cases(plan, day)[0] }

// orDeclining keeps a sequencer whose options do not fit one day from ending the whole run.
func orDeclining(entry runner.Entry, p *framework.Problem) runner.Entry {
	if _, err := entry.Fit(p); err != nil {
		entry.Sequencer.Check, entry.Sequencer.Needs = nil, framework.Needs{}
		entry.Sequencer.Run = func(context.Context, framework.Request) (framework.Answer, error) {
			return framework.Decline("%v", err), nil
		}
	}
	return entry
}
