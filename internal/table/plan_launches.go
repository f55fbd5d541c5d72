package table

import (
	"slices"

	"github.com/mmsrun/mmsrun/internal/table/heading"
)

// LaunchesIn returns the text of each position's launch in a shop before the last, or nil if the file has no such column.
// It is blank for a unit that the shop had built when the plan was made.
func (s *Sequence) LaunchesIn(shop string) []string {
	if column, _ := s.column(shop, heading.ShopLaunch); column != nil {
		return column.texts
	}
	if slices.ContainsFunc(s.ofShops, func(c shopCells) bool { return c.shop+c.ending == heading.Fold(shop+heading.ShopLaunch) }) {
		return make([]string, len(s.rows))
	}
	return nil
}
