package bind

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/internal/base/suggest"
	"github.com/mmsrun/mmsrun/internal/base/when"
	"github.com/mmsrun/mmsrun/internal/read/language/assemble"
	"github.com/mmsrun/mmsrun/internal/read/language/decl"
)

// checkPrevious warns where a rule would see the units on the line otherwise than the day's.
func (b *Binder) checkPrevious(demand assemble.Demand) {
	if !b.input.Sound || len(demand.Problem.Previous) == 0 {
		return
	}
	checked := map[string]bool{"product": true, "order": true}
	b.eachSetup(func(owner, attribute string, _ decl.Setup) {
		if !checked[attribute] {
			checked[attribute] = true
			b.checkPreviousValues(demand, owner, attribute)
		}
	})
	for _, block := range b.input.Declared.Criteria {
		c := b.criteria[block.Text]
		if !block.IsRule || !c.sound {
			continue
		}
		for _, attribute := range slices.Sorted(slices.Values(slices.AppendSeq(slices.Concat(c.attributes, c.tested), maps.Keys(c.where)))) {
			if _, isMark := when.Condition(attribute); !checked[attribute] && !isMark {
				checked[attribute] = true
				b.checkPreviousValues(demand, c.owner, attribute)
			}
		}
	}
}

func (b *Binder) checkPreviousValues(demand assemble.Demand, owner, attribute string) {
	p := demand.Problem
	built := slices.DeleteFunc(slices.Clone(p.Units()), func(unit framework.Unit) bool { return p.Demand[unit.Product] == 0 })
	before, today := valuesOn(p, p.Previous, attribute), valuesOn(p, built, attribute)
	if len(before) == 1 && before[""] {
		// A blank column, or a product without what only some products have, is no oversight.
		ofOrders := slices.ContainsFunc(p.Orders, func(unit framework.Unit) bool { return unit.Attributes[attribute] != "" })
		if (ofOrders || !today[""]) && !slices.Contains(demand.PreviousColumns, attribute) {
			b.faults.Warnf(demand.PreviousAt, "%s uses the attribute %q, but no previous unit has it. If it looks back at the line, it sees no value there. %s",
				owner, attribute, mendPrevious(attribute, demand.PreviousColumns))
		}
		return
	}
	spellings := map[string]string{}
	for _, value := range slices.Sorted(maps.Keys(today)) {
		spellings[strings.ToLower(value)] = value
	}
	for _, value := range slices.Sorted(maps.Keys(before)) {
		if other, alike := spellings[strings.ToLower(value)]; alike && !today[value] {
			b.faults.Warnf(demand.PreviousAt, "%s = %q on a previous unit and %q on the day's units count as different. If they are the same, spell them alike", attribute, value, other)
		}
	}
}

// valuesOn has "" for a unit without the attribute.
func valuesOn(p *framework.Problem, units []framework.Unit, attribute string) map[string]bool {
	values := map[string]bool{}
	for _, unit := range units {
		value, _ := p.Attribute(unit, attribute)
		values[value] = true
	}
	return values
}

func mendPrevious(attribute string, columns []string) string {
	if nearest := suggest.Nearest(attribute, columns); nearest != "" {
		return fmt.Sprintf("If the column %q is meant, set columns = { %q = %[1]q }", nearest, attribute)
	}
	return fmt.Sprintf(`Give the previous units in a table "previous" that has the column %q`, attribute)
}
