// Package scenario reads scenario files, and the tables that they name, into a campaign
// that can be planned. docs/reference/scenarios.md describes the language.
package scenario

import (
	"context"
	"errors"
	"time"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/framework/runner"
	"github.com/mmsrun/mmsrun/internal/scenario/diag"
	"github.com/mmsrun/mmsrun/internal/scenario/load"
)

// Options adjusts what the files say. The zero value takes them as they are.
type Options struct {
	// Variables sets variables by name, to text as it is typed after --var NAME=.
	Variables map[string]string
	// TimeLimit, if above 0, replaces the time limit of every sequencer.
	TimeLimit time.Duration
	// Seeds, if not empty, replaces the seeds of every sequencer.
	Seeds []int64
	// Sequencers, if not empty, keeps only the sequencers of these names. A registered
	// type that no scenario sets up runs with its defaults.
	Sequencers []string
	// Demands, if not empty, keeps only the demands of these names.
	Demands []string
	// Plugins says whether plugins may be started.
	Plugins PluginPolicy
	// SequenceFile, if set, is a plan to score. The sequencer "given" then replays it,
	// and takes the place of the scenario's sequencers.
	SequenceFile string
}

// PluginPolicy says what [Load] does about a sequencer that a plugin offers.
type PluginPolicy int

// The plugin policies.
const (
	StartPlugins  PluginPolicy = iota // verify the plugin and start it
	RefusePlugins                     // refuse the scenario
	VerifyPlugins                     // verify the plugin, start nothing, and leave the sequencer out with a warning
)

// Campaign is all that some scenarios ask to run.
type Campaign struct {
	// Cases are in the order of the scenarios, then of their demands. A horizon has none, since
	// what each day builds is known only as it is planned: use [Campaign.Plan].
	Cases []runner.Case
	// Warnings are about what is allowed, but probably not meant.
	Warnings Diagnostics

	loaded *load.Campaign
}

// Close stops the plugins that [Load] started.
func (c *Campaign) Close() error {
	if c.loaded != nil {
		c.loaded.Close()
	}
	return nil
}

// Load reads scenarios. A path is a file, or a folder that stands for each scenario
// directly inside it, bar those that another includes. If the input is at fault, the
// error is a [Diagnostics] that holds every fault found. If ctx ends, it is ctx's.
// A scenario with a horizon block must be the only one.
func Load(ctx context.Context, registry *framework.Registry, paths []string, options Options) (*Campaign, error) {
	loaded, err := load.Load(ctx, registry, paths, load.Options{
		Variables: options.Variables, TimeLimit: options.TimeLimit, Seeds: options.Seeds, Sequencers: options.Sequencers,
		Demands: options.Demands, Plugins: load.PluginPolicy(options.Plugins), SequenceFile: options.SequenceFile,
	})
	if faults, ok := errors.AsType[diag.Items](err); ok {
		return nil, publish(faults)
	} else if err != nil {
		return nil, err
	}
	return &Campaign{Cases: loaded.Cases, Warnings: publish(loaded.Warnings), loaded: loaded}, nil
}
