package textfile

import (
	"bufio"
	"bytes"
	"io"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"
)

// DecodeDeclared is [Decode] for a file that declares its encoding, as HTML and XML
// do. A declaration often outlives a conversion, so valid UTF-8 is taken as such,
// and one that cannot be true is passed over.
func DecodeDeclared(data []byte, name, declared string) (Text, error) {
	if name == "" && !isUnicode(declared) && CheckEncoding(declared) == nil && !utf8.Valid(data) {
		name = declared
	}
	return Decode(data, name)
}

// MostDecoded is a bound on the size of data as UTF-8, in which a byte of a code page may take three.
func MostDecoded(data []byte) int {
	size := len(data)
	if !utf8.Valid(data) {
		for _, b := range data {
			size += 2 * int(b/utf8.RuneSelf)
		}
	}
	return size
}

func isUnicode(name string) bool { return strings.HasPrefix(strings.ToLower(name), "utf") }

// Peek returns up to size bytes from a file's start, good for telling its format by
// what is ASCII in it, whatever the encoding.
func Peek(data []byte, size int) string {
	wide, start := wideEncoding(data[:min(len(data), size)])
	if wide != nil {
		start, _ = wide.NewDecoder().Bytes(start)
	}
	return string(bytes.TrimLeft(start, "\ufeff"))
}

// wideEncoding returns nil unless data is UTF-16 or UTF-32, and the data after any mark.
func wideEncoding(data []byte) (encoding.Encoding, []byte) {
	marked, rest := cutMark(data)
	switch marked {
	case nil:
		return unmarkedUTF16(rest), rest
	case unicode.UTF8:
		return nil, rest
	}
	return marked, rest
}

// MarkedReader turns a stream into UTF-8, if its start shows the encoding.
func MarkedReader(stream io.Reader) (text io.Reader, known bool) {
	buffered := bufio.NewReader(stream)
	start, _ := buffered.Peek(64) // reading meets any error again
	wide, rest := wideEncoding(start)
	skipped, _ := buffered.Discard(len(start) - len(rest))
	if wide != nil {
		return wide.NewDecoder().Reader(buffered), true
	}
	return buffered, skipped > 0
}

// DeclaredReader turns the rest of a stream into UTF-8, once its declaration has been
// read as ASCII, which shows that it is not UTF-16.
func DeclaredReader(rest io.Reader, declared string) (io.Reader, error) {
	named, err := lookUp(declared)
	if named == nil || isUnicode(declared) {
		return rest, err
	}
	return named.NewDecoder().Reader(rest), nil
}
