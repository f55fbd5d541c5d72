package shape

import (
	"fmt"
	"math"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/internal/base/lists"
)

// Pair charges for a First unit that is followed at once by a Second. It sees the last previous unit.
type Pair struct {
	// Without an Attribute, Second is asked about an empty slot too.
	First, Second Pick
	// Attribute, if set, lets only a change of its value count. Empty slots are then passed over.
	Attribute string
	// Costs prices those changes by old value, then new value. Any other pair costs 1.
	Costs map[string]map[string]float64
}

// Traits implements [framework.Shape].
func (s Pair) Traits() framework.Traits {
	return framework.Traits{LooksBack: true, Local: true, PassesOverEmpty: s.Attribute != "", Prices: s.Attribute != ""}
}

// valueShift is where a mark has the number of its value.
const valueShift = 2

// Marks has the bits [IsFirst] and [IsSecond], with the number of any value above them, or is [PassedOver].
func (s Pair) Marks(p *framework.Problem, units []framework.Unit) ([]int32, *Prices) {
	roles := func(unit framework.Unit) int32 {
		return IsFirst*bit(s.First.Has(p, unit)) | IsSecond*bit(s.Second.admits(p, unit))
	}
	if s.Attribute == "" {
		return lists.Map(units, roles), &Prices{costs: make([][]float64, 1)}
	}
	marks, values := markValues(p, units, s.Attribute, func(unit framework.Unit, value int32) int32 { return value<<valueShift | roles(unit) })
	prices := &Prices{values, make([][]float64, len(values))}
	for from := 1; from < len(values); from++ {
		if listed := s.Costs[values[from]]; len(listed) > 0 {
			prices.costs[from] = lists.Map(values, func(to string) float64 {
				if cost, ok := listed[to]; ok {
					return cost
				}
				return 1
			})
		}
	}
	return marks, prices
}

// Prices has what a [Pair] charges, by the marks of two neighbours.
type Prices struct {
	// names is nil without an attribute. costs is by the numbers of both values, and a row is nil where every change costs 1.
	names []string
	costs [][]float64
}

// Price returns the cost of one unit behind another.
func (t *Prices) Price(from, to int32) float64 {
	was, is := from>>valueShift, to>>valueShift
	if was == is && is > 0 || from&IsFirst == 0 || to&IsSecond == 0 {
		return 0
	}
	if row := t.costs[was]; row != nil {
		return row[is]
	}
	return 1
}

// Scorer implements [framework.Shape].
func (s Pair) Scorer(p *framework.Problem, criterion framework.Criterion, registry *framework.Registry) (*framework.Scorer, error) {
	for from, row := range s.Costs {
		for to, cost := range row {
			if s.Attribute == "" || !(cost >= 0) {
				return nil, fmt.Errorf("a pair cannot cost %g from %q to %q: costs need an Attribute, and are never negative", cost, from, to)
			}
		}
	}
	bind := func(p *framework.Problem) *framework.Scorer {
		marks, prices := s.Marks(p, allUnits(p))
		r := &pairs{newMarking(p, marks).about(criterion), *prices, s.Attribute}
		scorer := &framework.Scorer{Score: r.score, Explain: r.explain, Class: r.class}
		if s.Attribute == "" {
			r.asBans(scorer)
		} else {
			r.asChanges(scorer, registry)
		}
		return inherit(scorer, criterion, r.inherited)
	}
	if s.Attribute == "" {
		return bind(p), nil
	}
	return passingOverEmpty(p, bind)
}

// pairs is a [Pair] in one day.
type pairs struct {
	marking
	Prices
	attribute string
}

// nothing is the mark beyond the ends of the line.
const nothing = -1

// start is the mark before the day's first.
func (r *pairs) start() int32 {
	if len(r.before) == 0 {
		return nothing
	}
	return r.before[len(r.before)-1]
}

func (r *pairs) link(from, to int32) float64 {
	if from == nothing || to == nothing {
		return 0
	}
	return r.Price(from, to)
}

// inherited is the least that the day's first unit costs.
func (r *pairs) inherited() []float64 {
	least := math.Inf(1)
	for mark, units := range r.census() {
		if units > 0 {
			least = min(least, r.link(r.start(), int32(mark)))
		}
	}
	return []float64{least}
}

func (r *pairs) score(s framework.Sequence) (total float64) {
	behind := r.start()
	for _, unit := range s.Units() {
		total, behind = total+r.link(behind, r.of[unit]), r.of[unit]
	}
	return total
}

func (r *pairs) explain(s framework.Sequence) (violations []framework.Violation) {
	line := r.line(s)
	for i := max(1, len(r.before)); i < len(line); i++ {
		if amount := r.Price(line[i-1], line[i]); amount > 0 {
			violations = append(violations, r.blame(line, i-1, i, always, amount, "%s", r.describe(line[i-1], line[i])))
		}
	}
	return violations
}

func (r *pairs) describe(from, to int32) string {
	if r.attribute == "" {
		return "a unit" + r.with + " is followed by one that may not follow it"
	}
	return fmt.Sprintf("%s changes from %q to %q", r.attribute, r.names[from>>valueShift], r.names[to>>valueShift])
}
