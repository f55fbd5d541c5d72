package framework

import (
	"cmp"
	"errors"
	"fmt"
	"reflect"
	"regexp"
	"slices"

	"github.com/mmsrun/mmsrun/internal/base/crash"
	"github.com/mmsrun/mmsrun/internal/base/suggest"
)

// Registry names sequencers, measures and rules. The zero value is empty and
// ready for use. Fill it first: from then on it is safe for concurrent use.
type Registry struct {
	sequencers catalogue[Sequencer]
	measures   catalogue[Measure]
	rules      catalogue[Rule]
}

// AddSequencer registers a sequencer, unless its description is faulty or its name is taken.
func (r *Registry) AddSequencer(s Sequencer) error {
	return r.sequencers.add("sequencer", s.Name, s, s.Run != nil, s.Options)
}

// AddMeasure registers a measure, unless its description is faulty or its name is taken.
func (r *Registry) AddMeasure(m Measure) error {
	m = r.withPrepare(m)
	return r.measures.add("measure", m.Name, m, m.Prepare != nil, m.Options, "type")
}

// AddRule registers a rule, unless its description is faulty or its name is taken.
func (r *Registry) AddRule(rule Rule) error {
	rule = Rule(r.withPrepare(Measure(rule)))
	return r.rules.add("rule", rule.Name, rule, rule.Prepare != nil, rule.Options, "type", "where", "hard")
}

// withPrepare derives Prepare from Shape.
func (r *Registry) withPrepare(m Measure) Measure {
	if m.Prepare != nil || m.Shape == nil {
		return m
	}
	m.Prepare = func(p *Problem, criterion Criterion, _ *Cache) (*Scorer, error) {
		shape, err := m.Shape(criterion)
		if err != nil || shape == nil {
			return nil, cmp.Or(err, errors.New("its Shape function returned no shape"))
		}
		if kind := reflect.TypeOf(shape); kind.Kind() == reflect.Pointer && kind.Elem().Implements(reflect.TypeFor[Shape]()) {
			return nil, errors.New("its Shape function returned a pointer, which no search would know. Return the shape itself, without &")
		}
		scorer, err := shape.Scorer(p, criterion, r)
		if scorer != nil {
			scorer.Shape = shape
		}
		return scorer, err
	}
	return m
}

// Shape returns the shape of one of a problem's rules. It is nil if the rule has only a scorer, or if the criterion is faulty.
func (r *Registry) Shape(c Criterion) Shape {
	if r == nil {
		return nil
	}
	rule, err := r.Rule(cmp.Or(c.Type, c.Name))
	if err != nil || rule.Shape == nil {
		return nil
	}
	if c.Options, err = DecodeOptions(rule.Options, c.Options); err != nil {
		return nil
	}
	if shape, err := rule.Shape(c); err == nil {
		return shape
	}
	return nil
}

// Traits returns those of a rule's shape. A rule that has none may look back.
func (r *Registry) Traits(c Criterion) Traits {
	if shape := r.Shape(c); shape != nil {
		return shape.Traits()
	}
	return Traits{LooksBack: true}
}

// Guard runs a function. It turns a panic into an error, which names the rule, measure or sequencer in whose code that was.
func (r *Registry) Guard(run func() error) (err error) {
	caught := crash.Catch(func() { err = run() })
	if caught == nil {
		return err
	}
	var suspects []crash.Suspect
	suspect := func(kind, name string, functions ...any) {
		for _, function := range functions {
			suspects = append(suspects, crash.Suspect{Name: fmt.Sprintf("the %s %q", kind, name), Function: function})
		}
	}
	scored := func(kind string, m Measure) {
		if suspect(kind, m.Name, m.Shape, m.Fit); m.Shape == nil { // or Prepare is the registry's own
			suspect(kind, m.Name, m.Prepare)
		}
	}
	for _, rule := range r.rules.items {
		scored("rule", Measure(rule))
	}
	for _, measure := range r.measures.items {
		scored("measure", measure)
	}
	for _, sequencer := range r.sequencers.items {
		suspect("sequencer", sequencer.Name, sequencer.Run)
	}
	caught.Blame(suspects)
	return caught
}

// Sequencer finds a sequencer. The error suggests a near name.
func (r *Registry) Sequencer(name string) (Sequencer, error) {
	return r.sequencers.find("sequencer", name)
}

// Measure finds a measure. The error suggests a near name.
func (r *Registry) Measure(name string) (Measure, error) { return r.measures.find("measure", name) }

// Rule finds a rule. The error suggests a near name.
func (r *Registry) Rule(name string) (Rule, error) { return r.rules.find("rule", name) }

// Sequencers lists the sequencers in the order of their registration.
func (r *Registry) Sequencers() []Sequencer { return slices.Clone(r.sequencers.items) }

// Measures lists the measures in the order of their registration.
func (r *Registry) Measures() []Measure { return slices.Clone(r.measures.items) }

// Rules lists the rules in the order of their registration.
func (r *Registry) Rules() []Rule { return slices.Clone(r.rules.items) }

type catalogue[T any] struct {
	names []string
	items []T
}

var identifier = regexp.MustCompile(`^[A-Za-z_][A-Za-z0-9_-]*$`)

func (c *catalogue[T]) add(kind, name string, item T, hasFunction bool, options []Option, reserved ...string) error {
	switch {
	case !identifier.MatchString(name):
		return fmt.Errorf(`%s %q: a name starts with a letter, and holds letters, digits, "_" and "-"`, kind, name)
	case slices.Contains(c.names, name):
		return fmt.Errorf("%s %q is already registered", kind, name)
	case !hasFunction:
		return fmt.Errorf("%s %q has no function", kind, name)
	}
	if err := checkOptions(options, reserved); err != nil {
		return fmt.Errorf("%s %q: %w", kind, name, err)
	}
	c.names, c.items = append(c.names, name), append(c.items, item)
	return nil
}

func (c *catalogue[T]) find(kind, name string) (item T, err error) {
	if i := slices.Index(c.names, name); i >= 0 {
		return c.items[i], nil
	}
	return item, fmt.Errorf("there is no %s of type %q.%s", kind, name, suggest.Hint(name, c.names))
}

func checkOptions(options []Option, taken []string) error {
	kinds := []Kind{
		KindBool, KindInt, KindNumber, KindString, KindStrings,
		KindAttribute, KindPosition, KindSelector, KindCosts, KindPlanFile,
	}
	for _, o := range options {
		if !identifier.MatchString(o.Name) || slices.Contains(taken, o.Name) {
			return &OptionError{o.Name, "the name is malformed, reserved or used twice"}
		}
		taken = append(taken, o.Name)
		if !slices.Contains(kinds, o.Kind) {
			return &OptionError{o.Name, fmt.Sprintf("its kind %q is unknown", o.Kind)}
		}
		if o.Default != nil {
			if _, err := o.decode(o.Default); err != nil {
				return &OptionError{o.Name, "its default is wrong: " + err.Error()}
			}
		}
	}
	return nil
}
