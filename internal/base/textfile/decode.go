package textfile

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"strings"
	"unicode/utf8"
	"unsafe"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/unicode/norm"
)

// Text is a decoded file.
type Text struct {
	// Content keeps the file's line ends.
	Content string
	// Guessed is the first line that was not UTF-8 and was taken for Windows-1252
	// for want of better knowledge, or 0. Callers warn of it.
	Guessed int
}

// Error is a fault in a file's encoding.
type Error struct {
	// Line counts from 1.
	Line    int
	Message string
}

func (e *Error) Error() string { return fmt.Sprintf("line %d: %s", e.Line, e.Message) }

// Decode turns a file's bytes into text. A byte-order mark decides the encoding,
// then the name if one is given, then the content. The text may share memory with
// data, which must not change afterwards. A fault in the content is an [*Error].
func Decode(data []byte, name string) (Text, error) {
	named, err := lookUp(name)
	if err != nil {
		return Text{}, err
	}
	chosen, data := cutMark(data)
	if chosen == nil {
		chosen = unmarkedUTF16(data)
	}
	if chosen == nil {
		chosen = named
	}
	// A large table is not copied, and if it is ASCII it is checked only once.
	text := Text{Content: unsafe.String(unsafe.SliceData(data), len(data))}
	mayBeUTF8 := chosen == nil || chosen == unicode.UTF8
	plain := mayBeUTF8 && isASCII(text.Content)
	switch {
	case plain, mayBeUTF8 && utf8.Valid(data):
	case chosen == nil:
		text, err = guessCodePage(data)
	default:
		text.Content, err = convert(data, chosen)
	}
	if err != nil {
		return Text{}, err
	}
	// DOS programs end a file with Ctrl-Z, and some exports pad it with zeros.
	text.Content = strings.TrimRight(strings.TrimLeft(text.Content, "\ufeff"), "\x1a\x00")
	if at := strings.IndexByte(text.Content, 0); at >= 0 {
		return Text{}, &Error{lineAt(text.Content, at), "this is not a text file: it holds a zero byte"}
	}
	if !plain {
		text.Content = Normalize(text.Content)
	}
	return text, nil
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

func convert(data []byte, from encoding.Encoding) (string, error) {
	converted, err := from.NewDecoder().Bytes(data)
	if err != nil {
		return "", &Error{1, fmt.Sprintf("the text is not valid %v", from)}
	}
	text := string(converted)
	// Decoders put this character in place of what they cannot read.
	if at := strings.Index(text, "\ufffd"); at >= 0 {
		return "", &Error{lineAt(text, at), fmt.Sprintf("the text is not valid %v", from)}
	}
	return text, nil
}

// guessCodePage accepts only what looks like a Western European language: a few
// accented letters among plain ones.
func guessCodePage(data []byte) (Text, error) {
	const longestAccentedRun = 3
	first, broken, whole := -1, 0, 0
	for at := 0; at < len(data); {
		r, size := utf8.DecodeRune(data[at:])
		if size > 1 {
			whole++
		} else if r == utf8.RuneError {
			if broken++; first < 0 {
				first = at
			}
		}
		at += size
	}
	line := lineAt(string(data[:first]), first)
	content, err := convert(data, charmap.Windows1252)
	if err != nil || whole >= broken || longestHighRun(data) > longestAccentedRun {
		return Text{}, &Error{line, "the text is neither UTF-8 nor Western European (Windows-1252)"}
	}
	return Text{Content: content, Guessed: line}, nil
}

func longestHighRun(data []byte) int {
	const noBreakSpace = 0xa0
	longest, run := 0, 0
	for _, b := range data {
		if run++; b < utf8.RuneSelf || b == noBreakSpace {
			run = 0
		}
		longest = max(longest, run)
	}
	return longest
}

// unmarkedUTF16 tells UTF-16 by the zero half of each separator, digit and line end.
func unmarkedUTF16(data []byte) encoding.Encoding {
	const sample = 4096
	data = bytes.TrimRight(data[:min(len(data), sample)], "\x00")
	var zeros [2]int
	for at, b := range data {
		if b == 0 {
			zeros[at%2]++
		}
	}
	switch least := len(data) / 20; {
	case zeros[1] > least && zeros[1] > 4*zeros[0]:
		return unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)
	case zeros[0] > least && zeros[0] > 4*zeros[1]:
		return unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)
	}
	return nil
}

func lineAt(text string, offset int) int {
	before := text[:offset]
	return 1 + max(strings.Count(before, "\n"), strings.Count(before, "\r"))
}
