package evaluator

import (
	"fmt"
	"strings"

	"github.com/mmsrun/mmsrun/framework"
)

// SequenceError says why a sequence is not one for its problem.
type SequenceError struct {
	// Position is where the fault shows, from 0, or -1 if it has no one place.
	Position int
	Message  string
}

func (e *SequenceError) Error() string {
	if e.Position < 0 {
		return e.Message
	}
	return fmt.Sprintf("position %d: %s", e.Position+1, e.Message)
}

func faultAt(position int, format string, args ...any) error {
	return &SequenceError{position, fmt.Sprintf(format, args...)}
}

// Check holds a sequence to the demand, the order list and the frozen start of a
// valid problem. It returns the sequence with its orders filled in, or a [*SequenceError].
func Check(p *framework.Problem, sequence framework.Sequence) (framework.Sequence, error) {
	if err := checkProducts(p, sequence.Products); err != nil {
		return framework.Sequence{}, err
	}
	if len(sequence.Orders) == 0 {
		if sequence.Orders = nil; len(p.Orders) > 0 {
			sequence = p.Arrange(sequence.Products)
		}
		return sequence, nil
	}
	if err := checkOrders(p, sequence); err != nil {
		return framework.Sequence{}, err
	}
	return sequence, nil
}

func checkProducts(p *framework.Problem, products []int) error {
	built := make([]int, len(p.Products))
	surplusAt := -1
	for k, product := range products {
		if product < 0 || product >= len(built) {
			return faultAt(k, "there is no product number %d", product)
		}
		if built[product]++; built[product] > p.Demand[product] && surplusAt < 0 {
			surplusAt = k
		}
	}
	const listed = 5
	var wrong []string
	for i, count := range built {
		if count != p.Demand[i] {
			wrong = append(wrong, fmt.Sprintf("%d of %q where %d are demanded", count, p.Products[i].Name, p.Demand[i]))
		}
	}
	if len(wrong) > listed {
		wrong = append(wrong[:listed], fmt.Sprintf("and %d more products differ", len(wrong)-listed))
	}
	if len(wrong) > 0 {
		return faultAt(surplusAt, "the sequence of %d units does not meet the demand of %d: it has %s",
			len(products), p.Size(), strings.Join(wrong, ", "))
	}
	for k, unit := range p.Frozen {
		if products[k] != unit.Product {
			return faultAt(k, "%q is frozen here, but the sequence has %q", p.Products[unit.Product].Name, p.Products[products[k]].Name)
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
		case seen[order]:
			return faultAt(k, "order %q comes twice", unit.Order)
		case unit.Product != sequence.Products[k]:
			return faultAt(k, "order %q is for %q, not %q", unit.Order, p.Products[unit.Product].Name, p.Products[sequence.Products[k]].Name)
		case k < len(p.Frozen) && p.Frozen[k].Order != "" && p.Frozen[k].Order != unit.Order:
			return faultAt(k, "order %q is frozen here, but the sequence has %q", p.Frozen[k].Order, unit.Order)
		}
		seen[order] = true
	}
	return nil
}
