package table

import (
	"fmt"
	"math"
	"slices"

	"github.com/mmsrun/mmsrun/internal/base/heading"
	"github.com/mmsrun/mmsrun/internal/read/fault"
	"github.com/mmsrun/mmsrun/internal/read/grid"
	"github.com/mmsrun/mmsrun/internal/read/headed"
)

// read opens a table and has shape make a result of it.
func read[T any](src headed.Source, k *headed.Kind, shape func(*headed.Reader) *T) (*T, headed.Account, error) {
	var faults fault.Faults
	for _, setting := range src.Settings() {
		if err := setting.Check(); err != nil {
			faults = append(faults, fault.Fault{At: fault.Position{File: src.Path}, Setting: setting.Name, Message: err.Error() + "."})
		}
	}
	if len(faults) > 0 {
		return nil, headed.Account{}, faults
	}
	g, err := openGrid(src, k)
	if err != nil {
		return nil, headed.Account{}, err
	}
	return headed.ReadGrid(g, src, k, shape)
}

func openGrid(src headed.Source, k *headed.Kind) (*grid.Grid, error) {
	file, err := grid.OpenEncoded(src.Path, src.Encoding)
	if err != nil {
		return nil, err
	}
	var g *grid.Grid
	var doubts fault.Faults
	if file.HasSheets() {
		if src.Sheet, doubts, err = chooseSheet(file, src, k); err == nil {
			g, err = file.Sheet(src.Sheet, math.MaxInt)
		}
	} else if g, err = file.Text(headed.Dialect(src, k)); src.Sheet != "" {
		doubts = fault.Faults{{At: fault.Position{File: src.Path}, Message: "This is a text file, which has no sheets. Remove the sheet setting."}}
	}
	if err != nil {
		return nil, err
	}
	g.Warnings = append(doubts, g.Warnings...)
	return g, nil
}

// chooseSheet takes the sheet that is asked for, or the only one in use, or the only
// one that is named after the kind of table, or looks like it.
func chooseSheet(book *grid.File, src headed.Source, k *headed.Kind) (name string, doubts fault.Faults, err error) {
	at, wanted := fault.Position{File: src.Path}, src.Sheet
	if wanted != "" {
		names := book.Sheets()
		if i := heading.Index(names, wanted); i >= 0 {
			return names[i], nil, nil
		}
		return "", nil, fault.Faults{{At: at, Setting: "sheet", Message: fmt.Sprintf("There is no sheet %s. The sheets are %s.", fault.Quote(wanted), fault.QuoteAll(names))}}
	}
	used, err := book.SheetsInUse()
	switch {
	case err != nil:
		return "", nil, err
	case len(used) == 0:
		return "", nil, fault.Faults{{At: at, Message: "The workbook is empty."}}
	case len(used) == 1:
		return used[0], nil, nil
	}
	fitting := slices.DeleteFunc(slices.Clone(used), func(name string) bool { return !slices.Contains(k.Titles, headed.Key(name)) })
	if len(fitting) == 0 && k.ReadsPlans && slices.Contains(used, heading.PlanSheet) {
		return heading.PlanSheet, nil, nil
	}
	if len(fitting) == 0 {
		if fitting, err = sheetsThatCouldBe(k, book); err != nil {
			return "", nil, err
		}
	}
	if len(fitting) != 1 {
		return "", nil, fault.Faults{{At: at, Setting: "sheet", Message: fmt.Sprintf("The workbook has the sheets %s. %s", fault.QuoteAll(used), sheetMend(k, used[0]))}}
	}
	if fitting[0] != heading.PlanSheet {
		doubts = append(doubts, fault.Fault{
			At: at, Setting: "sheet", Likely: fitting[0], Reading: fmt.Sprintf("the sheet %q is read", fitting[0]),
			Message: fmt.Sprintf("Of the sheets %s, only %s seems to be the %s, so it was read. %s", fault.QuoteAll(used), fault.Quote(fitting[0]), k.Name, sheetMend(k, fitting[0])),
		})
	}
	return fitting[0], doubts, nil
}

// sheetsThatCouldBe leaves out notes, and tables that are plainly of another kind.
func sheetsThatCouldBe(k *headed.Kind, book *grid.File) ([]string, error) {
	all, err := surveySheets(book, "")
	all = slices.DeleteFunc(all, func(found Found) bool { return found.Kind == "" })
	takesNumbers := k.Name == "bom" || k.Name == "times" || k.Name == "demand"
	var names []string
	for _, found := range all {
		if len(all) == 1 || found.Kind == k.Name || found.Kind == Numbers && takesNumbers {
			names = append(names, found.Sheet)
		}
	}
	return names, err
}
