package webpage

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/mmsrun/mmsrun/internal/table/grid/sheet"
)

// list is a table, with those that continue it.
type list struct {
	title      string
	rows       []sheet.Row
	holdsTable bool
}

// lists decides which tables are one list, and which only lay out the page.
type lists struct {
	all []*list
	// byHeader holds the latest list of this page for each header.
	byHeader map[string]*list
}

func (l *lists) turnPage() { l.byHeader = map[string]*list{} }

// add joins a table to the one whose header it repeats, unless it has a title of its own.
func (l *lists) add(next *list, budget *sheet.Budget) error {
	at := max(0, slices.IndexFunc(next.rows, func(r sheet.Row) bool { return len(r.Cells) > 1 }))
	var header strings.Builder
	for _, c := range next.rows[at].Cells {
		fmt.Fprint(&header, c.Column, "\x00", c.Text, "\x00")
	}
	earlier := l.byHeader[header.String()]
	if earlier == nil || next.title != "" && next.title != earlier.title {
		l.all, l.byHeader[header.String()] = append(l.all, next), next
		return budget.SpendSheet()
	}
	// The rows above the header are kept if they are news, as a group's name is.
	above := earlier.rows[len(earlier.rows)-1].Number
	for i, r := range next.rows {
		if i > at || i < at && (i >= len(earlier.rows) || !slices.Equal(r.Cells, earlier.rows[i].Cells)) {
			r.Number += above
			earlier.rows = append(earlier.rows, r)
		}
	}
	return nil
}

// mayBeLayout is true of a title bar, or of a frame round other tables.
func (l *list) mayBeLayout() bool {
	return len(l.rows) == 1 || l.holdsTable && !slices.ContainsFunc(l.rows, func(r sheet.Row) bool { return len(r.Cells) > 1 })
}

func (l *list) width() int {
	width := 0
	for _, r := range l.rows {
		width = max(width, r.Width())
	}
	return width
}

var headLabel = regexp.MustCompile(`(?i)^(material|product|plant|werk|bas[ei]|description|bezeichnung|reqd|required|einsatz)|:$`)

// isHead is true of the labels and values that stand above a report, such as its material and base quantity.
func (l *list) isHead() bool {
	labels := 0
	for _, r := range l.rows {
		if headLabel.MatchString(r.Cells[0].Text) {
			labels++
		}
	}
	return l.width() == 2 && labels > 1 && 2*labels > len(l.rows) && len(l.rows) <= 10
}

// joinHeads makes each head the title rows of the list below it.
func (l *lists) joinHeads() {
	for i := len(l.all) - 2; i >= 0; i-- {
		if head, next := l.all[i], l.all[i+1]; head.isHead() && next.width() > 2 && next.title == "" {
			above := head.rows[len(head.rows)-1].Number
			for _, r := range next.rows {
				r.Number += above
				head.rows = append(head.rows, r)
			}
			l.all = slices.Delete(l.all, i+1, i+2)
		}
	}
}

// sheets hides what only lays out the page. A row as wide as a list may belong to it,
// and so stays in sight.
func (l *lists) sheets() []sheet.Sheet {
	l.joinHeads()
	widths := map[int]bool{}
	for _, one := range l.all {
		if !one.mayBeLayout() {
			widths[one.width()] = true
		}
	}
	sheets := make([]sheet.Sheet, len(l.all))
	for i, one := range l.all {
		sheets[i] = sheet.Held(one.title, len(widths) > 0 && !widths[one.width()], one.rows)
	}
	sheet.NameApart(sheets, "Table")
	return sheets
}
