package decl

import (
	"os"
	"path/filepath"
	"strings"
	"unicode/utf8"

	"github.com/hashicorp/hcl/v2"
	"github.com/hashicorp/hcl/v2/ext/typeexpr"
	"github.com/hashicorp/hcl/v2/hclsyntax"
	"github.com/zclconf/go-cty/cty"

	"github.com/mmsrun/mmsrun/internal/scenario/expr"
	"github.com/mmsrun/mmsrun/internal/scenario/source"
)

func (d *decoder) decodeVariables(given map[string]string) {
	schema := schemaOf("type", "default", "description")
	schema.Blocks = []hcl.BlockHeaderSchema{{Type: "validation"}}
	var validations []*hcl.Block
	for _, block := range d.files.blocks {
		if block.Type != "variable" || !d.declare("variable", label(block)) {
			continue
		}
		name, args := label(block), d.openWith(block, schema, "")
		args.get("description").Text()
		d.evaluator.SetVariable(name.Text, d.variable(name, args, given))
		d.Variables, validations = append(d.Variables, name.Text), append(validations, args.Blocks...)
	}
	for _, block := range validations {
		args := d.open(block, "condition!", "error_message!")
		condition, message := args.get("condition"), args.get("error_message").Text()
		if !condition.Bool() && !args.faulty() {
			d.faults.Errorf(condition.At, "invalid value for a variable: %s", message)
		}
	}
}

// variable returns [cty.NilVal] if the variable has no sound value.
func (d *decoder) variable(name Name, args arguments, given map[string]string) cty.Value {
	kind, value := d.typeOf(args.Attributes["type"]), args.get("default")
	text, isGiven := given[name.Text]
	switch {
	case args.faulty():
		return cty.NilVal
	case isGiven:
		if kind == cty.DynamicPseudoType && value.Set && value.Raw().Type().IsPrimitiveType() {
			kind = value.Raw().Type()
		}
		value = d.givenValue(name, text, kind, value.IsList() || value.IsObject())
	case !value.Set:
		d.faults.Errorf(name.At, "variable %q has no value: give it a default, or pass --var %s=VALUE", name.Text, name.Text)
	}
	if !value.Set {
		return cty.NilVal
	}
	converted, err := value.Convert(kind)
	if err != nil {
		d.faults.Errorf(name.At, "%s does not fit variable %q, of type %s: %v", value.Name, name.Text, typeexpr.TypeString(kind), err)
		return cty.NilVal
	}
	if args.Attributes["type"] == nil {
		d.evaluator.Spell(converted, text)
	}
	return converted
}

// givenValue takes the text of a --var as it stands, unless a list or an object is expected.
func (d *decoder) givenValue(name Name, text string, kind cty.Type, hasParts bool) expr.Value {
	flag := "--var " + name.Text
	if !utf8.ValidString(text) && !exists(filepath.Dir(name.At.Filename), text) {
		d.faults.Errorf(name.At, "%s: the value %q is not UTF-8. Convert it, or set the terminal to UTF-8", flag, text)
		return expr.Value{}
	}
	if kind == cty.DynamicPseudoType {
		hasParts = hasParts || strings.HasPrefix(text, "[") || strings.HasPrefix(text, "{")
	} else {
		hasParts = !kind.IsPrimitiveType()
	}
	if !hasParts {
		return d.evaluator.Evaluate(flag, &hclsyntax.LiteralValueExpr{Val: cty.StringVal(text), SrcRange: name.At})
	}
	d.faults.AddSource(flag, []byte(text))
	node, found := source.ParseExpression(text, hcl.Range{Filename: flag, Start: hcl.InitialPos})
	if !d.faults.Extend(found) {
		return expr.Value{}
	}
	return d.evaluator.Evaluate(flag, node)
}

// exists lets a path through, which may be any bytes.
func exists(folder, path string) bool {
	if !filepath.IsAbs(path) {
		path = filepath.Join(folder, path)
	}
	_, err := os.Stat(path)
	return err == nil
}

func (d *decoder) typeOf(argument *hcl.Attribute) cty.Type {
	if argument == nil {
		return cty.DynamicPseudoType
	}
	node, found := expr.Native(argument.Expr)
	// JSON writes a type as a string.
	if literal, ok := node.(*hclsyntax.LiteralValueExpr); ok && literal.Val.Type() == cty.String {
		node, found = source.ParseExpression(literal.Val.AsString(), literal.SrcRange)
	}
	if !d.faults.Extend(found) {
		return cty.DynamicPseudoType
	}
	kind, found := typeexpr.TypeConstraint(node)
	d.faults.Extend(found)
	return kind
}

func (d *decoder) gatherLocals() {
	for _, block := range d.files.blocks {
		if block.Type != "locals" {
			continue
		}
		attributes, found := block.Body.JustAttributes()
		d.faults.Extend(found)
		for _, local := range inWrittenOrder(attributes) {
			if d.declare("local", Name{local.Name, local.NameRange}) {
				d.locals = append(d.locals, local)
			}
		}
	}
}
