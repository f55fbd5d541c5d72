package decl

import (
	"math"
	"slices"

	"github.com/hashicorp/hcl/v2"

	"github.com/mmsrun/mmsrun/internal/scenario/expr"
	"github.com/mmsrun/mmsrun/internal/table/condition"
	"github.com/mmsrun/mmsrun/internal/table/fault"
	"github.com/mmsrun/mmsrun/internal/table/headed"
)

func (d *decoder) table(block *hcl.Block) {
	table := &Table{Kind: Kind(label(block).Text), At: block.DefRange}
	d.Data = append(d.Data, table)
	kinds := []string{string(BOM), string(Times), string(Tasks), string(Demands), string(Products), string(Orders), string(Previous), string(Supply), string(Actuals), string(Buffer)}
	if !slices.Contains(kinds, string(table.Kind)) {
		d.faults.Errorf(label(block).At, "there is no kind of table called %q.%s", table.Kind, d.faults.Hint(string(table.Kind), kinds))
		table.Faulty = true
		return
	}
	names := []string{"file", "database", "query", "time_limit", "columns", "ignore", "where", "when", "choose", "header_row", "demand", "shop", "open", "also_open"}
	for _, setting := range table.Source.Settings() {
		names = append(names, setting.Name)
	}
	names = slices.DeleteFunc(names, func(name string) bool { return !headed.Takes(string(table.Kind), name) })
	args := d.open(block, names...)
	args.origin(block, table)
	table.Demand, table.Shop = args.name("demand"), ShopName(args.get("shop"))
	table.Source.Columns, table.Source.Where = args.get("columns").TextMap(), args.get("where").TextMap()
	table.Source.Ignore, table.Source.HeaderRow = args.get("ignore").Texts(), int(args.get("header_row").Whole(0, math.MaxInt32))
	table.Source.Headerless = args.has("header_row") && table.Source.HeaderRow == 0
	table.Source.Open, table.Source.AlsoOpen, table.Source.Choose = args.get("open").Texts(), args.get("also_open").Texts(), choices(args.get("choose"))
	conditions := []expr.Value{args.get("when")}
	if conditions[0].IsList() {
		conditions = conditions[0].Items()
	}
	for _, value := range conditions {
		if parsed := Condition(value); parsed != nil {
			table.Source = table.Source.With(fault.Argument{Setting: "when", Value: parsed.Text})
		}
	}
	for _, setting := range table.Source.Settings() {
		value := args.get(setting.Name)
		*setting.Value = value.Text()
		if err := setting.Check(); err != nil {
			d.faults.Errorf(value.At, "%v", err)
		}
	}
	table.Faulty = args.faulty()
}

// Condition parses the value of a when. It returns nil if that is absent or at fault.
func Condition(value expr.Value) *condition.Condition {
	if !value.IsText() {
		if value.Set {
			value.Errorf(`must be a condition in quotes, such as "sunroof = yes"`)
		}
		return nil
	}
	parsed, err := condition.Parse(value.Text())
	if err != nil {
		value.Errorf("cannot be read as a condition: %v", err)
	}
	return parsed
}

func choices(value expr.Value) map[string]string {
	for _, entry := range value.Entries() {
		if !entry.IsText() || entry.Text() != "lowest" && entry.Text() != "highest" {
			entry.Errorf(`must be "lowest" or "highest"`)
			return nil
		}
	}
	return value.TextMap()
}
