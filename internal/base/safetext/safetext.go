// Package safetext keeps users' text from acting on a terminal.
package safetext

import (
	"fmt"
	"io"
	"strings"
	"unicode"
	"unicode/utf8"
)

// Line returns text as one line that a terminal only displays. Control characters,
// marks that reorder text and invalid bytes become visible escapes such as \x1b.
func Line(text string) string { return escape(text, "") }

// Lines is [Line] for text whose line breaks and tabs are meant.
func Lines(text string) string { return escape(strings.ReplaceAll(text, "\r\n", "\n"), "\n\t") }

func escape(text, kept string) string {
	var safe strings.Builder
	copied := 0
	for i := 0; i < len(text); {
		r, size := utf8.DecodeRuneInString(text[i:])
		invalid := r == utf8.RuneError && size == 1
		if invalid || acts(r) && !strings.ContainsRune(kept, r) {
			safe.WriteString(text[copied:i])
			if invalid || r < ' ' {
				quoted := fmt.Sprintf("%q", text[i:i+1])
				safe.WriteString(quoted[1 : len(quoted)-1])
			} else {
				fmt.Fprintf(&safe, `\u%04x`, r) // in this form JSON keeps its meaning
			}
			copied = i + size
		}
		i += size
	}
	if copied == 0 {
		return text
	}
	return safe.String() + text[copied:]
}

func acts(r rune) bool {
	return unicode.IsControl(r) || r > unicode.MaxLatin1 && unicode.In(r, unicode.Bidi_Control, unicode.Zl, unicode.Zp)
}

// Writer applies [Lines] to what is written to w. It holds back the end of
// a write that stops inside a character, so it is not for concurrent use.
func Writer(w io.Writer) io.Writer { return &safeWriter{to: w} }

type safeWriter struct {
	to   io.Writer
	held string
}

func (w *safeWriter) Write(data []byte) (int, error) {
	text := w.held + string(data)
	whole := len(strings.TrimSuffix(text, "\r"))
	for i := len(text) - 1; i >= max(0, len(text)-utf8.UTFMax); i-- {
		if utf8.RuneStart(text[i]) && !utf8.FullRuneInString(text[i:]) {
			whole = i
		}
	}
	w.held = text[whole:]
	if _, err := io.WriteString(w.to, Lines(text[:whole])); err != nil {
		return 0, err
	}
	return len(data), nil
}
