package portable

import (
	"slices"
	"sync"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/internal/base/calendar"
	"github.com/mmsrun/mmsrun/internal/base/empty"
	"github.com/mmsrun/mmsrun/internal/base/lists"
	"github.com/mmsrun/mmsrun/internal/base/zone"
)

// feature is something in a restated problem that the first release's plugins do not know.
type feature struct {
	name string
	in   func(*framework.Problem) bool
}

func features() []feature {
	station := func(has func(framework.Station) bool) func(*framework.Problem) bool {
		return func(p *framework.Problem) bool { return slices.ContainsFunc(p.Stations, has) }
	}
	rule := func(has func(framework.Criterion) bool) func(*framework.Problem) bool {
		return func(p *framework.Problem) bool { return slices.ContainsFunc(p.Rules, has) }
	}
	all := []feature{
		{"calendar", movesLaunches},
		{"crew", station(func(s framework.Station) bool { return s.Crew > 1 })},
		{"skip", station(func(s framework.Station) bool { return s.Skips })},
		{"setup", func(p *framework.Problem) bool { return len(p.Setups) > 0 }},
		{"quantity_periods", rule(func(c framework.Criterion) bool { return typeOf(c) == "quantity" && !hasPlainPeriods(c) })},
		{"multiple_of", rule(func(c framework.Criterion) bool { return typeOf(c) == "run" && c.Options.Has("multiple_of") })},
		{"empty_slots", passesOverEmpty},
		{"forgive_previous", rule(func(c framework.Criterion) bool { return c.ForgivePrevious })},
	}
	for _, kind := range []string{"precedence", "shortage", "helper_calls", "setup_time", "drift", "line_length"} {
		all = append(all, feature{kind, func(p *framework.Problem) bool { return countsType(p, kind) }})
	}
	return all
}

// Features names all that a plugin may declare that it knows.
func Features() []string { return lists.Map(features(), func(f feature) string { return f.name }) }

// Unknown names the features of [Problem] of p that are not among the known ones.
func Unknown(p *framework.Problem, known []string) (unknown []string) {
	lowered := sync.OnceValue(func() *framework.Problem { return lower(p) })
	for _, f := range features() {
		if !slices.Contains(known, f.name) && f.in(lowered()) {
			unknown = append(unknown, f.name)
		}
	}
	return unknown
}

// countsType reports whether a type of measure or rule bears on which sequence is better.
// One that is merely scored can be passed over by its name.
func countsType(p *framework.Problem, kind string) bool {
	terms := slices.Concat(p.Objective...)
	return slices.ContainsFunc(slices.Concat(p.Measures, p.Rules), func(c framework.Criterion) bool {
		return typeOf(c) == kind && (c.Hard || slices.ContainsFunc(terms, func(t framework.Term) bool { return t.Name == c.Name }))
	})
}

// passesOverEmpty reports whether it would be wrong to take an empty slot for a product like any other.
func passesOverEmpty(p *framework.Problem) bool {
	return empty.In(p) && (len(p.Setups) > 0 || slices.ContainsFunc(p.Rules, func(c framework.Criterion) bool {
		return empty.PassedOver(typeOf(c)) && countsType(p, typeOf(c))
	}))
}

// movesLaunches reports whether a closed day or a change of the clock falls within the plan.
func movesLaunches(p *framework.Problem) bool {
	if p.Line.TimeZone == "" && len(p.Line.Closed) == 0 {
		return false
	}
	line, cycles := p.Line, p.Size()+len(p.Stations)
	hours, err := calendar.New(line, cycles)
	if err != nil {
		return !line.Start.IsZero() && line.CycleTime > 0
	}
	line.TimeZone, line.Closed = "", nil
	plain, err := calendar.New(line, cycles)
	for k := 0; k < cycles && err == nil; k++ {
		if !zone.Reading(hours.At(k)).Equal(zone.Reading(plain.At(k))) {
			return true
		}
	}
	return err != nil
}
