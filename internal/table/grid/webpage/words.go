package webpage

import (
	"bytes"
	"strings"
)

// words gathers text as a browser shows it: white space is one space, except that
// each no-break space is a space of its own.
type words struct {
	text []byte
	// gap is the space or line break that is due before more text, or 0.
	gap byte
}

func (w *words) write(text []byte) {
	for _, b := range text {
		switch {
		case b != ' ' && (b < '\t' || b > '\r'):
			if w.gap != 0 && len(w.text) > 0 {
				w.text = append(w.text, w.gap)
			}
			w.text, w.gap = append(w.text, b), 0
		case w.gap == 0:
			w.gap = ' '
		}
	}
}

func (w *words) breakLine() { w.gap = '\n' }

func (w *words) String() string {
	return strings.ReplaceAll(string(bytes.TrimSpace(w.text)), "\u00a0", " ")
}
