package load

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"sync"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/internal/base/lists"
	"github.com/mmsrun/mmsrun/internal/plugin/pluginhost"
	"github.com/mmsrun/mmsrun/internal/scenario/bind"
	"github.com/mmsrun/mmsrun/internal/scenario/decl"
	"github.com/mmsrun/mmsrun/internal/scenario/diag"
	"github.com/mmsrun/mmsrun/internal/scenario/source"
)

// plugins holds each program once, however many scenarios declare it.
type plugins struct {
	all []*plugin
}

type plugin struct {
	block    *decl.Plugin
	identity string
	// Once it has been started, either running or failure is set.
	running *pluginhost.Plugin
	failure error
}

// Spec tells the plugin host what a block declares.
func Spec(block *decl.Plugin) pluginhost.Spec {
	return pluginhost.Spec{Name: block.Text, Path: block.Path, Args: block.Args, Env: block.Env, Code: block.Code, Sums: block.Sums, Folder: block.Folder}
}

// verify returns nil if the block is at fault. It starts nothing.
func (p *plugins) verify(block *decl.Plugin, faults *diag.List) *plugin {
	if block.Faulty {
		return nil
	}
	if i := slices.IndexFunc(p.all, func(known *plugin) bool { return known.block == block }); i >= 0 {
		return p.all[i]
	}
	identity, err := pluginhost.Verify(Spec(block))
	if err != nil {
		blameSpec(block, err, faults)
		return nil
	}
	for _, known := range p.all {
		sameFolder := source.Identity(known.block.Folder) == source.Identity(block.Folder)
		if known.identity == identity && known.block.Text == block.Text && sameFolder {
			return known
		}
	}
	p.all = append(p.all, &plugin{block: block, identity: identity})
	return p.all[len(p.all)-1]
}

func blameSpec(block *decl.Plugin, err error, faults *diag.List) {
	at, message := block.At, err.Error()
	if fault, ok := errors.AsType[*pluginhost.SpecError](err); ok {
		if written, given := block.Arguments[fault.Argument]; given {
			at = written
		}
		message = fault.Message
	}
	faults.Errorf(at, "plugin %q: %s", block.Text, message)
}

func (p *plugins) stop() {
	var group sync.WaitGroup
	for _, plugin := range p.all {
		if plugin.running != nil {
			group.Go(plugin.running.Close)
			plugin.running = nil
		}
	}
	group.Wait()
}

// awaitPlugin ties a slot to its plugin, as far as the policy allows.
func (l *loader) awaitPlugin(s *scenario, slot *slot) {
	block := slot.block
	name, _, _ := strings.Cut(block.Type.Text, ".")
	var known []string
	for _, plugin := range s.Declared.Plugins {
		known = append(known, plugin.Text)
	}
	i := slices.Index(known, name)
	switch {
	case i < 0:
		l.faults.Errorf(block.Type.At, "there is no plugin %q. Declare it in a plugin block.%s", name, l.faults.Hint(name, known))
	case len(s.binder.Cases) == 0:
	case l.options.Plugins == RefusePlugins:
		l.faults.Errorf(s.Declared.Plugins[i].At, "--no-plugins refuses plugin %q, which sequencer %q would start. Allow plugins, or choose others with --sequencer", name, block.Text)
	default:
		slot.plugin = l.plugins.verify(s.Declared.Plugins[i], l.faults)
		if l.options.Plugins == VerifyPlugins {
			l.faults.Warnf(block.At, "plugin %q was not started, so it is not checked that it offers %q%s", name, block.Type.Text, uncheckedOptions(block))
		}
	}
}

func uncheckedOptions(block *decl.Sequencer) string {
	var names []string
	for _, option := range block.Options.Given {
		names = append(names, fmt.Sprintf("%q", option.Key))
	}
	if len(names) == 0 {
		return ", nor whether that needs options"
	}
	return ", nor are these options: " + strings.Join(names, ", ")
}

// startPlugins starts those that a slot needs, side by side, and fills the slots.
func (l *loader) startPlugins(ctx context.Context, scenarios []*scenario) {
	var needed []*plugin
	for _, s := range scenarios {
		for _, slot := range s.slots {
			if p := slot.plugin; p != nil && p.running == nil && p.failure == nil {
				needed = lists.AppendNew(needed, p)
			}
		}
	}
	var group sync.WaitGroup
	for _, p := range needed {
		spec := Spec(p.block)
		spec.Registry = l.registry
		group.Go(func() { p.running, p.failure = pluginhost.Start(ctx, spec) })
	}
	group.Wait()
	for _, s := range scenarios {
		for _, slot := range s.slots {
			if slot.plugin != nil {
				l.fill(s, slot)
			}
		}
	}
}

func (l *loader) fill(s *scenario, slot *slot) {
	p, kind := slot.plugin, slot.block.Type
	_, name, _ := strings.Cut(kind.Text, ".")
	if _, changed := errors.AsType[*pluginhost.SpecError](p.failure); changed {
		blameSpec(p.block, p.failure, l.faults)
	} else if p.failure != nil {
		for range s.binder.Cases {
			slot.entries = append(slot.entries, bind.Entry(slot.block, pluginhost.Broken(name, p.failure)))
		}
	} else if sequencer, hint := offered(p.running.Sequencers(), name, l.faults); sequencer == nil {
		l.faults.Errorf(kind.At, "plugin %q offers no sequencer %q.%s", p.block.Text, name, hint)
	} else {
		slot.entries = s.binder.Entries(slot.block, *sequencer)
	}
	for i := range slot.entries {
		slot.entries[i].Plugin = p.identity
	}
}

func offered(sequencers []framework.Sequencer, name string, faults *diag.List) (found *framework.Sequencer, hint string) {
	var names []string
	for _, sequencer := range sequencers {
		if sequencer.Name == name {
			return &sequencer, ""
		}
		names = append(names, sequencer.Name)
	}
	return nil, faults.Hint(name, names)
}
