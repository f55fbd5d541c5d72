package rate

import (
	"context"
	"slices"

	"github.com/mmsrun/mmsrun/framework/lineup"
	"github.com/mmsrun/mmsrun/internal/base/mix"
)

// LeastMaxDeviation returns a sequence of products with the least max_deviation that
// starts with the frozen ones. Following Steiner and Yeomans, a limit on the deviation
// gives each unit a window of positions, and it bisects for the least limit that fits.
func LeastMaxDeviation(ctx context.Context, demand, frozen []int) ([]int, error) {
	cycle, repeats := repeatable(demand, frozen)
	built, size := make([]int, len(cycle)), 0
	for _, product := range frozen {
		built[product]++
	}
	var products, numbers []int
	for product, units := range cycle {
		for u := built[product] + 1; u <= units; u++ {
			products, numbers = append(products, product), append(numbers, u)
		}
		size += units
	}
	// Deviations are whole multiples of 1/size, and so are the limits here.
	fit := func(limit int) ([]int, bool) {
		return lineup.Schedule(len(products), func(unit int) (first, last int) {
			units, due := cycle[products[unit]], numbers[unit]*size
			return (due-limit+units-1)/units - 1 - len(frozen), (due-size+limit)/units - len(frozen)
		})
	}
	// Without a frozen start, the first unit deviates by more than tooTight, and one whole unit is enough.
	tooTight, enough := size-slices.Max(cycle)-1, size
	if len(frozen) > 0 {
		tooTight, enough = -1, size*(len(frozen)+2)
	}
	for enough-tooTight > 1 {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		limit := (tooTight + enough) / 2
		if _, fits := fit(limit); fits {
			enough = limit
		} else {
			tooTight = limit
		}
	}
	order, _ := fit(enough)
	sequence := slices.Clone(frozen)
	for _, unit := range order {
		sequence = append(sequence, products[unit])
	}
	return slices.Repeat(sequence, repeats), nil
}

// repeatable returns what to solve in place of the whole demand. For both measures, an
// optimal cycle repeated is optimal, unless a frozen start breaks the pattern.
func repeatable(demand, frozen []int) (cycle []int, repeats int) {
	if len(frozen) > 0 {
		return demand, 1
	}
	return mix.ShortestCycle(demand)
}
