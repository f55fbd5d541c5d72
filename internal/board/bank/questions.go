package bank

import (
	"context"

	"github.com/mmsrun/mmsrun/internal/plan"
)

// Promise finds the earliest date for more units, starting from a plan.
func (b *Bank) Promise(ctx context.Context, e Edited, request plan.Request) (*plan.Promise, error) {
	return b.with(e.Choices).Promise(ctx, b.planOf(e.Days), request)
}

// Changeable lists what a page may change in a comparison.
func (b *Bank) Changeable() (variables, rules []string) {
	return b.campaign.Settable(), b.plant.RuleNames()
}
