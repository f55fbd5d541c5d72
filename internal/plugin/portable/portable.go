// Package portable restates a job for a plugin. Version 1 of the protocol promises that order
// numbers are unique, and its plugins take each entry of the products for a product of its own.
// It knows no times either. No index changes, so an answer needs no translating back.
package portable

import (
	"cmp"
	"slices"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/framework/evaluator"
	"github.com/mmsrun/mmsrun/internal/base/lists"
)

// Problem returns the problem that a plugin gets. It is equal to p unless that has
// variants, repeats an order number, or has a rule that can be said more plainly.
// The registry says which options of its measures and rules name orders.
func Problem(p *framework.Problem, registry *framework.Registry) *framework.Problem {
	p = lower(p, registry)
	restated := *p
	if n := newNumbering(p, registry); n != nil {
		restated.Orders, restated.Frozen, restated.Previous = n.units(p.Orders), n.units(p.Frozen), lists.Map(p.Previous, n.label)
		if len(p.Shops) > 0 {
			restated.Shops, restated.OrderAttribute = n.shops(), n.attribute
		}
		restated.Setups = lists.Map(p.Setups, n.setup)
		restated.Measures = lists.Map(p.Measures, func(c framework.Criterion) framework.Criterion {
			measure, _ := registry.Measure(typeOf(c))
			return n.criterion(c, measure.Options)
		})
		restated.Rules = lists.Map(p.Rules, func(c framework.Criterion) framework.Criterion {
			rule, _ := registry.Rule(typeOf(c))
			return n.criterion(c, rule.Options)
		})
	}
	if p.Fold().Varies() {
		spreadProducts(&restated)
	}
	return &restated
}

// spreadProducts restates each variance as the rule that has the same score, and goes by names.
func spreadProducts(p *framework.Problem) {
	measures := p.Measures
	p.Measures, p.Rules = nil, slices.Clone(p.Rules)
	for _, c := range measures {
		if typeOf(c) == "variance" {
			p.Rules = append(p.Rules, framework.Criterion{Name: c.Name, Type: "spread", Options: framework.Options{"attribute": "product"}, Shop: c.Shop})
		} else {
			p.Measures = append(p.Measures, c)
		}
	}
}

func typeOf(c framework.Criterion) string { return cmp.Or(c.Type, c.Name) }

// Options returns a sequencer's decoded options as they fit [Problem] of p.
func Options(p *framework.Problem, registry *framework.Registry, described []framework.Option, options framework.Options) framework.Options {
	if p.Fold().Varies() {
		options = rewrite(described, options, func(o framework.Option, value any) any {
			if names, ok := planIn(o, value); ok {
				return byOrder(p, names)
			}
			return value
		})
	}
	if n := newNumbering(p, registry); n != nil {
		options = rewrite(described, options, n.option)
	}
	return options
}

// byOrder turns a whole plan of product names, which do not tell variants apart, into order numbers.
func byOrder(p *framework.Problem, names []string) []string {
	sequence, err := evaluator.Resolve(p, names)
	if err != nil || sequence.Orders == nil {
		return names
	}
	return lists.Map(sequence.Orders, func(order int) string { return p.Orders[order].Order })
}
