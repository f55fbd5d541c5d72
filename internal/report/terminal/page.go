package terminal

import (
	"bufio"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/jedib0t/go-pretty/v6/table"
	"github.com/jedib0t/go-pretty/v6/text"

	"github.com/mmsrun/mmsrun/internal/base/lists"
	"github.com/mmsrun/mmsrun/internal/base/safetext"
)

// page lays out text and tables. All text passes through [safetext.Line] here, so callers
// hand over users' names as they are. The writer keeps its first error for Flush.
type page struct {
	*bufio.Writer
	// width is 0 where the output is no terminal. Nothing is then wrapped or coloured.
	width int
}

// A tone is how a line or a row stands out.
type tone int

const (
	plain tone = iota
	heading
	good
	bad
	faint
)

// unlisted follows a list that is cut short by so many.
func (p *page) unlisted(more int) {
	if more > 0 {
		p.say(faint, "--format json lists the other %d.", more)
	}
}

func badIf(faulty bool) tone {
	if faulty {
		return bad
	}
	return plain
}

func newPage(w io.Writer) *page { return &page{bufio.NewWriter(w), Width(w)} }

func (p *page) paint(t tone, safe string) string {
	if p.width == 0 || t == plain {
		return safe
	}
	return [...]text.Color{heading: text.Bold, good: text.FgGreen, bad: text.FgRed, faint: text.Faint}[t].Sprint(safe)
}

func (p *page) blank() { fmt.Fprintln(p) }

// say writes one paragraph. Its further lines hang under its first.
func (p *page) say(t tone, format string, args ...any) {
	paragraph := fmt.Sprintf(format, args...)
	rest := strings.TrimLeft(paragraph, " ")
	indent := paragraph[:len(paragraph)-len(rest)]
	p.flow(t, indent, indent+"  ", strings.Split(rest, " "))
}

// flow writes words after a lead, and begins further lines with hang.
func (p *page) flow(t tone, lead, hang string, words []string) {
	line := safetext.Line(lead)
	for i, word := range words {
		switch word = safetext.Line(word); {
		case i == 0:
			line += word
		case p.width > 0 && text.StringWidth(line)+1+text.StringWidth(word) > p.width:
			fmt.Fprintln(p, p.paint(t, line))
			line = hang + word
		default:
			line += " " + word
		}
	}
	fmt.Fprintln(p, p.paint(t, line))
}

// column is one column of a table. Numbers are set to the right.
type column struct {
	title  string
	cells  []string
	isText bool
}

func textColumn[T any](title string, rows []T, cell func(T) string) column {
	return column{title, lists.Map(rows, cell), true}
}

func numberColumn[T any](title string, rows []T, cell func(T) string) column {
	return column{title, lists.Map(rows, cell), false}
}

const gutter = "  "

func (c column) width() int {
	width := text.StringWidth(safetext.Line(c.title))
	for _, cell := range c.cells {
		width = max(width, text.StringWidth(safetext.Line(cell)))
	}
	return width + len(gutter)
}

// table leaves out empty columns. What is too wide for the terminal goes on in
// further tables, each of which begins with the keys. tones may be nil.
func (p *page) table(keys, columns []column, tones []tone) {
	isEmpty := func(c column) bool { return strings.Join(c.cells, "") == "" }
	keys, columns = slices.DeleteFunc(keys, isEmpty), slices.DeleteFunc(columns, isEmpty)
	for {
		part := slices.Clone(keys)
		for len(columns) > 0 && (len(part) == len(keys) || p.fits(append(part, columns[0]))) {
			part, columns = append(part, columns[0]), columns[1:]
		}
		p.blank()
		p.grid(part, tones)
		if len(columns) == 0 {
			return
		}
	}
}

func (p *page) fits(columns []column) bool {
	width := -len(gutter)
	for _, c := range columns {
		width += c.width()
	}
	return p.width == 0 || width <= p.width
}

func (p *page) grid(columns []column, tones []tone) {
	rows := make([]table.Row, 1+len(columns[0].cells))
	configs := make([]table.ColumnConfig, len(columns))
	for i, c := range columns {
		if configs[i].Number = i + 1; !c.isText {
			configs[i].Align, configs[i].AlignHeader = text.AlignRight, text.AlignRight
		}
		for k, cell := range append([]string{c.title}, c.cells...) {
			rows[k] = append(rows[k], safetext.Line(cell))
		}
	}
	grid := table.NewWriter()
	grid.SetStyle(table.Style{
		Box:     table.BoxStyle{MiddleHorizontal: "-", MiddleSeparator: gutter, MiddleVertical: gutter},
		Options: table.Options{SeparateColumns: true, SeparateHeader: true},
	})
	grid.SetColumnConfigs(configs)
	grid.AppendHeader(rows[0])
	grid.AppendRows(rows[1:])
	tones = append([]tone{heading, faint}, tones...)
	for k, line := range strings.Split(grid.Render(), "\n") {
		t := plain
		if k < len(tones) {
			t = tones[k]
		}
		fmt.Fprintln(p, p.paint(t, strings.TrimRight(line, " ")))
	}
}
