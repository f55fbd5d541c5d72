package headed

import (
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/mmsrun/mmsrun/internal/base/dates"
	"github.com/mmsrun/mmsrun/internal/base/textfile"
	"github.com/mmsrun/mmsrun/internal/table/condition"
	"github.com/mmsrun/mmsrun/internal/table/grid"
	"github.com/mmsrun/mmsrun/internal/table/heading"
)

// Source is a table's file and the settings of its block. All but Path are optional.
type Source struct {
	Path string
	// Query is nil for a file. With it, Path is that of an SQLite database, or empty.
	Query *grid.Query
	// Columns (columns) maps our name for a column to the file's header.
	Columns map[string]string
	// Ignore (ignore) lists columns to leave out, by header or by letter.
	Ignore []string
	// Open (open) lists all the statuses of the rows to keep, and AlsoOpen (also_open) some beside those that are known to be open.
	Open, AlsoOpen []string
	// Where (where) keeps only the rows that have these values under these headers.
	Where map[string]string
	// HeaderRow (header_row) counts from 1. With 0 the header is searched for.
	HeaderRow int
	// Headerless (header_row = 0) says that there is no header, so that columns go by their letters.
	Headerless bool
	// When (when) keeps only the rows that meet it.
	When *condition.Condition
	// Choose (choose) keeps each product's lines with the "lowest" or "highest" value under these headers.
	Choose map[string]string

	// The settings that are text: see [Source.Settings].
	Sheet, Encoding, Separator, Decimal string
	Layout, Totals, Repeats, ShortRows  string
	Clock, TimeUnit, DateOrder          string
	Product, Date, Quantities, Indents  string
	Arrives, Spellings, Hidden, Blank   string
	Unlisted                            string

	Context
}

// Context is what the rest of a scenario tells a table's reader.
type Context struct {
	// Products holds the names that are products elsewhere.
	Products map[string]bool
	// Attributes has, by folded name, the attributes of orders and products, with some of their values.
	Attributes map[string]map[string]bool
	// Used holds, folded, the words of the rules and the like, among them each attribute that they name.
	Used map[string]bool
	// Shops names those of the scenario's lines, whose columns in a plan are no attributes.
	Shops []string
	// Day is when the line starts, or zero. Today is when the table is read.
	Day, Today time.Time
	// Trace asks for the cell of every line.
	Trace bool
	// KeepsGone asks an order list for what it knows of built units, and Describes asks a plan for its units' attributes.
	KeepsGone, Describes bool
	// KeepsCells asks a table of tasks for a copy of itself.
	KeepsCells bool
	// NamesSuppliers asks a bill or a supply for its column of suppliers.
	NamesSuppliers bool
	// MayBeEmpty allows a header with no rows, as a list of purchases or the plan of a horizon may have.
	// A bill or a routing must have rows, but may then have a day on which none of its products' lines is valid.
	MayBeEmpty bool
}

// Takes reports whether a kind of table has a setting.
func Takes(kind, setting string) bool {
	kinds, limited := map[string]string{
		"choose": "bom times tasks", "product": "bom times tasks", "date": "bom times tasks", "quantities": "bom times", "indents": "bom times",
		"demand": "orders previous buffer", "shop": "previous buffer", "open": "orders demand supply", "also_open": "orders demand supply", "blank_quantity": "orders previous demand supply actuals", "arrives": "supply",
		"unlisted": "supply",
	}[setting]
	return !limited || slices.Contains(strings.Fields(kinds), kind)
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
		{"layout", &s.Layout, []string{"long", "wide", "products_across"}},
		{"totals", &s.Totals, []string{"skip", "keep"}},
		{"repeats", &s.Repeats, []string{"add", "once"}},
		{"hidden_rows", &s.Hidden, []string{"skip", "keep"}},
		{"blank_quantity", &s.Blank, []string{"0", "1"}},
		{"short_rows", &s.ShortRows, []string{"pad"}},
		{"clock", &s.Clock, []string{"m:ss", "h:mm"}},
		{"time_unit", &s.TimeUnit, []string{"seconds", "minutes", "hours"}},
		{"date_order", &s.DateOrder, []string{"dmy", "mdy"}},
		{"product", &s.Product, nil},
		{"date", &s.Date, nil},
		{"arrives", &s.Arrives, nil},
		{"unlisted", &s.Unlisted, []string{"unlimited", "out_of_stock"}},
		{"spellings", &s.Spellings, []string{"same", "distinct"}},
		{"indents", &s.Indents, []string{"levels", "ignore"}},
		{"quantities", &s.Quantities, []string{"per_parent", "multiplied"}},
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
	case s.Name == "date":
		if _, err := dates.Parse(value, dates.Unknown); err != nil {
			return fmt.Errorf(`date must be a day such as "2026-03-02", not %q`, value)
		}
	case len(s.Choices) > 0 && !slices.Contains(s.Choices, value):
		return fmt.Errorf(`%s must be "%s", not %q`, s.Name, strings.Join(s.Choices, `" or "`), value)
	}
	return nil
}

// NewContext knows nothing yet but the date.
func NewContext() Context {
	return Context{Products: map[string]bool{}, Used: map[string]bool{}, Attributes: map[string]map[string]bool{}, Today: time.Now()}
}

// AddAttribute notes that a unit has an attribute, perhaps with no value.
func (c Context) AddAttribute(name string, values ...string) {
	name = heading.Fold(name)
	if c.Attributes[name] == nil {
		c.Attributes[name] = map[string]bool{}
	}
	for _, value := range values {
		if len(c.Attributes[name]) < mostValues {
			c.Attributes[name][value] = true
		}
	}
}

// Title is what the table is called: its file's name without the extension, or what its query selects from.
func (s Source) Title() string {
	if s.Query != nil {
		return s.Query.Name
	}
	return textfile.Stem(s.Path)
}
