package expr

import (
	"cmp"
	"fmt"
	"regexp"

	"github.com/hashicorp/hcl/v2"
	"github.com/hashicorp/hcl/v2/hclsyntax"
	"github.com/zclconf/go-cty/cty"
	"github.com/zclconf/go-cty/cty/convert"

	"github.com/mmsrun/mmsrun/internal/base/lists"
)

// spellings remembers how numbers such as 1.10 and 007 were written, for when they are used as text.
// A cty number holds a pointer, so a key stands for that one number wherever locals, variables
// and loops carry it, and never for an equal one or for the result of arithmetic.
type spellings map[cty.Value]spelling

type spelling struct {
	written string
	// isSum says that the number was worked out from something like 4711-12 or 10/20, which as text would be a code.
	isSum bool
}

// oddNumeral finds what printing a number would lose.
var oddNumeral = regexp.MustCompile(`^-?0\d|\.\d*0$|[eE]`)

// note takes the spelling of a number, unless printing gives just that.
func (s spellings) note(number cty.Value, written string) {
	if number.Type() != cty.Number || number.IsNull() || !oddNumeral.MatchString(written) {
		return
	}
	// In a JSON string with escapes, a number's range is not its text.
	if parsed, err := cty.ParseNumberVal(written); err == nil && parsed.AsBigFloat().Cmp(number.AsBigFloat()) == 0 {
		s[number] = spelling{written: written}
	}
}

// noteAll takes the spellings in a tree that was parsed from the source.
func (s spellings) noteAll(root hclsyntax.Node, source []byte) {
	_ = hclsyntax.VisitAll(root, func(node hclsyntax.Node) hcl.Diagnostics {
		if literal, ok := node.(*hclsyntax.LiteralValueExpr); ok && literal.Val.Type() == cty.Number {
			s.note(literal.Val, string(literal.SrcRange.SliceBytes(source)))
		}
		return nil
	})
}

// text turns a number that has a spelling into that text, and leaves any other value alone.
func (s spellings) text(value cty.Value) cty.Value {
	if value.Type() == cty.Number && s[value].written != "" && !s[value].isSum {
		return cty.StringVal(s[value].written)
	}
	return value
}

// fold works out a node that has only numbers, minus signs and slashes, and remembers it. Any other is left as it is.
func (s spellings) fold(node hclsyntax.Expression) hclsyntax.Expression {
	if _, isOperation := node.(*hclsyntax.BinaryOpExpr); !isOperation {
		return node
	}
	if written, isCode := s.codeOf(node); isCode {
		if number, found := node.Value(nil); !found.HasErrors() {
			s[number] = spelling{written, true}
			return &hclsyntax.LiteralValueExpr{Val: number, SrcRange: node.Range()}
		}
	}
	return node
}

func (s spellings) codeOf(node hclsyntax.Expression) (written string, isCode bool) {
	switch node := node.(type) {
	case *hclsyntax.LiteralValueExpr:
		if node.Val.Type() == cty.Number && numberFault(node.Val.AsBigFloat()) == "" {
			return cmp.Or(s[node.Val].written, node.Val.AsBigFloat().Text('f', -1)), true
		}
	case *hclsyntax.BinaryOpExpr:
		mark := map[*hclsyntax.Operation]string{hclsyntax.OpSubtract: "-", hclsyntax.OpDivide: "/"}[node.Op]
		if right, isCode := s.codeOf(node.RHS); isCode && mark != "" {
			left, isCode := s.codeOf(node.LHS)
			return left + mark + right, isCode
		}
	}
	return "", false
}

// lacksQuotes has an error if a value, or a part of it, is such a sum.
func (s spellings) lacksQuotes(value cty.Value) error {
	return cty.Walk(value, func(_ cty.Path, part cty.Value) (bool, error) {
		if part.Type() == cty.Number && s[part].isSum {
			return false, fmt.Errorf(`a code needs quotes: write "%s". For arithmetic, put it in parentheses`, s[part].written)
		}
		return true, nil
	})
}

// Computed returns the value for an argument that takes a number as well as text, so that arithmetic is no fault in it.
func (v Value) Computed() Value {
	if v.IsNumber() && v.spellings[v.raw].isSum {
		v.raw = cty.NumberVal(v.raw.AsBigFloat()) // a copy, which has no spelling
	}
	return v
}

// texts is text for each part of a value that is written out.
func (s spellings) texts(value cty.Value) cty.Value {
	switch {
	case value.IsNull():
	case value.Type().IsTupleType():
		return cty.TupleVal(lists.Map(value.AsValueSlice(), s.texts))
	case value.Type().IsObjectType():
		parts := value.AsValueMap()
		for name, part := range parts {
			parts[name] = s.texts(part)
		}
		return cty.ObjectVal(parts)
	}
	return s.text(value)
}

// Convert gives the value a variable's type. A number that becomes text keeps its spelling.
func (v Value) Convert(kind cty.Type) (cty.Value, error) {
	if kind.HasDynamicTypes() {
		return convert.Convert(v.raw, kind)
	}
	item := kind
	for item.IsCollectionType() {
		item = item.ElementType()
	}
	if err := v.spellings.lacksQuotes(v.raw); err != nil && item == cty.String {
		return cty.NilVal, err
	}
	return convert.Convert(v.spellings.texts(v.raw), kind)
}

// Spell says how a number was typed on the command line. It does nothing for any other value.
func (e *Evaluator) Spell(number cty.Value, typed string) { e.meter.spellings.note(number, typed) }
