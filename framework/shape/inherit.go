package shape

import (
	"slices"

	"github.com/mmsrun/mmsrun/framework"
)

// inherit handles the part of a score that the previous units force on every sequence. It is
// given as the least cost of each of the first positions. It is either forgiven, or named in
// the floor's argument. Being the same for all sequences, it makes no difference to a move.
func inherit(scorer *framework.Scorer, criterion framework.Criterion, inherited func() []float64) *framework.Scorer {
	costs, total := inherited(), 0.0
	for _, cost := range costs {
		total += cost
	}
	if total == 0 {
		return scorer
	}
	changed := *scorer
	if !criterion.ForgivePrevious {
		changed.Floor = func() (float64, string) {
			floor, argument := scorer.Floor()
			if floor < total {
				argument = "no unit of the day may follow the previous ones"
			}
			if floor <= total {
				argument += ". Set forgive_previous = true to ignore what the previous units break"
			}
			return max(floor, total), argument
		}
		return &changed
	}
	changed.Score = func(s framework.Sequence) float64 { return max(0, scorer.Score(s)-total) }
	changed.Explain = func(s framework.Sequence) []framework.Violation {
		return forgive(scorer.Explain(s), slices.Clone(costs))
	}
	if scorer.BuildableFloor != nil {
		changed.BuildableFloor = func() float64 { return max(0, scorer.BuildableFloor()-total) }
	}
	changed.Begin = func() framework.Prefix { return &forgivingPrefix{scorer.Begin(), costs} }
	changed.Floor = func() (float64, string) {
		floor, argument := scorer.Floor()
		return max(0, floor-total), argument
	}
	return &changed
}

// forgive takes each position's cost off the violations that end there, the earliest first.
func forgive(violations []framework.Violation, costs []float64) []framework.Violation {
	kept := violations[:0]
	for _, v := range violations {
		if k := max(0, v.Last); v.First < 0 && k < len(costs) {
			forgiven := min(v.Amount, costs[k])
			v.Amount, costs[k] = v.Amount-forgiven, costs[k]-forgiven
		}
		if v.Amount > 0 {
			kept = append(kept, v)
		}
	}
	return kept
}

type forgivingPrefix struct {
	framework.Prefix
	// forgiven starts with the next position.
	forgiven []float64
}

func (p *forgivingPrefix) Costs(units []int, costs []float64) {
	p.Prefix.Costs(units, costs)
	for i := range units {
		costs[i] -= p.forgiven[0]
	}
}

func (p *forgivingPrefix) Extend(unit int, spare framework.Prefix) framework.Prefix {
	if other, ok := spare.(*forgivingPrefix); ok {
		spare = other.Prefix
	}
	if len(p.forgiven) == 1 {
		return p.Prefix.Extend(unit, spare)
	}
	return &forgivingPrefix{p.Prefix.Extend(unit, spare), p.forgiven[1:]}
}
