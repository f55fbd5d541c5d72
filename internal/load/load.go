package load

import (
	"context"
	"maps"
	"slices"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/framework/runner"
	"github.com/mmsrun/mmsrun/internal/read/language/assemble"
	"github.com/mmsrun/mmsrun/internal/read/language/bind"
	"github.com/mmsrun/mmsrun/internal/read/language/diag"
)

type loader struct {
	registry *framework.Registry
	options  Options
	faults   *diag.List
	plugins  *plugins
	// inputs lists the files that the scenarios are made of, or name.
	inputs []string
}

// scenario is one scenario on its way to becoming cases.
type scenario struct {
	bind.Input
	slots  []*slot
	binder *bind.Binder
}

// load goes as far as it can after a fault, so that one attempt shows them all.
// Only plugins wait until everything else is known to be sound.
func (l *loader) load(ctx context.Context, scenarios []*scenario, allParsed bool) (cases []runner.Case) {
	l.chooseSequencers(scenarios, allParsed)
	if l.options.SequenceFile == "" {
		scenarios = slices.DeleteFunc(scenarios, func(s *scenario) bool { return len(s.slots) == 0 && l.faults.Errors() == 0 })
	}
	for _, s := range scenarios {
		before := l.faults.Errors()
		if s.Model = assemble.Assemble(ctx, s.Declared, assemble.Request{Wanted: l.wantsDemand}, l.faults); s.Model == nil {
			return nil
		}
		s.Sound = s.Sound && l.faults.Errors() == before
		s.binder = bind.New(s.Input, l.registry, l.faults)
		l.setUpSequencers(s)
	}
	if allParsed {
		l.checkDemandFilter(scenarios)
	}
	if l.options.SequenceFile != "" {
		return l.replay(scenarios)
	}
	if l.faults.Errors() == 0 && l.options.Plugins == StartPlugins {
		l.startPlugins(ctx, scenarios)
	}
	for _, s := range scenarios {
		cases = append(cases, s.cases()...)
	}
	return cases
}

func (l *loader) decode(paths []string) (scenarios []*scenario, allParsed bool) {
	found := find(paths, l.faults)
	allParsed = len(found) > 0
	var variables []string
	for i, name := range names(found) {
		l.inputs = append(append(l.inputs, found[i].Path), found[i].Included...)
		if !found[i].Sound {
			allParsed = false
			continue
		}
		declared := found[i].Decode(l.options.Variables)
		l.inputs = append(l.inputs, filesNamedBy(declared)...)
		variables = append(variables, declared.Variables...)
		scenarios = append(scenarios, &scenario{Input: bind.Input{Name: name, Declared: declared, Sound: !declared.FaultyData}})
	}
	if allParsed {
		l.checkNames("--var", "variable", slices.Sorted(maps.Keys(l.options.Variables)), variables)
	}
	return scenarios, allParsed
}

// checkNames reports each name in a flag that no scenario knows.
func (l *loader) checkNames(flag, kind string, given, known []string) {
	known = slices.Compact(slices.Sorted(slices.Values(known)))
	for _, name := range given {
		if !slices.Contains(known, name) {
			l.faults.Errorf(nil, "%s: there is no %s %q.%s", flag, kind, name, l.faults.Hint(name, known))
		}
	}
}

func (l *loader) wantsDemand(name string) bool {
	return len(l.options.Demands) == 0 || slices.Contains(l.options.Demands, name)
}

func (l *loader) checkDemandFilter(scenarios []*scenario) {
	var known []string
	for _, s := range scenarios {
		if !s.Model.Complete {
			return
		}
		known = append(known, s.Model.DemandNames...)
	}
	l.checkNames("--demand", "demand", l.options.Demands, known)
}

func (l *loader) replay(scenarios []*scenario) []runner.Case {
	given, err := l.registry.Sequencer("given")
	if err != nil {
		l.faults.Errorf(nil, "a sequence cannot be scored: %v", err)
		return nil
	}
	var binders []*bind.Binder
	for _, s := range scenarios {
		binders = append(binders, s.binder)
	}
	return bind.Replay(l.options.SequenceFile, given, binders, l.faults)
}

func (s *scenario) cases() []runner.Case {
	cases := s.binder.Cases
	for _, slot := range s.slots {
		for i, entry := range slot.entries {
			cases[i].Entries = append(cases[i].Entries, entry)
		}
	}
	return cases
}
