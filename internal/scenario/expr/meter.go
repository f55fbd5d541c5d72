package expr

import (
	"fmt"
	"math/big"
	"slices"
	"sync/atomic"

	"github.com/hashicorp/hcl/v2"
	"github.com/hashicorp/hcl/v2/hclsyntax"
	"github.com/zclconf/go-cty/cty"
	"github.com/zclconf/go-cty/cty/convert"
	"github.com/zclconf/go-cty/cty/function"

	"github.com/mmsrun/mmsrun/internal/scenario/diag"
	"github.com/mmsrun/mmsrun/internal/scenario/source"
)

// A step is roughly the work of making one value.
const (
	maxSteps     = 3_000_000
	bytesPerStep = 8
	stepsPerCall = 10
	stepsPerFail = 50
	// stepsPerNumeral is for printing a number, at cty's precision.
	stepsPerNumeral = 25
)

// meter limits the work of a scenario's expressions. HCL's evaluation cannot be
// cancelled, so the meter sits inside the syntax tree, and panics its way out.
type meter struct {
	left atomic.Int64
	// spellings is here because the meter sees each number that is about to become text.
	spellings spellings
}

// exhausted is the meter's panic.
type exhausted struct{}

func (m *meter) spend(steps int) {
	if m.left.Add(-int64(steps)) < 0 {
		panic(exhausted{})
	}
}

func (m *meter) stop() { m.left.Store(-1 << 62) }

// weigh spends a value's full size, which may be vast where it shares its parts.
// It returns what is wrong with a number in it, if anything is.
func (m *meter) weigh(value cty.Value) string {
	m.spend(1)
	switch {
	case !value.IsKnown() || value.IsNull():
	case value.Type() == cty.String:
		m.spend(len(value.AsString()) / bytesPerStep)
	case value.Type() == cty.Number:
		return numberFault(value.AsBigFloat())
	case value.CanIterateElements():
		for items := value.ElementIterator(); items.Next(); {
			key, item := items.Element()
			if key.Type() == cty.String {
				m.spend(1 + len(key.AsString())/bytesPerStep)
			}
			if wrong := m.weigh(item); wrong != "" {
				return wrong
			}
		}
	}
	return ""
}

// numberFault holds a number to the range of a float64. Printing one that is far
// beyond it takes minutes.
func numberFault(number *big.Float) string {
	switch exponent := number.MantExp(nil); {
	case number.IsInf():
		return "this is infinity, where a finite number is needed. Is there a division by zero?"
	case exponent > 1023:
		return "this number is too large: the limit is about 1e308"
	case exponent < -1073:
		return "this number is too small: the limit is about 1e-323"
	}
	return ""
}

// numeralFault is numberFault for a string that is about to be taken for a number.
func numeralFault(value cty.Value) string {
	if !value.IsKnown() || value.IsNull() || value.Type() != cty.String {
		return ""
	}
	if len(value.AsString()) > source.MaxDigits {
		return fmt.Sprintf("this text is too long for a number: the limit is %d digits", source.MaxDigits)
	}
	if number, err := cty.ParseNumberVal(value.AsString()); err == nil {
		return numberFault(number.AsBigFloat())
	}
	return ""
}

// use is what a node's parent will convert its result to, out of the meter's sight.
type use int

const (
	asItIs use = iota
	asNumber
	asText
	// asName is asText for an index or a function's text, whose cost is paid elsewhere, and asKey that for an object's key.
	asName
	asKey
	asList
)

// metered is a node that pays for its result and checks it. It poses as a pair of
// parentheses, since a node's walking method is not exported.
type metered struct {
	*hclsyntax.ParenthesesExpr
	meter *meter
	use   use
	// last is the latest result.
	last cty.Value
}

func (n *metered) Value(ctx *hcl.EvalContext) (cty.Value, hcl.Diagnostics) {
	value, found := n.Expression.Value(ctx)
	if found.HasErrors() {
		n.meter.spend(stepsPerFail)
		return cty.DynamicVal, found[:min(len(found), 20)]
	}
	wrong := n.meter.weigh(value)
	if wrong == "" && n.use == asNumber {
		wrong = numeralFault(value)
	}
	if wrong != "" {
		return cty.DynamicVal, fault(n.Range(), "%s", wrong)
	}
	if n.use == asKey {
		if err := n.meter.spellings.lacksQuotes(value); err != nil {
			return cty.DynamicVal, fault(n.Range(), "%v", err)
		}
	}
	if n.use == asText && value.Type() == cty.Number {
		n.meter.spend(stepsPerNumeral)
	} else if n.use == asList {
		value = listed(value)
	}
	if n.use == asText || n.use == asName || n.use == asKey {
		value = n.meter.spellings.text(value)
	}
	n.last = value
	switch node := n.Expression.(type) {
	case *hclsyntax.FunctionCallExpr, *hclsyntax.BinaryOpExpr, *hclsyntax.UnaryOpExpr, *hclsyntax.ConditionalExpr:
		n.meter.spend(stepsPerCall)
	case *hclsyntax.ObjectConsExpr:
		if value.IsKnown() && value.LengthInt() < len(node.Items) {
			return cty.DynamicVal, duplicateKeys(node)
		}
	}
	return value, found
}

