// Package xmlwalk streams XML, so that memory does not grow with its size or nesting.
// Namespaces are ignored, which makes the versions and dialects of a format alike.
package xmlwalk

import (
	"bufio"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"strings"
	"unicode/utf8"

	"github.com/mmsrun/mmsrun/internal/base/textfile"
)

// MaxToken limits a tag or a stretch of text, which is held whole.
const MaxToken = 8 << 20

const maxDepth = 1000

// Element is the start or the end of an XML element.
type Element struct {
	Name string
	End  bool
	// Depth is 1 for the root, at its start and at its end.
	Depth      int
	Attributes []xml.Attr
	// Text is what stands just before the tag.
	Text []byte
}

// Opens is true of the start of an element so named.
func (e *Element) Opens(name string) bool { return !e.End && e.Name == name }

// Closes is true of the end of an element so named.
func (e *Element) Closes(name string) bool { return e.End && e.Name == name }

// Attribute is empty if there is none.
func (e *Element) Attribute(name string) string {
	for _, a := range e.Attributes {
		if a.Name.Local == name && a.Name.Space != "xmlns" {
			return a.Value
		}
	}
	return ""
}

// IsTrue reads a truth value of XML.
func IsTrue(text string) bool { return text == "1" || text == "true" }

// ErrEnough ends a walk early and well.
var ErrEnough = errors.New("enough")

// Bytes walks XML in the encoding that it marks or declares. Errors call it what.
func Bytes(what string, content io.Reader, visit func(*Element) error) error {
	buffered := bufio.NewReader(content)
	first, _ := buffered.Peek(1) // reading meets any error again
	marked := len(first) == 1 && first[0] >= utf8.RuneSelf
	return walk(what, textfile.Reader(buffered, ""), marked, visit)
}

// Text walks XML that is already decoded.
func Text(what, content string, visit func(*Element) error) error {
	return walk(what, strings.NewReader(content), true, visit)
}

func walk(what string, content io.Reader, converted bool, visit func(*Element) error) error {
	limited := &io.LimitedReader{R: content, N: MaxToken}
	decoder := xml.NewDecoder(limited)
	decoder.CharsetReader = func(name string, rest io.Reader) (io.Reader, error) {
		if converted || !textfile.IsCodePage(name) {
			return rest, nil
		}
		converted = true
		return textfile.Reader(rest, name), nil
	}
	var e Element
	for depth := 0; ; {
		token, err := decoder.RawToken()
		switch {
		case err != nil && limited.N <= 0:
			return fmt.Errorf("%s has a tag or a text longer than the limit of %d MiB; save the table as CSV", what, MaxToken>>20)
		case errors.Is(err, io.EOF) && depth == 0:
			return nil
		case err != nil:
			if errors.Is(err, io.EOF) {
				err = errors.New("it is cut short")
			}
			return fmt.Errorf("%s is damaged: %w; export it again", what, err)
		}
		switch t := token.(type) {
		case xml.StartElement:
			if depth++; depth > maxDepth {
				return fmt.Errorf("%s is nested deeper than the limit of %d elements; save the table as CSV", what, maxDepth)
			}
			e.Name, e.End, e.Depth, e.Attributes = t.Name.Local, false, depth, t.Attr
		case xml.EndElement:
			e.Name, e.End, e.Depth, e.Attributes = t.Name.Local, true, depth, nil
			depth--
		case xml.CharData:
			e.Text = append(e.Text, t...)
			continue
		default:
			continue
		}
		if err := visit(&e); errors.Is(err, ErrEnough) {
			return nil
		} else if err != nil {
			return err
		}
		e.Text, limited.N = e.Text[:0], MaxToken
	}
}
