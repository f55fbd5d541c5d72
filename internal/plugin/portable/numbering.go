package portable

import (
	"cmp"
	"fmt"
	"maps"
	"slices"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/internal/base/lists"
)

// numbering gives each unit a number of its own: 9001, 9001#2 and so on.
type numbering struct {
	problem *framework.Problem
	// numbers stands beside its orders.
	numbers []string
	// attribute holds the user's number, and takes the place of "order" wherever that is selected by.
	attribute string
	// done has the units that a shop has built. Its own lists of units come behind them.
	done []framework.Unit
}

func numberOf(unit framework.Unit) string { return unit.Order }

// newNumbering returns nil if no number repeats or is missing. Empty slots get numbers too,
// unless the plugin has to know them for what they are.
func newNumbering(p *framework.Problem, registry *framework.Registry) *numbering {
	taken, keepsEmpty, needed := make(map[string]bool, len(p.Orders)), passesOverEmpty(p, registry), false
	for _, unit := range p.Orders {
		needed = needed || unit.Order == "" && !keepsEmpty || unit.Order != "" && taken[unit.Order]
		taken[unit.Order] = true
	}
	if !needed {
		return nil
	}
	n := &numbering{problem: p, numbers: lists.Map(p.Orders, numberOf), attribute: freeAttribute(p, "order number")}
	latest := map[string]int{"": 1}
	for i, unit := range p.Orders {
		if unit.Order == "" && keepsEmpty {
			continue
		}
		for latest[unit.Order]++; latest[unit.Order] > 1; latest[unit.Order]++ {
			if n.numbers[i] = fmt.Sprintf("%s#%d", cmp.Or(unit.Order, framework.EmptyName), latest[unit.Order]); !taken[n.numbers[i]] {
				break
			}
		}
	}
	return n
}

// passesOverEmpty reports whether it would be wrong to take an empty slot for a product like any other.
// A rule that is merely scored has no bearing on which sequence is better.
func passesOverEmpty(p *framework.Problem, registry *framework.Registry) bool {
	terms := slices.Concat(p.Objective...)
	return p.HasEmpty() && (len(p.Setups) > 0 || slices.ContainsFunc(p.Rules, func(c framework.Criterion) bool {
		return registry.Traits(c).PassesOverEmpty && (c.Hard || slices.ContainsFunc(terms, func(t framework.Term) bool { return t.Name == c.Name }))
	}))
}

func freeAttribute(p *framework.Problem, name string) string {
	has := func(attributes map[string]string) bool {
		_, ok := attributes[name]
		return ok
	}
	units := slices.Concat(p.Orders, p.Previous, p.Done(0))
	for _, s := range p.Shops {
		units = append(units, s.Previous...)
	}
	for slices.ContainsFunc(units, func(unit framework.Unit) bool { return has(unit.Attributes) }) ||
		slices.ContainsFunc(p.Products, func(product framework.Product) bool { return has(product.Attributes) }) {
		name += "#"
	}
	return name
}

// in returns the numbering for what one shop has still to build.
func (n numbering) in(shop int) *numbering {
	n.done = n.problem.Done(shop)
	return &n
}

// shops numbers the units of an order as they come, so that each has one number in all shops.
func (n *numbering) shops() []framework.Shop {
	shops := slices.Clone(n.problem.Shops)
	for i := range shops {
		s, own := &shops[i], n.in(i)
		s.Previous, s.Frozen, s.Buffer.Waiting = lists.Map(s.Previous, n.label), own.units(s.Frozen), slices.Clone(s.Buffer.Waiting)
		for k, unit := range own.units(lists.Map(s.Buffer.Waiting, func(w framework.Waiting) framework.Unit { return w.Unit })) {
			s.Buffer.Waiting[k].Unit = unit
		}
	}
	return shops
}

// plan renumbers each mention that has a unit. The rest are as wrong, or as harmless, as they were.
func (n *numbering) plan(names []string) []string {
	renumbered := slices.Clone(names)
	for k, order := range n.problem.FindOrders(append(lists.Map(n.done, numberOf), names...))[len(n.done):] {
		if order >= 0 {
			renumbered[k] = n.numbers[order]
		}
	}
	return renumbered
}

func (n *numbering) units(units []framework.Unit) []framework.Unit {
	renumbered := lists.Map(units, n.label)
	for k, number := range n.plan(lists.Map(units, numberOf)) {
		// A frozen unit without a number stands for its product, and is no empty slot.
		if units[k].Order != "" || n.problem.IsEmpty(units[k]) {
			renumbered[k].Order = number
		}
	}
	return renumbered
}

// label notes a unit's number among its attributes.
func (n *numbering) label(unit framework.Unit) framework.Unit {
	if unit.Order != "" {
		attributes := map[string]string{n.attribute: unit.Order}
		maps.Copy(attributes, unit.Attributes)
		unit.Attributes = attributes
	}
	return unit
}

func (n *numbering) criterion(c framework.Criterion, described []framework.Option) framework.Criterion {
	c.Where, c.Options = n.selector(c.Where), rewrite(described, c.Options, n.in(n.problem.ShopOf(c.Shop)).option)
	return c
}

func (n *numbering) setup(s framework.Setup) framework.Setup {
	if s.Attribute == "order" {
		s.Attribute = n.attribute
	}
	return s
}

func (n *numbering) selector(selector framework.Selector) framework.Selector {
	if wanted, ok := selector["order"]; ok {
		selector = maps.Clone(selector)
		selector[n.attribute] = wanted
		delete(selector, "order")
	}
	return selector
}

func (n *numbering) option(o framework.Option, value any) any {
	if names, ok := planIn(o, value); ok {
		return n.plan(names)
	}
	if selector, ok := value.(framework.Selector); ok {
		return n.selector(selector)
	}
	if (o.Kind == framework.KindAttribute || o.Kind == framework.KindPosition) && value == "order" {
		return n.attribute
	}
	return value
}
