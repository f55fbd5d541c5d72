package terminal

import (
	"strconv"

	"github.com/mmsrun/mmsrun/internal/base/lists"
	"github.com/mmsrun/mmsrun/internal/base/words"
	"github.com/mmsrun/mmsrun/internal/report"
	"github.com/mmsrun/mmsrun/internal/report/difference"
)

// replan shows how the lines kept to the published plan, and what differs from it.
func (p *page) replan(r *report.Replan) {
	if r == nil || r.Published == "" {
		return
	}
	if len(r.Adherence) > 0 {
		p.blank()
		p.say(heading, "How closely the lines followed %s", r.Published)
		p.shifts(r.Adherence)
	}
	if p.blank(); len(r.Changes) == 0 {
		p.say(heading, "Nothing differs from %s.", r.Published)
		return
	}
	p.say(heading, "What differs from %s", r.Published)
	for _, group := range r.ChangeGroups() {
		first := group.Changes[0]
		p.say(plain, "  %s %s: %s", briefly(group.Amount), first.Title(), words.Listed(lists.Map(group.Numbers(), word), 6))
		if route := first.Route(); route != "" {
			first.Message += " (" + route + ")"
		}
		p.say(faint, "    %s: %s", word(first.Order), first.Message)
	}
}

func (p *page) shifts(shifts []difference.Shift) {
	count := func(name string, of func(difference.Shift) int) column {
		return numberColumn(name, shifts, func(s difference.Shift) string { return strconv.Itoa(of(s)) })
	}
	p.table([]column{
		textColumn("day", shifts, func(s difference.Shift) string { return s.Demand }),
		textColumn("line", shifts, func(s difference.Shift) string { return s.Scenario }),
	}, []column{
		textColumn("shift", shifts, func(s difference.Shift) string { return s.Shift }),
		count("planned", func(s difference.Shift) int { return s.Planned }),
		count("launched", func(s difference.Shift) int { return s.Launched }),
		count("in sequence", func(s difference.Shift) int { return s.InSequence }),
		numberColumn("adherence", shifts, func(s difference.Shift) string { return report.Percent(s.Adherence) }),
	}, nil)
}
