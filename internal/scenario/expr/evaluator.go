// Package expr evaluates a scenario's expressions within a budget of work, and turns
// the results into Go values that remember where they were written.
package expr

import (
	"fmt"
	"maps"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/hashicorp/hcl/v2"
	"github.com/hashicorp/hcl/v2/hclsyntax"
	"github.com/zclconf/go-cty/cty"
	"github.com/zclconf/go-cty/cty/function"

	"github.com/mmsrun/mmsrun/internal/scenario/diag"
)

// patience ends what the meter cannot see: slow work inside one library call.
const patience = 10 * time.Second

// Evaluator evaluates the expressions of one scenario.
type Evaluator struct {
	faults    *diag.List
	meter     meter
	functions map[string]function.Function
	// names holds what "var" and "local" stand for, by that word and then by name.
	names map[string]map[string]*binding
	// resolving lists the locals that are being evaluated, outermost first.
	resolving []string
	// later lets one [Program.Run] at a time use the meter.
	later sync.Mutex
}

// New returns an evaluator with no variables or locals, which reports to faults.
func New(faults *diag.List) *Evaluator {
	e := &Evaluator{faults: faults, names: map[string]map[string]*binding{"var": {}, "local": {}}}
	e.meter.left.Store(maxSteps)
	e.meter.spellings = spellings{}
	e.functions = functions(&e.meter)
	return e
}

// Program is an expression whose variables and locals are bound.
type Program struct {
	evaluator *Evaluator
	node      hclsyntax.Expression
	scope     *hcl.EvalContext
}

// Compile binds an expression, which may also refer to the names in later.
// It returns nil if that fails, having reported why.
func (e *Evaluator) Compile(expression hcl.Expression, later ...string) *Program {
	node, found := Native(expression)
	if !e.faults.Extend(found) || e.meter.left.Load() < 0 {
		return nil
	}
	scope := &hcl.EvalContext{Functions: e.functions, Variables: map[string]cty.Value{}}
	if bound := e.bind(scope, node.Variables(), later); !e.knowsFunctions(node) || !bound {
		return nil
	}
	e.meter.spellings.noteAll(node, e.faults.Source(node.Range().Filename))
	// What is written out costs little more than its text, and so is free.
	e.meter.left.Add(int64(2 * (node.Range().End.Byte - node.Range().Start.Byte)))
	return &Program{e, e.meter.install(node, e.functions), scope}
}

// knowsFunctions also looks into the branches that evaluation would not take.
func (e *Evaluator) knowsFunctions(root hclsyntax.Node) bool {
	before := e.faults.Errors()
	_ = hclsyntax.VisitAll(root, func(node hclsyntax.Node) hcl.Diagnostics {
		if call, ok := node.(*hclsyntax.FunctionCallExpr); ok {
			if _, known := e.functions[call.Name]; !known {
				e.faults.Errorf(call.NameRange, "there is no function %q.%s", call.Name, e.faults.Hint(call.Name, sortedKeys(e.functions)))
			}
		}
		return nil
	})
	return e.faults.Errors() == before
}

// Evaluate returns an argument's value. Messages about the value call it by name.
func (e *Evaluator) Evaluate(name string, expression hcl.Expression) Value {
	value := Value{Name: name, At: expression.Range(), faults: e.faults, spellings: e.meter.spellings}
	if program := e.Compile(expression); program != nil {
		if result, found := program.run(nil); e.faults.Extend(found) {
			value.raw, value.node, value.Set = result, program.node, true
		}
	}
	return value
}

// Try evaluates the program now, on the scenario's budget, and reports its faults.
// A value in later may be unknown, so as to find faults that do not depend on it.
func (p *Program) Try(later map[string]cty.Value) (cty.Value, bool) {
	value, found := p.run(later)
	return value, p.evaluator.faults.Extend(found)
}

// Run evaluates the program after loading is over, on a fresh budget. It is safe for concurrent use.
func (p *Program) Run(later map[string]cty.Value) (cty.Value, error) {
	p.evaluator.later.Lock()
	defer p.evaluator.later.Unlock()
	p.evaluator.meter.left.Store(maxSteps)
	value, found := p.run(later)
	if found.HasErrors() {
		return cty.NilVal, found[0]
	}
	return value, nil
}

// Refers reports whether the program uses a name.
func (p *Program) Refers(name string) bool {
	return slices.ContainsFunc(p.node.Variables(), func(reference hcl.Traversal) bool { return reference.RootName() == name })
}

// Members lists the names that the program looks up in the object called root, and where.
func (p *Program) Members(root string) map[string]hcl.Range {
	members := map[string]hcl.Range{}
	for _, reference := range p.node.Variables() {
		if name, ok := Member(reference); ok && reference.RootName() == root {
			members[name] = reference.SourceRange()
		}
	}
	_ = hclsyntax.VisitAll(p.node, func(node hclsyntax.Node) hcl.Diagnostics {
		if index, ok := node.(*hclsyntax.IndexExpr); ok && hcl.ExprAsKeyword(index.Collection) == root {
			key, found := (&Program{p.evaluator, index.Key, p.scope}).run(nil)
			if !found.HasErrors() && key.Type() == cty.String && !key.IsNull() {
				members[key.AsString()] = index.Range()
			}
		}
		return nil
	})
	return members
}

func (p *Program) run(later map[string]cty.Value) (cty.Value, hcl.Diagnostics) {
	type result struct {
		value cty.Value
		found hcl.Diagnostics
		panic any
	}
	scope := p.scope.NewChild()
	scope.Variables = later
	done := make(chan result, 1)
	go func() {
		var r result
		defer func() {
			r.panic = recover()
			done <- r
		}()
		r.value, r.found = p.node.Value(scope)
	}()
	meter := &p.evaluator.meter
	select {
	case r := <-done:
		switch {
		case meter.left.Load() < 0:
			return p.fail("this expression does too much work: the limit for a scenario is %d steps. Put bulk data in tables", maxSteps)
		case r.panic != nil:
			return p.fail("this expression cannot be evaluated: %v", r.panic)
		}
		return r.value, tidy(r.found)
	case <-time.After(patience):
		meter.stop()
		return p.fail("this expression does too much work: the limit is %v. Put bulk data in tables", patience)
	}
}

func (p *Program) fail(format string, args ...any) (cty.Value, hcl.Diagnostics) {
	return cty.DynamicVal, fault(p.node.Range(), format, args...)
}

func fault(at hcl.Range, format string, args ...any) hcl.Diagnostics {
	return hcl.Diagnostics{{Severity: hcl.DiagError, Summary: fmt.Sprintf(format, args...), Subject: &at}}
}

// tidy drops the stack trace that cty adds when a function panics, as log(-1, 2) does.
func tidy(found hcl.Diagnostics) hcl.Diagnostics {
	for _, d := range found {
		d.Detail, _, _ = strings.Cut(d.Detail, "\ngoroutine ")
		d.Detail = strings.Replace(d.Detail, "panic in function implementation: ", "", 1)
	}
	return found
}

func sortedKeys[T any](m map[string]T) []string { return slices.Sorted(maps.Keys(m)) }
