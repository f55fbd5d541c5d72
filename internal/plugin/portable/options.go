package portable

import (
	"maps"

	"github.com/mmsrun/mmsrun/framework"
)

// rewrite returns a copy of the options, with change applied to each one that is described and set.
func rewrite(described []framework.Option, options framework.Options, change func(framework.Option, any) any) framework.Options {
	changed := maps.Clone(options)
	for _, o := range described {
		if options.Has(o.Name) {
			changed[o.Name] = change(o, options[o.Name])
		}
	}
	return changed
}

// planIn returns an option's value if it lists units position by position. A plan that is
// written out has no kind of its own, so it goes by the name that the built-ins give it.
func planIn(o framework.Option, value any) (names []string, ok bool) {
	names, ok = value.([]string)
	return names, ok && (o.Kind == framework.KindPlanFile || o.Name == "sequence")
}
