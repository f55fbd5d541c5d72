// Package goal is a request as the searches see it: levels of weighted scorers to
// minimise, classes of like units to arrange, the best plan so far, and a budget.
package goal

import (
	"slices"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/internal/base/decimal"
)

// Goal is what a search minimises.
type Goal struct {
	Problem *framework.Problem
	Size    int
	// Levels are strict priorities. The hard rules, if there are any, are the first.
	Levels []Level
	// Hard says that there are.
	Hard bool
	// Guiding says that the last level only prepares for another search, and needs little of the time.
	Guiding bool
	Classes []Class
	// classOf is by unit, and -1 for a product without demand.
	classOf []int32
	// FirstUnits has one unit of each class, side by side for speed.
	FirstUnits []int
}

// Level is a weighted sum of scores.
type Level []*Term

// Term is one scorer in a level.
type Term struct {
	*framework.Scorer
	Name string
	// Type is a measure's, and empty for a rule.
	Type   string
	Weight float64
	// Least is a proven lower bound on the score. Below the hard rules, it may hold only where they are kept.
	Least float64
	// Shared is a weighted amount by which this term and another of its level must together exceed their Least.
	Shared float64
}

// New gathers the scorers that count, and their floors.
func New(request framework.Request) (*Goal, error) {
	g, err := Levelled(request, func(name string) ([]*framework.Scorer, error) {
		scorer, err := request.Scorer(name)
		return []*framework.Scorer{scorer}, err
	})
	if err == nil {
		g.classify()
	}
	return g, err
}

// Levelled returns a goal without classes, which has a term for each of the scorers that a score is the sum of.
func Levelled(request framework.Request, scorersOf func(name string) ([]*framework.Scorer, error)) (*Goal, error) {
	p := request.Problem
	g := &Goal{Problem: p, Size: p.Size()}
	types := map[string]string{}
	for _, measure := range p.Measures {
		types[measure.Name] = measure.Type
	}
	var hard framework.Priority
	for _, rule := range p.Rules {
		if rule.Hard {
			hard, g.Hard = append(hard, framework.Term{Name: rule.Name, Weight: 1}), true
		}
	}
	for _, priority := range append([]framework.Priority{hard}, p.Objective...) {
		var level Level
		for _, term := range priority {
			scorers, err := scorersOf(term.Name)
			if err != nil {
				return nil, err
			}
			for i := 0; i < len(scorers) && term.Weight > 0; i++ {
				level = append(level, &Term{Scorer: scorers[i], Name: term.Name, Type: types[term.Name], Weight: term.Weight, Least: floorOf(scorers[i])})
			}
		}
		if len(level) > 0 {
			g.Levels = append(g.Levels, level)
		}
	}
	// Where the hard rules cannot be kept, the least bad plan may well go below such floors.
	for _, term := range g.Terms() {
		if g.Hard && len(request.Conflicts) == 0 && term.BuildableFloor != nil && !slices.Contains(g.Levels[0], term) {
			term.Least = max(term.Least, term.BuildableFloor())
		}
	}
	return g, nil
}

func floorOf(scorer *framework.Scorer) float64 {
	if scorer.Floor == nil {
		return 0
	}
	floor, _ := scorer.Floor()
	return floor
}

// Bound returns what is proven of the score. A plan that breaks the rules would else seem to meet a bound that does not hold for its like.
func (t *Term) Bound(buildable bool) float64 {
	if !buildable && t.BuildableFloor != nil {
		return floorOf(t.Scorer)
	}
	return t.Least
}

// Counts reports whether the term counts violations, and so moves in whole steps.
func (t *Term) Counts() bool { return t.Type == "" && t.Gram == nil }

// FirstAim is the index of the first level after the hard rules.
func (g *Goal) FirstAim() int {
	if g.Hard {
		return 1
	}
	return 0
}

// Terms returns the terms of all levels.
func (g *Goal) Terms() []*Term { return slices.Concat(g.Levels...) }

// All reports whether every term has a property.
func (g *Goal) All(has func(*Term) bool) bool {
	return !slices.ContainsFunc(g.Terms(), func(t *Term) bool { return !has(t) })
}

// SumsRules reports whether the goal is nothing but one sum of soft rules.
func (g *Goal) SumsRules() bool { return !g.Hard && len(g.Levels) == 1 && g.All((*Term).Counts) }

// Raise records a proven bound for every measure of a type.
func (g *Goal) Raise(measure string, least float64) {
	for _, term := range g.Terms() {
		if term.Type == measure {
			term.Least = max(term.Least, least)
		}
	}
}

// Floor is the least that the level can be.
func (l Level) Floor() (floor float64) {
	for _, term := range l {
		floor += float64(term.Weight*term.Least) + term.Shared
	}
	return floor
}

// Rounding returns the most by which floating point may have put a value of the level off.
func (l Level) Rounding(value float64) (rounding float64) {
	for _, term := range l {
		if term.Rounding != nil {
			rounding += float64(term.Weight * term.Rounding(value/term.Weight))
		}
	}
	return rounding
}

// Compare orders two values of the level as the evaluator does.
func (l Level) Compare(a, b float64) int { return decimal.Compare(a, b, l.Rounding(a)+l.Rounding(b)) }

// Reached reports whether a value is at the level's floor, rounding apart.
func (l Level) Reached(value float64) bool { return l.Compare(value, l.Floor()) <= 0 }

// Value has a number for each level.
type Value []float64

// Compare orders values by the levels that both have.
func (g *Goal) Compare(a, b Value) (order int) {
	for i := 0; order == 0 && i < min(len(a), len(b)); i++ {
		order = g.Levels[i].Compare(a[i], b[i])
	}
	return order
}

// KeepsRules reports whether the hard rules, if there are any, are kept as well as they can be.
func (g *Goal) KeepsRules(v Value) bool { return !g.Hard || g.Levels[0].Reached(v[0]) }

// Plan is a sequence of classes, with its value.
type Plan struct {
	Classes []int32
	Value   Value
}

// Judge scores a sequence of classes in full. The plan keeps the slice.
func (g *Goal) Judge(classes []int32) Plan {
	sequence, value := g.Sequence(classes), make(Value, len(g.Levels))
	for i, level := range g.Levels {
		for _, term := range level {
			value[i] += float64(term.Weight * term.Score(sequence))
		}
	}
	return Plan{classes, value}
}
