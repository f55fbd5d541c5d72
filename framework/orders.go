package framework

import "github.com/mmsrun/mmsrun/internal/base/lists"

// FindOrders returns each number's index into p.Orders. The first mention of an order is its
// first unit, and so on. It is -1 for a mention that has no unit left.
func (p *Problem) FindOrders(numbers []string) []int {
	return match(numbers, len(p.Orders), func(u int) string { return p.Orders[u].Order })
}

// FrozenOrders returns each frozen unit's index into p.Orders, or -1 if it stands for any unit of its product.
func (p *Problem) FrozenOrders() []int {
	orders := p.FindOrders(lists.Map(p.Frozen, func(unit Unit) string { return unit.Order }))
	for k, unit := range p.Frozen {
		if unit.Order == "" {
			orders[k] = -1
		}
	}
	return orders
}

func match(mentions []string, units int, nameOf func(unit int) string) []int {
	waiting := make(map[string][]int, len(mentions))
	matched := make([]int, len(mentions))
	for k, name := range mentions {
		waiting[name], matched[k] = append(waiting[name], k), -1
	}
	for u, left := 0, len(mentions); u < units && left > 0; u++ {
		name := nameOf(u)
		if open := waiting[name]; len(open) > 0 {
			matched[open[0]], waiting[name] = u, open[1:]
			left--
		}
	}
	return matched
}
