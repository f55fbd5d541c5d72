package condition

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/mmsrun/mmsrun/internal/table/fault"
)

type tokenKind int

const (
	end tokenKind = iota
	word
	quoted
	bracketed
	symbol
)

type token struct {
	kind tokenKind
	text string
}

func (t token) is(keyword string) bool {
	return (t.kind == word || t.kind == symbol) && strings.EqualFold(t.text, keyword)
}

func (t token) String() string {
	if t.kind == end {
		return "the end"
	}
	return fault.Quote(t.text)
}

func isKeyword(text string) bool {
	return slices.ContainsFunc([]string{"and", "or", "not", "in"}, func(keyword string) bool { return strings.EqualFold(text, keyword) })
}

func endsWord(r rune) bool {
	return unicode.IsSpace(r) || strings.ContainsRune(`()[],;=<>!&|'"‘’“”`, r)
}

// nextToken cuts the first token off a text.
func nextToken(text string) (_ token, rest string, err error) {
	text = strings.TrimLeftFunc(text, unicode.IsSpace)
	first, size := utf8.DecodeRuneInString(text)
	switch {
	case text == "":
		return token{}, "", nil
	case first == '[':
		name, rest, closed := strings.Cut(text[1:], "]")
		if !closed {
			return token{}, "", errors.New("a [ is not closed")
		}
		return token{bracketed, strings.TrimSpace(name)}, rest, nil
	case strings.ContainsRune(`'"`, first):
		return cutQuoted(text[size:], string(first))
	case first == '‘' || first == '“': // as a word processor types them
		return cutQuoted(text[size:], string(first+1))
	case !endsWord(first):
		length := strings.IndexFunc(text+" ", endsWord)
		return token{word, text[:length]}, text[length:], nil
	}
	for _, known := range []string{"==", "<>", "!=", "<=", ">=", "=", "<", ">", "(", ")", ",", ";"} {
		if rest, found := strings.CutPrefix(text, known); found {
			return token{symbol, known}, rest, nil
		}
	}
	return token{}, "", fmt.Errorf("%s has no meaning here. Join conditions with the words AND, OR and NOT", fault.Quote(string(first)))
}

// cutQuoted reads up to a closing quote. Doubled, that stands for itself.
func cutQuoted(text, quote string) (_ token, rest string, err error) {
	var value strings.Builder
	for {
		piece, rest, closed := strings.Cut(text, quote)
		if !closed {
			return token{}, "", errors.New("a quote is not closed")
		}
		value.WriteString(piece)
		if text, closed = strings.CutPrefix(rest, quote); !closed {
			return token{quoted, value.String()}, rest, nil
		}
		value.WriteString(quote)
	}
}
