package rule

import (
	"fmt"
	"math"

	"github.com/mmsrun/mmsrun/builtin/internal/deviation"
	"github.com/mmsrun/mmsrun/builtin/internal/level"
	"github.com/mmsrun/mmsrun/framework"
)

// Spread levels the values of an attribute as variance levels products.
func Spread() framework.Rule {
	return framework.Rule{
		Name:    "spread",
		Help:    "The variance of an attribute's values, as if they were products. With where, only selected units count.",
		Options: []framework.Option{attributeOption("the attribute to level, such as a work class")},
		Prepare: func(p *framework.Problem, criterion framework.Criterion, _ *framework.Cache) (*framework.Scorer, error) {
			r := &spread{values: newValues(p, criterion.Options.String("attribute"))}
			r.marking = markValues(r.values, criterion.Where)
			r.before = nil
			scorer := r.scorer(p)
			scorer.Explain = func(s framework.Sequence) []framework.Violation { return r.explain(s, scorer.Score(s)) }
			return scorer, nil
		},
	}
}

type spread struct {
	marking
	*values
}

// scorer is a level measure like any other if each product has only one value.
func (r *spread) scorer(p *framework.Problem) *framework.Scorer {
	metric := func(demand []int, markOf func(row int) int) deviation.Metric {
		space := level.NewSpace(demand, len(r.names), func(row int) []framework.Use {
			return []framework.Use{{Part: markOf(row), Quantity: float64(bit(markOf(row) != 0))}}
		})
		return deviation.Metric{Space: space, Pace: space.Even(), Weights: space.SquaredFactors()}
	}
	byUnit, byProduct, alike := make([]int, len(r.of)), map[int]int{}, true
	for u, unit := range p.Units() {
		byUnit[u] = r.class(u)
		if mark, seen := byProduct[unit.Product]; seen && mark != byUnit[u] {
			alike = false
		}
		byProduct[unit.Product] = byUnit[u]
	}
	if alike {
		return deviation.OfProducts(p, deviation.Squares, func() deviation.Metric {
			return metric(p.Demand, func(product int) int { return byProduct[product] })
		})
	}
	return deviation.OfItems(byUnit, deviation.Squares, func() deviation.Metric {
		return metric(r.census(), func(mark int) int { return mark })
	})
}

// explain puts the whole score at the worst moment, since every position adds a little.
func (r *spread) explain(s framework.Sequence, score float64) []framework.Violation {
	if score == 0 {
		return nil
	}
	totals := r.census()
	built := make([]int, len(totals))
	worst := framework.Violation{Amount: score}
	var worstMark int32
	var worstLead float64
	for k, mark := range r.line(s) {
		// A value is furthest behind just before one of its units, and furthest ahead just after.
		for step := range 2 {
			lead := float64(built[mark]+step) - float64(k+step)*float64(totals[mark])/float64(r.size)
			if mark != 0 && math.Abs(lead) > math.Abs(worstLead) {
				worst.First, worst.Last, worst.Culprits, worstMark, worstLead = k, k, []int{k}, mark, lead
			}
		}
		built[mark]++
	}
	side := "ahead of"
	if worstLead < 0 {
		side = "behind"
	}
	worst.Message = fmt.Sprintf("at its worst, %s %q is %.2f units %s its steady rate", r.attribute, r.names[worstMark], math.Abs(worstLead), side)
	return []framework.Violation{worst}
}
