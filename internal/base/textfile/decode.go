package textfile

import (
	"bytes"
	"cmp"
	"encoding/binary"
	"fmt"
	"io"
	"strings"
	"unicode/utf8"
	"unsafe"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"
	"golang.org/x/text/unicode/norm"
)

// Error is a line whose bytes are not text in the file's encoding.
type Error struct {
	// Line counts from 1.
	Line int
	// Message shows the line, escaped.
	Message string
}

func (e *Error) Error() string { return fmt.Sprintf("line %d: %s", e.Line, e.Message) }

// Decode turns a file's bytes into text, with the file's line ends. A byte-order mark decides
// the encoding, then the name, and else it is UTF-8. The text may share memory with
// data, which must not change afterwards. A fault in the content is an [*Error].
func Decode(data []byte, name string) (string, error) {
	named, err := lookUp(name)
	if err != nil {
		return "", err
	}
	// A large table in UTF-8 is not copied, and if it is ASCII it is checked only once.
	text := unsafe.String(unsafe.SliceData(data), len(data))
	plain := named == encoding.Nop && isASCII(text)
	if !plain && (named != encoding.Nop || !utf8.Valid(data)) {
		if text, _, err = transform.String(unicode.BOMOverride(named.NewDecoder()), text); err != nil {
			return "", err
		}
		// Decoders put this character in place of what they cannot read.
		if at := strings.IndexRune(text, utf8.RuneError); at >= 0 {
			return "", faultAt(text, at, name)
		}
	}
	// DOS programs end a file with Ctrl-Z, and some exports pad it with zeros.
	text = strings.TrimRight(strings.TrimLeft(text, "\ufeff"), "\x1a\x00")
	if at := strings.IndexByte(text, 0); at >= 0 {
		return "", faultAt(text, at, name)
	}
	if plain {
		return text, nil
	}
	return Normalize(text), nil
}

// faultAt shows as much of the line as stands near the offset.
func faultAt(text string, at int, name string) *Error {
	const reach = 30
	before, after := text[:at], text[at:min(len(text), at+reach)]
	start := max(strings.LastIndexAny(before, "\r\n")+1, at-reach)
	if end := strings.IndexAny(after, "\r\n"); end >= 0 {
		after = after[:end]
	}
	line := 1 + max(strings.Count(before, "\n"), strings.Count(before, "\r"))
	return &Error{line, fmt.Sprintf("%q is not %s text", before[start:]+after, cmp.Or(name, "UTF-8"))}
}

// Reader is [Decode] for a stream, without its checks: what is not UTF-8 passes as it is.
func Reader(stream io.Reader, name string) io.Reader {
	named, _ := lookUp(name)
	return transform.NewReader(stream, unicode.BOMOverride(named.NewDecoder()))
}

// Peek returns up to size bytes of what [Reader] gives, by which to tell a file's format.
func Peek(data []byte, name string, size int64) string {
	start, _ := io.ReadAll(io.LimitReader(Reader(bytes.NewReader(data), name), size))
	return strings.TrimLeft(string(start), "\ufeff")
}

// Marked puts a byte-order mark before the content of a CSV file, if it is not ASCII. Without
// one, Excel on Windows takes the file for its own code page.
func Marked(content []byte) []byte {
	if isASCII(unsafe.String(unsafe.SliceData(content), len(content))) {
		return content
	}
	return append([]byte("\ufeff"), content...)
}

// Normalize composes accented letters, so that names which look alike are equal.
func Normalize(text string) string {
	if isASCII(text) {
		return text
	}
	return norm.NFC.String(text)
}

// isASCII goes eight bytes at a time, where norm goes one.
func isASCII(text string) bool {
	const highBits = 0x8080808080808080
	var all uint64
	for ; len(text) >= 8 && all&highBits == 0; text = text[8:] {
		all |= binary.LittleEndian.Uint64([]byte(text[:8]))
	}
	for i := range min(len(text), 8) {
		all |= uint64(text[i])
	}
	return all&highBits == 0
}
