package load

import (
	"context"
	"maps"
	"slices"
	"time"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/framework/runner"
	"github.com/mmsrun/mmsrun/internal/base/lists"
	"github.com/mmsrun/mmsrun/internal/plan"
	"github.com/mmsrun/mmsrun/internal/scenario/assemble"
	"github.com/mmsrun/mmsrun/internal/scenario/bind"
	"github.com/mmsrun/mmsrun/internal/scenario/decl"
	"github.com/mmsrun/mmsrun/internal/scenario/diag"
	"github.com/mmsrun/mmsrun/internal/scenario/source"
)

type loader struct {
	registry *framework.Registry
	options  Options
	// now is for Options.Today alone, since nothing else in a plan may depend on the clock.
	now     time.Time
	faults  *diag.List
	plugins *plugins
	// inputs lists the files that the scenarios are made of, or name.
	inputs []string
	// lineFiles identifies the scenarios of horizons' lines.
	lineFiles []string
	variables map[string]Variable
	// readyQueries must see each scenario before its tables are read.
	readyQueries func(*decl.Scenario)
	// periods has the last date of each that has been laid out, by this loading or by the one that it repeats.
	periods map[period]time.Time
}

// scenario is one scenario on its way to becoming cases.
type scenario struct {
	bind.Input
	slots  []*slot
	binder *bind.Binder
	// week and line are nil unless it is a line of a horizon.
	week *week
	line *decl.HorizonLine
	// where selects the units that the line can build.
	where framework.Selector
}

// load goes as far as it can after a fault, so that one attempt shows them all.
// Only plugins wait until everything else is known to be sound.
func (l *loader) load(ctx context.Context, scenarios []*scenario, allParsed bool) *Campaign {
	l.chooseSequencers(scenarios, allParsed)
	if l.options.SequenceFile == "" {
		scenarios = slices.DeleteFunc(scenarios, func(s *scenario) bool { return len(s.slots) == 0 && s.week == nil && l.faults.Errors() == 0 })
	}
	campaign := new(Campaign)
	for _, s := range scenarios {
		before := l.faults.Errors()
		if s.Model = assemble.Assemble(ctx, s.Declared, l.request(s, false), l.faults); s.Model == nil {
			return nil
		}
		s.Sound = s.Sound && l.faults.Errors() == before
		if tasks := s.Model.Tasks; l.options.MayBalance && s.week == nil && tasks != nil && tasks.Unplaced != nil {
			s.standIn()
			campaign.ToBalance = append(campaign.ToBalance, Unbalanced{s.Name, len(tasks.Names), len(tasks.Unplaced)})
		}
		s.binder = bind.New(s.Input, l.registry, l.faults)
		if l.setUpSequencers(s); s.Balancing {
			s.binder.Cases, s.slots = nil, nil
		}
	}
	if allParsed {
		l.checkDemandFilter(scenarios)
	}
	weeks := weeksOf(scenarios)
	for _, w := range weeks {
		w.passOverStrangers()
		w.plant = l.plantOf(w)
	}
	switch path := l.options.SequenceFile; {
	case path != "" && len(weeks) == 0:
		campaign.Cases = l.replay(scenarios)
	case l.faults.Errors() > 0:
	case path != "":
		weeks[0].plant.Given = l.readPlan(weeks[0], path)
	default:
		if l.options.Plugins == StartPlugins {
			l.startPlugins(ctx, scenarios)
		}
		campaign.Cases = gather(scenarios)
	}
	if len(campaign.Cases) > 0 || len(weeks) == 0 {
		plain := plan.OfDemands(l.registry, campaign.Cases)
		plain.Replays, campaign.Plants = l.options.SequenceFile != "", append(campaign.Plants, plain)
	}
	campaign.Plants = append(campaign.Plants, lists.Map(weeks, func(w *week) *plan.Plant { return w.plant })...)
	return campaign
}

// gather gives the horizons' lines their entries, and returns the plain demands with theirs.
func gather(scenarios []*scenario) (cases []runner.Case) {
	for _, s := range scenarios {
		if s.week == nil {
			cases = append(cases, s.cases()...)
		} else {
			s.week.plant.Lines[slices.Index(s.week.lines, s)].Entries = s.cases()[0].Entries
		}
	}
	return cases
}

func (l *loader) request(s *scenario, trace bool) assemble.Request {
	request := assemble.Request{Wanted: l.wantsDemand, Trace: trace}
	if s.week != nil {
		// Tables are read for the other lines' dates too, since an order may have a bill only on those.
		request.Bank = plan.Dates(s.week.days)
		if request.Shared = s.week.shared; !s.week.past.IsEmpty() {
			request.Past = s.before()
		}
	}
	return request
}

func (l *loader) newScenario(files *decl.Files, name string) *scenario {
	declared := l.decodeConfined(files)
	l.readyQueries(declared)
	l.inputs = append(l.inputs, filesNamedBy(declared)...)
	return &scenario{Input: bind.Input{Name: name, Declared: declared, Sound: !declared.FaultyData, Without: l.options.Without}}
}

func (l *loader) decode(paths []string) (scenarios []*scenario, allParsed bool) {
	found := find(paths, l.faults)
	allParsed = len(found) > 0
	for i, name := range names(found) {
		l.inputs = append(append(l.inputs, found[i].Path), found[i].Included...)
		if !found[i].Sound {
			allParsed = false
			continue
		}
		if s := l.newScenario(found[i], name); s.Declared.Horizon == nil {
			scenarios = append(scenarios, s)
		} else {
			lines := l.expand(found[i], s)
			scenarios, allParsed = append(scenarios, lines...), allParsed && lines != nil
		}
	}
	// A line's scenario has no demand, so a folder does not stand for it.
	scenarios = slices.DeleteFunc(scenarios, func(s *scenario) bool {
		return s.week == nil && slices.Contains(l.lineFiles, source.Identity(s.Declared.Path))
	})
	if allParsed {
		l.checkNames("--var", "variable", slices.Sorted(maps.Keys(l.options.Variables)), slices.Collect(maps.Keys(l.variables)))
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
		if !s.Model.Complete || s.week != nil {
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
	return bind.Replay(l.options.SequenceFile, l.options.Partial, given, binders, l.faults)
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
