package portable

import (
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/mmsrun/mmsrun/builtin"
	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/internal/base/calendar"
	"github.com/mmsrun/mmsrun/internal/base/quota"
	"github.com/mmsrun/mmsrun/internal/base/zone"
)

// lower says each rule in the first release's words, where those give exactly the same score.
func lower(p *framework.Problem) *framework.Problem {
	lowered := *p
	if location, err := zone.Load(p.Line.TimeZone); err == nil && p.Line.TimeZone != "" && !p.Line.Start.IsZero() {
		lowered.Line.Start = p.Line.Start.In(location)
	}
	lowered.Rules = slices.Clone(p.Rules)
	for i := range lowered.Rules {
		c := &lowered.Rules[i]
		c.ForgivePrevious = c.ForgivePrevious && forgives(p, *c)
		switch {
		case typeOf(*c) == "position" && hasTimes(p, *c):
			lowerTimes(&lowered, c)
		case typeOf(*c) == "quantity" && !hasPlainPeriods(*c):
			lowerPeriods(p, c)
		}
	}
	return &lowered
}

// prepare returns nil for a rule that is not built in.
func prepare(p *framework.Problem, c framework.Criterion) *framework.Scorer {
	rule, err := builtin.NewRegistry().Rule(typeOf(c))
	if err == nil {
		c.Options, err = framework.DecodeOptions(rule.Options, c.Options)
	}
	if err != nil {
		return nil
	}
	scorer, _ := rule.Prepare(p, c, nil) // the host's evaluator has accepted it
	return scorer
}

// forgives reports whether there is anything to forgive, which is the same for every sequence.
func forgives(p *framework.Problem, c framework.Criterion) bool {
	lenient := prepare(p, c)
	if c.ForgivePrevious = false; lenient == nil {
		return true
	}
	var lots []int
	for product, units := range p.Demand {
		lots = append(lots, slices.Repeat([]int{product}, units)...)
	}
	sequence := p.Arrange(lots)
	return lenient.Score(sequence) != prepare(p, c).Score(sequence)
}

// hasTimes reports whether a rule has limits that are more than plain positions.
func hasTimes(p *framework.Problem, c framework.Criterion) bool {
	for _, text := range []string{c.Options.String("earliest"), c.Options.String("latest")} {
		holdsOther := func(unit framework.Unit) bool {
			value, _ := p.Attribute(unit, text)
			_, isPosition := calendar.Position(strings.TrimSpace(value))
			return value != "" && !isPosition
		}
		if text != "" && (calendar.IsTime(text) || slices.ContainsFunc(p.Units(), holdsOther)) {
			return true
		}
	}
	return c.Options.Has("lead_time") || c.Options.Has("date_order")
}

// lowerTimes gives every unit its two positions as attributes. It copies what it changes.
func lowerTimes(p *framework.Problem, c *framework.Criterion) {
	scorer := prepare(p, *c)
	if scorer == nil {
		return
	}
	earliest, latest := freeAttribute(p, c.Name+": earliest"), freeAttribute(p, c.Name+": latest")
	with := func(attributes map[string]string, unit int) map[string]string {
		first, last := scorer.Slots(unit)
		changed := map[string]string{earliest: strconv.Itoa(first + 1), latest: strconv.Itoa(last + 1)}
		maps.Copy(changed, attributes)
		return changed
	}
	c.Options = framework.Options{"earliest": earliest, "latest": latest}
	p.Orders, p.Products = slices.Clone(p.Orders), slices.Clone(p.Products)
	for u := range p.Orders {
		p.Orders[u].Attributes = with(p.Orders[u].Attributes, u)
	}
	for i := 0; i < len(p.Products) && len(p.Orders) == 0; i++ {
		p.Products[i].Attributes = with(p.Products[i].Attributes, i)
	}
}

func hasPlainPeriods(c framework.Criterion) bool {
	return c.Options.Int("every") > 0 && !c.Options.Has("from") && !c.Options.Has("to")
}

// lowerPeriods applies if the periods are equal and cover the day, as shifts often do.
func lowerPeriods(p *framework.Problem, c *framework.Criterion) {
	periods, err := quota.Periods(p, c.Options)
	if err != nil {
		return
	}
	plain := maps.Clone(c.Options)
	delete(plain, "from")
	delete(plain, "to")
	plain["every"] = periods[0].End - periods[0].Start
	if len(periods) == 1 && !periods[0].Full {
		plain["every"] = p.Size() + 1
	}
	if same, _ := quota.Periods(p, plain); slices.Equal(same, periods) {
		c.Options = plain
	}
}
