package decl

import (
	"maps"
	"slices"

	"github.com/hashicorp/hcl/v2"
	"github.com/hashicorp/hcl/v2/hclsyntax"

	"github.com/mmsrun/mmsrun/internal/scenario/expr"
)

// Reaching returns a test of whether a variable has any say, whatever its value, in which files, databases or programs the
// scenario uses. It evaluates nothing. fileOptions names the options of rules and measures that may be a file.
func (f *Files) Reaching(fileOptions []string) func(variable string) bool {
	// Any argument of a block that is not listed may reach out. In JSON, a horizon's line is an argument.
	criterion := append([]string{"type"}, fileOptions...)
	reachingOut := map[string][]string{
		"shop": nil, "part": nil, "station": nil, "product": nil, "demand": nil, "objective": nil, "check": nil, "rule": criterion, "measure": criterion,
		"line": {"time_zone"}, "horizon": {"published", "scenario", "line"}, "sequencer": {"type", "options"},
	}
	return f.swaying(func(block, argument string) bool {
		names, isListed := reachingOut[block]
		return !isListed || slices.Contains(names, argument)
	})
}

// Timing returns a test of whether a variable may have a say in a sequencer's time limit.
func (f *Files) Timing() func(variable string) bool {
	return f.swaying(func(block, argument string) bool { return block == "sequencer" && argument == "time_limit" })
}

// swaying follows some arguments back through locals and defaults. In doubt, every variable has a say.
func (f *Files) swaying(isMeant func(block, argument string) bool) func(variable string) bool {
	var open []*hcl.Attribute
	defining := map[[2]string][]*hcl.Attribute{}
	everything := func(string) bool { return true }
	for _, block := range f.blocks {
		arguments, isWhole := argumentsWithin(block.Body)
		if !isWhole {
			return everything
		}
		for _, argument := range arguments {
			key := [2]string{"local", argument.Name}
			switch {
			case block.Type == "variable" && argument.Name != "default":
			case block.Type == "variable":
				key = [2]string{"var", label(block).Text}
				fallthrough
			case block.Type == "locals":
				defining[key] = append(defining[key], argument)
			case isMeant(block.Type, argument.Name):
				open = append(open, argument)
			}
		}
	}
	reached := map[[2]string]bool{}
	for ; len(open) > 0; open = open[1:] {
		node, faults := expr.Native(open[0].Expr)
		if faults.HasErrors() {
			return everything
		}
		for _, reference := range node.Variables() {
			name, _ := expr.Member(reference) // without one, it does not evaluate
			if key := [2]string{reference.RootName(), name}; !reached[key] {
				reached[key], open = true, append(open, defining[key]...)
			}
		}
	}
	return func(variable string) bool { return reached[[2]string{"var", variable}] }
}

// argumentsWithin has those of inner blocks too. It reports false if it cannot list them all.
func argumentsWithin(body hcl.Body) (arguments []*hcl.Attribute, isWhole bool) {
	native, isNative := body.(*hclsyntax.Body)
	if !isNative {
		attributes, faults := body.JustAttributes()
		return slices.Collect(maps.Values(attributes)), !faults.HasErrors()
	}
	for _, attribute := range native.Attributes {
		arguments = append(arguments, attribute.AsHCLAttribute())
	}
	for _, block := range native.Blocks {
		inner, _ := argumentsWithin(block.Body)
		arguments = append(arguments, inner...)
	}
	return arguments, true
}
