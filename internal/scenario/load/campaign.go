// Package load makes a plant of scenarios. It joins what package read finds in the files
// to the registry and to the plugins, which it starts. framework/scenario is its public face.
package load

import (
	"context"
	"maps"
	"slices"
	"time"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/framework/runner"
	"github.com/mmsrun/mmsrun/internal/plan"
	"github.com/mmsrun/mmsrun/internal/scenario/decl"
	"github.com/mmsrun/mmsrun/internal/scenario/diag"
)

// Options are those of scenario.Options, which describes them, and a few of the command line's own.
type Options struct {
	Variables    map[string]string
	TimeLimit    time.Duration
	Seeds        []int64
	Sequencers   []string
	Demands      []string
	Plugins      PluginPolicy
	SequenceFile string
	// Partial scores the units that SequenceFile has, in place of the whole demand.
	Partial bool
	// Without names a rule that is to be scored, but neither kept nor minimised, on every line that has it.
	Without string
	// Afresh plans a horizon as if nothing had been published yet. Such a plan is not for publishing.
	Afresh bool
	// Today, or else From, and Frozen take the place of a horizon's settings, if they are set.
	From   time.Time
	Today  bool
	Frozen *int

	// Confined names the Variables that come from someone who may not choose files, databases or programs.
	// It is an error if one of them has a say in those, and nothing that it names is opened.
	Confined []string

	// Inputs, if set, is shown every file that the scenarios name, before any table is
	// opened. Its error ends the loading.
	Inputs func(paths []string) error
	// Apart says that the scenarios are not to be planned together, so that a horizon may be one of several.
	Apart bool
	// MayBalance checks a scenario whose tasks lack stations as one that is to be balanced. It gives no cases.
	MayBalance bool
}

// PluginPolicy has the values of scenario.PluginPolicy.
type PluginPolicy int

// The plugin policies.
const (
	StartPlugins PluginPolicy = iota
	RefusePlugins
	VerifyPlugins
)

// Campaign is all that some scenarios ask to run.
type Campaign struct {
	// Cases are the plain demands.
	Cases []runner.Case
	// Plants has one for all the plain demands, and one for each horizon. Only Options.Apart allows several.
	Plants   []*plan.Plant
	Warnings diag.Items
	// ToBalance has the scenarios that Options.MayBalance let pass.
	ToBalance []Unbalanced

	plugins           *plugins
	scenarios         []*scenario
	inputs, passwords []string
	variables         map[string]Variable
	clock             func() time.Time
	again             func(context.Context, Options) (*Campaign, error)
}

// Plant returns what is to be planned.
func (c *Campaign) Plant() *plan.Plant { return c.Plants[0] }

// Again loads the same scenarios with other options. A query that has run does not run again, so both see the same rows.
// They also share their plugins, so closing one stops those of both. A horizon whose from and days
// are the same covers the same period, however many working days the options leave in it.
func (c *Campaign) Again(ctx context.Context, options Options) (*Campaign, error) {
	return c.again(ctx, options)
}

// Variables has those that any scenario declares.
func (c *Campaign) Variables() map[string]Variable { return c.variables }

// Close stops the plugins.
func (c *Campaign) Close() { c.plugins.stop() }

// Load reads scenarios. If the input is at fault, the error is a [diag.Items].
func Load(ctx context.Context, registry *framework.Registry, paths []string, options Options) (*Campaign, error) {
	started := new(plugins)
	campaign, err := read(ctx, registry, paths, options, queriesOf(ctx), started, nil, clockOf(ctx)())
	if err != nil {
		started.stop()
	}
	return campaign, err
}

func read(ctx context.Context, registry *framework.Registry, paths []string, options Options, queries func(*decl.Scenario), started *plugins, periods map[period]time.Time, now time.Time) (*Campaign, error) {
	l := &loader{registry: registry, options: options, now: now, faults: new(diag.List), plugins: started, variables: map[string]Variable{}, readyQueries: queries, periods: map[period]time.Time{}}
	maps.Copy(l.periods, periods)
	scenarios, allParsed := l.decode(paths)
	if options.Inputs != nil {
		if err := options.Inputs(append(l.inputs, options.SequenceFile)); err != nil {
			return nil, err
		}
	}
	l.admit(scenarios)
	scenarios, allOpen := l.openWeeks(scenarios)
	campaign := l.load(ctx, slices.Clone(scenarios), allParsed && allOpen)
	if ctx.Err() == nil && l.faults.Errors() == 0 {
		l.checkOutlets(scenarios)
	}
	if ctx.Err() == nil && l.faults.Errors() == 0 {
		campaign.Warnings, campaign.plugins, campaign.scenarios = l.faults.Items(), l.plugins, scenarios
		campaign.inputs, campaign.passwords, campaign.variables = l.inputs, l.faults.Hidden(), l.variables
		campaign.clock = clockOf(ctx)
		periods := l.periods
		campaign.again = func(ctx context.Context, options Options) (*Campaign, error) {
			return read(ctx, registry, paths, options, queries, started, periods, now)
		}
		for _, s := range scenarios {
			if s.Model != nil && s.week == nil {
				s.Model.DropCells()
			}
		}
		return campaign, nil
	}
	if ctx.Err() != nil {
		return nil, ctx.Err()
	}
	return nil, l.faults.Items()
}
