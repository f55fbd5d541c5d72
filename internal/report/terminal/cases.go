package terminal

import (
	"fmt"
	"io"
	"strings"

	"github.com/mmsrun/mmsrun/internal/base/lists"
	"github.com/mmsrun/mmsrun/internal/report"
)

// WriteComparison writes one table with a column for each case, and how each ranks against the base.
func WriteComparison(w io.Writer, c *report.Comparison) error {
	p := newPage(w)
	p.say(heading, "%s: %s", c.Scenario, c.Heading())
	titles := append([]string{"buildable"}, lists.Map(c.Totals, report.Total.Title)...)
	columns := lists.Map(c.Cases, func(of report.Case) column {
		return column{title: of.Name, cells: append([]string{c.State(of)}, caseCells(c.Totals, of)...), isText: true}
	})
	for _, condition := range c.Conditions() {
		titles = append(titles, condition.Title)
		for i, cell := range condition.Cells {
			columns[i].cells = append(columns[i].cells, cell)
		}
	}
	p.table([]column{{title: "total", cells: titles, isText: true}}, columns, nil)
	isPricing := false
	for i, of := range c.Cases[1:] {
		if c.Priced && of.Without != "" && !isPricing {
			isPricing = true
			p.blank()
			p.say(heading, "The rules, the most costly first")
		} else if i == 0 {
			p.blank()
		}
		name := of.Name
		if changes := of.Changes(); len(changes) > 0 {
			name += " (" + strings.Join(changes, ", ") + ")"
		}
		p.say(plain, "%s: %s", name, c.Answer(of))
	}
	for i, note := range c.Notes(true) {
		if i == 0 {
			p.blank()
		}
		p.say(faint, "%s", note)
	}
	return p.Flush()
}

// caseCells sets the medians, the changes and the verdicts each under one another.
func caseCells(totals []report.Total, of report.Case) []string {
	medianWidth, changeWidth := 0, 0
	for _, t := range totals {
		medianWidth, changeWidth = max(medianWidth, len(of.Median(t.Name))), max(changeWidth, len(of.Differences[t.Name].Change()))
	}
	return lists.Map(totals, func(t report.Total) string {
		cell, d := fmt.Sprintf("%*s", medianWidth, of.Median(t.Name)), of.Differences[t.Name]
		if changeWidth > 0 {
			cell += fmt.Sprintf(" %*s", changeWidth, d.Change())
		}
		return strings.TrimRight(cell+" "+d.Verdict.Words(), " ")
	})
}
