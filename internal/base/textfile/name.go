package textfile

import (
	"net/url"
	"path/filepath"
	"strings"
	"unicode/utf8"
)

// Name returns the last part of a path as text. One that is not UTF-8, as from
// an archive made on Windows, has its bytes spelled out, as in T%FCr.
func Name(path string) string {
	name := filepath.Base(path)
	if !utf8.ValidString(name) {
		return url.PathEscape(name)
	}
	return name
}

// Stem returns the name that a table gives to what it holds: its file's, without the extension.
func Stem(path string) string {
	name := Name(path)
	return Normalize(strings.TrimSuffix(name, filepath.Ext(name)))
}
