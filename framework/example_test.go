package framework_test

import (
	"context"
	"fmt"
	"log"
	"slices"

	"github.com/mmsrun/mmsrun/builtin"
	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/framework/runner"
)

// A program builds a problem, adds a sequencer and a measure of its own, and has
// them compared with a built-in sequencer.
func Example() {
	rounds := framework.Sequencer{
		Name: "rounds",
		Help: "Builds one of each product in turn.",
		Run: func(_ context.Context, request framework.Request) (framework.Answer, error) {
			p := request.Problem
			var products []int
			for round := range slices.Max(p.Demand) {
				for product, units := range p.Demand {
					if round < units {
						products = append(products, product)
					}
				}
			}
			return framework.Answer{Sequence: p.Arrange(products)}, nil
		},
	}
	repeats := framework.Measure{
		Name: "repeats",
		Help: "Units that follow one of the same product.",
		Prepare: func(*framework.Problem, framework.Criterion, *framework.Cache) (*framework.Scorer, error) {
			return &framework.Scorer{Score: func(s framework.Sequence) float64 {
				return float64(len(s.Products) - len(slices.Compact(slices.Clone(s.Products))))
			}}, nil
		},
	}
	registry := builtin.NewRegistry()
	if err := registry.AddSequencer(rounds); err != nil {
		log.Fatal(err)
	}
	if err := registry.AddMeasure(repeats); err != nil {
		log.Fatal(err)
	}
	auto, err := registry.Sequencer("auto")
	if err != nil {
		log.Fatal(err)
	}

	problem := &framework.Problem{
		Products:  []framework.Product{{Name: "saloon"}, {Name: "estate"}, {Name: "coupe"}},
		Demand:    []int{5, 3, 2},
		Objective: []framework.Priority{{{Name: "repeats", Weight: 1}}, {{Name: "variance", Weight: 1}}},
	}
	monday := runner.Case{Demand: "monday", Problem: problem, Entries: []runner.Entry{{Sequencer: rounds}, {Sequencer: auto}}}
	reports, err := runner.Run(context.Background(), registry, []runner.Case{monday}, runner.Config{})
	if err != nil {
		log.Fatal(err)
	}
	for _, result := range reports[0].Results {
		fmt.Printf("%s: objective %.1f, best %v, optimal %v\n", result.Sequencer, result.Evaluation.Objective, result.Best, result.Optimal)
	}
	// Output:
	// rounds: objective [1.0 5.9], best false, optimal false
	// auto: objective [0.0 3.1], best true, optimal true
}

func ExampleRearrange() {
	line := []string{"a", "b", "c", "d", "e"}
	framework.Rearrange(framework.Move{Start: 0, End: 5, Head: 2, Tail: 1}, line)
	fmt.Println(line)
	// Output: [e c d a b]
}
