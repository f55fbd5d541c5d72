package builtin_test

import (
	"fmt"
	"maps"
	"slices"
	"testing"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/framework/evaluator"
	"github.com/mmsrun/mmsrun/framework/runner"
	"github.com/mmsrun/mmsrun/internal/base/lists"
)

// split returns the same day as orders, with each product in one to four variants.
func (d dice) split(plain *framework.Problem) *framework.Problem {
	p := &framework.Problem{Measures: plain.Measures}
	for product, units := range plain.Demand {
		demand := make([]int, 1+d.IntN(4))
		for range units {
			demand[d.IntN(len(demand))]++
		}
		p.Demand, p.Products = append(p.Demand, demand...), append(p.Products, slices.Repeat(plain.Products[product:product+1], len(demand))...)
	}
	d.order(p)
	free := lists.Map(d.sequence(p).Orders, func(order int) framework.Unit { return p.Orders[order] })
	for _, frozen := range plain.Frozen {
		i := slices.IndexFunc(free, func(unit framework.Unit) bool {
			return p.Products[unit.Product].Name == plain.Products[frozen.Product].Name
		})
		p.Frozen = append(p.Frozen, free[i])
		free = slices.Delete(free, i, i+1)
	}
	return p
}

func productNames(p *framework.Problem, s framework.Sequence) []string {
	return lists.Map(s.Products, func(product int) string { return p.Products[product].Name })
}

// asListed checks that, behind the frozen start, each product's orders keep their order.
func asListed(p *framework.Problem, s framework.Sequence) error {
	last := map[string]int{}
	for k, order := range s.Orders {
		if name := p.Products[s.Products[k]].Name; k >= len(p.Frozen) {
			if order < last[name] {
				return fmt.Errorf("the orders of %s are out of turn in %v", name, s)
			}
			last[name] = order
		}
	}
	return nil
}

func TestSequencersOfProductsAreBlindToVariants(t *testing.T) {
	t.Parallel()
	forSeeds(t, 150, func(d dice) error {
		plain := aimAt(lettered(d.demand()...), pick(d, "variance", "max_deviation"))
		factor := pick(d, 1, 1, 2, 3)
		plain.Demand = lists.Map(plain.Demand, func(units int) int { return factor * units })
		for _, product := range d.sequence(plain).Products[:min(plain.Size(), pick(d, 0, 0, 3))] {
			plain.Frozen = append(plain.Frozen, framework.Unit{Product: product})
		}
		p, entry := d.split(plain), runner.Entry{RepeatCycle: d.chance(0.4)}
		for _, name := range []string{"quick_and_dirty", "miltenburg_1", "miltenburg_3_h1", "miltenburg_3_h2", "batch", "assignment", "min_max"} {
			got, want := run(p, name, entry), run(plain, name, entry)
			if !slices.Equal(productNames(p, got.Sequence), productNames(plain, want.Sequence)) || got.Message != want.Message || got.Optimal != want.Optimal ||
				!maps.Equal(got.Bounds, want.Bounds) || !maps.Equal(got.Evaluation.Scores, want.Evaluation.Scores) {
				return fmt.Errorf("%s: got %+v, want %+v", name, got, want)
			}
			if err := asListed(p, got.Sequence); err != nil {
				return fmt.Errorf("%s: %w", name, err)
			}
		}
		return nil
	})
}

func TestProofsOfRatesDoNotGrowWithVariants(t *testing.T) {
	t.Parallel()
	forSeeds(t, 20, func(d dice) error {
		plain := aimAt(lettered(14, 14, 1, 1, 1, 14), pick(d, "variance", "max_deviation"))
		want := run(plain, "exact", runner.Entry{}).Evaluation.Objective[0]
		for name, options := range map[string]framework.Options{"exact": {"memory_mb": 1}, "auto": nil} {
			if got := run(d.split(plain), name, runner.Entry{Options: options}); !got.Optimal || !near(got.Evaluation.Objective[0], want) {
				return fmt.Errorf("%s: got %+v, want a proof of %v", name, got, want)
			}
		}
		return nil
	})
}

func TestPlansComeBackByOrderAndByProduct(t *testing.T) {
	t.Parallel()
	forSeeds(t, 300, func(d dice) error {
		p := d.line(1 + d.IntN(12))
		s := p.Arrange(d.sequence(p).Products)
		products := productNames(p, s)
		got, err := evaluator.Resolve(p, products)
		if err != nil || !slices.Equal(productNames(p, got), products) {
			return fmt.Errorf("%v comes back as %v: %w", products, got, err)
		}
		if err := asListed(p, got); err != nil || s.Orders == nil {
			return err
		}
		numbers := func(s framework.Sequence) []string {
			return lists.Map(s.Orders, func(order int) string { return p.Orders[order].Order })
		}
		if got := run(p, "given", runner.Entry{Options: framework.Options{"sequence": numbers(s)}}); !slices.Equal(numbers(got.Sequence), numbers(s)) {
			return fmt.Errorf("%v comes back as %+v", numbers(s), got)
		}
		return nil
	})
}

func TestACycleChasesTheMeanOfEachProductsVariants(t *testing.T) {
	t.Parallel()
	forSeeds(t, 100, func(d dice) error {
		// Demands that are powers of two keep the means exact.
		p := d.plant(6, 1, []float64{0, 1, 2, 4})
		mean, rows := lettered(4, 4, 1), partsOf(p)
		mean.Parts = p.Parts
		for i, units := range mean.Demand {
			first := d.IntN(2*units + 1)
			p.Products[2*i+1].Name, p.Demand[2*i], p.Demand[2*i+1] = p.Products[2*i].Name, first, 2*units-first
			mean.Products[i].Name = p.Products[2*i].Name
			for j := range p.Parts {
				pieces := float64(first)*rows[2*i][j] + float64(2*units-first)*rows[2*i+1][j]
				mean.Products[i].Parts = append(mean.Products[i].Parts, framework.Use{Part: j, Quantity: pieces / float64(2*units)})
			}
		}
		d.order(p)
		got := productNames(p, run(p, "goal_chasing_1", runner.Entry{RepeatCycle: true}).Sequence)
		if want := slices.Repeat(productNames(mean, framework.Sequence{Products: literalChase(mean, "goal_chasing_1")}), 2); !slices.Equal(got, want) {
			return fmt.Errorf("got %v, want %v", got, want)
		}
		return nil
	})
}
