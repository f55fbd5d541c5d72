package table

import (
	"maps"
	"slices"

	"github.com/mmsrun/mmsrun/internal/table/heading"
)

// LaunchesIn returns, by sequence, the text of each position's launch in a shop before the last. It is blank for a unit that the shop
// had built when the plan was made. A column that is missing, or has been cleared for a whole line, says nothing and gives nil.
func (p *Plan) LaunchesIn(shop string) map[*Sequence][]string {
	launches, isTimed := map[*Sequence][]string{}, map[string]bool{}
	for _, s := range p.Sequences {
		if column, _ := s.column(shop, heading.ShopLaunch); column != nil {
			launches[s], isTimed[s.Scenario] = column.texts, true
		} else if slices.ContainsFunc(s.ofShops, func(c shopCells) bool { return c.shop+c.ending == heading.Fold(shop+heading.ShopLaunch) }) {
			launches[s] = make([]string, len(s.rows))
		}
	}
	maps.DeleteFunc(launches, func(s *Sequence, _ []string) bool { return !isTimed[s.Scenario] })
	return launches
}
