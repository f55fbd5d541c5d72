package bind

import (
	"slices"

	"github.com/mmsrun/mmsrun/framework"
)

// drop leaves a rule of a complete problem to be scored, but takes it out of the hard rules and the objective.
func drop(p *framework.Problem, rule string) {
	i := slices.IndexFunc(p.Rules, func(c framework.Criterion) bool { return c.Name == rule })
	if i < 0 {
		return
	}
	p.Rules[i].Hard = false
	var rest []framework.Priority
	for _, priority := range p.Objective {
		if terms := slices.DeleteFunc(slices.Clone(priority), func(t framework.Term) bool { return t.Name == rule }); len(terms) > 0 {
			rest = append(rest, terms)
		}
	}
	if p.Objective = rest; rest == nil { // an empty objective would stand for the default, which has the rule
		p.Objective = []framework.Priority{{{Name: rule}}}
	}
}
