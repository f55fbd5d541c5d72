// Package load makes cases of scenarios. It joins what package read finds in the files
// to the registry and to the plugins, which it starts. framework/scenario is its public face.
package load

import (
	"context"
	"slices"
	"time"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/framework/runner"
	"github.com/mmsrun/mmsrun/internal/horizon"
	"github.com/mmsrun/mmsrun/internal/read/language/diag"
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

	// Inputs, if set, is shown every file that the scenarios name, before any table is
	// opened. Its error ends the loading.
	Inputs func(paths []string) error
	// Horizons says whether a scenario may have a horizon block.
	Horizons HorizonPolicy
}

// HorizonPolicy says what [Load] does about a horizon.
type HorizonPolicy int

// The horizon policies.
const (
	RefuseHorizons HorizonPolicy = iota
	OneHorizon                   // one, if it is the only scenario
	AnyHorizons
)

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
	Cases []runner.Case
	// Horizons are the scenarios that have that block. Their lines are not among the cases.
	Horizons []*horizon.Horizon
	// Plan is what Options.SequenceFile holds for the one horizon.
	Plan     horizon.Plan
	Warnings diag.Items

	plugins   *plugins
	scenarios []*scenario
}

// Close stops the plugins.
func (c *Campaign) Close() { c.plugins.stop() }

// Load reads scenarios. If the input is at fault, the error is a [diag.Items].
func Load(ctx context.Context, registry *framework.Registry, paths []string, options Options) (*Campaign, error) {
	l := &loader{registry: registry, options: options, faults: new(diag.List), plugins: new(plugins)}
	scenarios, allParsed := l.decode(paths)
	if options.Inputs != nil {
		if err := options.Inputs(append(l.inputs, options.SequenceFile)); err != nil {
			return nil, err
		}
	}
	l.admit(scenarios)
	campaign := l.load(ctx, slices.Clone(scenarios), allParsed)
	if ctx.Err() == nil && l.faults.Errors() == 0 {
		campaign.Warnings, campaign.plugins, campaign.scenarios = l.faults.Items(), l.plugins, scenarios
		return campaign, nil
	}
	l.plugins.stop()
	if ctx.Err() != nil {
		return nil, ctx.Err()
	}
	return nil, l.faults.Items()
}
