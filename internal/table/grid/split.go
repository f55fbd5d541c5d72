package grid

import (
	"fmt"
	"iter"
	"strings"

	"github.com/mmsrun/mmsrun/internal/table/fault"
	"github.com/mmsrun/mmsrun/internal/table/grid/sheet"
)

// syntax is how separated values are read.
type syntax struct {
	separator byte
	// errorsAreNames is set for our own plans, in which #N/A is what something is called.
	errorsAreNames bool
}

// split yields the rows of text, whose first line has the given number. Cells are
// slices of text, so that only a doubled quote costs an allocation.
func split(text string, line int, style syntax) iter.Seq[*Row] {
	return func(yield func(*Row) bool) {
		s := &splitter{text: text, line: line, syntax: style}
		s.ends[s.separator], s.ends['\n'], s.ends['\r'] = true, true, true
		for s.next < len(text) && s.row.Broken == "" {
			if s.readRow() && !yield(&s.row) {
				return
			}
		}
	}
}

type splitter struct {
	syntax
	text string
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
		kind, indent := Text, uint8(0)
		if value != "" && !isBare(value) {
			indent = indentOf(strings.TrimPrefix(value, `"`))
			if value, at = s.readDressed(start, at); !s.errorsAreNames && sheet.IsError(value) {
				kind = Error
			}
		}
		// Filled in place, which is faster than to copy a whole cell.
		cells = append(cells, Cell{})
		c := &cells[len(cells)-1]
		c.Text, c.Kind, c.Indent = value, kind, indent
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
	// Where a line is one name, dashes may be that name.
	if filled && !isAlphanumeric(text[s.next]) && s.separator != '\n' && isRule(text[s.next:at], s.separator) {
		filled = false
	}
	s.row.Cells, s.next = cells, afterLineEnd(text, at)
	s.line++
	return filled || s.row.Broken != ""
}

func isAlphanumeric(b byte) bool { return b-'0' < 10 || (b|0x20)-'a' < 26 }

// isBare is a quick test that a cell has no quotes, padding or guard, and is no error.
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
