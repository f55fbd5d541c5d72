package assemble

import (
	"cmp"
	"maps"
	"reflect"
	"slices"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/internal/base/lists"
	"github.com/mmsrun/mmsrun/internal/scenario/diag"
	"github.com/mmsrun/mmsrun/internal/table/condition"
)

// mark is a rule's condition, and the attribute that stands for it.
type mark struct {
	name string
	*condition.Condition
}

// Mark checks a rule's condition, and returns the name of an attribute, which the user has not taken.
// [Model.MarkUnits] gives that to the units that meet the condition.
func (m *Model) Mark(c *condition.Condition, at diag.Place, faults *diag.List) (name string) {
	taken := func(name string) bool {
		_, known := m.Attribute(name)
		return known
	}
	for name = "when: " + c.Text; taken(name); {
		name += "#"
	}
	all, units := m.built()
	j := newJury(m, all, units, faults)
	m.crowd = cmp.Or(m.crowd, j.crowd)
	j.crowd = m.crowd
	before := faults.Errors()
	if j.meeting(c, at) == nil {
		return name
	}
	if faults.Errors() == before {
		j.unmatched(c, func(test *condition.Test, value string) {
			faults.Warnf(at, "no unit has %s.", asked(test.Attribute, test.Operator == condition.Lists, value))
		})
	}
	m.marks = append(m.marks, mark{name, c})
	return name
}

// MarkUnits applies all the conditions at once, so that a unit's attributes are copied only once.
func (m *Model) MarkUnits() {
	for i := 0; i < len(m.Demands) && len(m.marks) > 0; i++ {
		m.markProblem(m.Demands[i].Problem)
	}
	m.marks, m.crowd = nil, nil
}

// markProblem copies what it changes, since demands share their products and units their attributes.
func (m *Model) markProblem(p *framework.Problem) {
	conditions := map[string]framework.Condition{}
	for _, c := range m.marks {
		described := framework.Condition{Text: c.Text}
		for test := range c.Tests() {
			attribute, _ := m.Attribute(test.Attribute)
			described.Tested = lists.AppendNew(described.Tested, attribute)
		}
		conditions[c.name] = described
	}
	maps.Copy(conditions, p.Conditions)
	p.Conditions = conditions
	type change struct {
		from    uintptr
		answers string
	}
	changed := map[change]map[string]string{}
	// answer gives each unit's attributes with what it meets, and a blank where it differs from its product by not meeting it.
	answer := func(units []framework.Unit) []map[string]string {
		crowd := newJury(m, p, units, nil).crowd
		sets := lists.Map(m.marks, func(c mark) condition.Set {
			set, _ := crowd.Meeting(c.Condition) // only a product that is not built can be at fault
			return set
		})
		added := map[string]string{}
		return lists.Map(lists.Indexes(len(units)), func(u int) map[string]string {
			answers := make([]byte, len(sets))
			clear(added)
			for i, c := range m.marks {
				if sets[i].Has(u) {
					answers[i], added[c.name] = 'y', framework.Holds
				} else if len(p.Orders) == 0 && p.Products[units[u].Product].Attributes[c.name] != "" {
					answers[i], added[c.name] = 'n', ""
				}
			}
			if len(added) == 0 {
				return units[u].Attributes
			}
			key := change{reflect.ValueOf(units[u].Attributes).Pointer(), string(answers)}
			if changed[key] == nil {
				changed[key] = make(map[string]string, len(added)+len(units[u].Attributes))
				maps.Copy(changed[key], added)
				maps.Copy(changed[key], units[u].Attributes)
			}
			return changed[key]
		})
	}
	if len(p.Orders) == 0 {
		built := slices.DeleteFunc(p.Units(), func(unit framework.Unit) bool { return p.Demand[unit.Product] == 0 })
		for i, unit := range built {
			built[i].Attributes = p.Products[unit.Product].Attributes
		}
		p.Products = slices.Clone(p.Products)
		for i, attributes := range answer(built) {
			p.Products[built[i].Product].Attributes = attributes
		}
	}
	// A unit that is fixed by its product stands for any of its orders.
	mark := func(units []framework.Unit, fixed bool) {
		for i, attributes := range answer(units) {
			if !fixed || units[i].Order != "" {
				units[i].Attributes = attributes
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
