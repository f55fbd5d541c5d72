package load

import (
	"cmp"
	"slices"
	"strings"

	"github.com/mmsrun/mmsrun/framework/runner"
	"github.com/mmsrun/mmsrun/internal/scenario/decl"
	"github.com/mmsrun/mmsrun/internal/scenario/diag"
)

// slot is a sequencer that is to run. It keeps its place while a plugin's entries are still to come.
type slot struct {
	block *decl.Sequencer
	// plugin is nil for a registered sequencer.
	plugin *plugin
	// entries has one for each case of the scenario, or none.
	entries []runner.Entry
}

// implied is a sequencer that no block sets up.
func implied(name string) *decl.Sequencer {
	return &decl.Sequencer{Name: decl.Name{Text: name}, Type: decl.Name{Text: name}}
}

// chooseSequencers gives each scenario its slots, with the options' filter and overrides applied.
func (l *loader) chooseSequencers(scenarios []*scenario, allParsed bool) {
	if l.options.SequenceFile != "" {
		return
	}
	var declared, registered, extra []string
	for _, s := range scenarios {
		if len(s.Declared.Sequencers) == 0 {
			s.Declared.Sequencers = append(s.Declared.Sequencers, implied("auto"))
		}
		for _, block := range s.Declared.Sequencers {
			declared = append(declared, block.Text)
		}
	}
	for _, sequencer := range l.registry.Sequencers() {
		registered = append(registered, sequencer.Name)
	}
	for _, name := range l.options.Sequencers {
		if slices.Contains(registered, name) && !slices.Contains(declared, name) && !slices.Contains(extra, name) {
			extra = append(extra, name)
		}
	}
	if allParsed {
		l.checkNames("--sequencer", "sequencer", l.options.Sequencers, slices.Concat(declared, registered))
	}
	for _, s := range scenarios {
		for _, name := range extra {
			s.Declared.Sequencers = append(s.Declared.Sequencers, implied(name))
		}
		for _, block := range s.Declared.Sequencers {
			if len(l.options.Sequencers) == 0 || slices.Contains(l.options.Sequencers, block.Text) {
				s.slots = append(s.slots, &slot{block: l.override(block)})
			}
		}
	}
}

func (l *loader) override(block *decl.Sequencer) *decl.Sequencer {
	block.TimeLimit = cmp.Or(max(0, l.options.TimeLimit), block.TimeLimit)
	if len(l.options.Seeds) > 0 {
		block.Seeds = l.options.Seeds
	}
	return block
}

// setUpSequencers binds the registered sequencers, and verifies the plugins of the others.
func (l *loader) setUpSequencers(s *scenario) {
	if len(l.options.Sequencers) == 0 && l.options.SequenceFile == "" && l.options.Plugins != RefusePlugins {
		for _, block := range s.Declared.Plugins {
			l.plugins.verify(block, l.faults) // a wrong sum should be known even while nothing uses the plugin
		}
	}
	for _, slot := range s.slots {
		kind := slot.block.Type
		if strings.Contains(kind.Text, ".") {
			l.awaitPlugin(s, slot)
		} else if sequencer, err := l.registry.Sequencer(kind.Text); err == nil {
			slot.entries = s.binder.Entries(slot.block, sequencer)
		} else if kind.At.Filename == "" && kind.Text != "" {
			l.faults.Errorf(diag.File(s.Declared.Path), "the scenario names no sequencer, and %v", err)
		} else if kind.Text != "" {
			l.faults.Errorf(kind.At, "%v", err)
		}
	}
}
