package xlsx

import (
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"strconv"
	"strings"
	"unicode/utf16"
)

// element is the start or the end of an XML element. An end carries the text just before it.
type element struct {
	name       string
	end        bool
	attributes []xml.Attr
	text       []byte
}

func (e *element) opens(name string) bool  { return !e.end && e.name == name }
func (e *element) closes(name string) bool { return e.end && e.name == name }

func (e *element) attribute(name string) string {
	for _, a := range e.attributes {
		if a.Name.Local == name && a.Name.Space != "xmlns" {
			return a.Value
		}
	}
	return ""
}

// errEnough ends a walk early and well.
var errEnough = errors.New("enough")

// walk streams a part, so that memory does not grow with its nesting. Namespaces are
// ignored, which makes the strict and the transitional format alike.
func (w *Workbook) walk(part string, visit func(*element) error) error {
	damaged := func(cause error) error { return fmt.Errorf("its part %q is damaged: %w", part, cause) }
	if w.parts[part] == nil {
		return fmt.Errorf("its part %q is missing", part)
	}
	content, err := w.parts[part].Open()
	if err != nil {
		return damaged(err)
	}
	defer content.Close() //nolint:errcheck // only read
	decoder := xml.NewDecoder(content)
	var e element
	for depth := 0; ; {
		token, err := decoder.RawToken()
		switch {
		case errors.Is(err, io.EOF) && depth == 0:
			return nil
		case err != nil:
			return damaged(err)
		}
		switch t := token.(type) {
		case xml.StartElement:
			e.name, e.end, e.attributes = t.Name.Local, false, t.Attr
			depth++
		case xml.EndElement:
			e.name, e.end, e.attributes = t.Name.Local, true, nil
			depth--
		case xml.CharData:
			e.text = append(e.text, t...)
			continue
		default:
			continue
		}
		if err := visit(&e); errors.Is(err, errEnough) {
			return nil
		} else if err != nil {
			return err
		}
		e.text = e.text[:0]
	}
}

// richText gathers a string from its runs, without the phonetic guides of Japanese.
type richText struct {
	text     []byte
	phonetic bool
}

func (r *richText) take(e *element) {
	switch {
	case e.name == "rPh":
		r.phonetic = !e.end
	case e.closes("t") && !r.phonetic:
		r.text = append(r.text, e.text...)
	}
}

func (r *richText) finish() string {
	text := unescape(string(r.text))
	r.text = r.text[:0]
	return text
}

// unescape decodes _x001B_, the format's way to write what XML cannot hold.
func unescape(text string) string {
	if !strings.Contains(text, "_x") {
		return text
	}
	const size = len("_x0000_")
	var units []uint16
	for skip, i, runes := 0, 0, []rune(text); i < len(runes); i += skip {
		if i+size <= len(runes) && runes[i] == '_' && runes[i+1] == 'x' && runes[i+size-1] == '_' {
			if unit, err := strconv.ParseUint(string(runes[i+2:i+size-1]), 16, 16); err == nil {
				units, skip = append(units, uint16(unit)), size
				continue
			}
		}
		units, skip = utf16.AppendRune(units, runes[i]), 1
	}
	return string(utf16.Decode(units))
}
