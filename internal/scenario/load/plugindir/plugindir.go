// Package plugindir starts the plugins in a worker's --plugin-dir: those that its
// plugin blocks declare, and every other program directly inside it.
package plugindir

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/internal/cluster/jobspec"
	"github.com/mmsrun/mmsrun/internal/plugin/pluginhost"
	"github.com/mmsrun/mmsrun/internal/scenario/decl"
	"github.com/mmsrun/mmsrun/internal/scenario/diag"
	"github.com/mmsrun/mmsrun/internal/scenario/load"
	"github.com/mmsrun/mmsrun/internal/scenario/source"
)

// Plugins are a folder's started plugins. The zero value has none.
type Plugins struct {
	Offers  map[jobspec.Offer]framework.Sequencer
	running []*pluginhost.Plugin
}

// Close ends the plugins' processes.
func (p *Plugins) Close() {
	for _, plugin := range p.running {
		plugin.Close()
	}
}

// Start fails if the folder or a block in it is at fault. A plugin that does not start
// is only left out, so that its jobs go to other workers. Either way notice is told.
func Start(ctx context.Context, registry *framework.Registry, folder string, notice func(string)) (*Plugins, error) {
	specs, err := find(folder)
	if err != nil {
		return nil, err
	}
	plugins := &Plugins{Offers: map[jobspec.Offer]framework.Sequencer{}}
	offeredBy := map[jobspec.Offer]string{}
	for _, spec := range specs {
		spec.Registry = registry
		checksums, err := pluginhost.Checksums(spec)
		var plugin *pluginhost.Plugin
		if err == nil {
			plugin, err = pluginhost.Start(ctx, spec)
		}
		if err != nil {
			notice(fmt.Sprintf("Warning: leaving out %s: %v", spec.Name, err))
			continue
		}
		plugins.running = append(plugins.running, plugin)
		var names []string
		for _, sequencer := range plugin.Sequencers() {
			own := jobspec.OfferOf(checksums[0], sequencer)
			if first, taken := offeredBy[own]; taken {
				notice(fmt.Sprintf("Warning: plugins %q and %q are the same program, so only the first runs %q", first, spec.Name, sequencer.Name))
				continue
			}
			offeredBy[own], plugins.Offers[own], names = spec.Name, sequencer, append(names, sequencer.Name)
			// The submitter's block may cover other files of the same command.
			for _, checksum := range checksums[1:] {
				if offer := jobspec.OfferOf(checksum, sequencer); plugins.Offers[offer].Run == nil {
					plugins.Offers[offer] = sequencer
				}
			}
		}
		if len(names) > 0 {
			notice(fmt.Sprintf("plugin %q, with the checksum %s, offers %s", spec.Name, strings.Join(checksums, " or "), strings.Join(names, ", ")))
		}
	}
	if len(specs) == 0 {
		notice(fmt.Sprintf("Warning: %s holds no plugin block and no executable file", folder))
	}
	return plugins, nil
}

func find(folder string) ([]pluginhost.Spec, error) {
	entries, err := os.ReadDir(folder)
	if err != nil {
		return nil, fmt.Errorf("cannot read the plugin folder: %w", err)
	}
	specs, err := declared(folder)
	if err != nil {
		return nil, err
	}
	// A program that a block names must not also start without that block's settings or pin.
	var named []string
	for _, spec := range specs {
		for _, path := range slices.Concat([]string{spec.Path}, spec.Args, spec.Code) {
			named = append(named, source.Identity(path), source.Identity(filepath.Join(spec.Folder, path)))
			if program, ok := executable(filepath.Join(spec.Folder, path)); ok {
				named = append(named, program) // Windows adds the extension
			}
		}
	}
	for _, entry := range entries {
		program, ok := executable(filepath.Join(folder, entry.Name()))
		if ok && !strings.HasPrefix(entry.Name(), ".") && !slices.Contains(named, program) {
			named = append(named, program)
			specs = append(specs, pluginhost.Spec{Name: entry.Name(), Path: entry.Name(), Folder: folder})
		}
	}
	return specs, nil
}

func executable(path string) (identity string, ok bool) {
	program, err := pluginhost.Program(source.Identity(path))
	return source.Identity(program), err == nil
}

// declared reads the plugin blocks of the folder's HCL files, and ignores their other blocks.
func declared(folder string) (specs []pluginhost.Spec, err error) {
	paths, _, err := source.Expand(folder)
	if err != nil && !errors.Is(err, source.ErrNoScenarios) {
		return nil, err
	}
	faults := new(diag.List)
	seen := map[string]bool{} // a file may be read again, through an include
	for _, path := range paths {
		files := decl.Read(path, faults)
		if !files.Sound {
			continue
		}
		for _, block := range files.Decode(nil).Plugins {
			place := source.Identity(block.At.Filename) + " " + block.Text
			if block.Faulty || seen[place] {
				continue
			}
			seen[place], specs = true, append(specs, load.Spec(block))
			if _, err := pluginhost.Verify(load.Spec(block)); err != nil {
				faults.Errorf(block.At, "plugin %q: %v", block.Text, err)
			}
		}
	}
	if faults.Errors() == 0 {
		return specs, nil
	}
	return nil, fmt.Errorf("the plugin folder %s is at fault.\n\n%s", folder, faults.Items().Error())
}
