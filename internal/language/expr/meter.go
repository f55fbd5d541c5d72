package expr

import (
	"fmt"
	"math/big"
	"sync/atomic"

	"github.com/hashicorp/hcl/v2"
	"github.com/hashicorp/hcl/v2/hclsyntax"
	"github.com/zclconf/go-cty/cty"
	"github.com/zclconf/go-cty/cty/convert"

	"github.com/mmsrun/mmsrun/internal/language/diag"
	"github.com/mmsrun/mmsrun/internal/language/source"
)

// A step is roughly the work of making one value.
const (
	maxSteps     = 5_000_000
	bytesPerStep = 8
	stepsPerCall = 10
	stepsPerFail = 50
)

// meter limits the work of a scenario's expressions. HCL's evaluation cannot be
// cancelled, so the meter sits inside the syntax tree, and panics its way out.
type meter struct {
	left atomic.Int64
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

// metered is a node that pays for its result and checks it. It poses as a pair of
// parentheses, since a node's walking method is not exported.
type metered struct {
	*hclsyntax.ParenthesesExpr
	meter *meter
	// numeric says that the result is an operand of arithmetic.
	numeric bool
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
	if wrong == "" && n.numeric {
		wrong = numeralFault(value)
	}
	if wrong != "" {
		return cty.DynamicVal, fault(n.Range(), "%s", wrong)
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
func (m *meter) install(root hclsyntax.Expression) hclsyntax.Expression {
	wrap := func(numeric bool, slots ...*hclsyntax.Expression) {
		for _, slot := range slots {
			if _, done := (*slot).(*metered); *slot != nil && !done {
				*slot = &metered{ParenthesesExpr: &hclsyntax.ParenthesesExpr{Expression: *slot, SrcRange: (*slot).Range()}, meter: m, numeric: numeric}
			}
		}
	}
	wrapAll := func(slots []hclsyntax.Expression) {
		for i := range slots {
			wrap(false, &slots[i])
		}
	}
	_ = hclsyntax.VisitAll(root, func(node hclsyntax.Node) hcl.Diagnostics {
		switch node := node.(type) {
		case *hclsyntax.BinaryOpExpr:
			wrap(node.Op.Impl.Params()[0].Type == cty.Number, &node.LHS, &node.RHS)
			node.Op = leftToRight(node.Op)
		case *hclsyntax.UnaryOpExpr:
			wrap(node.Op.Type == cty.Number, &node.Val)
		case *hclsyntax.ConditionalExpr:
			wrap(false, &node.Condition, &node.TrueResult, &node.FalseResult)
		case *hclsyntax.ForExpr:
			wrap(false, &node.CollExpr, &node.KeyExpr, &node.ValExpr, &node.CondExpr)
		case *hclsyntax.IndexExpr:
			wrap(false, &node.Key) // looking into a large collection does not cost its size
		case *hclsyntax.SplatExpr:
			wrap(false, &node.Source, &node.Each)
		case *hclsyntax.FunctionCallExpr:
			wrapAll(node.Args)
		case *hclsyntax.TupleConsExpr:
			wrapAll(node.Exprs)
		case *hclsyntax.TemplateExpr:
			wrapAll(node.Parts)
		case *hclsyntax.ObjectConsExpr:
			for i := range node.Items {
				wrap(false, &node.Items[i].KeyExpr, &node.Items[i].ValueExpr)
			}
		}
		return nil
	})
	wrap(false, &root)
	return root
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
