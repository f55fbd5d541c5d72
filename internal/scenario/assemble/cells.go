package assemble

import (
	"cmp"
	"errors"
	"slices"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/internal/base/dates"
	"github.com/mmsrun/mmsrun/internal/base/lists"
	"github.com/mmsrun/mmsrun/internal/scenario/decl"
	"github.com/mmsrun/mmsrun/internal/scenario/diag"
	"github.com/mmsrun/mmsrun/internal/table/headed"
)

// listsOf returns the tables that give a demand's units their attributes: its order list, then the products.
func (a *assembler) listsOf(d *demand) (tables []*content) {
	if d.list != nil {
		tables = append(tables, d.list)
	}
	return append(tables, a.tablesOf(decl.Products)...)
}

func (c *content) columnOf(attribute string) int {
	return slices.IndexFunc(c.List.Attributes, func(header headed.Name) bool { return header.Text == attribute })
}

// CellOf returns the cell that gives a unit an attribute, or nil if no table does.
func (d Demand) CellOf(unit framework.Unit, attribute string) diag.Place {
	for _, c := range d.lists {
		column := c.columnOf(attribute)
		for i := 0; column >= 0 && i < len(c.List.Entries); i++ {
			entry := c.List.Entries[i]
			if entry.Values[column] != "" && entry.Product == d.Problem.Products[unit.Product].Name && (c.Kind == decl.Products || entry.Order == unit.Order) {
				entry.At.Column = c.List.Attributes[column].At.Column
				return entry.At
			}
		}
	}
	return nil
}

// DateOrder returns the table setting date_order that some attributes are to be read with. It is "" unless
// every table that has dates in them says the same, by its setting or by a date that can be read only one way.
func (d Demand) DateOrder(attributes []string) string {
	var orders []string
	for _, c := range d.lists {
		order, doubtful := c.Source.DateOrder, false
		for _, attribute := range attributes {
			seen := map[string]bool{}
			for i, column := 0, c.columnOf(attribute); column >= 0 && i < len(c.List.Entries); i++ {
				if text := c.List.Entries[i].Values[column]; !seen[text] {
					_, err := dates.Parse(text, dates.Unknown)
					seen[text], doubtful = true, doubtful || errors.Is(err, dates.ErrAmbiguous) || dates.Proves(text) != dates.Unknown
					order = cmp.Or(order, map[dates.Order]string{dates.DayFirst: "dmy", dates.MonthFirst: "mdy"}[dates.Proves(text)])
				}
			}
		}
		if doubtful {
			orders = lists.AppendNew(orders, order)
		}
	}
	if len(orders) != 1 {
		return ""
	}
	return orders[0]
}
