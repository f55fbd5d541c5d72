package plan

import (
	"slices"

	"github.com/mmsrun/mmsrun/framework/runner"
	"github.com/mmsrun/mmsrun/internal/base/lists"
)

// RuleNames lists the rules of all lines, each name once.
func (p *Plant) RuleNames() (names []string) {
	for _, line := range p.Lines {
		for _, rule := range line.Problem.Rules {
			names = lists.AppendNew(names, rule.Name)
		}
	}
	return names
}

// WithEntries returns the plant with each line's sequencers changed, as for another seed or budget.
func (p *Plant) WithEntries(change func(line Line, entry runner.Entry) runner.Entry) *Plant {
	changed := *p
	changed.Lines = slices.Clone(p.Lines)
	for i, line := range p.Lines {
		changed.Lines[i].Entries = lists.Map(line.Entries, func(entry runner.Entry) runner.Entry { return change(line, entry) })
	}
	if p.Horizon != nil {
		changed.Horizon = new(*p.Horizon)
		changed.Horizon.Lines = changed.Lines
	}
	return &changed
}
