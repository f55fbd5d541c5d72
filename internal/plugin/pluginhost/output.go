package pluginhost

import (
	"bytes"
	"regexp"
	"strings"
	"sync"

	"github.com/mmsrun/mmsrun/internal/plugin/wire"
)

// tail keeps the end of what a plugin prints, in bounded memory.
type tail struct {
	mutex sync.Mutex
	text  []byte
}

func (t *tail) Write(data []byte) (int, error) {
	const kept = 64 << 10
	t.mutex.Lock()
	defer t.mutex.Unlock()
	if t.text = append(t.text, data...); len(t.text) > 2*kept {
		t.text = append(t.text[:0], t.text[len(t.text)-kept:]...)
	}
	return len(data), nil
}

// goCrash begins a Go trace, which gives its cause first and may run to pages.
var goCrash = regexp.MustCompile(`^(panic|fatal error): `)

// excerpt returns a few lines to end a message with, or "" if nothing was printed.
func (t *tail) excerpt() string {
	const shown, width = 10, 200
	t.mutex.Lock()
	text := string(t.text)
	t.mutex.Unlock()
	lines := strings.FieldsFunc(text, func(r rune) bool { return r == '\n' || r == '\r' })
	if len(lines) == 0 {
		return ""
	}
	first := max(0, len(lines)-shown)
	for i, line := range lines {
		if goCrash.MatchString(line) {
			first = i
		}
	}
	excerpt := "; its output ends:"
	for _, line := range lines[first:min(len(lines), first+shown)] {
		excerpt += "\n  " + clip(strings.ReplaceAll(line, "\t", "  "), width)
	}
	return excerpt
}

// clip bounds a plugin's text. It keeps both ends, since either may hold the cause.
func clip(text string, size int) string {
	if len(text) > size {
		text = text[:size/2] + " ... " + text[len(text)-size/2:]
	}
	return wire.Text(text)
}

// firstLine takes the handshake off standard output, and passes on the rest.
type firstLine struct {
	// line needs room for the one line that it gets.
	line chan string
	rest *tail

	start []byte
	sent  bool
}

func (f *firstLine) Write(data []byte) (int, error) {
	const longest = 32 << 10
	if f.sent {
		return f.rest.Write(data)
	}
	start, rest, complete := bytes.Cut(data, []byte("\n"))
	if f.start = append(f.start, start...); complete || len(f.start) > longest {
		f.line <- strings.TrimSpace(string(f.start))
		f.sent = true
	}
	_, err := f.rest.Write(rest)
	return len(data), err
}
