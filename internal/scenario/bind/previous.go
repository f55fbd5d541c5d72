package bind

import (
	"fmt"
	"maps"
	"slices"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/internal/base/suggest"
	"github.com/mmsrun/mmsrun/internal/plan"
	"github.com/mmsrun/mmsrun/internal/scenario/assemble"
	"github.com/mmsrun/mmsrun/internal/scenario/decl"
	"github.com/mmsrun/mmsrun/internal/table/heading"
)

// checkPrevious stops where a rule looks back at the line for an attribute that the units there were not given.
func (b *Binder) checkPrevious(demand assemble.Demand) {
	if !b.input.Sound || demand.IsLaunched {
		return
	}
	p, last := demand.Problem, len(demand.Starts)-1
	checked := make([][]string, last+1)
	check := func(owner, in, attribute string) {
		shop, previous := p.ShopOf(in), p.Previous
		if shop < last && demand.Starts[shop].Listed > 0 {
			previous = p.Shops[shop].Previous[:demand.Starts[shop].Listed]
		} else {
			shop = last
		}
		if len(previous) > 0 && attribute != "product" && attribute != "order" && !slices.Contains(checked[shop], attribute) {
			checked[shop] = append(checked[shop], attribute)
			b.checkPreviousValues(p, demand.Starts[shop], previous, owner, attribute)
		}
	}
	b.eachSetup(func(station *decl.Station, attribute string, _ decl.Setup) {
		check(fmt.Sprintf("the setup of station %q", station.Text), station.Shop.Text, attribute)
	})
	for _, block := range b.input.Declared.Criteria {
		c := b.criteria[block.Text]
		if !block.IsRule || !c.sound || !b.registry.Traits(framework.Criterion{Type: block.Type.Text, Options: c.values}).LooksBack {
			continue
		}
		for _, attribute := range c.asksAbout(p) {
			check(c.owner, c.shop, attribute)
		}
	}
}

func (b *Binder) checkPreviousValues(p *framework.Problem, start assemble.Start, previous []framework.Unit, owner, attribute string) {
	if slices.Contains(start.PreviousColumns, attribute) { // a blank there is no oversight
		return
	}
	previous = slices.DeleteFunc(slices.Clone(previous), p.IsEmpty)
	built := slices.DeleteFunc(slices.Clone(p.Units()), func(unit framework.Unit) bool { return p.Demand[unit.Product] == 0 })
	// Nor is a product without what only some products have.
	ofOrders := slices.ContainsFunc(p.Orders, func(unit framework.Unit) bool { return unit.Attributes[attribute] != "" })
	if before := valuesOn(p, previous, attribute); len(before) == 1 && before[""] && (ofOrders || !valuesOn(p, built, attribute)[""] && !b.describesAll(p, previous)) {
		b.faults.Errorf(start.PreviousAt, "%s needs the attribute %q of the units already on the line, but no previous unit has it. %s. If they have none, leave that column blank",
			owner, attribute, mendPrevious(attribute, start.PreviousColumns))
		return
	}
	for _, unit := range previous {
		if name := p.Products[unit.Product].Name; !b.input.Model.Describes(name) && b.input.Model.InProductsTable(attribute) {
			b.faults.Errorf(start.PreviousAt, "%s needs the attribute %q of the units already on the line, but their product %q is missing from the products table. Give it a row, with blanks for what it does not have",
				owner, attribute, name)
			return
		}
	}
}

func (b *Binder) describesAll(p *framework.Problem, units []framework.Unit) bool {
	return !slices.ContainsFunc(units, func(unit framework.Unit) bool { return !b.input.Model.Describes(p.Products[unit.Product].Name) })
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

// checkStranger stops where a hard rule can see a launched unit, and needs what is not known of it.
func (b *Binder) checkStranger(p *framework.Problem) {
	s := b.input.Model.Stranger
	for i := 0; s != nil && b.input.Sound && i < len(p.Rules); i++ {
		rule := p.Rules[i]
		if sees := s.Behind < plan.Reach(b.registry, rule) || s.IsToday && plan.SeesItsDay(b.registry, rule); !rule.Hard || !sees {
			continue
		}
		c := b.criteria[rule.Name]
		for _, attribute := range c.asksAbout(p) {
			if attribute != "order" && (!s.HasProduct || heading.Index(s.Lacks, attribute) >= 0) {
				b.faults.Errorf(s.At, `order %q is among the last that were launched, and %s needs its %s, but neither the order bank nor the published plan has that order. `+
					`Keep launched orders in the order list, with their status, or give the actuals the columns "product" and %[3]q`, s.Order, c.owner, attribute)
				return
			}
		}
	}
}

// asksAbout returns, sorted, the user's attributes that a criterion goes by.
func (c *criterion) asksAbout(p *framework.Problem) []string {
	attributes := slices.AppendSeq(slices.Concat(c.attributes, c.tested), maps.Keys(c.where))
	slices.Sort(attributes)
	return slices.DeleteFunc(attributes, func(name string) bool { _, isMark := p.Conditions[name]; return isMark })
}
