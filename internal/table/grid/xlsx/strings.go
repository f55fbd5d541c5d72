package xlsx

import (
	"strconv"
	"strings"
	"unicode/utf16"

	"github.com/mmsrun/mmsrun/internal/table/grid/xmlwalk"
)

// richText gathers a string from its runs, without the phonetic guides of Japanese.
type richText struct {
	text     []byte
	phonetic bool
}

func (r *richText) take(e *xmlwalk.Element) {
	switch {
	case e.Name == "rPh":
		r.phonetic = !e.End
	case e.Closes("t") && !r.phonetic:
		r.text = append(r.text, e.Text...)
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
