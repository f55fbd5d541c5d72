package evaluator

import (
	"cmp"
	"fmt"
	"strconv"
	"strings"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/internal/base/lists"
)

// SequenceError says why a sequence is not one for its problem.
type SequenceError struct {
	// Position is where the fault shows, from 0, or -1 if it has no one place.
	Position int
	Message  string
	// Shop names the shop in whose order that is, on a line that has shops.
	Shop string
}

func (e *SequenceError) Error() string {
	switch {
	case e.Position < 0 && e.Shop == "":
		return e.Message
	case e.Position < 0:
		return fmt.Sprintf("in %s, %s", e.Shop, e.Message)
	case e.Shop != "":
		return fmt.Sprintf("position %d in %s: %s", e.Position+1, e.Shop, e.Message)
	}
	return fmt.Sprintf("position %d: %s", e.Position+1, e.Message)
}

func faultAt(position int, format string, args ...any) error {
	return &SequenceError{Position: position, Message: fmt.Sprintf(format, args...)}
}

// Check holds a sequence to the demand, the order list and the frozen start of a
// valid problem, and its shops' orders to their buffers. It returns the sequence with
// its orders, and those and the lanes of all shops, filled in, or a [*SequenceError].
func Check(p *framework.Problem, sequence framework.Sequence) (framework.Sequence, error) {
	if len(p.Shops) > 0 {
		return checkShops(p, sequence)
	}
	if len(sequence.Upstream)+len(sequence.Lanes) > 0 {
		return framework.Sequence{}, faultAt(-1, "the sequence has orders for shops, or lanes, but the line has no shops")
	}
	return checkOrder(p, sequence)
}

func checkOrder(p *framework.Problem, sequence framework.Sequence) (framework.Sequence, error) {
	if err := checkProducts(p, sequence.Products); err != nil {
		return framework.Sequence{}, err
	}
	if len(sequence.Orders) == 0 {
		if sequence.Orders = nil; len(p.Orders) > 0 {
			sequence.Orders = p.Arrange(sequence.Products).Orders
		}
		return sequence, nil
	}
	if err := checkOrders(p, sequence); err != nil {
		return framework.Sequence{}, err
	}
	return sequence, nil
}

func checkProducts(p *framework.Problem, entries []int) error {
	for k, entry := range entries {
		if entry < 0 || entry >= len(p.Products) {
			return faultAt(k, "there is no product number %d", entry)
		}
	}
	frozen := lists.Map(p.Frozen, func(unit framework.Unit) int { return unit.Product })
	label := func(entry int) string { return fmt.Sprintf("%q (variant number %d)", p.Products[entry].Name, entry) }
	fault := checkMix(entries, p.Demand, frozen, label)
	if fault == nil {
		return nil
	}
	// Variants are named only if nothing is wrong with the user's products.
	folded := p.Fold()
	return cmp.Or(checkFolded(folded, lists.Map(entries, func(entry int) int { return folded.Of[entry] })), fault)
}

func checkFolded(folded *framework.Folded, products []int) error {
	return checkMix(products, folded.Demand, folded.Frozen(), func(product int) string { return strconv.Quote(folded.Products[product].Name) })
}

// checkMix holds a list of products, or of variants, to their demand and their frozen start.
func checkMix(products, demand, frozen []int, label func(product int) string) error {
	built, surplusAt := make([]int, len(demand)), -1
	for k, product := range products {
		if built[product]++; built[product] > demand[product] && surplusAt < 0 {
			surplusAt = k
		}
	}
	const listed = 5
	var wrong []string
	size := 0
	for i, count := range built {
		if size += demand[i]; count != demand[i] {
			wrong = append(wrong, fmt.Sprintf("%d of %s where %d are demanded", count, label(i), demand[i]))
		}
	}
	if len(wrong) > listed {
		wrong = append(wrong[:listed], fmt.Sprintf("and %d more products differ", len(wrong)-listed))
	}
	if len(wrong) > 0 {
		return faultAt(surplusAt, "the sequence of %d units does not meet the demand of %d: it has %s",
			len(products), size, strings.Join(wrong, ", "))
	}
	for k, product := range frozen {
		if products[k] != product {
			return faultAt(k, "%s is frozen here, but the sequence has %s", label(product), label(products[k]))
		}
	}
	return nil
}

func checkOrders(p *framework.Problem, sequence framework.Sequence) error {
	if len(sequence.Orders) != len(p.Orders) {
		return faultAt(-1, "the sequence names %d orders, but the order list has %d", len(sequence.Orders), len(p.Orders))
	}
	seen := make([]bool, len(p.Orders))
	for k, order := range sequence.Orders {
		if order < 0 || order >= len(seen) {
			return faultAt(k, "there is no order number %d", order)
		}
		unit := p.Orders[order]
		switch {
		case seen[order] && unitsOf(p, unit.Order) > 1:
			return faultAt(k, "one unit of order %q comes twice: each has an index of its own", unit.Order)
		case seen[order]:
			return faultAt(k, "order %q comes twice", unit.Order)
		case unit.Product != sequence.Products[k]:
			wanted, given := p.Products[unit.Product].Name, p.Products[sequence.Products[k]].Name
			if wanted == given {
				return faultAt(k, "order %q is for another variant of %q", unit.Order, wanted)
			}
			return faultAt(k, "order %q is for %q, not %q", unit.Order, wanted, given)
		case k < len(p.Frozen) && p.Frozen[k].Order != "" && p.Frozen[k].Order != unit.Order:
			return displaced(k, p.Frozen[k].Order, unit.Order)
		}
		seen[order] = true
	}
	return nil
}

func displaced(position int, frozen, found string) error {
	return faultAt(position, "order %q is frozen here, but the sequence has %q", frozen, found)
}

func numberOf(unit framework.Unit) string { return unit.Order }

func unitsOf(p *framework.Problem, order string) (units int) {
	for _, unit := range p.Orders {
		if unit.Order == order {
			units++
		}
	}
	return units
}
