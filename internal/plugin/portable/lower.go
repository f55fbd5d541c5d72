package portable

import (
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/framework/calendar"
	"github.com/mmsrun/mmsrun/framework/shape"
	"github.com/mmsrun/mmsrun/framework/shop"
	"github.com/mmsrun/mmsrun/internal/base/zone"
)

// lower says a rule's times in positions, with exactly the same score, so that a plugin needs no calendar.
func lower(p *framework.Problem, registry *framework.Registry) *framework.Problem {
	lowered := *p
	if location, err := zone.Load(p.Line.TimeZone); err == nil && p.Line.TimeZone != "" && !p.Line.Start.IsZero() {
		lowered.Line.Start = p.Line.Start.In(location)
	}
	lowered.Rules = slices.Clone(p.Rules)
	for i := range lowered.Rules {
		c := &lowered.Rules[i]
		switch s := registry.Shape(*c).(type) {
		case shape.Slot:
			if view, judged := viewOf(p, *c); judged && hasTimes(p, s) {
				lowerTimes(&lowered, view, c, s, registry)
			}
		case shape.Period:
			if view, judged := viewOf(p, *c); judged {
				lowerPeriods(view.Problem, c, s, registry)
			}
		}
	}
	return &lowered
}

// viewOf returns the shop whose clock a rule goes by, and whether that has any units left to judge.
func viewOf(p *framework.Problem, c framework.Criterion) (shop.View, bool) {
	if len(p.Shops) == 0 {
		return shop.View{Problem: p}, true
	}
	if p.CheckShop(c.Shop) != nil {
		return shop.View{}, false
	}
	view, err := shop.In(p, p.ShopOf(c.Shop))
	return view, err == nil && view.Problem.Size() > 0
}

// hasTimes reports whether a rule has limits that are more than plain positions.
func hasTimes(p *framework.Problem, s shape.Slot) bool {
	for _, limit := range []any{s.Earliest, s.Latest} {
		text, _ := limit.(string)
		holdsOther := func(unit framework.Unit) bool {
			value, _ := p.Attribute(unit, text)
			_, isPosition := calendar.Position(strings.TrimSpace(value))
			return value != "" && !isPosition
		}
		if text != "" && (calendar.IsTime(text) || slices.ContainsFunc(p.Units(), holdsOther)) {
			return true
		}
	}
	return s.LeadTime != nil || s.DateOrder != ""
}

// replacing returns a rule with some options set, and others left out.
func replacing(c framework.Criterion, set framework.Options, dropped ...string) framework.Criterion {
	options := framework.Options{}
	maps.Copy(options, c.Options)
	maps.Copy(options, set)
	maps.DeleteFunc(options, func(name string, _ any) bool { return slices.Contains(dropped, name) })
	c.Options = options
	return c
}

// lowerTimes gives every unit its two positions as attributes, if the rule's options can name those. It copies what it changes.
func lowerTimes(p *framework.Problem, view shop.View, c *framework.Criterion, s shape.Slot, registry *framework.Registry) {
	earliest, latest := freeAttribute(p, c.Name+": earliest"), freeAttribute(p, c.Name+": latest")
	plain := replacing(*c, framework.Options{"earliest": earliest, "latest": latest}, "lead_time", "date_order")
	same, _ := registry.Shape(plain).(shape.Slot)
	scorer, err := s.Scorer(view.Problem, *c, registry)
	if err != nil || same.Earliest != earliest || same.Latest != latest || same.LeadTime != nil {
		return
	}
	// An order's units must stay equal, so one that is done takes the limits of one that is not.
	twins, toBuild := shop.Twins(p), map[int]int{}
	for u, twin := range twins {
		if own := view.Unit(u); own >= 0 {
			toBuild[twin] = own
		}
	}
	with := func(attributes map[string]string, unit int) map[string]string {
		first, last, passed := -view.Done, view.Problem.Size()-1, view.Problem.Passed()
		if own, open := toBuild[twins[unit]]; open {
			first, last = scorer.Slots(own)
		}
		changed := map[string]string{earliest: strconv.Itoa(passed + first + 1), latest: strconv.Itoa(passed + last + 1)}
		maps.Copy(changed, attributes)
		return changed
	}
	*c = plain
	p.Orders, p.Products = slices.Clone(p.Orders), slices.Clone(p.Products)
	for u := range p.Orders {
		p.Orders[u].Attributes = with(p.Orders[u].Attributes, u)
	}
	for i := 0; i < len(p.Products) && len(p.Orders) == 0; i++ {
		p.Products[i].Attributes = with(p.Products[i].Attributes, i)
	}
}

// lowerPeriods applies if the periods are equal and cover the day, as shifts often do.
func lowerPeriods(p *framework.Problem, c *framework.Criterion, s shape.Period, registry *framework.Registry) {
	spans, err := s.Spans(p)
	if _, counted := s.Every.(int); err != nil || len(spans) == 0 || counted && s.From == nil && s.To == nil {
		return
	}
	every := spans[0].End - spans[0].Start
	if len(spans) == 1 && spans[0].Least < s.Least {
		every = p.Size() + 1
	}
	plain := replacing(*c, framework.Options{"every": every}, "from", "to")
	if lowered, ok := registry.Shape(plain).(shape.Period); ok {
		if same, _ := lowered.Spans(p); slices.Equal(same, spans) {
			*c = plain
		}
	}
}
