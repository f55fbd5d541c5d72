package rule

import (
	"cmp"
	"fmt"
	"slices"
	"sync"

	"github.com/mmsrun/mmsrun/builtin/internal/plan"
	"github.com/mmsrun/mmsrun/framework"
)

// Changeover prices the changes of an attribute's value.
func Changeover() framework.Rule {
	return framework.Rule{
		Name: "changeover",
		Help: "The cost of changing an attribute's value from one unit to the next. With where, only changes to a selected unit count.",
		Options: []framework.Option{
			attributeOption("the attribute whose changes cost, such as colour"),
			{Name: "costs", Kind: framework.KindCosts, Help: "costs by old value, then new value; any other change costs 1"},
		},
		Prepare: passingOverEmpty(func(p *framework.Problem, criterion framework.Criterion, _ *framework.Cache) (*framework.Scorer, error) {
			r := &changeover{values: newValues(p, criterion.Options.String("attribute"))}
			// A mark is the value's number, doubled, plus 1 if the unit is selected.
			r.marking = mark(p, func(unit framework.Unit) int32 { return r.number(unit)<<1 | bit(criterion.Where.Matches(p, unit)) })
			symmetric := r.setCosts(criterion.Options.Costs("costs")) && len(criterion.Where) == 0
			neighbours := &pairs{r.marking, r.price, symmetric, r.describe}
			scorer := neighbours.scorer()
			scorer.Floor, scorer.Hint = sync.OnceValues(r.floor), r.hint
			scorer.BuildableFloor = sync.OnceValue(func() float64 { return r.leastCost(r.fewestRuns()) })
			return inherit(scorer, criterion, neighbours.inherited), nil
		}),
	}
}

type changeover struct {
	marking
	*values
	// costs is by the numbers of both values. A row is nil where every change costs 1.
	costs [][]float64
}

// setCosts reports whether each change costs the same both ways.
func (r *changeover) setCosts(costs map[string]map[string]float64) (symmetric bool) {
	r.costs = make([][]float64, len(r.names))
	for from, name := range r.names {
		if from > 0 && len(costs[name]) > 0 {
			r.costs[from] = slices.Repeat([]float64{1}, len(r.names))
			for to, cost := range costs[name] {
				r.costs[from][r.numbers[to]] = cost
			}
		}
	}
	for from, row := range r.costs {
		for to, cost := range row {
			if to > 0 && to != from && cost != r.price(int32(to)<<1, int32(from)<<1|1) {
				return false
			}
		}
	}
	return true
}

func (r *changeover) price(from, to int32) float64 {
	if from>>1 == to>>1 || to&1 == 0 {
		return 0
	}
	if row := r.costs[from>>1]; row != nil {
		return row[to>>1]
	}
	return 1
}

func (r *changeover) describe(from, to int32) string {
	return fmt.Sprintf("%s changes from %q to %q", r.attribute, r.names[from>>1], r.names[to>>1])
}

// hint builds each value in one lot, starting with the one already on the line.
func (r *changeover) hint() []int {
	lot := func(unit int) int32 {
		if len(r.before) > 0 && r.before[len(r.before)-1]>>1 == r.of[unit]>>1 {
			return 0
		}
		return r.of[unit] >> 1
	}
	units := plan.Units(r.marking.problem)
	slices.SortStableFunc(units, func(a, b int) int { return cmp.Compare(lot(a), lot(b)) })
	return units
}
