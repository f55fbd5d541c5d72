package report

import (
	"fmt"
	"slices"
	"strconv"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/internal/base/lists"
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
	notes = append(notes, splitSubassemblies(p)...)
	var idle []string
	for _, rule := range d.Rules {
		if !rule.Hard && !d.minimises(rule.Name) {
			idle = append(idle, strconv.Quote(rule.Name))
		}
	}
	if len(idle) > 0 {
		notes = append(notes, fmt.Sprintf("Scored, but not minimised: the soft %s %s. To have a search work on a soft rule, name it in an objective block.",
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

// splitSubassemblies has a note if one is in stock, and another shop than its own calls off some of its contents.
func splitSubassemblies(p *framework.Problem) []string {
	if len(p.Shops) < 2 {
		return nil
	}
	shopOf, shops, stocked := partShops(p), map[string]string{}, map[string]bool{}
	for _, part := range slices.Concat(p.Parts, p.OtherParts) {
		shops[part.Name] = shopOf(part.Station)
	}
	for _, delivery := range p.Supply {
		stocked[delivery.Part] = stocked[delivery.Part] || delivery.Quantity > 0
	}
	var split []string
	for _, s := range p.Subassemblies {
		if stocked[s.Part] && slices.ContainsFunc(s.Contents, func(c framework.Content) bool { return shops[c.Part] != shops[s.Part] }) {
			split = lists.AppendNew(split, strconv.Quote(s.Part))
		}
	}
	if split == nil {
		return nil
	}
	return []string{fmt.Sprintf("The stock of %s spares no contents that another shop calls off. To have it count, give the contents a station in the same shop.", words.Listed(split, 10))}
}
