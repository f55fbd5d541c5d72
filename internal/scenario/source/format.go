package source

import (
	"bytes"
	"encoding/json"
	"errors"
	"slices"

	"github.com/hashicorp/hcl/v2"
	"github.com/hashicorp/hcl/v2/hclsyntax"
	"github.com/hashicorp/hcl/v2/hclwrite"
)

// Format returns the file in the standard layout, as UTF-8 with the line ends that
// it had. Only white space between tokens changes.
func (f *File) Format() (formatted []byte, changed bool, err error) {
	var text []byte
	if isJSON(f.Path) {
		var indented bytes.Buffer
		err = json.Indent(&indented, f.Text, "", "  ")
		text = indented.Bytes()
	} else {
		text = hclwrite.Format(f.Text)
	}
	if text = bytes.TrimRight(text, " \t\n"); len(text) > 0 {
		text = append(text, '\n')
	}
	switch {
	case err != nil:
		return nil, false, err
	case len(text) > maxFileBytes:
		return nil, false, errors.New("formatting would make it too large to read")
	case !isJSON(f.Path) && !slices.EqualFunc(words(f.Text), words(text), bytes.Equal):
		return nil, false, errors.New("formatting would change its meaning")
	}
	if f.crlf {
		text = bytes.ReplaceAll(text, []byte("\n"), []byte("\r\n"))
	}
	return text, !bytes.Equal(text, f.raw), nil
}

// words returns the tokens that carry meaning, and the comments.
func words(text []byte) [][]byte {
	tokens, _ := hclsyntax.LexConfig(text, "", hcl.InitialPos)
	var words [][]byte
	for _, token := range tokens {
		switch token.Type {
		case hclsyntax.TokenNewline:
		case hclsyntax.TokenComment:
			words = append(words, bytes.TrimSpace(token.Bytes))
		default:
			words = append(words, token.Bytes)
		}
	}
	return words
}
