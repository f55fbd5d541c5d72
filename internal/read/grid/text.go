package grid

import (
	"errors"
	"fmt"
	"iter"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/mmsrun/mmsrun/internal/base/textfile"
	"github.com/mmsrun/mmsrun/internal/read/fault"
)

// Dialect says how a text file is written. What is empty is told from the content.
type Dialect struct {
	Encoding, Separator string
	// Fit ranks the rows that a separator gives. The highest wins.
	Fit func(rows iter.Seq[*Row]) []int
}

// Text makes a grid of separated values. It does not use encoding/csv, which
// allocates for every row and knows neither lone carriage returns nor padded quotes.
func (f *File) Text(dialect Dialect) (*Grid, error) {
	g := &Grid{At: fault.Position{File: f.path}}
	decoded, err := textfile.Decode(f.data, dialect.Encoding)
	if err != nil {
		bad := fault.Fault{At: g.At, Setting: "encoding", Message: err.Error()}
		if cause, ok := errors.AsType[*textfile.Error](err); ok {
			bad.At.Row = cause.Line
			bad.Message = fmt.Sprintf(`The table cannot be read: %s. Save it as UTF-8, or name its encoding, as in encoding = "windows-1250".`, cause.Message)
		}
		return nil, fault.Faults{bad}
	}
	if decoded.Guessed > 0 {
		g.Warnings = append(g.Warnings, fault.Fault{
			At: fault.Position{File: f.path, Row: decoded.Guessed}, Setting: "encoding", Likely: "windows-1252",
			Message: `The text is not UTF-8, and was read as Western European. Confirm that with encoding = "windows-1252", or name another, such as "windows-1250".`,
		})
	}
	text, line, declared := cutSeparatorLine(decoded.Content)
	switch {
	case dialect.Separator != "":
		g.Separator = SeparatorNamed(dialect.Separator)
	case declared != 0:
		g.Separator = declared
	default:
		g.Separator = detectSeparator(text, dialect.Fit)
	}
	g.Rows, g.Lines = split(text, line, g.Separator), split(text, line, '\n')
	g.Pieces = func() []iter.Seq[*Row] { return pieces(text, line, g.Separator) }
	return g, nil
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
func detectSeparator(text string, fit func(iter.Seq[*Row]) []int) byte {
	best, bestRank := byte(','), []int(nil)
	for _, separator := range []byte("\t;,|") {
		if rank := fit(split(text, 1, separator)); slices.Compare(rank, bestRank) > 0 {
			best, bestRank = separator, rank
		}
	}
	return best
}

// split yields the rows of text, whose first line has the given number. Cells are
// slices of text, so that only a doubled quote costs an allocation.
func split(text string, line int, separator byte) iter.Seq[*Row] {
	return func(yield func(*Row) bool) {
		s := &splitter{text: text, line: line, separator: separator}
		s.ends[separator], s.ends['\n'], s.ends['\r'] = true, true, true
		for s.next < len(text) && s.row.Broken == "" {
			if s.readRow() && !yield(&s.row) {
				return
			}
		}
	}
}

type splitter struct {
	text      string
	separator byte
	// ends marks the bytes that end a cell.
	ends       [256]bool
	next, line int
	row        Row
}

// readRow reports whether the row has anything in it.
func (s *splitter) readRow() bool {
	text, at, cells, filled := s.text, s.next, s.row.Cells[:0], false
	s.row.Number = s.line
	for {
		start := at
		for at < len(text) && !s.ends[text[at]] {
			at++
		}
		value := text[start:at]
		if value != "" && !isBare(value) {
			value, at = s.readDressed(start, at)
		}
		cells = append(cells, Cell{Text: value})
		filled = filled || value != ""
		if len(cells) > maxColumns {
			s.row.Broken = fmt.Sprintf("The row has more than %d cells, which is the limit.", maxColumns)
			break
		}
		if at == len(text) || text[at] == '\n' || text[at] == '\r' {
			break
		}
		at++
	}
	s.row.Cells, s.next = cells, afterLineEnd(text, at)
	s.line++
	return filled || s.row.Broken != ""
}

// isBare is a quick test that a cell has no quotes, padding or guard.
func isBare(value string) bool {
	first, last := value[0], value[len(value)-1]
	return first > '\'' && first < 0x80 && first != '=' && last > ' ' && last < 0x80
}

// readDressed reads a cell that may be quoted, and so go on past its apparent end.
func (s *splitter) readDressed(start, end int) (value string, next int) {
	text := s.text
	open := end - len(strings.TrimLeft(text[start:end], " \t"))
	if open == end || text[open] != '"' {
		return tidy(text[start:end]), end
	}
	closing := closingQuote(text, open+1)
	if closing >= 0 {
		for next = closing + 1; next < len(text) && !s.ends[text[next]]; {
			next++
		}
		if value = text[open+1 : closing]; strings.TrimSpace(text[closing+1:next]) == "" {
			s.line += max(strings.Count(value, "\n"), strings.Count(value, "\r"))
			return tidy(strings.ReplaceAll(value, `""`, `"`)), next
		}
		if closing < end { // the quotes are part of the name, as in "Sport" seat
			return tidy(text[start:end]), end
		}
	}
	if s.separator == '\n' {
		return tidy(text[start:end]), end
	}
	s.row.Broken = fmt.Sprintf(`The quote that opens %s is not closed at the end of its cell. Close it, and write a quote inside a cell as "".`, fault.Quote(text[open+1:end]))
	return "", len(text)
}

// closingQuote finds the next quote that is not doubled, or returns -1.
func closingQuote(text string, from int) int {
	for {
		found := strings.IndexByte(text[from:], '"')
		if found < 0 {
			return -1
		}
		if from += found + 1; from == len(text) || text[from] != '"' {
			return from - 1
		}
		from++
	}
}

// afterLineEnd skips the line end at an offset. CR CR LF is one line end: it comes
// of writing CR LF in Windows's text mode.
func afterLineEnd(text string, at int) int {
	switch rest := text[at:]; {
	case rest == "":
		return at
	case rest[0] == '\n':
		return at + 1
	case strings.HasPrefix(rest, "\r\n"):
		return at + 2
	case strings.HasPrefix(rest, "\r\r\n"):
		return at + 3
	}
	return at + 1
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
