package expr

import (
	"strings"

	"github.com/hashicorp/hcl/v2"
	"github.com/hashicorp/hcl/v2/hclsyntax"
	"github.com/zclconf/go-cty/cty"

	"github.com/mmsrun/mmsrun/internal/scenario/source"
)

// Native returns an expression as a tree of the native syntax. Left to itself, the
// JSON syntax would parse and evaluate its templates beyond the reach of any limit.
func Native(expression hcl.Expression) (hclsyntax.Expression, hcl.Diagnostics) {
	if node, ok := expression.(hclsyntax.Expression); ok {
		return node, nil
	}
	at := expression.Range()
	var found hcl.Diagnostics
	convert := func(part hcl.Expression) hclsyntax.Expression {
		node, more := Native(part)
		found = append(found, more...)
		return node
	}
	json, _ := expression.(interface {
		ExprList() []hcl.Expression
		ExprMap() []hcl.KeyValuePair
	})
	if items := json.ExprList(); items != nil {
		tuple := &hclsyntax.TupleConsExpr{SrcRange: at, OpenRange: at}
		for _, item := range items {
			tuple.Exprs = append(tuple.Exprs, convert(item))
		}
		return tuple, found
	}
	if pairs := json.ExprMap(); pairs != nil {
		object := &hclsyntax.ObjectConsExpr{SrcRange: at, OpenRange: at}
		for _, pair := range pairs {
			object.Items = append(object.Items, hclsyntax.ObjectConsItem{KeyExpr: convert(pair.Key), ValueExpr: convert(pair.Value)})
		}
		return object, found
	}
	value, found := expression.Value(nil) // with no scope, a string is taken as it stands
	if value.Type() == cty.String && (strings.Contains(value.AsString(), "${") || strings.Contains(value.AsString(), "%{")) {
		at.Start.Byte++ // past the quote
		at.Start.Column++
		return source.ParseTemplate(value.AsString(), at)
	}
	return &hclsyntax.LiteralValueExpr{Val: value, SrcRange: at}, found
}
