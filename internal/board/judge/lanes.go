package judge

import (
	"maps"
	"slices"
	"strings"
	"time"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/framework/calendar"
	"github.com/mmsrun/mmsrun/framework/station"
	"github.com/mmsrun/mmsrun/internal/base/lists"
)

// Lanes is what stays the same along a day, whichever unit stands where.
type Lanes struct {
	// Launches has each position's time on the plant's clock, if the line has a start.
	Launches []time.Time
	// Attributes are those that the rules and setups use.
	Attributes []string
	// Selected says by rule, for those that select, whether each of the problem's units is meant.
	Selected map[string][]bool
	// Costs says by rule whether its places are prices, and no faults.
	Costs map[string]bool

	stations []*station.Station
}

func newLanes(p *framework.Problem, registry *framework.Registry) *Lanes {
	l, units := &Lanes{Selected: map[string][]bool{}, Costs: map[string]bool{}}, p.Units()
	if hours, err := calendar.New(p.Line, p.Size()); err == nil {
		for k := range p.Size() {
			l.Launches = append(l.Launches, hours.At(k))
		}
	}
	var asked []string
	for _, c := range p.Rules {
		rule, _ := registry.Rule(c.Type) // the evaluator has found it
		asked = append(asked, attributesOf(p, c, rule.Options)...)
		l.Costs[c.Name] = !c.Hard && registry.Traits(c).Prices
		if len(c.Where) > 0 {
			l.Selected[c.Name] = lists.Map(units, func(unit framework.Unit) bool { return c.Where.Matches(p, unit) })
		}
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
		l.Attributes = lists.AppendNew(l.Attributes, name)
	}
	if p.Line.CycleTime > 0 {
		l.stations = station.Select(p, func(s int) bool { return s < len(p.Stations) })
	}
	return l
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
