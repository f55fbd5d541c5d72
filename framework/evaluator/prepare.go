package evaluator

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/framework/shape"
	"github.com/mmsrun/mmsrun/framework/shop"
	"github.com/mmsrun/mmsrun/internal/base/suggest"
)

// Complete returns a copy of the problem with the defaults for what it leaves out.
//
// With no objective it takes the sum of the soft rules, then the first measure, or
// without one part_variance, or variance where there are no parts. With no
// measure it takes the thesis's four, as far as the data allows. It then adds each
// registered measure that the objective or alsoScore names.
func Complete(p *framework.Problem, registry *framework.Registry, alsoScore ...string) *framework.Problem {
	complete := *p
	complete.Measures, complete.Rules = slices.Clone(p.Measures), slices.Clone(p.Rules)
	if len(p.Shops) > 0 { // the defaults are the last shop's, so its data decides
		p = shop.Equipped(p, len(p.Shops)-1, true)
	}
	if len(p.Objective) == 0 {
		complete.Objective = defaultObjective(p)
	}
	add := func(name string, onlyWithData bool) {
		named := func(c framework.Criterion) bool { return c.Name == name }
		if slices.ContainsFunc(complete.Measures, named) || slices.ContainsFunc(complete.Rules, named) {
			return
		}
		if measure, err := registry.Measure(name); err == nil && (!onlyWithData || measure.Needs.Check(p) == nil && (!measure.Needs.Times || len(p.Stations) > 0 || len(complete.Stations) == 0)) {
			complete.Measures = append(complete.Measures, framework.Criterion{Name: name})
		}
	}
	if len(p.Measures) == 0 {
		for _, name := range []string{"goal_chasing_d", "weighted_d", "time_spread", "variance"} {
			add(name, true)
		}
	}
	for _, term := range slices.Concat(complete.Objective...) {
		add(term.Name, false)
	}
	for _, name := range alsoScore {
		add(name, false)
	}
	for _, criteria := range [][]framework.Criterion{complete.Measures, complete.Rules} {
		for i := range criteria {
			criteria[i].Type = cmp.Or(criteria[i].Type, criteria[i].Name)
		}
	}
	return &complete
}

func defaultObjective(p *framework.Problem) []framework.Priority {
	var objective []framework.Priority
	var soft framework.Priority
	for _, rule := range p.Rules {
		if !rule.Hard {
			soft = append(soft, framework.Term{Name: rule.Name, Weight: 1})
		}
	}
	if len(soft) > 0 {
		objective = append(objective, soft)
	}
	name := "variance"
	switch {
	case len(p.Measures) > 0:
		name = p.Measures[0].Name
	case len(p.Parts) > 0:
		name = "part_variance"
	}
	return append(objective, framework.Priority{{Name: name, Weight: 1}})
}

func (e *Evaluator) prepare(registry *framework.Registry) error {
	if err := e.openShops(); err != nil {
		return err
	}
	var faults []error
	var names []string
	bind := func(criterion *framework.Criterion, measure framework.Measure, err error) {
		if slices.Contains(names, criterion.Name) {
			err = errors.New("two measures or rules have this name")
		}
		if names = append(names, criterion.Name); err == nil {
			err = e.bind(criterion, measure)
		}
		if err != nil {
			faults = append(faults, &CriterionError{criterion.Name, err})
		}
	}
	for i := range e.problem.Measures {
		measure, err := registry.Measure(e.problem.Measures[i].Type)
		if e.problem.Measures[i].Hard || len(e.problem.Measures[i].Where) > 0 || e.problem.Measures[i].ForgivePrevious {
			err = errors.New("only a rule can be hard or select units, or forgive the previous ones")
		}
		bind(&e.problem.Measures[i], measure, err)
	}
	for i := range e.problem.Rules {
		rule, err := registry.Rule(e.problem.Rules[i].Type)
		bind(&e.problem.Rules[i], framework.Measure(rule), err)
	}
	for _, term := range slices.Concat(e.problem.Objective...) {
		if !slices.Contains(names, term.Name) {
			faults = append(faults, &CriterionError{term.Name, errors.New("the objective names no such measure or rule." + suggest.Hint(term.Name, names))})
		} else if !(term.Weight >= 0 && term.Weight <= framework.MaxNumber) {
			faults = append(faults, &CriterionError{term.Name, fmt.Errorf("its weight must be between 0 and %g", framework.MaxNumber)})
		}
	}
	return errors.Join(faults...)
}

func (e *Evaluator) bind(criterion *framework.Criterion, measure framework.Measure) (err error) {
	if err := cmp.Or(e.problem.CheckShop(criterion.Shop), measure.Needs.Check(e.problem)); err != nil {
		return err
	}
	if criterion.Options, err = framework.DecodeOptions(measure.Options, criterion.Options); err != nil {
		return err
	}
	if len(e.sections) > 0 {
		return e.bindInShops(*criterion, measure)
	}
	if e.validating && measure.Shape != nil {
		declared, err := measure.Shape(*criterion)
		if window, ok := declared.(shape.Window); ok && err == nil {
			return window.Validate()
		}
	}
	return e.prepareScorer(*criterion, measure)
}

func (e *Evaluator) prepareScorer(criterion framework.Criterion, measure framework.Measure) error {
	scorer, err := measure.Prepare(e.problem, criterion, e.cache)
	if err != nil {
		return err
	}
	if scorer == nil || scorer.Score == nil {
		return errors.New("its Prepare function returned no Score")
	}
	e.scorers[criterion.Name] = scorer
	return nil
}
