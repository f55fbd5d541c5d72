package plan

import (
	"fmt"
	"slices"
	"strings"

	"github.com/mmsrun/mmsrun/internal/base/lists"
	"github.com/mmsrun/mmsrun/internal/base/words"
)

// followRoute adds one change for all the units that have kept their day, but not their order in an earlier shop or their lanes.
func (c *comparison) followRoute(day int) {
	route, first := c.Routes.Of(day), len(c.Plan[day])
	var news []string
	for shop, order := range route.Orders {
		// now has the positions in the plan as the shop builds them, and was as it was to.
		var now, turned []int
		for turn, k := range positionsIn(c.Plan[day], order) {
			row := c.rows[day][k]
			if row == nil || row.Shops == nil || row.stage() > shop || c.h.DayOf(row.Line, row.Date) != day {
				continue
			}
			if now = append(now, k); route.Lanes[shop] != nil && !slices.Contains([]int{0, route.Lanes[shop][turn]}, row.Shops[shop].Lane) && route.Lanes[shop][turn] > 0 {
				turned = append(turned, k)
			}
		}
		was := slices.SortedFunc(slices.Values(now), func(a, b int) int {
			return c.rows[day][a].Shops[shop].Position - c.rows[day][b].Shops[shop].Position
		})
		name := c.h.shopsOf(day)[shop].Name
		if moved := lists.OutOfTurn(was, now); len(moved) > 0 && shop < len(route.Orders)-1 {
			news, first = append(news, fmt.Sprintf("another place in %s for %s", name, words.Counted(len(moved), "unit"))), min(first, slices.Min(moved))
		}
		if len(turned) > 0 {
			news, first = append(news, fmt.Sprintf("another lane before %s for %s", name, words.Counted(len(turned), "unit"))), min(first, slices.Min(turned))
		}
	}
	if news != nil {
		row := c.rows[day][first]
		c.Changes = append(c.Changes, Change{
			Kind: ChangeRerouted, Order: row.Order, Product: c.h.Product(row.Unit), From: &Place{row.Line, row.Date, row.Position}, To: c.place(Spot{day, first}),
			Frozen: c.h.Replan.isFrozen(*row), Message: "from here on, the day has " + strings.Join(news, ", and "),
		})
	}
}
