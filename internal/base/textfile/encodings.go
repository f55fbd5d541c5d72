package textfile

import (
	"cmp"
	"fmt"
	"strings"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/ianaindex"
	"golang.org/x/text/encoding/unicode"
)

// CheckEncoding reports whether [Decode] knows an encoding by this name.
func CheckEncoding(name string) error {
	_, err := lookUp(name)
	return err
}

// IsCodePage is true of a known encoding other than Unicode's. Only such a one can be
// meant by a declaration in HTML or XML that was itself read as ASCII.
func IsCodePage(name string) bool {
	return name != "" && !strings.HasPrefix(strings.ToLower(name), "utf") && CheckEncoding(name) == nil
}

// lookUp gives Nop for UTF-8, which keeps a bad byte for the message to show.
func lookUp(name string) (encoding.Encoding, error) {
	label := strings.ToLower(strings.TrimSpace(name))
	// Windows and Python have names that are in neither list.
	label = cmp.Or(map[string]string{
		"": "utf-8", "utf-8-sig": "utf-8", "utf16": "utf-16", "utf-16-le": "utf-16le", "utf-16-be": "utf-16be",
		"ansi": "windows-1252", "latin-1": "windows-1252", "macroman": "macintosh", "mac-roman": "macintosh",
		"cp874": "windows-874", "cp932": "shift_jis", "cp949": "euc-kr", "cp950": "big5",
	}[label], label)
	// The web's list has the common spellings, and IANA's has the DOS code pages.
	found, err := htmlindex.Get(label)
	if err != nil || found == encoding.Replacement {
		found, _ = ianaindex.IANA.Encoding(label)
	}
	switch found {
	case nil:
		return encoding.Nop, fmt.Errorf(`%q is not a known encoding, such as "utf-8", "utf-16le", "windows-1250", "cp850" or "shift_jis"`, name)
	case unicode.UTF8:
		return encoding.Nop, nil
	}
	return found, nil
}
