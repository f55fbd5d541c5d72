package table

import (
	"slices"

	"github.com/mmsrun/mmsrun/internal/table/headed"
	"github.com/mmsrun/mmsrun/internal/table/sense"
)

// hasProductsAcross is true of a plan with a row for each date, and nothing but numbers beside it.
func (d *demandReader) hasProductsAcross(all []*headed.Profile) bool {
	if d.Src.Layout == "products_across" {
		if len(d.periods) == 0 {
			d.periods = []int{d.FirstColumn()}
			d.Claim(d.periods[0], dateRole)
		}
		return true
	}
	isNoProduct := func(p *headed.Profile) bool {
		return !d.Taken[p.Column] && (sense.IsText(p) || sense.IsDemand(p.Terms) || sense.SideOf(p.Terms) != sense.NoSide && !d.Src.Products[d.Heading(p.Column)] && len(p.Terms) == 1)
	}
	if d.Src.Layout != "" || len(d.periods) == 0 || d.Has("product") || len(d.Renamed) > 0 || slices.ContainsFunc(all, isNoProduct) || len(d.periods) == 1 && !d.Study(d.periods[0])[0].IsUnique() {
		return false
	}
	d.Ask(d.At(d.HeaderRow, d.periods[0]), "The table has a row for each period, and no column of products.",
		headed.Set("layout", "products_across", "if each column is a product").LikelyIf(true), d.Naming(d.FirstColumn(), "product", "if that is the product"))
	return true
}

// readAcross reads each column as a product, and each row as a demand.
func (d *demandReader) readAcross() {
	columns := d.NumberColumns("product")
	if d.HasMoreRows(maxCells / max(1, len(columns))) {
		d.Fail(d.At(d.HeaderRow, -1), "The table has more than the limit of %d cells.", maxCells)
	}
	for _, column := range columns {
		d.result.Products = append(d.result.Products, column.Name)
	}
	d.order, d.units = d.DateOrder(d.periods...), make([]headed.FreeColumn, 1)
	for next := range d.Rows() {
		if d.SkipsTotalRow(next, d.periods[0]) {
			continue
		}
		demand := d.firstDemand(next)
		if d.result.Units[demand] == nil {
			d.result.Units[demand] = make([]int, len(columns))
		} else if d.Src.Repeats != "add" {
			d.Ask(d.At(next.Number, d.periods[0]), "This period already has a row. Delete one if the export lists it twice.", headed.Set("repeats", "add", "to add them up"))
		}
		for i, column := range columns {
			d.result.Units[demand][i] += d.unitsIn(next, column.Index)
		}
	}
	if !d.Failed() {
		d.tidyPeriods()
	}
}
