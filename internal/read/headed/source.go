package headed

import (
	"fmt"
	"slices"
	"strings"

	"github.com/mmsrun/mmsrun/internal/base/textfile"
	"github.com/mmsrun/mmsrun/internal/read/grid"
)

// Source is a table's file and the settings of its block. All but Path are optional.
type Source struct {
	Path string
	// Columns (columns) maps our name for a column to the file's header.
	Columns map[string]string
	// Ignore (ignore) lists columns to leave out, by header or by letter.
	Ignore []string
	// Where (where) keeps only the rows that have these values under these headers.
	Where map[string]string
	// HeaderRow (header_row) counts from 1. With 0 the header is searched for.
	HeaderRow int

	// The settings that are text: see [Source.Settings].
	Sheet, Encoding, Separator, Decimal string
	Layout, Totals, Repeats, ShortRows  string
	Clock, TimeUnit                     string
}

// Setting is an argument of a table block whose value is text.
type Setting struct {
	Name  string
	Value *string
	// Choices is empty if the text is free.
	Choices []string
}

// Settings lists the settings that are text, each pointing into s.
func (s *Source) Settings() []Setting {
	return []Setting{
		{"sheet", &s.Sheet, nil},
		{"encoding", &s.Encoding, nil},
		{"separator", &s.Separator, nil},
		{"decimal", &s.Decimal, []string{".", ","}},
		{"layout", &s.Layout, []string{"long", "wide"}},
		{"totals", &s.Totals, []string{"skip", "keep"}},
		{"repeats", &s.Repeats, []string{"add"}},
		{"short_rows", &s.ShortRows, []string{"pad"}},
		{"clock", &s.Clock, []string{"m:ss", "h:mm"}},
		{"time_unit", &s.TimeUnit, []string{"seconds", "minutes", "hours"}},
	}
}

// Check reports whether the setting has a value that it may take. Every reader
// checks too, but cannot point at the scenario's line.
func (s Setting) Check() error {
	switch value := *s.Value; {
	case value == "":
		return nil
	case s.Name == "encoding":
		return textfile.CheckEncoding(value)
	case s.Name == "separator" && grid.SeparatorNamed(value) == 0:
		return fmt.Errorf(`separator must be one character, such as ",", ";" or "\t", not %q`, value)
	case len(s.Choices) > 0 && !slices.Contains(s.Choices, value):
		return fmt.Errorf(`%s must be "%s", not %q`, s.Name, strings.Join(s.Choices, `" or "`), value)
	}
	return nil
}
