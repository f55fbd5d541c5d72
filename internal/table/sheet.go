package table

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/mmsrun/mmsrun/internal/textfile"
	"github.com/mmsrun/mmsrun/internal/xlsx"
)

// planSheet is the first sheet of the workbooks that we write.
const planSheet = "Sequence"

// openSheet makes a grid of one sheet of a workbook.
func openSheet(data []byte, src Source, k *kind) (*grid, error) {
	g := &grid{at: Position{File: src.Path}}
	book, err := xlsx.Open(data)
	if err != nil {
		return nil, unreadable(g.at, err)
	}
	if g.at.Sheet, err = g.chooseSheet(book, src.Sheet, k); err != nil {
		return nil, err
	}
	rows, err := book.Read(g.at.Sheet, math.MaxInt)
	if err != nil {
		return nil, unreadable(g.at, err)
	}
	g.fill(rows)
	return g, nil
}

func unreadable(at Position, err error) Faults {
	return Faults{{At: at, Message: fmt.Sprintf("The workbook cannot be read: %v.", err)}}
}

// chooseSheet takes the sheet that is asked for, or the only one in use, or the only
// one that is named after the kind of table, or looks like it.
func (g *grid) chooseSheet(book *xlsx.Workbook, wanted string, k *kind) (string, error) {
	if wanted != "" {
		names := book.Sheets()
		if i := indexOfName(names, wanted); i >= 0 {
			return names[i], nil
		}
		return "", Faults{{At: g.at, Setting: "sheet", Message: fmt.Sprintf("There is no sheet %s. The sheets are %s.", quote(wanted), quoteAll(names))}}
	}
	used, err := book.SheetsInUse()
	switch {
	case err != nil:
		return "", unreadable(g.at, err)
	case len(used) == 0:
		return "", Faults{{At: g.at, Message: "The workbook is empty."}}
	case len(used) == 1:
		return used[0], nil
	}
	fitting := slices.DeleteFunc(slices.Clone(used), func(name string) bool { return !slices.Contains(k.titles, key(name)) })
	if len(fitting) == 0 && k.readsPlans && slices.Contains(used, planSheet) {
		return planSheet, nil
	}
	if len(fitting) == 0 {
		if fitting, err = sheetsThatCouldBe(k, book, g.at.File); err != nil {
			return "", err
		}
	}
	if len(fitting) != 1 {
		return "", Faults{{At: g.at, Setting: "sheet", Message: fmt.Sprintf("The workbook has the sheets %s. %s", quoteAll(used), k.chooseSheet(used[0]))}}
	}
	if fitting[0] != planSheet {
		g.warnings = append(g.warnings, Fault{
			At: g.at, Setting: "sheet", Likely: fitting[0],
			Message: fmt.Sprintf("Of the sheets %s, only %s seems to be the %s, so it was read. %s", quoteAll(used), quote(fitting[0]), k.name, k.chooseSheet(fitting[0])),
		})
	}
	return fitting[0], nil
}

// sheetsThatCouldBe leaves out notes, and tables that are plainly of another kind.
func sheetsThatCouldBe(k *kind, book *xlsx.Workbook, path string) ([]string, error) {
	all, err := surveySheets(book, path, "")
	all = slices.DeleteFunc(all, func(found Found) bool { return found.Kind == "" })
	takesNumbers := k.name == "bom" || k.name == "times" || k.name == "demand"
	var names []string
	for _, found := range all {
		if len(all) == 1 || found.Kind == k.name || found.Kind == Numbers && takesNumbers {
			names = append(names, found.Sheet)
		}
	}
	return names, err
}

func (g *grid) fill(rows []xlsx.Row) {
	exact := g.at.Sheet == planSheet && len(rows) > 0 && isPlanHeader(spread(rows[0], &row{}).text())
	for _, r := range rows {
		for i := range r.Cells {
			text := &r.Cells[i].Text
			// We write names to a workbook as they are: an apostrophe there is no guard.
			if *text = textfile.Normalize(*text); !exact {
				*text = tidy(*text)
			}
		}
	}
	if i := slices.IndexFunc(rows, func(r xlsx.Row) bool { return r.Hidden }); i >= 0 {
		g.warnings = append(g.warnings, Fault{
			At:      Position{File: g.at.File, Sheet: g.at.Sheet, Row: rows[i].Number},
			Message: "This row is hidden or filtered out, but hidden rows are read like any other. Delete those that should not count.",
		})
	}
	g.rows = func(yield func(*row) bool) {
		var reused row
		for _, r := range rows {
			if spread(r, &reused).filled() > 0 && !yield(&reused) {
				return
			}
		}
	}
}

// spread puts each of a sheet's cells in its column.
func spread(from xlsx.Row, to *row) *row {
	to.number, to.cells = from.Number, to.cells[:0]
	for _, c := range from.Cells {
		for len(to.cells) < c.Column {
			to.cells = append(to.cells, cell{})
		}
		to.cells = append(to.cells, c.Value)
	}
	return to
}

// indexOfName prefers an exact match to one that differs in case or spacing.
func indexOfName(names []string, wanted string) int {
	if i := slices.Index(names, wanted); i >= 0 {
		return i
	}
	wanted = Fold(wanted)
	return slices.IndexFunc(names, func(name string) bool { return Fold(name) == wanted })
}

// Fold returns what is left of a header when letter case and spacing do not count:
// "Paint  Colour" and "paint_colour" fold alike.
func Fold(header string) string {
	header = strings.ReplaceAll(strings.ToLower(textfile.Normalize(header)), "_", " ")
	return strings.Join(strings.Fields(header), "_")
}
