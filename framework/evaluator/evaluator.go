// Package evaluator checks a sequence against its problem and scores it. It is
// the only source of a reported score, whoever made the sequence.
package evaluator

import (
	"fmt"
	"math"
	"slices"
	"sync"

	"github.com/mmsrun/mmsrun/framework"
)

// Evaluator judges the sequences of one problem. It is safe for concurrent use.
type Evaluator struct {
	problem   *framework.Problem
	registry  *framework.Registry
	cache     *framework.Cache
	scorers   map[string]*framework.Scorer
	conflicts func() []framework.Conflict
	// sections is empty for a line without shops. The first ones are by shop.
	sections []*section
	// validating says that only the faults are wanted, so that scorers may be missing.
	validating bool
}

// CriterionError blames one measure or rule of a problem.
type CriterionError struct {
	// Name is the criterion's name.
	Name string
	// Err is the cause, which may be a [*framework.OptionError].
	Err error
}

func (e *CriterionError) Error() string { return fmt.Sprintf("%q: %v", e.Name, e.Err) }

// Unwrap returns the cause.
func (e *CriterionError) Unwrap() error { return e.Err }

// New validates a problem, applies [Complete] and prepares the measures and rules.
// Faults of criteria are joined in the error, each a [*CriterionError].
func New(p *framework.Problem, registry *framework.Registry) (*Evaluator, error) {
	return build(p, registry, false)
}

// Validate returns the error that [New] would. It spares the work of marking the units for a [shape.Window].
func Validate(p *framework.Problem, registry *framework.Registry) error {
	_, err := build(p, registry, true)
	return err
}

func build(p *framework.Problem, registry *framework.Registry, validating bool) (*Evaluator, error) {
	if err := p.Validate(); err != nil {
		return nil, err
	}
	e := &Evaluator{
		problem: Complete(p.ReadEmptySlots(), registry), registry: registry,
		cache: new(framework.Cache), scorers: map[string]*framework.Scorer{}, validating: validating,
	}
	if err := e.prepare(registry); err != nil {
		return nil, err
	}
	e.conflicts = sync.OnceValue(e.findConflicts)
	return e, nil
}

// Guard is that of the evaluator's registry.
func (e *Evaluator) Guard(run func() error) error { return e.registry.Guard(run) }

// For returns an evaluator of another problem, with the same registry.
func (e *Evaluator) For(p *framework.Problem) (*Evaluator, error) { return New(p, e.registry) }

// Problem returns the problem with its defaults filled in and its options decoded.
func (e *Evaluator) Problem() *framework.Problem { return e.problem }

// Scorer returns one of the problem's measures or rules.
func (e *Evaluator) Scorer(name string) (*framework.Scorer, error) {
	if scorer, ok := e.scorers[name]; ok {
		return scorer, nil
	}
	return nil, fmt.Errorf("the problem has no measure or rule named %q", name)
}

// Conflicts returns what proves, by counting, that the hard rules cannot be kept.
// That there is none does not prove that they can.
func (e *Evaluator) Conflicts() []framework.Conflict { return e.conflicts() }

// Request returns a request for this problem with one core, no options and a
// Report that keeps nothing.
func (e *Evaluator) Request() framework.Request {
	return framework.Request{
		Problem: e.problem, Seed: 1, Cores: 1, Conflicts: e.Conflicts(), Cache: e.cache,
		Evaluate: e.Evaluate, Scorer: e.Scorer, ScorerIn: e.ScorerIn, Report: func(framework.Sequence) {},
	}
}

// Evaluate applies [Check] and scores the sequence.
func (e *Evaluator) Evaluate(sequence framework.Sequence) (framework.Evaluation, error) {
	sequence, err := Check(e.problem, sequence)
	if err != nil {
		return framework.Evaluation{}, err
	}
	judged := framework.Evaluation{
		Scores:    make(map[string]float64, len(e.scorers)),
		Objective: make([]float64, len(e.problem.Objective)),
	}
	for _, criterion := range slices.Concat(e.problem.Measures, e.problem.Rules) {
		score := e.scorers[criterion.Name].Score(sequence)
		if !(score >= 0) || math.IsInf(score, 0) {
			return framework.Evaluation{}, &CriterionError{criterion.Name, fmt.Errorf("the score is %g; it must be finite and not negative", score)}
		}
		judged.Scores[criterion.Name] = score
		if criterion.Hard {
			judged.Hard += score
		}
	}
	rounding := make([]float64, len(e.problem.Objective))
	for i, priority := range e.problem.Objective {
		for _, term := range priority {
			// The conversion forbids a fused multiply-add, which rounds differently by platform.
			judged.Objective[i] += float64(term.Weight * judged.Scores[term.Name])
			if off := e.scorers[term.Name].Rounding; off != nil {
				rounding[i] += float64(term.Weight * off(judged.Scores[term.Name]))
			}
		}
		if rounding[i] > 0 {
			judged.Rounding = rounding
		}
	}
	return judged, nil
}

// Explain applies [Check] and returns where the sequence breaks rules, by rule name.
func (e *Evaluator) Explain(sequence framework.Sequence) (map[string][]framework.Violation, error) {
	sequence, err := Check(e.problem, sequence)
	if err != nil {
		return nil, err
	}
	broken := map[string][]framework.Violation{}
	for _, rule := range e.problem.Rules {
		if explain := e.scorers[rule.Name].Explain; explain != nil {
			if violations := explain(sequence); len(violations) > 0 {
				broken[rule.Name] = violations
			}
		}
	}
	return broken, nil
}
