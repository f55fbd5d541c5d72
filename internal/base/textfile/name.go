package textfile

import (
	"path/filepath"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
)

// Name returns the last part of a path as text. One that is not UTF-8, as from
// an archive made on Windows, is read as Windows-1252.
func Name(path string) string {
	name := filepath.Base(path)
	if !utf8.ValidString(name) {
		name, _ = charmap.Windows1252.NewDecoder().String(name)
	}
	return name
}

// Stem returns the name that a table gives to what it holds: its file's, without the extension.
func Stem(path string) string {
	name := Name(path)
	return Normalize(strings.TrimSuffix(name, filepath.Ext(name)))
}
