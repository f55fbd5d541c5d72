package main

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/mmsrun/mmsrun/builtin"
	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/framework/runner"
	"github.com/mmsrun/mmsrun/plugins/sdk/sdktest"
)

func TestConformance(t *testing.T) { sdktest.Check(t, sequencer(), nil) }

// With no look-ahead it is Goal Chasing I, and with the whole day in view it is optimal.
func TestBothEndsOfTheLookAhead(t *testing.T) {
	registry, random := builtin.NewRegistry(), rand.New(rand.NewPCG(1, 2))
	builtIn := func(name string, options framework.Options) runner.Entry {
		found, err := registry.Sequencer(name)
		if err != nil {
			t.Fatal(err)
		}
		return runner.Entry{Sequencer: found, Options: options}
	}
	for range 50 {
		p := &framework.Problem{Parts: make([]framework.Part, 3), Demand: []int{2, 1, 2}}
		for _, name := range []string{"A", "B", "C"} {
			product := framework.Product{Name: name}
			for part := range p.Parts {
				product.Parts = append(product.Parts, framework.Use{Part: part, Quantity: float64(1 + random.IntN(6))})
			}
			p.Products = append(p.Products, product)
		}
		entries := []runner.Entry{
			builtIn("goal_chasing_1", nil),
			{Sequencer: sequencer(), Options: framework.Options{"steps": 0}},
			{Sequencer: sequencer(), Options: framework.Options{"steps": 4}},
		}
		for _, order := range permutations([]string{"A", "A", "B", "C", "C"}) {
			entries = append(entries, builtIn("given", framework.Options{"sequence": order}))
		}
		reports, err := runner.Run(t.Context(), registry, []runner.Case{{Problem: p, Entries: entries}}, runner.Config{})
		if err != nil {
			t.Fatal(err)
		}
		results := reports[0].Results
		if !slices.Equal(results[0].Sequence.Products, results[1].Sequence.Products) {
			t.Errorf("%v: Goal Chasing I gives %v, and no steps give %v", p.Products, results[0].Sequence, results[1].Sequence)
		}
		if best := reports[0].Recommended(); results[2].Evaluation.Compare(best.Evaluation) != 0 {
			t.Errorf("%v: four steps give %v, but %v is possible", p.Products, results[2].Evaluation, best.Evaluation)
		}
	}
}

func permutations(names []string) (all [][]string) {
	if len(names) == 0 {
		return [][]string{nil}
	}
	for i, name := range names {
		for _, rest := range permutations(slices.Concat(names[:i], names[i+1:])) {
			all = append(all, append(rest, name))
		}
	}
	return all
}
