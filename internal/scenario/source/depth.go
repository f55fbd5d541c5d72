package source

import (
	"errors"
	"fmt"
	"regexp"
	"unicode/utf8"

	"github.com/apparentlymart/go-textseg/v15/textseg"
	"github.com/hashicorp/hcl/v2"
	"github.com/hashicorp/hcl/v2/hclsyntax"
)

const (
	maxNesting = 200
	// maxChain limits the operators that hang together: each deepens the syntax tree.
	maxChain = 5000
	// MaxDigits limits the length of a number, which takes quadratic time to read.
	MaxDigits = 400
)

func refuse(at hcl.Range, format string, limit int) hcl.Diagnostics {
	return hcl.Diagnostics{{Severity: hcl.DiagError, Summary: fmt.Sprintf(format, limit), Subject: &at}}
}

const (
	tooDeep = "brackets and quotes are nested too deeply: the limit is %d levels"
	tooLong = "this number is too long: the limit is %d digits"
)

// vastExponent finds a number that takes minutes to print. As an index, it would get past the evaluator's checks.
var vastExponent = regexp.MustCompile(`[eE][-+]?0*[1-9][0-9]{3}`)

type lexer func(text []byte, path string, start hcl.Pos) (hclsyntax.Tokens, hcl.Diagnostics)

// checkNative refuses native syntax that would be too deep for the parser, or that it would misread. It looks
// at ever longer beginnings, since a token takes a hundred times its own size.
func checkNative(lex lexer, text []byte, path string, start hcl.Pos) hcl.Diagnostics {
	for size := 1 << 16; ; size *= 8 {
		tokens, found := lex(text[:min(size, len(text))], path, start)
		whole := size >= len(text)
		if !whole {
			tokens = beforeCutComment(tokens)
		}
		const flood = 100 // of stray characters, which shows that this is no scenario
		if len(found) > flood && found[flood].Subject.Start.Byte < tokens[len(tokens)-1].Range.Start.Byte {
			return found[:1]
		}
		if found := checkTokens(tokens); found != nil {
			return found
		}
		if whole {
			return unquoted(tokens)
		}
	}
}

// beforeCutComment drops a /* comment whose end was cut off, and that was lexed as code.
func beforeCutComment(tokens hclsyntax.Tokens) hclsyntax.Tokens {
	for i := 1; i < len(tokens); i++ {
		if tokens[i-1].Type == hclsyntax.TokenSlash && tokens[i].Type == hclsyntax.TokenStar {
			return tokens[:i]
		}
	}
	return tokens
}

func checkTokens(tokens hclsyntax.Tokens) hcl.Diagnostics {
	type level struct {
		closer hclsyntax.TokenType
		// outer and chain count the operators that lead to the level, and to the token.
		outer, chain int
	}
	open := []level{{}}
	for _, token := range tokens {
		top := &open[len(open)-1]
		if deepens(token.Type) {
			top.chain++
		}
		switch closer := closerOf(token.Type); {
		case top.chain > maxChain:
			return refuse(token.Range, "this expression is nested too deeply: the limit is %d operators in a chain", maxChain)
		case token.Type == hclsyntax.TokenNumberLit && len(token.Bytes) > MaxDigits:
			return refuse(token.Range, tooLong, MaxDigits)
		case token.Type == hclsyntax.TokenNumberLit && vastExponent.Match(token.Bytes):
			return refuse(token.Range, "this number is too large or too small: the limit is an exponent of %d", 308)
		case token.Type == hclsyntax.TokenComma || token.Type == hclsyntax.TokenEqual:
			top.chain = top.outer
		case token.Type == top.closer && len(open) > 1:
			open = open[:len(open)-1]
		case closer != hclsyntax.TokenNil:
			if open = append(open, level{closer, top.chain, top.chain}); len(open) > maxNesting+1 {
				return refuse(token.Range, tooDeep, maxNesting)
			}
		}
	}
	return nil
}

func deepens(token hclsyntax.TokenType) bool {
	switch token {
	case hclsyntax.TokenBang, hclsyntax.TokenMinus, hclsyntax.TokenPlus, hclsyntax.TokenStar,
		hclsyntax.TokenSlash, hclsyntax.TokenPercent, hclsyntax.TokenAnd, hclsyntax.TokenOr,
		hclsyntax.TokenEqualOp, hclsyntax.TokenNotEqual, hclsyntax.TokenLessThan, hclsyntax.TokenLessThanEq,
		hclsyntax.TokenGreaterThan, hclsyntax.TokenGreaterThanEq, hclsyntax.TokenQuestion,
		hclsyntax.TokenDot, hclsyntax.TokenOBrack, hclsyntax.TokenTemplateControl:
		return true
	}
	return false
}

func closerOf(token hclsyntax.TokenType) hclsyntax.TokenType {
	switch token {
	case hclsyntax.TokenOBrace:
		return hclsyntax.TokenCBrace
	case hclsyntax.TokenOBrack:
		return hclsyntax.TokenCBrack
	case hclsyntax.TokenOParen:
		return hclsyntax.TokenCParen
	case hclsyntax.TokenOQuote:
		return hclsyntax.TokenCQuote
	case hclsyntax.TokenOHeredoc:
		return hclsyntax.TokenCHeredoc
	case hclsyntax.TokenTemplateInterp, hclsyntax.TokenTemplateControl:
		return hclsyntax.TokenTemplateSeqEnd
	}
	return hclsyntax.TokenNil
}

// CheckJSON refuses JSON that is too deep, or whose numbers are too long.
func CheckJSON(text string) error {
	if found := checkJSON([]byte(text), ""); found != nil {
		return errors.New(found[0].Summary)
	}
	return nil
}

func checkJSON(text []byte, path string) hcl.Diagnostics {
	var open []byte
	var quoted, escaped bool
	digits, line, lineStart := 0, 1, 0
	for i := 0; i < len(text); i++ {
		c := text[i]
		if digits++; quoted || c < '0' || c > '9' {
			digits = 0
		}
		switch {
		case c == '\n':
			line, lineStart = line+1, i+1
			fallthrough
		case c < ' ': // HCL's scanner ends a string at any control character
			quoted, escaped = false, false
		case quoted && c >= utf8.RuneSelf: // it steps by grapheme clusters, and one can swallow a quote
			size, _, _ := textseg.ScanGraphemeClusters(text[i:], true)
			i, escaped = i+max(size, 1)-1, false
		case quoted:
			quoted, escaped = escaped || c != '"', !escaped && c == '\\'
		case c == '"':
			quoted = true
		case c == '[':
			open = append(open, ']')
		case c == '{':
			open = append(open, '}')
		case len(open) > 0 && c == open[len(open)-1]:
			open = open[:len(open)-1]
		}
		if digits > MaxDigits || len(open) > maxNesting {
			pos := hcl.Pos{Line: line, Column: i - lineStart + 1, Byte: i}
			if digits > MaxDigits {
				return refuse(hcl.Range{Filename: path, Start: pos, End: pos}, tooLong, MaxDigits)
			}
			return refuse(hcl.Range{Filename: path, Start: pos, End: pos}, tooDeep, maxNesting)
		}
	}
	return nil
}
