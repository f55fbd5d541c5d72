package database

import (
	"context"
	"encoding/hex"
	"fmt"
	"regexp"
	"strings"
	"unicode"
	"unicode/utf8"
)

// The limits on a result, which are those on a sheet and on a file.
const (
	maxValues = 20_000_000
	maxText   = 1 << 30
)

// Kind is what a value or a column holds.
type Kind uint8

// The kinds.
const (
	// Text is also a time of day or a span, as h:mm:ss.
	Text Kind = iota
	// Exact is a whole or a decimal number, with a point and no exponent.
	Exact
	Float
	// Bool is true or false.
	Bool
	// Date is such as 2026-03-02, or 2026-03-02 06:00:00 with any fraction and offset.
	Date
)

// Value is the zero Value for NULL.
type Value struct {
	Kind Kind
	Text string
}

// Result is what a query gave.
type Result struct {
	Columns []string
	Rows    [][]Value

	text int
}

func (r *Result) add(row []Value) error {
	for i, value := range row {
		if r.text += len(value.Text); !utf8.ValidString(value.Text) {
			return fmt.Errorf("row %d has text under %q that is not UTF-8. Correct it in the database", len(r.Rows)+1, r.Columns[i])
		}
	}
	if r.Rows = append(r.Rows, row); len(r.Rows)*len(row) > maxValues || r.text > maxText {
		return fmt.Errorf("the result is beyond the limit of %d values or %d MiB. Select fewer rows or columns", maxValues, maxText>>20)
	}
	return nil
}

// bytesValue takes bytes for text if they are, and otherwise spells them out.
func bytesValue(data []byte) Value {
	if text := strings.TrimRight(string(data), "\x00"); utf8.ValidString(text) && text != "" && !strings.ContainsFunc(text, unicode.IsControl) {
		return Value{Text: text}
	}
	return Value{Text: hex.EncodeToString(data)}
}

// A comment that MySQL runs begins with /*! or /*M!, and is no comment here.
var selects = regexp.MustCompile(`(?is)^(?:[\s(]|(?:--|#)[^\r\n]*\r?\n|/\*(?:[^!M*]|M[^!]|\*+[^*/])(?:[^*]|\*+[^*/])*\*+/)*(?:select|with|values|table)\b`)

// Read runs a query on a connection of its own, which cannot write.
func (d Database) Read(ctx context.Context, query string) (result *Result, err error) {
	err = d.within(ctx, func(ctx context.Context) error {
		// Some systems nest comments, and would take our first word for part of one.
		if start := selects.FindString(query); start == "" || strings.Count(start, "/*") != strings.Count(start, "*/") {
			return errNoSelect
		}
		if vet := d.dialect().vet; vet != nil {
			if err := vet(query); err != nil {
				return err
			}
		}
		c, err := d.connect(ctx, false)
		if err != nil {
			return err
		}
		defer c.close()
		if result, err = c.query(ctx, query); err == nil && len(result.Columns) == 0 {
			return errNoSelect
		}
		return err
	})
	return result, err
}
