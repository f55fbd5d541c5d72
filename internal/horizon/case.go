package horizon

import (
	"context"
	"maps"
	"slices"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/framework/runner"
	"github.com/mmsrun/mmsrun/internal/base/empty"
	"github.com/mmsrun/mmsrun/internal/base/lists"
	"github.com/mmsrun/mmsrun/internal/base/quota"
)

// Case returns one day of a plan as an ordinary case, with the line's sequencers and checks. The day must
// have a unit. Its Problem.Orders stand beside plan[day]. Its previous units are those of the days before,
// and its supply is what the rest of the plan leaves it.
func (h *Horizon) Case(plan Plan, day int) runner.Case {
	d := h.Days[day]
	c, bank := h.Lines[d.Line].Case, h.problems[d.Line]
	p := *bank
	p.Line.Start, p.Supply = d.Launch, h.supplyFor(plan, day)
	p.Orders, p.Previous = h.units(d.Line, plan[day]), h.previous(plan, day)
	keepBuilt(&p)
	p.Frozen = h.frozenUnits(plan, day, p.Orders)
	c.Demand, c.Problem = d.Name(), Fit(&p)
	c.Entries = lists.Map(c.Entries, func(entry runner.Entry) runner.Entry { return orDeclining(entry, c.Problem) })
	return c
}

func (h *Horizon) units(line int, units []int) []framework.Unit {
	return lists.Map(units, func(u int) framework.Unit { return h.problems[line].Orders[h.inDraft(u)] })
}

// previous returns the line's last day, and as many before it as its rules can see.
func (h *Horizon) previous(plan Plan, day int) (units []framework.Unit) {
	line := h.Days[day].Line
	for earlier := day - 1; earlier >= 0; earlier-- {
		if h.Days[earlier].Line == line {
			if units = append(h.units(line, plan[earlier]), units...); outreach(h.problems[line], units) {
				return units
			}
		}
	}
	return slices.Concat(h.problems[line].Previous, units)
}

// outreach reports whether no rule and no worker can see past some units.
func outreach(p *framework.Problem, units []framework.Unit) bool {
	const remembered = 50
	built := slices.DeleteFunc(slices.Clone(units), func(unit framework.Unit) bool { return empty.Is(p, unit) })
	return len(built) >= remembered && !slices.ContainsFunc(p.Rules, func(c framework.Criterion) bool {
		if !c.Options.Bool("carry_over") {
			return max(c.Options.Int("of"), c.Options.Int("min_gap")) > len(units)
		}
		first, _ := p.Attribute(built[0], c.Options.String("attribute"))
		return !slices.ContainsFunc(built, func(unit framework.Unit) bool {
			value, _ := p.Attribute(unit, c.Options.String("attribute"))
			return value != first
		})
	})
}

// keepBuilt leaves out the products that a day does not have, since a bank may have thousands of variants.
// It changes the problem's lists of units, and sets its demand.
func keepBuilt(p *framework.Problem) {
	numbers, all := map[int]int{}, p.Products
	for _, unit := range slices.Concat(p.Orders, p.Previous) {
		numbers[unit.Product] = 0
	}
	p.Products, p.Demand = nil, make([]int, len(numbers))
	for number, product := range slices.Sorted(maps.Keys(numbers)) {
		numbers[product], p.Products = number, append(p.Products, all[product])
	}
	for i := range p.Previous {
		p.Previous[i].Product = numbers[p.Previous[i].Product]
	}
	for i := range p.Orders {
		p.Orders[i].Product = numbers[p.Orders[i].Product]
		p.Demand[p.Orders[i].Product]++
	}
}

// Fit returns a problem with its measures and rules as they apply to it. They are written for any day, and
// this one may be short, have empty slots, or have nothing in common with a published plan.
func Fit(day *framework.Problem) *framework.Problem {
	p := *day
	p.Measures, p.Rules = slices.Clone(p.Measures), slices.Clone(p.Rules)
	for i := range p.Rules {
		c := &p.Rules[i]
		if c.Type == "quantity" {
			var applies bool
			if c.Options, applies = quota.Fit(&p, c.Options); !applies {
				c.Options = framework.Options{"max": p.Size()}
			}
		}
		if !empty.PassedOver(c.Type) {
			c.Where = withoutEmpty(&p, c.Where)
		}
	}
	for i, c := range p.Measures {
		// A file with no names is the plan of a horizon that built nothing.
		_, hasFile := c.Options["file"]
		names := slices.Concat(c.Options.Strings("file"), c.Options.Strings("sequence"))
		if c.Type == "stability" && (hasFile || len(names) > 0) && !sharesUnit(&p, names) {
			// A single unit cannot move among itself.
			p.Measures[i].Options = framework.Options{"sequence": []string{p.Products[p.Orders[0].Product].Name}}
		}
	}
	return &p
}

// withoutEmpty keeps a selector from picking the empty slot, as one for a blank value or for all units would.
func withoutEmpty(p *framework.Problem, where framework.Selector) framework.Selector {
	picked := func(unit framework.Unit) bool { return empty.Is(p, unit) && where.Matches(p, unit) }
	if !slices.ContainsFunc(p.Orders, picked) && !slices.ContainsFunc(p.Previous, picked) {
		return where
	}
	narrowed := framework.Selector{}
	maps.Copy(narrowed, where)
	narrowed["product"] = []string{}
	for _, product := range p.Products {
		if wanted, limited := where["product"]; product.Name != empty.Product && (!limited || slices.Contains(wanted, product.Name)) {
			narrowed["product"] = lists.AppendNew(narrowed["product"], product.Name)
		}
	}
	return narrowed
}

func sharesUnit(p *framework.Problem, names []string) bool {
	named := make(map[string]bool, len(names))
	for _, name := range names {
		named[name] = name != ""
	}
	return len(p.Orders) == 0 || slices.ContainsFunc(p.Orders, func(unit framework.Unit) bool {
		return named[unit.Order] || named[p.Products[unit.Product].Name]
	})
}

// orDeclining keeps a sequencer whose options do not fit one day from ending the whole run.
func orDeclining(entry runner.Entry, p *framework.Problem) runner.Entry {
	if _, err := entry.Fit(p); err != nil {
		entry.Sequencer.Check, entry.Sequencer.Needs = nil, framework.Needs{}
		entry.Sequencer.Run = func(context.Context, framework.Request) (framework.Answer, error) {
			return framework.Decline("%v", err), nil
		}
	}
	return entry
}
