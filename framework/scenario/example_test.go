package scenario_test

import (
	"context"
	"fmt"

	"github.com/mmsrun/mmsrun/builtin"
	"github.com/mmsrun/mmsrun/framework/runner"
	"github.com/mmsrun/mmsrun/framework/scenario"
)

// Load a scenario, run it, and print the recommended sequence of each demand.
func Example() {
	ctx, registry := context.Background(), builtin.NewRegistry()
	campaign, err := scenario.Load(ctx, registry, []string{"../../scenarios/monden.hcl"}, scenario.Options{})
	if err != nil {
		fmt.Println(err) // every fault, each with its file and line
		return
	}
	defer func() { _ = campaign.Close() }()

	reports, err := runner.Run(ctx, registry, campaign.Cases, runner.Config{})
	if err != nil {
		fmt.Println(err)
		return
	}
	for _, report := range reports {
		best := report.Recommended()
		fmt.Printf("%s, by %s:", report.Demand, best.Sequencer)
		for _, product := range best.Sequence.Products {
			fmt.Print(" ", report.Problem.Products[product].Name)
		}
		fmt.Printf("\nvariance %.1f\n", best.Evaluation.Scores["variance"])
	}
	// Output:
	// monday, by goal_chasing_1: A3 A2 A1 A3 A2 A3 A3 A1 A2 A3
	// variance 2.9
}
