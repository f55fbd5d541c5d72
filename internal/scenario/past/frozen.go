package past

import (
	"slices"
	"time"

	"github.com/mmsrun/mmsrun/internal/base/lists"
	"github.com/mmsrun/mmsrun/internal/base/words"
	"github.com/mmsrun/mmsrun/internal/plan"
)

// frozenDates returns each line's last. A number of days reaches no further than the line's published rows do.
func (p *Past) frozenDates(h *plan.Horizon) []time.Time {
	last := p.horizon.Frozen
	if days := p.horizon.FrozenDays; days > 0 {
		working := plan.Dates(h.Days)
		night, _ := slices.BinarySearchFunc(working, p.From, time.Time.Compare)
		last = working[min(night+days, len(working))-1]
	}
	if last.After(h.To) {
		last = h.To
	}
	frozen := lists.Map(p.Lines, func(line *Line) (own time.Time) {
		if p.horizon.FrozenDays == 0 {
			return last
		}
		for _, d := range p.days {
			if d.line == line && !d.date.After(last) {
				own = d.date
			}
		}
		return own
	})
	p.checkLines(h, last)
	p.checkIdleDays(h, frozen)
	return frozen
}

// checkLines looks at the published days of lines that the horizon lacks.
func (p *Past) checkLines(h *plan.Horizon, frozen time.Time) {
	hasRows := func(line *Line) bool { return slices.ContainsFunc(p.days, func(d *day) bool { return d.line == line }) }
	for _, d := range p.days {
		if d.line != nil || d.date.After(h.To) || d.date.Before(h.From) {
			continue
		}
		switch hint := p.faults.Hint(d.Scenario, p.names()); {
		case !d.date.After(frozen):
			p.faults.Errorf(d.At(0), "the horizon has no line %q.%s", d.Scenario, hint)
		case slices.ContainsFunc(p.Lines, func(line *Line) bool { return !hasRows(line) }):
			p.faults.Errorf(d.At(0), "the horizon has no line %q. If it was renamed, rename it in these rows too. If it is gone, delete them.%s", d.Scenario, hint)
		default:
			p.faults.Warnf(d.At(0), "the horizon has no line %q, so its orders count as new.%s", d.Scenario, hint)
		}
	}
}

// checkIdleDays finds frozen days that the plan lacks. One between its first and last date was published as empty.
// Of any other the plan may know nothing, as one for another week does not.
func (p *Past) checkIdleDays(h *plan.Horizon, frozen []time.Time) {
	var idle, unreached []string
	waiting := len(h.Orders)
	for _, d := range h.Days {
		i := slices.IndexFunc(p.days, func(known *day) bool { return known.line == p.Lines[d.Line] && known.date.Equal(d.Date) })
		switch name := d.Scenario + " / " + d.Demand; {
		case d.Date.After(frozen[d.Line]):
		case i >= 0:
			waiting -= lists.Count(p.days[i].rows, func(r *row) bool { return !r.isEmpty() && r.Fate == plan.Waiting })
		case p.horizon.FrozenDays == 0 && (len(p.days) == 0 || d.Date.Before(p.days[0].date) || d.Date.After(p.days[len(p.days)-1].date)):
			unreached = append(unreached, name)
		default:
			idle = append(idle, name)
		}
	}
	released := func(order plan.Order) bool { return order.Release.Before(p.horizon.Frozen.AddDate(0, 0, 1)) }
	if at := p.horizon.Published.At; len(unreached) > 0 && waiting > 0 && slices.ContainsFunc(h.Orders, released) {
		p.faults.Errorf(at, "the published plan does not reach %s: %s. Check that it is the right file. To plan those days, set an earlier frozen date. To build nothing on them, list them under closed",
			words.Counted(len(unreached), "frozen day"), words.Listed(unreached, 5))
	} else if idle = append(idle, unreached...); len(idle) > 0 {
		p.faults.Warnf(at, "the published plan has no row for %s, and no order is added to a frozen day: %s", words.Counted(len(idle), "frozen day"), words.Listed(idle, 5))
	}
}
