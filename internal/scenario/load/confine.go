package load

import (
	"maps"
	"slices"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/internal/base/lists"
	"github.com/mmsrun/mmsrun/internal/scenario/decl"
)

// Variable says what depends on one.
type Variable struct {
	// IsUsed says that anything refers to it, and IsTiming that a sequencer's time limit may.
	IsUsed, IsTiming bool
	// reaches says that it has a say in files, databases or programs.
	reaches bool
}

// Settable lists the variables that [Options.Confined] may name, and that anything uses.
func (c *Campaign) Settable() []string {
	return slices.DeleteFunc(slices.Sorted(maps.Keys(c.variables)), func(name string) bool { return !c.variables[name].IsUsed || c.variables[name].reaches })
}

// decodeConfined keeps a confined variable that could reach out from having any effect but an error.
func (l *loader) decodeConfined(files *decl.Files) *decl.Scenario {
	reaches, variables := files.Reaching(l.fileOptions()), maps.Clone(l.options.Variables)
	for _, name := range l.options.Confined {
		if reaches(name) {
			delete(variables, name)
			l.faults.Errorf(nil, "variable %q affects which files, databases or programs are used, so only the command line can set it. Use mmsrun compare", name)
		}
	}
	declared, times := files.Decode(variables), files.Timing()
	for _, name := range declared.Variables {
		v := l.variables[name]
		l.variables[name] = Variable{v.IsUsed || !slices.Contains(declared.Unused, name), v.IsTiming || times(name), v.reaches || reaches(name)}
	}
	return declared
}

// fileOptions has any free text too, of which a plant's own rule may make a path.
func (l *loader) fileOptions() (names []string) {
	rules := lists.Map(l.registry.Rules(), func(rule framework.Rule) framework.Measure { return framework.Measure(rule) })
	for _, measure := range slices.Concat(l.registry.Measures(), rules) {
		for _, o := range measure.Options {
			if o.Kind == framework.KindPlanFile || (o.Kind == framework.KindString || o.Kind == framework.KindStrings) && len(o.Choices) == 0 {
				names = append(names, o.Name)
			}
		}
	}
	return names
}
