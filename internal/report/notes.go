package report

import (
	"fmt"
	"slices"
	"strconv"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/internal/base/words"
)

const standInNote = "There are no stations, so each part counts as a station that takes one time unit a piece."

// notes says what a reader might take for granted, and should not.
func (d *Demand) notes(p *framework.Problem) []string {
	notes := []string{}
	if len(p.Stations) == 0 && len(p.Parts) > 0 {
		notes = append(notes, standInNote)
	}
	if hours, err := d.Calendar(); err != nil {
		notes = append(notes, "There are no launch times: "+err.Error()+".")
	} else if hours != nil && len(d.Line.Shifts) > 0 {
		notes = append(notes, d.overrun(hours)...)
	}
	var idle []string
	for _, rule := range d.Rules {
		if !rule.Hard && !d.minimises(rule.Name) {
			idle = append(idle, strconv.Quote(rule.Name))
		}
	}
	if len(idle) > 0 {
		notes = append(notes, fmt.Sprintf("The search does not try to keep the soft %s %s. To have it try, name each in an objective block.",
			words.Plural(len(idle), "rule"), words.Listed(idle, 10)))
	}
	if !d.levels() {
		measure := "variance"
		if len(p.Parts) > 0 {
			measure = "part_variance"
		}
		notes = append(notes, fmt.Sprintf(`Nothing in the objective levels the mix, so products may come in lots. To level it after the rules, `+
			`add measure %q {} or, below any objective blocks, objective { minimize = { %[1]s = 1 } }.`, measure))
	}
	return notes
}

func (d *Demand) minimises(name string) bool {
	return slices.ContainsFunc(slices.Concat(d.Objective...), func(t Term) bool { return t.Name == name && t.Weight > 0 })
}

// levels is false only where there is a mix, and the objective is all rules that count faults.
func (d *Demand) levels() bool {
	return d.ProductsBuilt() < 2 || slices.ContainsFunc(d.Measures, func(m Measure) bool { return d.minimises(m.Name) }) ||
		slices.ContainsFunc(d.Rules, func(r Rule) bool { return r.levels && d.minimises(r.Name) })
}
