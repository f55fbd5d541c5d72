package construct

import (
	"container/heap"
	"context"

	"github.com/mmsrun/mmsrun/framework"
)

// QuickAndDirty is Inman and Bulfin's earliest due date rule.
func QuickAndDirty() framework.Sequencer {
	return framework.Sequencer{
		Name: "quick_and_dirty",
		Help: "Quick and Dirty: gives each product's units evenly spaced ideal positions, and builds them in that order.",
		Run: func(_ context.Context, request framework.Request) (framework.Answer, error) {
			return framework.Answer{Sequence: Levelled(request.Problem)}, nil
		},
	}
}

// Levelled returns Quick and Dirty's sequence of the user's products.
func Levelled(p *framework.Problem) framework.Sequence {
	folded := p.Fold()
	return folded.Arrange(ByDueDate(folded.Demand))
}

// ByDueDate orders the units by (u - 1/2)/d. Ties go to the larger demand, then the earlier product.
func ByDueDate(demand []int) []int {
	var queue dueQueue
	size := 0
	for product, units := range demand {
		if size += units; units > 0 {
			queue = append(queue, dueUnit{product, 1, int64(units)})
		}
	}
	heap.Init(&queue)
	products := make([]int, size)
	for k := range products {
		// A product that is finished has its next unit due after the day, so it never comes up again.
		products[k] = queue[0].product
		queue[0].halves += 2
		heap.Fix(&queue, 0)
	}
	return products
}

// dueUnit is a product's next unit, due at halves/(2*demand) of the day.
type dueUnit struct {
	product        int
	halves, demand int64
}

type dueQueue []dueUnit

func (q dueQueue) Len() int      { return len(q) }
func (q dueQueue) Swap(i, j int) { q[i], q[j] = q[j], q[i] }
func (q *dueQueue) Push(any)     {}
func (q *dueQueue) Pop() any     { return nil }

func (q dueQueue) Less(i, j int) bool {
	a, b := &q[i], &q[j]
	if lead := a.halves*b.demand - b.halves*a.demand; lead != 0 {
		return lead < 0
	}
	if a.demand != b.demand {
		return a.demand > b.demand
	}
	return a.product < b.product
}
