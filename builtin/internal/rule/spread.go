package rule

import (
	"fmt"
	"math"

	"github.com/mmsrun/mmsrun/builtin/internal/deviation"
	"github.com/mmsrun/mmsrun/builtin/internal/level"
	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/framework/lineup"
	"github.com/mmsrun/mmsrun/framework/shape"
)

// Spread levels the values of an attribute as variance levels products.
func Spread() framework.Rule {
	return framework.Rule{
		Name:    "spread",
		Help:    "Spreads the values of an attribute evenly over the day, as the measure variance does for products.",
		Options: []framework.Option{attributeOption("the attribute to level, such as a work class")},
		Shape: func(c framework.Criterion) (framework.Shape, error) {
			return evenness{c.Where.Matches, c.Options.String("attribute")}, nil
		},
	}
}

// evenness is a shape of its own, which shares the arithmetic of the level measures.
type evenness struct {
	of        shape.Pick
	attribute string
}

func (evenness) Traits() framework.Traits { return framework.Traits{Levels: true} }

func (e evenness) Scorer(p *framework.Problem, _ framework.Criterion, _ *framework.Registry) (*framework.Scorer, error) {
	r, numbers := &spread{attribute: e.attribute, names: []string{""}, totals: []int{0}}, map[string]int{}
	r.of = make([]int, len(p.Units()))
	for u, unit := range p.Units() {
		if value, _ := p.Attribute(unit, e.attribute); e.of.Has(p, unit) {
			if numbers[value] == 0 {
				numbers[value], r.names, r.totals = len(r.names), append(r.names, value), append(r.totals, 0)
			}
			r.of[u] = numbers[value]
		}
		r.totals[r.of[u]] += lineup.Count(p, u)
	}
	scorer := r.scorer(p)
	scorer.Explain = func(s framework.Sequence) []framework.Violation { return r.explain(s, scorer.Score(s)) }
	return scorer, nil
}

type spread struct {
	attribute string
	// of is by unit: the number of its value, or 0 if it is not selected. names and totals are by that number.
	of, totals []int
	names      []string
}

// scorer is a level measure like any other if each product has only one value.
func (r *spread) scorer(p *framework.Problem) *framework.Scorer {
	metric := func(demand []int, markOf func(row int) int) deviation.Metric {
		space := level.NewSpace(demand, len(r.names), func(row int) []framework.Use {
			return []framework.Use{{Part: markOf(row), Quantity: float64(min(1, markOf(row)))}}
		})
		return deviation.Metric{Space: space, Pace: space.Even(), Weights: space.SquaredFactors()}
	}
	byProduct, alike := map[int]int{}, true
	for u, unit := range p.Units() {
		if mark, seen := byProduct[unit.Product]; seen && mark != r.of[u] {
			alike = false
		}
		byProduct[unit.Product] = r.of[u]
	}
	if alike {
		return deviation.OfProducts(p, deviation.Squares, func() deviation.Metric {
			return metric(p.Demand, func(product int) int { return byProduct[product] })
		})
	}
	return deviation.OfItems(r.of, deviation.Squares, func() deviation.Metric {
		return metric(r.totals, func(mark int) int { return mark })
	})
}

// explain puts the whole score at the worst moment, since every position adds a little.
func (r *spread) explain(s framework.Sequence, score float64) []framework.Violation {
	if score == 0 {
		return nil
	}
	built := make([]int, len(r.totals))
	worst := framework.Violation{Amount: score}
	var worstMark int
	var worstLead float64
	for k, unit := range s.Units() {
		mark := r.of[unit]
		// A value is furthest behind just before one of its units, and furthest ahead just after.
		for step := range 2 {
			lead := float64(built[mark]+step) - float64(k+step)*float64(r.totals[mark])/float64(len(s.Products))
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
