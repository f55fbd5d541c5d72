package expr

import (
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
type spellings map[cty.Value]string

// oddNumeral finds what printing a number would lose.
var oddNumeral = regexp.MustCompile(`^-?0\d|\.\d*0$|[eE]`)

// note takes the spelling of a number, unless printing gives just that.
func (s spellings) note(number cty.Value, written string) {
	if number.Type() != cty.Number || number.IsNull() || !oddNumeral.MatchString(written) {
		return
	}
	// In a JSON string with escapes, a number's range is not its text.
	if parsed, err := cty.ParseNumberVal(written); err == nil && parsed.AsBigFloat().Cmp(number.AsBigFloat()) == 0 {
		s[number] = written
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
	if value.Type() == cty.Number && s[value] != "" {
		return cty.StringVal(s[value])
	}
	return value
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
	return convert.Convert(v.spellings.texts(v.raw), kind)
}

// Spell says how a number was typed on the command line. It does nothing for any other value.
func (e *Evaluator) Spell(number cty.Value, typed string) { e.meter.spellings.note(number, typed) }
