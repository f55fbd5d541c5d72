package workbook

import (
	"iter"
	"slices"
	"strconv"
	"strings"

	"github.com/mmsrun/mmsrun/internal/base/lists"
	"github.com/mmsrun/mmsrun/internal/write/report"
	"github.com/mmsrun/mmsrun/internal/write/workbook/sheets"
)

func brokenRulesSheet(document *report.Document) sheets.Sheet {
	columns := slices.Concat(
		columnsOf(nameWidth, "rule"), columnsOf(numberWidth, "hard", "first position", "last position", "amount"),
		columnsOf(proseWidth-20, "what is wrong"), columnsOf(2*nameWidth, "positions at fault", "orders at fault", "products at fault"))
	return sheetByDemand(document, "Broken rules", columns, func(d *report.Demand) iter.Seq[[]any] {
		faults, _ := places(d)
		return rowsOf(faults, func(v report.Violation) []any {
			return []any{
				v.Rule, yesNo(v.Hard), v.First, v.Last, v.Amount, prose(v.Message),
				listed(lists.Map(v.Positions, strconv.Itoa)), listed(v.Orders), listed(v.Products),
			}
		})
	})
}

// changeoverSheets is empty unless some rule is a cost.
func changeoverSheets(document *report.Document) []sheets.Sheet {
	if !slices.ContainsFunc(document.Demands, func(d report.Demand) bool { return slices.ContainsFunc(d.Rules, report.Rule.IsCost) }) {
		return nil
	}
	columns := slices.Concat(
		columnsOf(nameWidth, "rule"), columnsOf(numberWidth, "first position", "last position", "cost"),
		columnsOf(proseWidth-20, "change"), columnsOf(2*nameWidth, "orders", "products"))
	return []sheets.Sheet{sheetByDemand(document, "Changeovers", columns, func(d *report.Demand) iter.Seq[[]any] {
		_, costs := places(d)
		return rowsOf(costs, func(v report.Violation) []any {
			return []any{v.Rule, v.First, v.Last, v.Amount, prose(v.Message), listed(v.Orders), listed(v.Products)}
		})
	})}
}

// places returns where the recommended sequence scores under the rules.
func places(d *report.Demand) (faults, costs []report.Violation) {
	recommended := d.Recommended()
	if recommended == nil {
		return nil, nil
	}
	isCost := map[string]bool{}
	for _, rule := range d.Rules {
		isCost[rule.Name] = rule.IsCost()
	}
	for _, v := range recommended.Violations {
		if isCost[v.Rule] {
			costs = append(costs, v)
		} else {
			faults = append(faults, v)
		}
	}
	return faults, costs
}

func listed(names []string) string { return prose(strings.Join(names, ", ")) }
