// Package jsonfile writes JSON that is compact, yet easy to read and safe to print.
package jsonfile

import (
	"bufio"
	"bytes"
	"encoding/json"
	"fmt"
	"io"
	"strconv"
	"unicode"
	"unicode/utf8"
)

// Write writes a value and a line end. Each [Gap] in it is filled as it is reached, so that long lists are never all in memory.
func Write(w io.Writer, value any, fills ...func() []byte) error {
	return json.NewEncoder(typesetter{w, fills}).Encode(value)
}

// Gap stands for one of the fills. It is a number with a capital E, which encoding/json never writes.
func Gap(fill int) []byte { return fmt.Appendf(nil, "0E%09d", fill) }

// typesetter takes a whole value from an encoder, which spares the copy that json.Marshal makes.
type typesetter struct {
	io.Writer
	fills []func() []byte
}

func (t typesetter) Write(compact []byte) (int, error) {
	out := bufio.NewWriterSize(t.Writer, 1<<16)
	layOut(out, compact, t.fills)
	return len(compact), out.Flush()
}

// layOut indents the outer levels of compact JSON, and gives each violation, part
// and station a line. Unlike json.Indent, it keeps a sequence on one line.
// A bufio.Writer keeps its first error for Flush.
func layOut(out *bufio.Writer, compact []byte, fills []func() []byte) {
	var spread []bool // for each open bracket, whether its items have a line each
	written := 0
	insert := func(at int, text string) {
		_, _ = out.Write(compact[written:at])
		_, _ = out.WriteString(text)
		written = at
	}
	const newline = "\n          "
	for i := 0; i < len(compact); i++ {
		depth := len(spread)
		switch c := compact[i]; {
		case c == '"':
			for i++; compact[i] != '"'; i++ {
				if compact[i] == '\\' {
					i++
				} else if r, size := hiddenRune(compact[i:]); size > 0 {
					insert(i, fmt.Sprintf(`\u%04x`, r))
					written += size
				}
			}
		case c == 'E' && len(fills) > 0:
			insert(i-1, "")
			written += len(Gap(0))
			fill, _ := strconv.Atoi(string(compact[i+1 : written]))
			layOut(out, fills[fill](), nil)
		case c == '{' || c == '[':
			if spread = append(spread, spreads(compact, i, spread)); spread[depth] {
				insert(i+1, newline[:1+2*len(spread)])
			}
		case c == '}' || c == ']':
			if spread[depth-1] {
				insert(i, newline[:2*depth-1])
			}
			spread = spread[:depth-1]
		case c == ',' && spread[depth-1]:
			insert(i+1, newline[:1+2*depth])
		case c == ':' && spread[depth-1]:
			insert(i+1, " ")
		}
	}
	insert(len(compact), "")
}

// spreads decides whether the items of the bracket that opens at i get a line each.
func spreads(compact []byte, i int, outer []bool) bool {
	depth := len(outer)
	switch {
	case depth > 0 && !outer[depth-1]:
		return false
	case compact[i] == '[':
		return compact[i+1] == '{'
	}
	return depth < 3 || bytes.HasSuffix(compact[:i], []byte(`"analysis":`))
}

// hiddenRune returns the character that text starts with, if encoding/json leaves
// it as it is although a terminal may act on it. Otherwise the size is 0.
func hiddenRune(text []byte) (r rune, size int) {
	if text[0] < unicode.MaxASCII {
		return 0, 0
	}
	if r, size = utf8.DecodeRune(text); unicode.IsControl(r) || unicode.Is(unicode.Bidi_Control, r) {
		return r, size
	}
	return 0, 0
}
