package cli

import (
	"os"

	"github.com/mmsrun/mmsrun/framework/scenario"
	"github.com/mmsrun/mmsrun/internal/language/decl"
	"github.com/mmsrun/mmsrun/internal/language/diag"
	"github.com/mmsrun/mmsrun/internal/language/source"
)

// inputsOf lists the files that loading the paths would read, and opens no table.
// Faults are dropped here, since the loading reports them.
func inputsOf(paths []string, options scenario.Options) []string {
	inputs := []string{options.SequenceFile}
	for _, path := range paths {
		files, _, _ := source.Expand(path)
		for _, file := range files {
			// A pipe can be read only once.
			if info, err := os.Stat(file); err != nil || !info.Mode().IsRegular() {
				continue
			}
			parsed := decl.Read(file, new(diag.List))
			if inputs = append(append(inputs, file), parsed.Included...); parsed.Sound {
				inputs = append(inputs, filesNamedBy(parsed.Decode(options.Variables))...)
			}
		}
	}
	return inputs
}

// filesNamedBy takes every option for a path, since only a running plugin could
// say which of its own are.
func filesNamedBy(declared *decl.Scenario) (files []string) {
	for _, block := range declared.Data {
		if table, ok := block.(*decl.Table); ok {
			files = append(files, table.Source.Path)
		}
	}
	addOptions := func(options decl.Options) {
		for _, option := range options.Given {
			files = append(files, option.Path())
		}
	}
	for _, sequencer := range declared.Sequencers {
		addOptions(sequencer.Options)
	}
	for _, criterion := range declared.Criteria {
		addOptions(criterion.Options)
	}
	return files
}
