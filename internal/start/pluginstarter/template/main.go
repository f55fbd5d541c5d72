// This program is a plugin for mmsrun. Put your own method in place of shuffle.
package main

import (
	"context"
	"math/rand/v2"
	"slices"
	"time"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/plugins/sdk"
)

var sequencer = framework.Sequencer{Name: "shuffle", Help: "Keeps the best of many random orders.", TimeLimit: time.Second, Run: shuffle}

func main() { sdk.Serve(sequencer) }

func shuffle(ctx context.Context, request framework.Request) (answer framework.Answer, err error) {
	var units []int
	for product, count := range request.Problem.Demand {
		units = append(units, slices.Repeat([]int{product}, count)...)
	}
	random := rand.New(rand.NewPCG(uint64(request.Seed), 0))
	var best, score framework.Evaluation
	for ctx.Err() == nil && (request.Iterations == 0 || answer.Iterations < request.Iterations) {
		random.Shuffle(len(units), func(i, j int) { units[i], units[j] = units[j], units[i] })
		candidate := request.Problem.Arrange(units) // puts frozen units first, and assigns orders
		if score, err = request.Evaluate(candidate); err != nil {
			return answer, err
		}
		if answer.Iterations++; answer.Iterations == 1 || score.Compare(best) < 0 {
			best = score
			request.Report(candidate) // the host keeps the best that is reported
		}
	}
	return answer, nil
}
