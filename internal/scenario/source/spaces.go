package source

import (
	"bytes"
	"unicode"
	"unicode/utf8"

	"github.com/hashicorp/hcl/v2"
	"github.com/hashicorp/hcl/v2/hclsyntax"
)

func hasNoWidth(r rune) bool { return r == '\u200b' || r == '\u2060' || r == '\ufeff' }

func isOddSpace(r rune) bool { return r >= utf8.RuneSelf && (unicode.IsSpace(r) || hasNoWidth(r)) }

// plainSpaces makes text mean what it looks like. Pasting from a web page or a mail
// brings no-break spaces and their like, which the parser takes for stray characters.
// Strings and comments keep theirs.
func plainSpaces(text []byte, path string) []byte {
	if !bytes.ContainsFunc(text, isOddSpace) {
		return text
	}
	var kept []hcl.Range
	if isJSON(path) {
		kept = jsonStrings(text)
	} else {
		kept = nativeLiterals(text)
	}
	plain, at := make([]byte, 0, len(text)), 0
	for _, literal := range kept {
		plain = append(plain, bytes.Map(plainSpace, text[at:literal.Start.Byte])...)
		plain, at = append(plain, literal.SliceBytes(text)...), literal.End.Byte
	}
	return append(plain, bytes.Map(plainSpace, text[at:])...)
}

func plainSpace(r rune) rune {
	switch {
	case hasNoWidth(r):
		return -1
	case isOddSpace(r):
		return ' '
	}
	return r
}

// nativeLiterals lexes a copy in which each odd space is plain ones of the same size.
// It finds nothing in a text that is past the limits, which parsing then reports.
func nativeLiterals(text []byte) []hcl.Range {
	blanked := bytes.Clone(text)
	for at, r := range string(text) {
		if isOddSpace(r) {
			copy(blanked[at:], "   "[:utf8.RuneLen(r)])
		}
	}
	if checkNative(hclsyntax.LexConfig, blanked, "", hcl.InitialPos) != nil {
		return nil
	}
	tokens, _ := hclsyntax.LexConfig(blanked, "", hcl.InitialPos)
	var literals []hcl.Range
	for _, token := range tokens {
		if token.Type == hclsyntax.TokenQuotedLit || token.Type == hclsyntax.TokenStringLit || token.Type == hclsyntax.TokenComment {
			literals = append(literals, token.Range)
		}
	}
	return literals
}

// jsonStrings lists the strings that hold an odd space.
func jsonStrings(text []byte) []hcl.Range {
	var strings []hcl.Range
	for at, start := 0, -1; at < len(text); at++ {
		switch {
		case text[at] == '\\':
			at++
		case text[at] == '"' && start < 0:
			start = at
		case text[at] == '"':
			if bytes.ContainsFunc(text[start:at], isOddSpace) {
				strings = append(strings, hcl.Range{Start: hcl.Pos{Byte: start}, End: hcl.Pos{Byte: at}})
			}
			start = -1
		}
	}
	return strings
}
