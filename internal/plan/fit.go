package plan

import (
	"cmp"
	"maps"
	"slices"
	"sync"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/framework/shape"
	"github.com/mmsrun/mmsrun/framework/shop"
	"github.com/mmsrun/mmsrun/internal/base/lists"
	"github.com/mmsrun/mmsrun/internal/plan/draft"
)

// sightOf returns how many previous units the rules without a shape may see.
func (h *Horizon) sightOf(p *framework.Problem) int {
	sight := draft.Remembered
	for i, c := range p.Rules {
		if rule, _ := h.registry.Rule(c.Type); h.registry.Shape(c) == nil {
			fitted := Fit(p, h.registry)
			fitted.Orders, fitted.Previous, fitted.Frozen = slices.Clone(p.Orders), slices.Clone(p.Previous), nil
			keepBuilt(fitted)
			if scorer, err := rule.Prepare(fitted, fitted.Rules[i], new(framework.Cache)); err == nil && scorer != nil {
				sight = max(sight, scorer.Reach)
			}
		}
	}
	return sight
}

// outreach reports whether no rule and no worker of a line can see past some units.
func (h *Horizon) outreach(line int, units []framework.Unit) bool {
	p := h.problems[line]
	built := slices.DeleteFunc(slices.Clone(units), p.IsEmpty)
	return len(built) >= h.remembered[line] && !slices.ContainsFunc(p.Rules, func(c framework.Criterion) bool {
		switch s := h.registry.Shape(c).(type) {
		case shape.Window:
			return s.Length-1 > len(units)
		case shape.Run:
			marks, _ := s.Marks(p, built)
			return s.CarryOver && marks[0] != 0 && slices.Min(marks) == slices.Max(marks)
		}
		return false
	})
}

// Fit returns a problem with its measures and rules as they apply to it. They are written for any day, and
// this one may be short, have empty slots, or have nothing in common with a published plan.
func Fit(day *framework.Problem, registry *framework.Registry) *framework.Problem {
	p := *day
	p.Measures, p.Rules = slices.Clone(p.Measures), slices.Clone(p.Rules)
	in := shopsFor(day)
	for i := range p.Rules {
		c := &p.Rules[i]
		if rule, _ := registry.Rule(cmp.Or(c.Type, c.Name)); rule.Fit != nil {
			c.Options = rule.Fit(in(*c), c.Options)
		}
		// A shape never picks an empty slot, but a plugin or a scorer goes by the selector.
		if !registry.Traits(*c).PassesOverEmpty {
			c.Where = withoutEmpty(&p, c.Where)
		}
	}
	for i, c := range p.Measures {
		if measure, _ := registry.Measure(cmp.Or(c.Type, c.Name)); measure.Fit != nil {
			p.Measures[i].Options = measure.Fit(in(c), c.Options)
		}
	}
	return &p
}

// shopsFor returns what a criterion is bound to: its own shop, or the whole problem where that has nothing to judge.
func shopsFor(p *framework.Problem) func(framework.Criterion) *framework.Problem {
	isValid := sync.OnceValue(func() bool { return p.Validate() == nil })
	return func(c framework.Criterion) *framework.Problem {
		if i := p.ShopOf(c.Shop); i >= 0 && i < len(p.Shops)-1 && isValid() {
			if view, err := shop.In(p, i); err == nil && view.Problem.Size() > 0 {
				return view.Problem
			}
		}
		return p
	}
}

// withoutEmpty keeps a selector from picking the empty slot, as one for a blank value or for all units would.
func withoutEmpty(p *framework.Problem, where framework.Selector) framework.Selector {
	picked := func(unit framework.Unit) bool { return p.IsEmpty(unit) && where.Matches(p, unit) }
	if !slices.ContainsFunc(p.Orders, picked) && !slices.ContainsFunc(p.Previous, picked) && !slices.ContainsFunc(p.Shops, func(s framework.Shop) bool { return slices.ContainsFunc(s.Previous, picked) }) {
		return where
	}
	narrowed := framework.Selector{}
	maps.Copy(narrowed, where)
	narrowed["product"] = []string{}
	for _, product := range p.Products {
		if wanted, limited := where["product"]; !product.Empty && (!limited || slices.Contains(wanted, product.Name)) {
			narrowed["product"] = lists.AppendNew(narrowed["product"], product.Name)
		}
	}
	return narrowed
}
