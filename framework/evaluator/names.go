package evaluator

import (
	"fmt"
	"slices"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/internal/base/suggest"
)

// Resolve turns names into a sequence and applies [Check]. The names are order
// numbers if the first is one in the problem's order list, and otherwise products.
func Resolve(p *framework.Problem, names []string) (framework.Sequence, error) {
	products, orders := make([]string, len(p.Products)), make([]string, len(p.Orders))
	for i, product := range p.Products {
		products[i] = product.Name
	}
	for i, unit := range p.Orders {
		orders[i] = unit.Order
	}
	if len(names) == 0 || len(orders) == 0 || !slices.Contains(orders, names[0]) && slices.Contains(products, names[0]) {
		indexes, err := lookUp("product", names, products)
		if err != nil {
			return framework.Sequence{}, err
		}
		return Check(p, framework.Sequence{Products: indexes})
	}
	indexes, err := lookUp("order", names, orders)
	if err != nil {
		return framework.Sequence{}, err
	}
	sequence := framework.Sequence{Products: make([]int, len(indexes)), Orders: indexes}
	seen := make([]bool, len(orders))
	for k, order := range indexes {
		if seen[order] {
			return framework.Sequence{}, faultAt(k, "order %q comes twice", names[k])
		}
		seen[order], sequence.Products[k] = true, p.Orders[order].Product
	}
	if missing := slices.Index(seen, false); missing >= 0 {
		return framework.Sequence{}, faultAt(-1, "the sequence lacks %d of the %d orders, first %q", len(orders)-len(names), len(orders), orders[missing])
	}
	return Check(p, sequence)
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
			return nil, &SequenceError{k, fmt.Sprintf("there is no %s %q.%s", kind, name, suggest.Hint(name, known))}
		}
		indexes[k] = i
	}
	return indexes, nil
}
