package workbook

import (
	"slices"
	"strconv"
	"strings"

	"github.com/mmsrun/mmsrun/internal/base/lists"
	"github.com/mmsrun/mmsrun/internal/report"
	"github.com/mmsrun/mmsrun/internal/report/workbook/sheets"
)

func brokenRulesSheet(document *report.Document) sheets.Sheet {
	columns := slices.Concat(
		columnsOf(nameWidth, "rule"), columnsOf(numberWidth, "hard", "first position", "last position", "amount"),
		columnsOf(proseWidth-20, "what is wrong"), columnsOf(2*nameWidth, "positions at fault", "orders at fault", "products at fault"))
	return sheetByPlan(document, "Broken rules", columns, places(false), func(_ *report.Demand, v report.Violation) []any {
		return []any{
			v.Rule, yesNo(v.Hard), v.First, v.Last, v.Amount, prose(v.Message),
			listed(lists.Map(v.Positions, strconv.Itoa)), listed(v.Orders), listed(v.Products),
		}
	})
}

// changeoverSheets is empty unless some rule is a cost.
func changeoverSheets(document *report.Document) []sheets.Sheet {
	if !slices.ContainsFunc(document.Demands, func(d report.Demand) bool {
		return slices.ContainsFunc(d.Rules, func(rule report.Rule) bool { return rule.IsCost })
	}) {
		return nil
	}
	columns := slices.Concat(
		columnsOf(nameWidth, "rule"), columnsOf(numberWidth, "first position", "last position", "cost"),
		columnsOf(proseWidth-20, "change"), columnsOf(2*nameWidth, "orders", "products"))
	return []sheets.Sheet{sheetByPlan(document, "Changeovers", columns, places(true), func(_ *report.Demand, v report.Violation) []any {
		return []any{v.Rule, v.First, v.Last, v.Amount, prose(v.Message), listed(v.Orders), listed(v.Products)}
	})}
}

// places lists where a recommended sequence scores under the rules that are costs, or else under the others.
func places(costs bool) func(*report.Demand) []report.Violation {
	return func(d *report.Demand) []report.Violation {
		isCost := map[string]bool{}
		for _, rule := range d.Rules {
			isCost[rule.Name] = rule.IsCost
		}
		return slices.DeleteFunc(slices.Clone(d.Recommended().Violations), func(v report.Violation) bool { return isCost[v.Rule] != costs })
	}
}

func listed(names []string) string { return prose(strings.Join(names, ", ")) }
