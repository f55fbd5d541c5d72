package plantable

import (
	"slices"

	"github.com/mmsrun/mmsrun/internal/report"
	"github.com/mmsrun/mmsrun/internal/table/heading"
)

// shopColumn has each unit's position or launch in a shop before the last, or its lane before a shop.
type shopColumn struct{ shop, ending string }

// shopColumnsOf lists them as a unit meets them.
func shopColumnsOf(d *report.Demand) (columns []shopColumn) {
	for i, s := range d.Shops {
		if s.Buffer.Lanes > 0 {
			columns = append(columns, shopColumn{s.Name, heading.ShopLane})
		}
		if i == len(d.Shops)-1 {
			break
		}
		if columns = append(columns, shopColumn{s.Name, heading.ShopPosition}); s.Line.Start != "" {
			columns = append(columns, shopColumn{s.Name, heading.ShopLaunch})
		}
	}
	return columns
}

// cells returns a function from an index into a demand's sequence to the column's cell.
func (c shopColumn) cells(d *report.Demand) func(k int) any {
	if !slices.Contains(shopColumnsOf(d), c) {
		return func(int) any { return nil }
	}
	i, plan := slices.IndexFunc(d.Shops, func(s report.Shop) bool { return s.Name == c.shop }), d.Recommended()
	there, launch := plan.Onward(len(d.Shops)-1, i), d.In(i).Launches()
	return func(k int) any {
		switch k = there[k]; {
		case c.ending == heading.ShopPosition:
			return k + 1
		case c.ending == heading.ShopLane && plan.Shops[i].Lanes[k] > 0:
			return plan.Shops[i].Lanes[k]
		case c.ending == heading.ShopLaunch && !launch(k).IsZero():
			return launch(k)
		}
		return nil
	}
}
