package assemble

import (
	"maps"
	"reflect"
	"slices"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/internal/base/when"
	"github.com/mmsrun/mmsrun/internal/read/condition"
	"github.com/mmsrun/mmsrun/internal/read/language/diag"
)

// Mark gives the units that meet a rule's condition the attribute that package when names after it.
func (m *Model) Mark(c *condition.Condition, at diag.Place, faults *diag.List) {
	// The products of all demands stand in one list, so that a value counts as met if any demand has it.
	all, built := new(framework.Problem), []framework.Unit(nil)
	for _, d := range m.Demands {
		p := d.Problem
		for i, unit := range slices.Concat(p.Previous, p.Units()) {
			if i < len(p.Previous) || p.Demand[unit.Product] > 0 {
				unit.Product += len(all.Products)
				built = append(built, unit)
			}
		}
		all.Products = append(all.Products, p.Products...)
	}
	j := newJury(m, all, built, faults)
	if j.meeting(c, at) == nil {
		return
	}
	j.unmatched(c, func(test *condition.Test, value, alike string) { j.warnUnmatched(at, test, value, alike) })
	for _, d := range m.Demands {
		m.markProblem(d.Problem, c)
	}
}

// markProblem copies what it changes, since demands share their products and units their attributes.
func (m *Model) markProblem(p *framework.Problem, c *condition.Condition) {
	name, marked := when.Attribute(c.Text), map[[2]any]map[string]string{}
	with := func(attributes map[string]string, value string) map[string]string {
		key := [2]any{reflect.ValueOf(attributes).Pointer(), value}
		if marked[key] == nil {
			marked[key] = map[string]string{name: value}
			maps.Insert(marked[key], maps.All(attributes))
		}
		return marked[key]
	}
	meeting := func(units []framework.Unit) condition.Set {
		set, _ := newJury(m, p, units, nil).crowd.Meeting(c) // only a product that is not built can be at fault
		return set
	}
	if len(p.Orders) == 0 {
		built := slices.DeleteFunc(p.Units(), func(unit framework.Unit) bool { return p.Demand[unit.Product] == 0 })
		set := meeting(built)
		p.Products = slices.Clone(p.Products)
		for i, unit := range built {
			if set.Has(i) {
				p.Products[unit.Product].Attributes = with(p.Products[unit.Product].Attributes, when.Holds)
			}
		}
	}
	for _, list := range []*[]framework.Unit{&p.Orders, &p.Previous, &p.Frozen} {
		units := slices.Clone(*list)
		set := meeting(units)
		for i, unit := range units {
			switch {
			case list == &p.Frozen && unit.Order == "":
			case set.Has(i):
				units[i].Attributes = with(unit.Attributes, when.Holds)
			case p.Products[unit.Product].Attributes[name] != "":
				units[i].Attributes = with(unit.Attributes, "")
			}
		}
		*list = units
	}
}
