package textfile

import (
	"bytes"
	"fmt"
	"strings"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/ianaindex"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

// CheckEncoding reports whether [Decode] knows an encoding by this name.
func CheckEncoding(name string) error {
	_, err := lookUp(name)
	return err
}

// lookUp returns nil for the empty name.
func lookUp(name string) (encoding.Encoding, error) {
	if name == "" {
		return nil, nil
	}
	label := strings.ToLower(strings.TrimSpace(name))
	if standard, ok := map[string]string{
		"ansi": "windows-1252", "latin-1": "windows-1252", "macroman": "macintosh", "mac-roman": "macintosh",
		"cp874": "windows-874", "cp932": "shift_jis", "cp936": "gbk", "cp949": "euc-kr", "cp950": "big5",
		"utf-8-sig": "utf-8", "utf16": "utf-16", "utf-16-le": "utf-16le", "utf-16-be": "utf-16be",
	}[label]; ok {
		label = standard
	}
	// The web's list has the common spellings, and IANA's has the DOS code pages.
	if found, err := htmlindex.Get(label); err == nil && found != encoding.Replacement {
		return found, nil
	}
	if found, err := ianaindex.IANA.Encoding(label); err == nil && found != nil {
		return found, nil
	}
	return nil, fmt.Errorf(`%q is not a known encoding, such as "utf-8", "utf-16le", "windows-1250", "cp850" or "shift_jis"`, name)
}

// cutMark returns the encoding that a byte-order mark names, if any, and the rest.
func cutMark(data []byte) (encoding.Encoding, []byte) {
	for _, known := range []struct {
		mark     string
		encoding encoding.Encoding
	}{
		{"\xef\xbb\xbf", unicode.UTF8},
		{"\xff\xfe\x00\x00", utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM)},
		{"\x00\x00\xfe\xff", utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM)},
		{"\xff\xfe", unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)},
		{"\xfe\xff", unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)},
	} {
		if rest, ok := bytes.CutPrefix(data, []byte(known.mark)); ok {
			return known.encoding, rest
		}
	}
	return nil, data
}
