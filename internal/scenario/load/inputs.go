package load

import "github.com/mmsrun/mmsrun/internal/scenario/decl"

// filesNamedBy lists a scenario's tables and plans. It takes every option for a path,
// since only a running plugin could say which of its own are.
func filesNamedBy(declared *decl.Scenario) (files []string) {
	for _, table := range decl.Blocks[*decl.Table](declared) {
		files = append(files, table.Source.Path)
		if table.Database != nil && table.Source.Path != "" { // SQLite may keep its latest changes there
			files = append(files, table.Source.Path+"-wal")
		}
	}
	addOptions := func(options decl.Options) {
		for _, option := range options.Given {
			files = append(files, option.AsPath())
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
