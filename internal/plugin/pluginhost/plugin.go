// Package pluginhost runs sequencers that live in other programs, and keeps their
// faults from reaching anything but their own results.
//
// A plugin's jobs share one process. If that is lost with several jobs in it, there
// is no telling which was to blame, so each runs again in a process of its own.
package pluginhost

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"sync"
	"sync/atomic"

	"golang.org/x/sync/singleflight"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/internal/plugin/wire"
	"github.com/mmsrun/mmsrun/internal/plugin/wire/pb"
)

// Plugin is a started plugin. It is safe for concurrent use.
type Plugin struct {
	spec       Spec
	limits     limits
	checksums  []string
	sequencers []framework.Sequencer

	life context.Context
	end  context.CancelCauseFunc
	// closing keeps a process from being added while Close waits for them all.
	closing   sync.Mutex
	processes sync.WaitGroup

	shared    atomic.Pointer[process]
	replacing singleflight.Group
}

// Start verifies the plugin, starts it and asks what it offers. The context bounds
// only the start. An error names the plugin. Unless it is a [*SpecError], the
// scenario is not at fault: run [Broken] in place of the plugin's sequencers.
func Start(ctx context.Context, spec Spec) (*Plugin, error) {
	return start(ctx, spec, defaultLimits())
}

func start(ctx context.Context, spec Spec, limits limits) (*Plugin, error) {
	p := &Plugin{spec: spec, limits: limits}
	p.life, p.end = context.WithCancelCause(context.Background())
	first, err := p.launch(ctx)
	if err == nil {
		p.shared.Store(first)
		err = p.adopt(first.offers.GetSequencers())
	}
	if err != nil {
		p.Close()
		return nil, fmt.Errorf("plugin %q did not start: %w", spec.Name, err)
	}
	return p, nil
}

// launch starts one more process, and looks after it until it is over.
func (p *Plugin) launch(ctx context.Context) (*process, error) {
	if err := p.enlist(); err != nil {
		return nil, err
	}
	defer p.processes.Done()
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	defer context.AfterFunc(p.life, cancel)()

	found, err := verify(p.spec)
	switch {
	case err != nil:
		return nil, err
	case p.checksums == nil:
		p.checksums = found.checksums
	case !slices.Equal(p.checksums, found.checksums):
		return nil, fmt.Errorf("its sha256 has changed during the run, from %s to %s", p.checksums, found.checksums)
	}
	started, err := startProcess(ctx, p.life, p.spec, found.program, p.limits)
	if err != nil {
		return nil, err
	}
	p.processes.Go(func() {
		started.watch()
		started.stop()
	})
	return started, nil
}

func (p *Plugin) enlist() error {
	p.closing.Lock()
	defer p.closing.Unlock()
	if p.life.Err() == nil {
		p.processes.Add(1)
	}
	return context.Cause(p.life)
}

// adopt holds the descriptions to the same standard as a built-in's.
func (p *Plugin) adopt(offers []*pb.Sequencer) error {
	if len(offers) == 0 {
		return errors.New("it offers no sequencer")
	}
	var registry framework.Registry
	for _, offer := range offers {
		sequencer := wire.DecodeSequencer(offer)
		sequencer.Run = func(ctx context.Context, request framework.Request) (framework.Answer, error) {
			return (&job{plugin: p, sequencer: offer.GetName(), options: sequencer.Options, request: request}).run(ctx)
		}
		if offer.GetHasCheck() {
			sequencer.Check = (&checker{plugin: p, sequencer: offer.GetName(), options: sequencer.Options}).check
		}
		if err := registry.AddSequencer(sequencer); err != nil {
			return fmt.Errorf("its description is faulty: %s", clip(err.Error(), 400))
		}
	}
	p.sequencers = registry.Sequencers()
	return nil
}

// Sequencers returns what the plugin offers, under the plugin's own names for them.
func (p *Plugin) Sequencers() []framework.Sequencer { return slices.Clone(p.sequencers) }

// Close ends the plugin's processes, and waits for that.
func (p *Plugin) Close() {
	p.closing.Lock()
	p.end(errors.New("the host has closed it"))
	p.closing.Unlock()
	p.processes.Wait()
}

// Broken stands in for a sequencer whose plugin did not start. It takes no options,
// and every job fails with the cause.
func Broken(name string, cause error) framework.Sequencer {
	return framework.Sequencer{Name: name, Run: func(context.Context, framework.Request) (framework.Answer, error) {
		return framework.Answer{}, cause
	}}
}
