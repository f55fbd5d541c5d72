package assemble

import (
	"maps"
	"reflect"
	"slices"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/internal/base/lists"
	"github.com/mmsrun/mmsrun/internal/scenario/diag"
	"github.com/mmsrun/mmsrun/internal/table/condition"
)

// Mark gives the units that meet a rule's condition an attribute, and returns its name, which the user has not taken.
func (m *Model) Mark(c *condition.Condition, at diag.Place, faults *diag.List) (name string) {
	taken := func(name string) bool {
		_, known := m.Attribute(name)
		return known
	}
	for name = "when: " + c.Text; taken(name); {
		name += "#"
	}
	// The products of all demands stand in one list, so that a value counts as met if any demand has it.
	all, built := new(framework.Problem), []framework.Unit(nil)
	for _, d := range m.Demands {
		p, previous := d.Problem, allPrevious(d.Problem)
		for i, unit := range slices.Concat(previous, p.Units()) {
			if i < len(previous) || p.Demand[unit.Product] > 0 {
				unit.Product += len(all.Products)
				built = append(built, unit)
			}
		}
		all.Products = append(all.Products, p.Products...)
	}
	j := newJury(m, all, built, faults)
	before := faults.Errors()
	if j.meeting(c, at) == nil {
		return name
	}
	if faults.Errors() == before {
		j.unmatched(c, func(test *condition.Test, value string) {
			faults.Warnf(at, "no unit has %s.", asked(test.Attribute, test.Operator == condition.Lists, value))
		})
	}
	for _, d := range m.Demands {
		m.markProblem(d.Problem, c, name)
	}
	return name
}

// markProblem copies what it changes, since demands share their products and units their attributes.
func (m *Model) markProblem(p *framework.Problem, c *condition.Condition, name string) {
	described := framework.Condition{Text: c.Text}
	for test := range c.Tests() {
		attribute, _ := m.Attribute(test.Attribute)
		described.Tested = lists.AppendNew(described.Tested, attribute)
	}
	conditions := map[string]framework.Condition{name: described}
	maps.Copy(conditions, p.Conditions)
	p.Conditions = conditions
	marked := map[[2]any]map[string]string{}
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
				p.Products[unit.Product].Attributes = with(p.Products[unit.Product].Attributes, framework.Holds)
			}
		}
	}
	// A unit that is fixed by its product stands for any of its orders.
	mark := func(units []framework.Unit, fixed bool) {
		set := meeting(units)
		for i, unit := range units {
			switch {
			case fixed && unit.Order == "":
			case set.Has(i):
				units[i].Attributes = with(unit.Attributes, framework.Holds)
			case p.Products[unit.Product].Attributes[name] != "":
				units[i].Attributes = with(unit.Attributes, "")
			}
		}
	}
	p.Orders, p.Shops = slices.Clone(p.Orders), slices.Clone(p.Shops)
	mark(p.Orders, false)
	for shop := range max(1, len(p.Shops)) {
		previous, frozen := startOf(p, shop)
		*previous, *frozen = slices.Clone(*previous), slices.Clone(*frozen)
		mark(*previous, false)
		if mark(*frozen, true); shop < len(p.Shops) {
			changeWaiting(&p.Shops[shop].Buffer, func(units []framework.Unit) { mark(units, true) })
		}
	}
}
