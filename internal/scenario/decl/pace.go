package decl

import (
	"maps"
	"slices"
	"strconv"

	"github.com/hashicorp/hcl/v2"
	"github.com/hashicorp/hcl/v2/hclsyntax"
	"github.com/zclconf/go-cty/cty"

	"github.com/mmsrun/mmsrun/internal/scenario/diag"
	"github.com/mmsrun/mmsrun/internal/scenario/expr"
)

// Pace is the variable or the local whose value is the line's cycle_time. Windows may be worked out from it too.
type Pace struct {
	Name    string
	IsLocal bool

	files     *Files
	variables map[string]string
}

// pace follows cycle_time through locals that only pass a value on. It returns nil for a number or a formula.
func (d *decoder) pace(variables map[string]string) (pace *Pace) {
	next := d.cycleTime
	for range len(d.locals) + 1 {
		if next == nil {
			break
		}
		node, _ := expr.Native(next.Expr)
		reference, isReference := unwrapped(node).(*hclsyntax.ScopeTraversalExpr)
		if !isReference || len(reference.Traversal) != 2 {
			break
		}
		name, _ := expr.Member(reference.Traversal)
		pace, next = &Pace{name, reference.Traversal.RootName() == "local", d.files, variables}, nil
		if i := slices.IndexFunc(d.locals, pace.is); i >= 0 {
			next = d.locals[i]
		}
	}
	return pace
}

// unwrapped takes off brackets, and the quotes in which JSON has a reference.
func unwrapped(node hclsyntax.Expression) hclsyntax.Expression {
	switch node := node.(type) {
	case *hclsyntax.ParenthesesExpr:
		return unwrapped(node.Expression)
	case *hclsyntax.TemplateWrapExpr:
		return unwrapped(node.Wrapped)
	}
	return node
}

func (p *Pace) is(local *hcl.Attribute) bool { return p.IsLocal && local.Name == p.Name }

// Windows returns those of the line and of the stations' blocks, as they are once the pace is set to another cycle time.
func (p *Pace) Windows(cycle float64) (line float64, stations map[string]float64) {
	files, variables := *p.files, map[string]string{}
	files.faults = new(diag.List) // a window may now be too short, which is for the caller to say
	if maps.Copy(variables, p.variables); !p.IsLocal {
		variables[p.Name] = strconv.FormatFloat(cycle, 'f', -1, 64)
	}
	d := files.newDecoder()
	d.decodeVariables(variables)
	d.gatherLocals()
	if i := slices.IndexFunc(d.locals, p.is); i >= 0 {
		d.locals[i] = &hcl.Attribute{Name: p.Name, Expr: &hclsyntax.LiteralValueExpr{Val: cty.NumberFloatVal(cycle)}}
	}
	d.evaluator.SetLocals(d.locals)
	d.decodeBlocks(map[string]func(*hcl.Block){"line": d.line, "station": d.station})
	stations = map[string]float64{}
	for _, item := range d.Data {
		if station, ok := item.(*Station); ok {
			stations[station.Text] = station.Window
		}
	}
	return d.Line.Window, stations
}
