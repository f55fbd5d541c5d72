// Package judge has the evaluator score the days of a layout, and the slots that a move could go to.
package judge

import (
	"cmp"
	"fmt"
	"reflect"
	"runtime"
	"slices"
	"sync"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/framework/evaluator"
	"github.com/mmsrun/mmsrun/framework/runner"
	"github.com/mmsrun/mmsrun/internal/base/lists"
	"github.com/mmsrun/mmsrun/internal/base/parallel"
	"github.com/mmsrun/mmsrun/internal/board/layout"
	"github.com/mmsrun/mmsrun/internal/plan"
)

// Setting is a day's case, ready to score. It serves every order of the same units, and is costly to make.
type Setting struct {
	// Case has the evaluator's problem.
	Case      runner.Case
	Evaluator *evaluator.Evaluator
	// Lanes is what the board draws of the case, whatever the order.
	Lanes func() *Lanes

	indexes map[int]int
	// charge adds what is due and held back.
	charge func(framework.Evaluation) framework.Evaluation
	// rules are those that the bank gave, which may depend on the order: a horizon's for due times does.
	rules []framework.Criterion
	// shops are the bank's too, with what the days before have left in them.
	shops []framework.Shop
}

// Day is one day, scored. One without units has nothing else.
type Day struct {
	*Setting
	Units []int
	// Route is empty for a line without shops.
	Route      plan.Route
	Sequence   framework.Sequence
	Evaluation framework.Evaluation
	Violations map[string][]framework.Violation

	// uncharged has the scores of the sequence alone.
	uncharged map[string]float64
}

// setUp returns the setting of a day that has units. That is known's, if it fits.
func setUp(registry *framework.Registry, l layout.Layout, day int, known *Day) (*Setting, error) {
	units := l.Days[day]
	c, indexes := l.Bank.Case(l.Days, l.Routes, day)
	if known != nil && known.Setting != nil && known.serves(units, c.Problem) {
		return known.Setting, nil
	}
	s := &Setting{Case: c, indexes: make(map[int]int, len(units)), rules: c.Problem.Rules, shops: c.Problem.Shops}
	var err error
	if s.Evaluator, err = evaluator.New(c.Problem, registry); err != nil {
		return nil, fmt.Errorf("demand %q cannot be scored with these units: %w", c.Demand, err)
	}
	s.Case.Problem = s.Evaluator.Problem()
	for k, unit := range units {
		s.indexes[unit] = indexes[k]
	}
	s.charge = func(e framework.Evaluation) framework.Evaluation {
		return l.Bank.Charge(l.Days, day, s.Case.Problem, e)
	}
	s.Lanes = sync.OnceValue(func() *Lanes { return newLanes(s.Case.Problem, registry) })
	return s, nil
}

func (s *Setting) serves(units []int, p *framework.Problem) bool {
	own := s.Case.Problem
	sameUnit := func(a, b framework.Unit) bool {
		return a.Order == b.Order && own.Products[a.Product].Name == p.Products[b.Product].Name
	}
	isNew := func(unit int) bool {
		_, known := s.indexes[unit]
		return !known
	}
	return len(units) == len(s.indexes) && !slices.ContainsFunc(units, isNew) &&
		slices.EqualFunc(own.Previous, p.Previous, sameUnit) && slices.Equal(own.Supply, p.Supply) && reflect.DeepEqual(s.rules, p.Rules) &&
		reflect.DeepEqual(s.shops, p.Shops)
}

func (s *Setting) sequence(units []int) framework.Sequence {
	return s.Case.Problem.SequenceOf(lists.Map(units, func(unit int) int { return s.indexes[unit] }))
}

// Score scores the setting's units in an order, and along a route that suits it.
func (s *Setting) Score(units []int, route plan.Route) (*Day, error) {
	d := &Day{Setting: s, Units: units, Route: route, Sequence: s.sequence(units)}
	var err error
	if len(route.Orders) > 0 {
		if d.Sequence, err = s.along(route); err != nil {
			return nil, err
		}
	}
	parallel.Do(
		func() { d.Evaluation, err = s.Evaluator.Evaluate(d.Sequence) },
		func() { d.Violations, _ = s.Evaluator.Explain(d.Sequence) }, // it fails only where Evaluate does
	)
	if err == nil {
		d.uncharged, d.Evaluation = d.Evaluation.Scores, s.charge(d.Evaluation)
	}
	return d, err
}

// Days scores a layout whose routes suit it. It takes what it can from an earlier scoring of the same bank, which may be nil.
func Days(registry *framework.Registry, l layout.Layout, earlier []*Day) ([]*Day, error) {
	days := make([]*Day, len(l.Days))
	copy(days, earlier)
	faults := make([]error, len(days))
	parallel.Each(len(days), runtime.GOMAXPROCS(0), func(_, day int) { days[day], faults[day] = scoreDay(registry, l, day, days[day]) })
	return days, cmp.Or(faults...)
}

func scoreDay(registry *framework.Registry, l layout.Layout, day int, known *Day) (*Day, error) {
	if len(l.Days[day]) == 0 {
		return new(Day), nil
	}
	s, err := setUp(registry, l, day, known)
	if err != nil || known != nil && s == known.Setting && slices.Equal(l.Days[day], known.Units) && layout.SameRoute(l.Routes.Of(day), known.Route) {
		return known, err
	}
	return s.Score(l.Days[day], l.Routes.Of(day))
}
