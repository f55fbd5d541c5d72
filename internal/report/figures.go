package report

import (
	"fmt"
	"slices"
)

// Figure is what results are compared by: a priority of the objective, or a score.
type Figure struct {
	Name string
	// Kind is such as "priority 2", "weighted sum", "hard rule" or "measure".
	Kind string
	// Of takes a result that has a sequence.
	Of func(*Result) float64
	// Bound is 0 if none is known.
	Bound float64
}

// Figures lists the priorities, and then the other scores. A priority that is one plain score stands in for it.
func (d *Demand) Figures() (figures []Figure) {
	names := d.ScoreNames()
	for i, priority := range d.Objective {
		f := Figure{Name: "objective", Kind: "weighted sum", Of: func(r *Result) float64 { return r.Objective[i] }}
		if len(d.Objective) > 1 {
			f.Name = fmt.Sprint("priority ", i+1)
		}
		if len(priority) == 1 && priority[0].Weight == 1 {
			f.Name, f.Kind = priority[0].Name, f.Name
			names = slices.DeleteFunc(names, func(other string) bool { return other == f.Name })
		}
		// An optimum bounds a later priority only among the sequences that tie before it.
		if i == 0 || !d.Proven() {
			f.Bound, _ = d.ObjectiveBound(i)
		}
		figures = append(figures, f)
	}
	for _, name := range names {
		f := Figure{Name: name, Kind: "measure", Of: func(r *Result) float64 { return r.Scores[name] }}
		if i := slices.IndexFunc(d.Rules, func(rule Rule) bool { return rule.Name == name }); i >= 0 {
			if f.Kind = "soft rule"; d.Rules[i].Hard {
				f.Kind = "hard rule"
			}
		}
		f.Bound, _ = d.Bound(name)
		figures = append(figures, f)
	}
	return figures
}
