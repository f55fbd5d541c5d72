// Package condition is the small language in which tables and rules say which units or
// rows they are about, as in: body in (crew, bus) and not T02. docs/reference/conditions.md describes it.
package condition

import (
	"iter"
	"slices"
	"strings"
	"unicode"

	"github.com/mmsrun/mmsrun/internal/table/heading"
)

// Options is the attribute that lists a unit's option codes.
const Options = "options"

// Condition is a parsed condition.
type Condition struct {
	// Text is as it was written.
	Text string
	root *node
}

// node is a test, or else joins its children: by and if all is set, or else by or.
type node struct {
	test         *Test
	children     []*node
	all, negated bool
}

// Operator is how a [Test] compares. <> and "not in" are a negated OneOf.
type Operator string

// The operators, besides <, <=, > and >=.
const (
	OneOf Operator = "="
	Lists Operator = "lists"
)

// Test asks one thing of one attribute.
type Test struct {
	// Attribute is as it was written, or [Options] for a code.
	Attribute string
	Operator  Operator
	// Values has one entry, unless the operator is OneOf.
	Values []string
}

// Tests yields the tests in the order written.
func (c *Condition) Tests() iter.Seq[*Test] {
	return func(yield func(*Test) bool) { c.root.visit(yield) }
}

func (n *node) visit(yield func(*Test) bool) bool {
	if n.test != nil {
		return yield(n.test)
	}
	return !slices.ContainsFunc(n.children, func(child *node) bool { return !child.visit(yield) })
}

// Names reports whether a test is about an attribute, whose name is folded.
func (c *Condition) Names(attribute string) bool {
	return !c.root.visit(func(t *Test) bool { return heading.Fold(t.Attribute) != attribute })
}

// IsCode reports whether the condition is a bare word, as any word of any table is.
func (c *Condition) IsCode() bool {
	return c.root.test != nil && c.root.test.Operator == Lists && !c.root.negated
}

// Holds judges one unit or row. A missing value is "". The error is a [*ValueError].
func (c *Condition) Holds(value func(attribute string) string) (bool, error) {
	return c.root.holds(value)
}

// holds takes no short cut, so that a bad value is found whatever stands before it.
func (n *node) holds(value func(string) string) (bool, error) {
	if n.test != nil {
		passes, err := n.test.passes(value(n.test.Attribute))
		return passes != n.negated, err
	}
	result := n.all
	for _, child := range n.children {
		holds, err := child.holds(value)
		if err != nil {
			return false, err
		}
		if holds != n.all {
			result = holds
		}
	}
	return result != n.negated, nil
}

func (t *Test) passes(value string) (bool, error) {
	switch t.Operator {
	case OneOf:
		return slices.Contains(t.Values, value), nil
	case Lists:
		return slices.Contains(Codes(value), t.Values[0]), nil
	}
	return t.compare(new(newOrdinal(value)), new(newOrdinal(t.Values[0])))
}

// Codes parts a list of option codes.
func Codes(options string) []string { return strings.FieldsFunc(options, partsCodes) }

func partsCodes(r rune) bool { return unicode.IsSpace(r) || r == ',' || r == ';' || r == '+' }

// Name writes an attribute or a header as a condition must.
func Name(attribute string) string {
	if strings.ContainsFunc(attribute, endsWord) || isKeyword(attribute) {
		return "[" + attribute + "]"
	}
	return attribute
}

// Literal writes a value as a condition may.
func Literal(value string) string { return "'" + strings.ReplaceAll(value, "'", "''") + "'" }
