package session

import (
	"cmp"
	"slices"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/internal/base/lists"
	"github.com/mmsrun/mmsrun/internal/board/bank"
	"github.com/mmsrun/mmsrun/internal/board/layout"
	"github.com/mmsrun/mmsrun/internal/report/difference"
	"github.com/mmsrun/mmsrun/internal/table"
)

// asGiven names a layout's days as a plan had them, so that the changes count what the scenario has lost or frozen since.
func asGiven(l layout.Layout, given layout.Named) layout.Named {
	named := l.Named()
	for i, day := range difference.Pair(given.Sequences(), named.Sequences()) {
		if day >= 0 && given.Days[i].ByProduct != l.Bank.HasOrders() {
			if own := &named.Days[day]; given.Days[i].Shops != nil || !slices.Equal(own.Names, given.Days[i].Names) {
				own.Names, own.Shops = given.Days[i].Names, given.Days[i].Shops
			}
		}
	}
	return named
}

// namesIn takes a plan's orders if both it and the bank have any, and otherwise its products. A bare list goes by what it matches.
func namesIn(plan *table.Plan, b *bank.Bank) (named layout.Named, err error) {
	orders := map[string]bool{}
	for _, unit := range b.Units {
		if unit.Order != "" {
			orders[unit.Order] = true
		}
	}
	for _, s := range plan.Sequences {
		numbered := s.Orders != nil && !slices.Equal(s.Orders, s.Products)
		byOrder := numbered && len(orders) > 0 || slices.ContainsFunc(s.Orders, func(name string) bool { return orders[name] })
		day := layout.NamedDay{Scenario: s.Scenario, Demand: s.Demand, ByProduct: !byOrder}
		day.Names = lists.Map(s.Names(byOrder), func(name string) string { return cmp.Or(name, framework.EmptyName) })
		named.Days = append(named.Days, day)
	}
	for i, day := range difference.Pair(named.Sequences(), layout.Labels(b)) {
		if day >= 0 && err == nil {
			named.Days[i].Shops, err = shopsIn(plan.Sequences[i], b.Shops[day])
		}
	}
	return named, err
}

// shopsIn returns nil for a sequence that says nothing of the shops.
func shopsIn(s *table.Sequence, shops []framework.Shop) (named []bank.NamedShop, _ error) {
	given, err := s.InShops(shops)
	if err != nil {
		return nil, err
	}
	for i, order := range given.Units {
		if order != nil && (i < len(shops)-1 || named != nil || given.Lanes[i] != nil) {
			named = append(named, bank.NamedShop{Name: shops[i].Name, Order: lists.Map(order, func(k int) int { return k + 1 }), Lanes: given.Lanes[i]})
		}
	}
	return named, nil
}
