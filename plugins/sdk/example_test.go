package sdk_test

import (
	"context"
	"slices"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/plugins/sdk"
)

// This is the whole main function of a plugin that builds one of each product in turn.
func ExampleServe() {
	sdk.Serve(framework.Sequencer{
		Name: "round_robin",
		Help: "Builds one of each product in turn.",
		Run: func(_ context.Context, request framework.Request) (framework.Answer, error) {
			var products []int
			for round := range slices.Max(request.Problem.Demand) {
				for product, units := range request.Problem.Demand {
					if round < units {
						products = append(products, product)
					}
				}
			}
			return framework.Answer{Sequence: request.Problem.Arrange(products)}, nil
		},
	})
}
