// Package pluginhost runs sequencers that live in other programs, and keeps their
// faults from reaching anything but their own results.
package pluginhost

import (
	"context"
	"errors"

	"github.com/mmsrun/mmsrun/framework"
)

// Plugin is a started plugin.
type Plugin struct{}

// Start verifies the plugin, starts it and asks what it offers. The context bounds
// only the start. An error names the plugin. Unless it is a [*SpecError], the
// scenario is not at fault: run [Broken] in place of the plugin's sequencers.
func Start(ctx context.Context, spec Spec) (*Plugin, error) {
	return nil, errors.ErrUnsupported
}

// Sequencers returns what the plugin offers, under the plugin's own names for them.
func (p *Plugin) Sequencers() []framework.Sequencer { return nil }

// Close ends the plugin's processes, and waits for that.
func (p *Plugin) Close() {}

// Broken stands in for a sequencer whose plugin did not start. It takes no options,
// and every job fails with the cause.
func Broken(name string, cause error) framework.Sequencer {
	return framework.Sequencer{Name: name, Run: func(context.Context, framework.Request) (framework.Answer, error) {
		return framework.Answer{}, cause
	}}
}
