package report

import (
	"fmt"
	"path/filepath"
	"strings"

	"github.com/mmsrun/mmsrun/internal/base/lists"
	"github.com/mmsrun/mmsrun/internal/base/words"
	"github.com/mmsrun/mmsrun/internal/scenario/inspection"
)

// LeftOut counts the rows of one table that did not count.
type LeftOut struct {
	Scenario string `json:"scenario"`
	Table    string `json:"table"`
	File     string `json:"file"`
	Sheet    string `json:"sheet,omitempty"`
	// Count is the sum of the reasons' counts.
	Count   int           `json:"count"`
	Reasons []ReasonCount `json:"reasons"`
}

// ReasonCount is how many rows were left out for one reason.
type ReasonCount struct {
	Reason string `json:"reason"`
	Count  int    `json:"count"`
}

// AddLeftOut records those of the scenarios' tables that had rows left out.
func (d *Document) AddLeftOut(scenarios []inspection.Inspection) {
	d.LeftOut = append(d.LeftOut, LeftOutOf(scenarios)...)
}

// LeftOutOf lists those of the scenarios' tables that had rows left out.
func LeftOutOf(scenarios []inspection.Inspection) (tables []LeftOut) {
	for _, s := range scenarios {
		for _, t := range s.Tables {
			table := LeftOut{Scenario: s.Scenario, Table: t.Kind, File: t.File, Sheet: t.Sheet}
			for _, rows := range t.LeftOut {
				table.Count, table.Reasons = table.Count+rows.Count, append(table.Reasons, ReasonCount{rows.Reason, rows.Count})
			}
			if table.Count > 0 {
				tables = append(tables, table)
			}
		}
	}
	return tables
}

// String gives, say, `5 rows of table "orders" in orders.csv: cancelled (3); a total (2)`.
func (l LeftOut) String() string {
	place := filepath.Base(l.File)
	if l.Sheet != "" {
		place += fmt.Sprintf(", sheet %q", l.Sheet)
	}
	reasons := lists.Map(l.Reasons, func(r ReasonCount) string { return fmt.Sprintf("%s (%d)", r.Reason, r.Count) })
	return fmt.Sprintf("%s of table %q in %s: %s", words.Count(l.Count, "row"), l.Table, place, strings.Join(reasons, "; "))
}

// LeftOutLines has a line for each table, which names its scenario if the run has several.
func (d *Document) LeftOutLines() []string {
	several := d.Horizon == nil && len(d.Demands) > 0 && d.Demands[0].Scenario != d.Demands[len(d.Demands)-1].Scenario
	return lists.Map(d.LeftOut, func(l LeftOut) string {
		if several {
			return fmt.Sprintf("Left out in %s: %s.", l.Scenario, l)
		}
		return fmt.Sprintf("Left out: %s.", l)
	})
}

// LeftOutLines has a line for each table.
func (b *Balance) LeftOutLines() []string { return (&Document{LeftOut: b.LeftOut}).LeftOutLines() }
