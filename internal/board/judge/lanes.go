package judge

import (
	"maps"
	"slices"
	"strings"
	"time"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/framework/calendar"
	"github.com/mmsrun/mmsrun/framework/shop"
	"github.com/mmsrun/mmsrun/framework/station"
	"github.com/mmsrun/mmsrun/internal/base/lists"
)

// Lanes is what stays the same along a day, whichever unit stands where.
type Lanes struct {
	// Shops has one for a line without shops.
	Shops []ShopLanes
	// Attributes are those that the rules and setups use.
	Attributes []string
	// Selected says by rule, for those that select, whether each of the problem's units is meant.
	Selected map[string][]bool
	// Costs says by rule whether its places are prices, and no faults.
	Costs map[string]bool
}

// ShopLanes is one shop's part of [Lanes].
type ShopLanes struct {
	shop.View
	// Launches has each position's time on the plant's clock, if the line has a start. It is zero for those that are done.
	Launches []time.Time
	// Attributes are those that the shop's own rules and setups use.
	Attributes []string

	stations []*station.Station
}

func newLanes(p *framework.Problem, registry *framework.Registry) *Lanes {
	l, units := &Lanes{Attributes: attributesIn(p, registry), Selected: map[string][]bool{}, Costs: map[string]bool{}}, p.Units()
	for _, c := range p.Rules {
		l.Costs[c.Name] = !c.Hard && registry.Traits(c).Prices
		if len(c.Where) > 0 {
			l.Selected[c.Name] = lists.Map(units, func(unit framework.Unit) bool { return c.Where.Matches(p, unit) })
		}
	}
	for i := range max(1, len(p.Shops)) {
		view, _ := shop.In(p, i) // the evaluator has made it
		own := newShopLanes(view)
		if i < len(p.Shops)-1 {
			own.Attributes = attributesIn(view.Problem, registry)
		}
		l.Shops = append(l.Shops, own)
	}
	return l
}

func newShopLanes(view shop.View) ShopLanes {
	l, p := ShopLanes{View: view}, view.Problem
	if p.Size() == 0 {
		return l
	}
	if hours, err := calendar.New(p.Line, p.Size()); err == nil {
		l.Launches = make([]time.Time, view.Done)
		for k := range p.Size() {
			l.Launches = append(l.Launches, hours.At(k))
		}
	}
	if p.Line.CycleTime > 0 {
		l.stations = station.Select(p, func(s int) bool { return s < len(p.Stations) })
	}
	return l
}

func attributesIn(p *framework.Problem, registry *framework.Registry) (used []string) {
	var asked []string
	for _, c := range p.Rules {
		rule, _ := registry.Rule(c.Type) // the evaluator has found it
		asked = append(asked, attributesOf(p, c, rule.Options)...)
	}
	for _, setup := range p.Setups {
		asked = append(asked, setup.Attribute)
	}
	known := attributeNames(p)
	for _, name := range asked {
		if !slices.Contains(known, name) { // a condition may spell it in another case
			if i := slices.IndexFunc(known, func(other string) bool { return strings.EqualFold(name, other) }); i >= 0 {
				name = known[i]
			} else {
				continue
			}
		}
		used = lists.AppendNew(used, name)
	}
	return used
}

// attributesOf goes by the kinds of a rule's options. It may list text that names no attribute.
func attributesOf(p *framework.Problem, c framework.Criterion, options []framework.Option) (names []string) {
	selectors := []framework.Selector{c.Where}
	for _, o := range options {
		switch o.Kind {
		case framework.KindAttribute, framework.KindPosition:
			names = append(names, c.Options.String(o.Name))
		case framework.KindSelector:
			selectors = append(selectors, c.Options.Selector(o.Name))
		}
	}
	for _, selector := range selectors {
		for _, name := range slices.Sorted(maps.Keys(selector)) {
			if condition, is := p.Conditions[name]; is {
				names = append(names, condition.Tested...)
			} else {
				names = append(names, name)
			}
		}
	}
	return names
}

func attributeNames(p *framework.Problem) []string {
	known := map[string]string{"product": ""}
	for _, product := range p.Products {
		maps.Copy(known, product.Attributes)
	}
	for _, unit := range p.Orders {
		maps.Copy(known, unit.Attributes)
	}
	return slices.Sorted(maps.Keys(known))
}
