package grid

import (
	"errors"
	"fmt"
	"iter"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/mmsrun/mmsrun/internal/base/textfile"
	"github.com/mmsrun/mmsrun/internal/table/fault"
	"github.com/mmsrun/mmsrun/internal/table/heading"
)

// Dialect says how a text file is written. What is empty is told from the content.
type Dialect struct {
	Encoding, Separator string
	// Fit ranks the rows that a separator gives. The highest wins.
	Fit func(rows iter.Seq[*Row]) []int
}

// Text makes a grid of separated values, or of a printed list. It does not use
// encoding/csv, which allocates for every row and knows neither lone carriage returns
// nor padded quotes.
func (f *File) Text(dialect Dialect) (*Grid, error) {
	decoded, err := textfile.Decode(f.data, dialect.Encoding)
	if err != nil {
		return nil, f.undecodable(err)
	}
	g := &Grid{At: fault.Position{File: f.path}}
	text, line, separator := cutSeparatorLine(decoded)
	if dialect.Separator != "" {
		separator = SeparatorNamed(dialect.Separator)
	}
	var rank []int
	if separator == 0 {
		separator, rank = detectSeparator(text, dialect.Fit)
	}
	// A title may be boxed or underlined too, so a printed list has to fit as well as any separator.
	if list := findPrintedList(text); list != nil {
		if rows := list.rows(text, line); separator == list.separator || rank != nil && slices.Compare(dialect.Fit(rows), rank) >= 0 {
			g.Separator, g.Rows = list.separator, rows
			return g, nil
		}
	}
	style := syntax{separator: separator}
	style.errorsAreNames = slices.ContainsFunc(Head(split(text, line, style), 0), func(r *Row) bool { return heading.IsPlan(r.Text()) })
	g.Separator, g.Rows, g.Lines = separator, split(text, line, style), split(text, line, syntax{separator: '\n'})
	g.Pieces = func() []iter.Seq[*Row] { return pieces(text, line, style) }
	return g, nil
}

func (f *File) undecodable(err error) fault.Faults {
	bad := fault.Fault{At: fault.Position{File: f.path}, Setting: "encoding", Message: err.Error()}
	if cause, ok := errors.AsType[*textfile.Error](err); ok {
		bad.At.Row = cause.Line
		bad.Message = fmt.Sprintf(`The table cannot be read: %s. Save it as UTF-8, or name its encoding, as in encoding = "windows-1252" (Western Europe), "windows-1250" (Central Europe), "shift_jis" or "utf-16le".`, cause.Message)
	}
	return fault.Faults{bad}
}

// cutSeparatorLine takes off Excel's "sep=;", and returns the number of the next line.
func cutSeparatorLine(text string) (rest string, line int, separator byte) {
	end := strings.IndexAny(text, "\r\n")
	if end < 0 {
		return text, 1, 0
	}
	first := strings.Trim(text[:end], `" `)
	if len(first) < len("sep=;") || !strings.EqualFold(first[:4], "sep=") || strings.Trim(first[5:], "\",;\t") != "" {
		return text, 1, 0
	}
	return text[afterLineEnd(text, end):], 2, SeparatorNamed(first[4:5])
}

// detectSeparator lets the comma lose a tie, as it may be a decimal one.
func detectSeparator(text string, fit func(iter.Seq[*Row]) []int) (byte, []int) {
	best, bestRank := byte(','), []int(nil)
	for _, separator := range []byte("\t;,|") {
		if rank := fit(split(text, 1, syntax{separator: separator})); slices.Compare(rank, bestRank) > 0 {
			best, bestRank = separator, rank
		}
	}
	return best, bestRank
}

// SeparatorNamed returns 0 for what cannot separate cells.
func SeparatorNamed(name string) byte {
	switch {
	case strings.EqualFold(name, "tab") || name == `\t`:
		return '\t'
	case len(name) != 1 || name[0] >= utf8.RuneSelf || strings.ContainsAny(name, "\"\r\n"):
		return 0
	}
	return name[0]
}
