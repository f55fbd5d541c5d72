package expr

import (
	"slices"
	"strings"

	"github.com/hashicorp/hcl/v2"
	"github.com/zclconf/go-cty/cty"
)

// maxReferences limits a chain of locals that each refer to the next.
const maxReferences = 1000

// binding is a variable or a local. A local is evaluated when it is first needed.
type binding struct {
	pending hcl.Expression
	value   cty.Value
	// sound is false while there is no value. Its users then fail without a word,
	// since the cause has been reported.
	sound bool
	used  bool
}

// SetVariable gives var.NAME its value, or with [cty.NilVal] marks it as faulty.
func (e *Evaluator) SetVariable(name string, value cty.Value) {
	e.names["var"][name] = &binding{value: value, sound: value.Type() != cty.NilType}
}

// Uses reports whether any expression so far has referred to a variable that is set.
func (e *Evaluator) Uses(variable string) bool { return e.names["var"][variable].used }

// SetLocals defines local.NAME for each argument, and evaluates them all.
func (e *Evaluator) SetLocals(locals []*hcl.Attribute) {
	for _, local := range locals {
		e.names["local"][local.Name] = &binding{pending: local.Expr}
	}
	for _, local := range locals {
		e.resolve(local.Name, e.names["local"][local.Name], local.NameRange)
	}
}

func (e *Evaluator) resolve(name string, b *binding, usedAt hcl.Range) bool {
	if b.pending == nil {
		return b.sound
	}
	if start := slices.Index(e.resolving, name); start >= 0 {
		e.faults.Errorf(usedAt, "locals refer to each other in a cycle: %s -> %s", strings.Join(e.resolving[start:], " -> "), name)
		return false
	}
	if len(e.resolving) == maxReferences {
		e.faults.Errorf(usedAt, "locals are nested too deeply: the limit is a chain of %d", maxReferences)
		return false
	}
	e.resolving = append(e.resolving, name)
	value := e.Evaluate(name, b.pending)
	e.resolving = e.resolving[:len(e.resolving)-1]
	*b = binding{value: value.raw, sound: value.Set}
	return b.sound
}

// bind puts into scope the variables and locals that an expression refers to.
func (e *Evaluator) bind(scope *hcl.EvalContext, references []hcl.Traversal, later []string) bool {
	sound := true
	used := map[string]map[string]cty.Value{"var": {}, "local": {}}
	for _, reference := range references {
		root, at := reference.RootName(), reference.SourceRange()
		known := e.names[root]
		name, named := Member(reference)
		switch {
		case slices.Contains(later, root):
			continue
		case known == nil:
			e.faults.Errorf(at, "there is nothing named %q here.%s", root, e.advise(root, later))
		case !named:
			e.faults.Errorf(at, "%q must be followed by a name, as in %s.NAME", root, root)
		case known[name] == nil:
			kind := map[string]string{"var": "variable", "local": "local"}[root]
			e.faults.Errorf(at, "there is no %s %q.%s", kind, name, e.faults.Hint(name, sortedKeys(known)))
		case e.resolve(name, known[name], at):
			used[root][name], known[name].used = known[name].value, true
			continue
		}
		sound = false
	}
	for root, values := range used {
		scope.Variables[root] = cty.ObjectVal(values)
	}
	return sound
}

func (e *Evaluator) advise(wrong string, later []string) string {
	for _, root := range []string{"var", "local"} {
		if e.names[root][wrong] != nil {
			return " Did you mean " + root + "." + wrong + "?"
		}
	}
	if len(later) > 0 {
		return " Did you mean " + later[0] + "." + wrong + "?"
	}
	return ` Text needs quotes, as in "` + wrong + `"; a reference starts with var. or local.`
}

// Member returns the second step of a reference such as var.x or scores["x"].
func Member(reference hcl.Traversal) (string, bool) {
	if len(reference) < 2 {
		return "", false
	}
	switch step := reference[1].(type) {
	case hcl.TraverseAttr:
		return step.Name, true
	case hcl.TraverseIndex:
		if step.Key.Type() == cty.String && !step.Key.IsNull() {
			return step.Key.AsString(), true
		}
	}
	return "", false
}
