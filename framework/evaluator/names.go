package evaluator

import (
	"slices"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/framework/lineup"
	"github.com/mmsrun/mmsrun/framework/shop"
	"github.com/mmsrun/mmsrun/internal/base/lists"
	"github.com/mmsrun/mmsrun/internal/base/suggest"
)

// Resolve turns names into a sequence and applies [Check]. The names are order
// numbers if the first is one in the problem's order list, and otherwise products.
// Each mention of an order or a product takes its next unit, as they are listed.
// On a line with shops they are the last one's order, which the others follow as far as they are free.
func Resolve(p *framework.Problem, names []string) (framework.Sequence, error) {
	last, err := resolve(p, names)
	if err != nil || len(p.Shops) == 0 {
		return last, err
	}
	followed, err := shop.Follow(p, last, framework.Sequence{})
	if err != nil {
		return followed, bufferFault(p, err)
	}
	return Check(p, followed)
}

// ResolveShops is [Resolve] with names for each shop. Lanes is nil or by shop too, with nil where they are not given.
// A shop before the last that has no names follows the next.
func ResolveShops(p *framework.Problem, names [][]string, lanes [][]int) (framework.Sequence, error) {
	if len(names) != len(p.Shops) {
		return framework.Sequence{}, faultAt(-1, "the plan has orders for %d shops, but the line has %d", len(names), len(p.Shops))
	}
	orders := make([]framework.Sequence, len(names))
	var followed framework.Sequence
	var err error
	if last := len(names) - 1; last > 0 && len(slices.Concat(names[:last]...)) == 0 {
		if followed, err = Resolve(p, names[last]); err != nil {
			return followed, err
		}
	}
	for i := range slices.Backward(names) {
		switch own := p.WithFrozen(p.Start(i)); {
		case followed.Products != nil:
			orders[i] = followed.InShop(i)
		case len(names[i]) == 0 && i < len(names)-1:
			orders[i] = lineup.FromUnits(own, orders[i+1].Units())
		default:
			if orders[i], err = resolve(own, names[i]); err != nil {
				return framework.Sequence{}, inShop(p, i, err)
			}
		}
		if i < len(lanes) && lanes[i] != nil {
			orders[i].Lanes = lanes[i]
		}
	}
	return checkEach(p, orders)
}

func resolve(p *framework.Problem, names []string) (framework.Sequence, error) {
	folded := p.Fold()
	products := lists.Map(folded.Products, func(product framework.Product) string { return product.Name })
	orders := lists.Map(p.Orders, numberOf)
	if len(names) > 0 && len(orders) > 0 && (slices.Contains(orders, names[0]) || !slices.Contains(products, names[0])) {
		return resolveOrders(p, names, orders)
	}
	indexes, err := lookUp("product", names, products)
	if err == nil {
		err = checkFolded(folded, indexes)
	}
	if err != nil {
		return framework.Sequence{}, err
	}
	return checkOrder(p, folded.Arrange(indexes))
}

func resolveOrders(p *framework.Problem, names, orders []string) (framework.Sequence, error) {
	if _, err := lookUp("order", names, orders); err != nil {
		return framework.Sequence{}, err
	}
	sequence := framework.Sequence{Products: make([]int, len(names)), Orders: p.FindOrders(names)}
	seen := make([]bool, len(orders))
	for k, order := range sequence.Orders {
		if order < 0 {
			return framework.Sequence{}, surplus(k, names[k], unitsOf(p, names[k]))
		}
		seen[order], sequence.Products[k] = true, p.Orders[order].Product
	}
	if missing := slices.Index(seen, false); missing >= 0 {
		return framework.Sequence{}, shortfall(p, names, orders[missing])
	}
	// Another order in a frozen place is often another variant too, which would be the less helpful news.
	for k, unit := range p.Frozen {
		if unit.Order != "" && p.Products[unit.Product].Name == p.Products[sequence.Products[k]].Name && unit.Order != names[k] {
			return framework.Sequence{}, displaced(k, unit.Order, names[k])
		}
	}
	return checkOrder(p, sequence)
}

func surplus(position int, order string, units int) error {
	if units == 1 {
		return faultAt(position, "order %q comes twice", order)
	}
	return faultAt(position, "order %q comes more than %d times, and it has only %d units", order, units, units)
}

func shortfall(p *framework.Problem, names []string, first string) error {
	lacking := len(p.Orders) - len(names)
	if units := unitsOf(p, first); units > 1 {
		return faultAt(-1, "the sequence lacks %d of the %d units, first of order %q: name it once for each of its %d units", lacking, len(p.Orders), first, units)
	}
	return faultAt(-1, "the sequence lacks %d of the %d orders, first %q", lacking, len(p.Orders), first)
}

func lookUp(kind string, names, known []string) ([]int, error) {
	index := make(map[string]int, len(known))
	for i, name := range known {
		index[name] = i
	}
	indexes := make([]int, len(names))
	for k, name := range names {
		i, ok := index[name]
		if !ok {
			return nil, faultAt(k, "there is no %s %q.%s", kind, name, suggest.Hint(name, slices.Compact(slices.Clone(known))))
		}
		indexes[k] = i
	}
	return indexes, nil
}
