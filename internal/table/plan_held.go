package table

import (
	"path/filepath"
	"slices"
	"strings"

	"github.com/mmsrun/mmsrun/internal/base/series"
	"github.com/mmsrun/mmsrun/internal/table/grid"
)

// HoldsBack reports whether a plan of plain demands was published with units held back. Its workbook says so,
// and speaks for the CSV of the same number beside it.
func HoldsBack(path string) bool {
	if ending := filepath.Ext(path); strings.EqualFold(ending, ".csv") && series.Number(path) > 0 {
		path = strings.TrimSuffix(path, ending) + ".xlsx"
	}
	if !strings.EqualFold(filepath.Ext(path), ".xlsx") {
		return false
	}
	book, err := grid.Open(path, "")
	if err != nil {
		return false
	}
	backlog, err := book.Sheet("Backlog", 2)
	if err != nil {
		return false
	}
	rows := grid.Head(backlog.Rows, 0)
	return len(rows) > 1 && slices.Contains(rows[0].Text(), "demand") && slices.Contains(rows[0].Text(), "days late") && slices.Contains(rows[1].Text(), "held")
}
