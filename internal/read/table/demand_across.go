package table

import (
	"slices"

	"github.com/mmsrun/mmsrun/internal/read/headed"
)

// hasProductsAcross is true of a plan with a row for each date, and nothing but numbers beside it.
func (d *demandReader) hasProductsAcross(all []*headed.Profile) bool {
	if d.Src.Layout == "products_across" && len(d.periods) == 0 {
		d.periods = []int{d.FirstColumn()}
		d.Claim(d.periods[0], dateRole)
	}
	return d.Src.Layout == "products_across" || d.Src.Layout == "" && len(d.periods) > 0 && !d.Has("product") && !slices.ContainsFunc(all, func(p *headed.Profile) bool {
		return !d.Taken[p.Column] && (isText(p) || d.countsUnits(p, all) && !headed.IsTotal(d.Heading(p.Column)))
	})
}

// readAcross reads each column as a product, and each row as a demand.
func (d *demandReader) readAcross() {
	d.Note("each column is a product")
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
			d.Settle(d.At(next.Number, d.periods[0]), "repeats", `This period already has a row. Delete one, or set repeats = "add" to add them up.`)
		}
		for i, column := range columns {
			d.result.Units[demand][i] += d.Units(next, column.Index)
		}
	}
	if !d.Failed() {
		d.tidyPeriods()
	}
}
