// Package scaffold writes new scenarios for people to read and edit.
package scaffold

import (
	"strconv"
	"strings"

	"github.com/hashicorp/hcl/v2/hclsyntax"
	"github.com/hashicorp/hcl/v2/hclwrite"
	"github.com/zclconf/go-cty/cty"

	"github.com/mmsrun/mmsrun/internal/base/lists"
)

// ScenarioFile is what a new scenario is called.
const ScenarioFile = "scenario.hcl"

// Scenario is HCL that is being written, from the top.
type Scenario struct {
	file *hclwrite.File
}

// New starts a scenario with a comment.
func New(comment ...string) *Scenario {
	s := &Scenario{hclwrite.NewEmptyFile()}
	Comment(s.file.Body(), comment...)
	return s
}

// Paragraph leaves a blank line, and then writes a comment if there is one.
func (s *Scenario) Paragraph(comment ...string) {
	s.file.Body().AppendNewline()
	Comment(s.file.Body(), comment...)
}

// Block adds a block, and returns its body.
func (s *Scenario) Block(kind string, labels ...string) *hclwrite.Body {
	return s.file.Body().AppendNewBlock(kind, labels).Body()
}

// EmptyBlock adds a block that has no arguments, on one line.
func (s *Scenario) EmptyBlock(kind, label string) {
	s.file.Body().AppendUnstructuredTokens(verbatim(kind + " " + Literal(cty.StringVal(label)) + " {}\n"))
}

// verbatim is for the layouts that hclwrite has no call for. Bytes lays them out again.
func verbatim(text string) hclwrite.Tokens {
	return hclwrite.Tokens{{Type: hclsyntax.TokenIdent, Bytes: []byte(text)}}
}

// Bytes returns the text, laid out as mmsrun fmt would.
func (s *Scenario) Bytes() []byte { return hclwrite.Format(s.file.Bytes()) }

// Comment adds lines of comment. A user's text cannot break out of them.
func Comment(body *hclwrite.Body, lines ...string) {
	Verbatim(body, lists.Map(lines, func(line string) string { return "# " + line })...)
}

// Verbatim adds lines as they are written. Each stays one line.
func Verbatim(body *hclwrite.Body, lines ...string) {
	for _, line := range lines {
		line = strings.Map(func(r rune) rune {
			if strconv.IsPrint(r) {
				return r
			}
			return ' '
		}, line)
		body.AppendUnstructuredTokens(verbatim(strings.TrimRight(line, " ") + "\n"))
	}
}

// Lines adds whole blocks as they are written.
func (s *Scenario) Lines(lines ...string) { Verbatim(s.file.Body(), lines...) }

// Pair is an item of an object.
type Pair struct {
	Key   string
	Value cty.Value
}

// SetObject sets an argument to an object whose items keep their order, on one line if they fit.
func SetObject(body *hclwrite.Body, name string, pairs ...Pair) {
	const widest = 100
	items := make([]string, len(pairs))
	for i, pair := range pairs {
		items[i] = Key(pair.Key) + " = " + Literal(pair.Value)
	}
	text := "{ " + strings.Join(items, ", ") + " }"
	if len(name)+len(text) > widest {
		text = "{\n" + strings.Join(items, "\n") + "\n}"
	}
	body.SetAttributeRaw(name, verbatim(text))
}

// Literal writes a value as HCL.
func Literal(value cty.Value) string { return string(hclwrite.TokensForValue(value).Bytes()) }

// Key writes the key of an object, in quotes only where HCL needs them.
func Key(name string) string {
	if hclsyntax.ValidIdentifier(name) && name != "for" && name != "null" {
		return name
	}
	return Literal(cty.StringVal(name))
}
