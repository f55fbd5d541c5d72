package table

import (
	"fmt"
	"math"
	"slices"

	"github.com/mmsrun/mmsrun/internal/base/lists"
	"github.com/mmsrun/mmsrun/internal/table/fault"
	"github.com/mmsrun/mmsrun/internal/table/grid"
	"github.com/mmsrun/mmsrun/internal/table/headed"
	"github.com/mmsrun/mmsrun/internal/table/heading"
)

// Look opens a table and has shape make a result of it.
func Look[T any](src headed.Source, k *headed.Kind, shape func(*headed.Reader) *T) (*T, headed.Account, error) {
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
	if src.Query != nil {
		return src.Query.Grid()
	}
	file, err := grid.Open(src.Path, src.Encoding)
	if err != nil {
		return nil, err
	}
	if !file.HasSheets() {
		return file.Text(headed.Dialect(src, k))
	}
	name, err := chooseSheet(file, src, k)
	if err != nil {
		return nil, err
	}
	return file.Sheet(name, math.MaxInt)
}

// chooseSheet takes the sheet that is asked for, or the only one in use, or the only one that is named after the kind of table.
func chooseSheet(book *grid.File, src headed.Source, k *headed.Kind) (string, error) {
	at := fault.Position{File: src.Path}
	if names := book.Sheets(); src.Sheet != "" {
		if i := heading.Index(names, src.Sheet); i >= 0 {
			return names[i], nil
		}
		return "", fault.New(at, "There is no sheet %s. The sheets are %s.", fault.Quote(src.Sheet), fault.QuoteAll(names))
	}
	used, err := book.SheetsInUse()
	named := slices.DeleteFunc(slices.Clone(used), func(name string) bool { return !slices.Contains(k.Titles, headed.Key(name)) })
	switch doubt := fmt.Sprintf("The workbook has the sheets %s.", fault.QuoteAll(used)); {
	case err != nil:
		return "", err
	case len(used) == 0:
		return "", fault.New(at, "The workbook is empty.")
	case len(used) == 1:
		return used[0], nil
	case len(named) == 1:
		return named[0], nil
	case k.ReadsPlans && len(named) == 0 && slices.Contains(used, heading.PlanSheet):
		return heading.PlanSheet, nil
	case k.Name == "plan":
		return "", fault.New(at, "%s Name the one with the plan %q.", doubt, heading.PlanSheet)
	default:
		return "", fault.Faults{src.Question(at, doubt, lists.Map(used[:min(len(used), headed.MostOffered)], func(name string) fault.Choice { return headed.Set("sheet", name, "") })...)}
	}
}
