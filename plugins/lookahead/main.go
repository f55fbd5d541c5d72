// Command lookahead is an example plugin: Goal Chasing that looks a few positions
// ahead before it fills one.
package main

import (
	"context"
	"math"
	"slices"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/plugins/sdk"
)

func main() { sdk.Serve(sequencer()) }

func sequencer() framework.Sequencer {
	return framework.Sequencer{
		Name:  "goal_chasing",
		Help:  "Fills each position with the product that starts the most level run of the next few.",
		Needs: framework.Needs{Parts: true},
		Options: []framework.Option{{
			Name: "steps", Help: "How many further positions to look at.",
			Kind: framework.KindInt, Default: 2, Min: new(0.0), Max: new(4.0),
		}},
		Run: run,
	}
}

func run(ctx context.Context, request framework.Request) (framework.Answer, error) {
	p := request.Problem
	day := newDay(p)
	products := make([]int, p.Size())
	for k := range products {
		if k < len(p.Frozen) {
			products[k] = p.Frozen[k].Product
		} else {
			products[k], _ = day.best(ctx, min(request.Options.Int("steps"), len(products)-k-1), math.Inf(1))
		}
		if ctx.Err() != nil {
			return framework.Answer{}, ctx.Err()
		}
		day.build(products[k], 1)
	}
	return framework.Answer{Sequence: p.Arrange(products)}, nil
}

// day is a sequence in the making. Usage is scaled by the size of the day, so that
// whole quantities stay whole and ties are exact.
type day struct {
	// left is the demand that is still to be built.
	left []int
	// excess is how much more of each part a product uses than the average unit does.
	excess [][]float64
	// gap is how far each part's usage is ahead of a steady rate.
	gap []float64
}

func newDay(p *framework.Problem) *day {
	average := make([]float64, len(p.Parts))
	for i, product := range p.Products {
		for _, use := range product.Parts {
			average[use.Part] += float64(p.Demand[i]) * use.Quantity
		}
	}
	d := &day{left: slices.Clone(p.Demand), gap: make([]float64, len(p.Parts))}
	for _, product := range p.Products {
		excess := make([]float64, len(p.Parts))
		for _, use := range product.Parts {
			excess[use.Part] = float64(p.Size()) * use.Quantity
		}
		for part := range excess {
			excess[part] -= average[part]
		}
		d.excess = append(d.excess, excess)
	}
	return d
}

// build adds a unit, or with -1 takes it back. It returns the sum of the squared gaps.
func (d *day) build(product, units int) (cost float64) {
	d.left[product] -= units
	for part, excess := range d.excess[product] {
		d.gap[part] += float64(units) * excess
		cost += d.gap[part] * d.gap[part]
	}
	return cost
}

// best returns the product that starts the cheapest run of 1+steps positions, and
// that run's cost. It passes over runs that cost limit or more.
func (d *day) best(ctx context.Context, steps int, limit float64) (choice int, least float64) {
	least = math.Inf(1)
	for product, left := range d.left {
		if left == 0 || ctx.Err() != nil {
			continue
		}
		cost := d.build(product, 1)
		if steps > 0 && cost < limit {
			_, rest := d.best(ctx, steps-1, limit-cost)
			cost += rest
		}
		d.build(product, -1)
		if cost < limit {
			choice, least, limit = product, cost, cost
		}
	}
	return choice, least
}
