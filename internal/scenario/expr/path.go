package expr

import (
	"os"
	"path/filepath"
	"strings"
	"unicode"

	"github.com/zclconf/go-cty/cty"

	"github.com/mmsrun/mmsrun/internal/base/textfile"
)

// WrittenPath returns a path as it is written.
func (v Value) WrittenPath() string {
	text, ok := v.as(cty.String, "a path")
	if !ok {
		return ""
	}
	path := text.AsString()
	switch {
	case path == "":
		v.Errorf("must not be empty")
		return ""
	case strings.ContainsFunc(path, unicode.IsControl):
		v.Errorf(`holds a control character: in quotes, a backslash starts an escape, so \t is a tab and \n a line break. ` +
			"Write the path with forward slashes, or double each backslash")
		return ""
	}
	return path
}

// Path returns the path of a file, taken as relative to the file that names it.
func (v Value) Path() string { return v.Resolve(v.WrittenPath()) }

// AsPath is [Value.Path] for a value that need not be one. It reports nothing.
func (v Value) AsPath() string {
	if !v.IsText() {
		return ""
	}
	return v.Resolve(v.Text())
}

// Resolve takes a path as relative to the file that has the value.
func (v Value) Resolve(path string) string {
	if path == "" {
		return ""
	}
	resolved := v.beside(path)
	// A scenario that was written on Windows works elsewhere too.
	if _, err := os.Lstat(resolved); err != nil && strings.Contains(path, `\`) {
		return v.beside(strings.ReplaceAll(path, `\`, "/"))
	}
	return resolved
}

func (v Value) beside(path string) string {
	folder := filepath.Dir(v.At.Filename)
	if path = textfile.Locate(folder, path); filepath.IsAbs(path) {
		return path
	}
	return filepath.Join(folder, path)
}
