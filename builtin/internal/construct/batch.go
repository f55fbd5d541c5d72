package construct

import (
	"context"

	"github.com/mmsrun/mmsrun/framework"
)

// Batch builds each product in one lot.
func Batch() framework.Sequencer {
	return framework.Sequencer{
		Name: "batch",
		Help: "Builds each product in one batch, as a line without levelling does. Use it to see what levelling gains.",
		Run: func(_ context.Context, request framework.Request) (framework.Answer, error) {
			folded := request.Problem.Fold()
			products := make([]int, 0, request.Problem.Size())
			for product, units := range folded.Demand {
				for range units {
					products = append(products, product)
				}
			}
			return framework.Answer{Sequence: folded.Arrange(products)}, nil
		},
	}
}
