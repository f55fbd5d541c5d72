package condition

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/mmsrun/mmsrun/internal/base/textfile"
)

// The limits on one condition. Each bracket and each not is a level.
const (
	MaxLength = 10_000
	MaxDepth  = 50
)

// Parse reads a condition. An error is a phrase that says what is wrong and, where it can, the mend.
//
// The grammar is four rules. A parser library would know neither the limit on depth nor the
// mends, and a bill can hold a condition on each of 50,000 lines.
func Parse(text string) (*Condition, error) {
	if len(text) > MaxLength {
		return nil, fmt.Errorf("it is longer than the limit of %d bytes", MaxLength)
	}
	text = strings.TrimSpace(textfile.Normalize(text))
	p := &parser{rest: text}
	p.advance()
	root := p.either(0)
	if p.next.kind != end {
		p.fail("%s cannot follow %s. Join conditions with the word AND or OR. Put a value with spaces in quotes, and a name with spaces in [ ]", p.next, p.last)
	}
	if p.err != nil {
		return nil, p.err
	}
	return &Condition{Text: text, root: root}, nil
}

// parser keeps its first error, and then sees only the end.
type parser struct {
	last, next token
	rest       string
	err        error
}

func (p *parser) advance() token {
	if p.last = p.next; p.err == nil {
		p.next, p.rest, p.err = nextToken(p.rest)
	}
	return p.last
}

func (p *parser) fail(format string, args ...any) {
	p.err, p.next = cmp.Or(p.err, fmt.Errorf(format, args...)), token{}
}

func (p *parser) accept(keyword string) bool {
	if !p.next.is(keyword) {
		return false
	}
	p.advance()
	return true
}

func (p *parser) expect(keyword string) {
	if !p.accept(keyword) {
		p.fail("%s must follow %s, but there is %s", keyword, p.last, p.next)
	}
}

func (p *parser) either(depth int) *node {
	return p.joined("or", func() *node {
		return p.joined("and", func() *node { return p.single(depth) })
	})
}

func (p *parser) joined(keyword string, operand func() *node) *node {
	children := []*node{operand()}
	for p.accept(keyword) {
		children = append(children, operand())
	}
	if len(children) == 1 {
		return children[0]
	}
	return &node{children: children, all: keyword == "and"}
}

func (p *parser) single(depth int) *node {
	switch {
	case depth > MaxDepth:
		p.fail("it is nested more deeply than the limit of %d levels", MaxDepth)
		return &node{}
	case p.accept("not"):
		inner := p.single(depth + 1)
		inner.negated = !inner.negated
		return inner
	case p.accept("("):
		inner := p.either(depth + 1)
		p.expect(")")
		return inner
	}
	return p.test()
}

func (p *parser) test() *node {
	subject := p.operand("an attribute or an option code")
	n := &node{test: &Test{Attribute: subject.text, Operator: OneOf}}
	switch sign := p.next.text; {
	case p.next.is("not") || p.next.is("in"):
		n.negated = p.accept("not")
		p.expect("in")
		p.expect("(")
		for more := true; more; more = p.accept(",") || p.accept(";") {
			n.test.Values = append(n.test.Values, p.operand("a value").text)
		}
		p.expect(")")
	case p.next.kind == symbol && strings.ContainsAny(sign, "=<>"):
		p.advance()
		n.test.Values, n.negated = []string{p.operand("a value").text}, sign == "<>" || sign == "!="
		if slices.Contains([]string{"<", "<=", ">", ">="}, sign) {
			n.test.Operator = Operator(sign)
			if err := checkLimit(n.test.Values[0]); err != nil {
				p.fail("%w", err)
			}
		}
	case subject.kind == bracketed:
		p.fail("%s must be compared with something, as in %s = yes", subject, Name(subject.text))
	// Other systems join codes with + and negate them with -. As one code, that would never hold.
	case subject.text == "" || strings.ContainsFunc(subject.text, partsCodes) || subject.kind == word && subject.text[0] == '-':
		p.fail("%s is not one option code. Join codes with the words AND, OR and NOT", subject)
	default:
		n.test = &Test{Attribute: Options, Operator: Lists, Values: []string{subject.text}}
	}
	return n
}

func (p *parser) operand(what string) token {
	if p.next.kind == end || p.next.kind == symbol || p.next.kind == word && isKeyword(p.next.text) {
		p.fail("%s is missing before %s", what, p.next)
	}
	return p.advance()
}