// listed makes a list of a tuple whose items are alike. cty would take quadratic time.
func listed(value cty.Value) cty.Value {
	if !value.IsKnown() || value.IsNull() || !value.Type().IsTupleType() || value.LengthInt() == 0 {
		return value
	}
	kinds := value.Type().TupleElementTypes()
	if slices.ContainsFunc(kinds, func(kind cty.Type) bool { return !kind.Equals(kinds[0]) }) {
		return value
	}
	return cty.ListVal(value.AsValueSlice())
}

// duplicateKeys finds what HCL would settle silently, in favour of the last.
func duplicateKeys(object *hclsyntax.ObjectConsExpr) (found hcl.Diagnostics) {
	first := map[string]hcl.Range{}
	for _, item := range object.Items {
		key, at := keyOf(item), item.KeyExpr.Range()
		if earlier, twice := first[key]; twice {
			found = append(found, fault(at, "duplicate key %q: it is first set at %s", key, diag.Cite(earlier))...)
		} else {
			first[key] = at
		}
	}
	return found
}

// keyOf returns a key of an object that has been evaluated without fault.
func keyOf(item hclsyntax.ObjectConsItem) string {
	key, _ := convert.Convert(item.KeyExpr.(*metered).last, cty.String)
	return key.AsString()
}

// install puts every node of a tree under the meter, in place.
func (m *meter) install(root hclsyntax.Expression, functions map[string]function.Function) hclsyntax.Expression {
	wrap := func(use use, slots ...*hclsyntax.Expression) {
		for _, slot := range slots {
			if _, done := (*slot).(*metered); *slot != nil && !done {
				*slot = &metered{ParenthesesExpr: &hclsyntax.ParenthesesExpr{Expression: m.spellings.fold(*slot), SrcRange: (*slot).Range()}, meter: m, use: use}
			}
		}
	}
	wrapAll := func(use use, slots []hclsyntax.Expression) {
		for i := range slots {
			wrap(use, &slots[i])
		}
	}
	root = m.spellings.fold(root)
	_ = hclsyntax.VisitAll(root, func(node hclsyntax.Node) hcl.Diagnostics {
		switch node := node.(type) {
		case *hclsyntax.BinaryOpExpr:
			wrap(operand(node.Op), &node.LHS, &node.RHS)
			node.Op = leftToRight(node.Op)
		case *hclsyntax.UnaryOpExpr:
			wrap(operand(node.Op), &node.Val)
		case *hclsyntax.ConditionalExpr:
			wrap(asItIs, &node.Condition, &node.TrueResult, &node.FalseResult)
		case *hclsyntax.ForExpr:
			wrap(asItIs, &node.CollExpr, &node.ValExpr, &node.CondExpr)
			wrap(asText, &node.KeyExpr)
		case *hclsyntax.IndexExpr:
			wrap(asName, &node.Key) // looking into a large collection does not cost its size
		case *hclsyntax.SplatExpr:
			wrap(asItIs, &node.Source, &node.Each)
		case *hclsyntax.FunctionCallExpr:
			for i, parameter := range functions[node.Name].Params() {
				if parameter.Type == cty.String && i < len(node.Args) {
					wrap(asName, &node.Args[i])
				}
			}
			wrapAll(argument(node.Name), node.Args)
		case *hclsyntax.TupleConsExpr:
			wrapAll(asItIs, node.Exprs)
		case *hclsyntax.TemplateExpr:
			wrapAll(asText, node.Parts)
		case *hclsyntax.ObjectConsExpr:
			for i := range node.Items {
				if key, ok := node.Items[i].KeyExpr.(*hclsyntax.ObjectConsKeyExpr); ok {
					key.Wrapped = m.spellings.fold(key.Wrapped)
				}
				wrap(asKey, &node.Items[i].KeyExpr)
				wrap(asItIs, &node.Items[i].ValueExpr)
			}
		}
		return nil
	})
	wrap(asItIs, &root)
	return root
}

func operand(op *hclsyntax.Operation) use {
	if op.Impl.Params()[0].Type == cty.Number {
		return asNumber
	}
	return asItIs
}

func argument(function string) use {
	switch function {
	case "chunklist", "compact", "distinct", "join", "sort", "tolist", "toset", "zipmap",
		"setintersection", "setsubtract", "setsymmetricdifference", "setunion":
		return asList
	case "format", "tostring":
		return asText
	}
	return asItIs
}

// leftToRight lets only the left side of && and || excuse a fault on the other.
// HCL would also drop the fault while the left side is unknown, as scores are at first.
func leftToRight(op *hclsyntax.Operation) *hclsyntax.Operation {
	if op.ShortCircuit == nil {
		return op
	}
	strict := *op
	strict.ShortCircuit = func(left, right cty.Value, leftFound, rightFound hcl.Diagnostics) (cty.Value, hcl.Diagnostics) {
		if !left.IsKnown() || left.IsNull() {
			return cty.NilVal, nil
		}
		return op.ShortCircuit(left, right, leftFound, rightFound)
	}
	return &strict
}

// bare returns the node inside any meters and parentheses.
func bare(node hclsyntax.Expression) hclsyntax.Expression {
	for {
		switch outer := node.(type) {
		case *metered:
			node = outer.Expression
		case *hclsyntax.ParenthesesExpr:
			node = outer.Expression
		default:
			return node
		}
	}
}
