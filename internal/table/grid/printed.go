package grid

import (
	"fmt"
	"iter"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"github.com/mmsrun/mmsrun/internal/base/formula"
	"github.com/mmsrun/mmsrun/internal/table/grid/sheet"
)

// The limits on a printed list.
const (
	maxPrintedLine    = 64 << 10
	maxPrintedColumns = 1000
)

// printedList is a table that was laid out for the eye, with its columns in a frame or
// under a rule of dashes. Quotes mean nothing in it.
type printedList struct {
	// separator is what messages say parts the cells.
	separator byte
	// titles holds the words of each line above the header.
	titles [][]string
	// cut returns nil if a line cannot be told apart into columns.
	cut func(line printedLine) []string
}

type printedLine struct {
	number int
	// text has no padding at its end.
	text string
	// alone is set if no line touches it.
	alone bool
}

// printedLines yields the lines that are not blank.
func printedLines(text string, number int) iter.Seq[printedLine] {
	return func(yield func(printedLine) bool) {
		held, afterBlank := printedLine{}, true
		for at, n := 0, number; at < len(text); n++ {
			end := len(text)
			if size := strings.IndexAny(text[at:], "\r\n"); size >= 0 {
				end = at + size
			}
			line := strings.TrimRightFunc(strings.TrimLeft(text[at:end], "\f"), formula.IsPadding)
			if line != "" {
				if held.alone = held.alone && afterBlank; held.text != "" && !yield(held) {
					return
				}
				held = printedLine{n, line, afterBlank}
			}
			at, afterBlank = afterLineEnd(text, end), line == ""
		}
		if held.text != "" {
			yield(held)
		}
	}
}

// findPrintedList returns nil unless a rule near the top shows such a list.
func findPrintedList(text string) *printedList {
	var head []string
	for line := range printedLines(text[:min(len(text), HeadSize*maxPrintedLine)], 1) {
		if len(head) == HeadSize || len(line.text) > maxPrintedLine {
			break
		}
		head = append(head, line.text)
	}
	list, header := findFrame(head)
	if list == nil {
		list, header = findFixedWidths(head)
	}
	for _, title := range head[:header] {
		list.titles = append(list.titles, titleWords(title))
	}
	return list
}

func (l *printedList) rows(text string, number int) iter.Seq[*Row] {
	return func(yield func(*Row) bool) {
		var row Row
		titlesLeft := len(l.titles)
		for line := range printedLines(text, number) {
			row.Number, row.Cells = line.number, row.Cells[:0]
			titlesLeft--
			switch {
			case len(line.text) > maxPrintedLine:
				row.Broken = fmt.Sprintf("The line is longer than the limit of %d bytes for a printed list. Export the table as CSV.", maxPrintedLine)
			case isRule(line.text, ' '), isThinRule(line.text), titlesLeft < 0 && l.repeatsTitle(line.text):
				continue
			default:
				l.fill(&row, line)
			}
			if row.Broken != "" {
				row.Cells = append(row.Cells, Cell{})
			} else if row.Filled() == 0 {
				continue
			}
			if !yield(&row) || row.Broken != "" {
				return
			}
		}
	}
}

func (l *printedList) fill(row *Row, line printedLine) {
	texts := l.cut(line)
	if texts == nil {
		row.Broken = "The line does not fit the columns that the dashes under the header mark. Align it, or export the table as CSV."
	}
	for _, text := range texts {
		c := Cell{Text: tidy(text)}
		if sheet.IsError(c.Text) {
			c.Kind = Error
		}
		row.Cells = append(row.Cells, c)
	}
}

func titleWords(line string) []string {
	return strings.FieldsFunc(line, func(r rune) bool { return unicode.IsSpace(r) || isBar(r) })
}

var (
	pageNumber = regexp.MustCompile(`^\d+$`)
	timeOfDay  = regexp.MustCompile(`^\d\d?:\d\d(:\d\d)?$`)
)

// repeatsTitle spots the head of a later page. Only the page number and the time may
// differ: a title that names another material or plant is not to be lost.
func (l *printedList) repeatsTitle(line string) bool {
	if len(l.titles) == 0 {
		return false
	}
	words := titleWords(line)
	return slices.ContainsFunc(l.titles, func(title []string) bool {
		return slices.EqualFunc(title, words, func(first, later string) bool {
			return first == later || first == "1" && pageNumber.MatchString(later) || timeOfDay.MatchString(first) && timeOfDay.MatchString(later)
		})
	})
}
