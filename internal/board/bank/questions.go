package bank

import (
	"context"

	"github.com/mmsrun/mmsrun/internal/base/lists"
	"github.com/mmsrun/mmsrun/internal/plan"
)

// Promise finds the earliest date for more units, starting from a plan.
func (b *Bank) Promise(ctx context.Context, e Edited, request plan.Request) (*plan.Promise, error) {
	return b.with(e.Choices).Promise(ctx, b.planOf(e.Days), request)
}

// Changeable lists what a page may change in a comparison.
func (b *Bank) Changeable() (variables, rules []string) {
	for _, line := range b.plant.Lines {
		for _, rule := range line.Problem.Rules {
			rules = lists.AppendNew(rules, rule.Name)
		}
	}
	return b.campaign.Settable(), rules
}
