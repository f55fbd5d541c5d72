// Package bind joins a scenario's measures, rules, objective, checks and sequencers
// to its demands. It knows methods only by their descriptions in the registry, and
// traces each fault that they find back to the line that caused it.
package bind

import (
	"errors"
	"fmt"
	"slices"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/framework/evaluator"
	"github.com/mmsrun/mmsrun/framework/runner"
	"github.com/mmsrun/mmsrun/internal/scenario/assemble"
	"github.com/mmsrun/mmsrun/internal/scenario/decl"
	"github.com/mmsrun/mmsrun/internal/scenario/diag"
	"github.com/mmsrun/mmsrun/internal/scenario/expr"
	"github.com/mmsrun/mmsrun/internal/table"
)

// Input is one scenario, decoded and assembled.
type Input struct {
	Name     string
	Declared *decl.Scenario
	Model    *assemble.Model
	// Sound says that nothing was wrong so far, so that methods may be shown the problems.
	Sound bool
	// AsDay is set if the demand is a horizon's bank. It fits the measures and rules to that as to a day.
	AsDay func(*framework.Problem) *framework.Problem
	// Published is the plan that a measure compares with if it names none. It is nil unless a horizon has that argument.
	Published *table.Plan
	// Tried says that an earlier line has the same file, so its measures and rules have seen these problems.
	Tried bool
	// Without names a rule that is only to be scored, if the scenario has it.
	Without string
	// Balancing says that nothing will be scored until a balance has given the tasks their stations.
	Balancing bool
}

// Binder holds one scenario's cases.
type Binder struct {
	// Cases has a case for each demand, as yet without entries.
	Cases []runner.Case

	input    Input
	registry *framework.Registry
	faults   *diag.List
	// criteria holds every score that is declared or named, by name.
	criteria map[string]*criterion
	// toldUnplaced says that the tasks without a station have been reported.
	toldUnplaced bool
}

// criterion is a measure or a rule.
type criterion struct {
	*options
	where    framework.Selector
	forgives bool
	shop     string
	// tested are the attributes that its condition asks about.
	tested []string
}

// New makes the scenario's cases.
func New(input Input, registry *framework.Registry, faults *diag.List) *Binder {
	b := &Binder{input: input, registry: registry, faults: faults, criteria: map[string]*criterion{}}
	b.holdToSupply()
	for _, block := range input.Declared.Criteria {
		b.criteria[block.Text] = b.criterion(block)
	}
	input.Model.MarkUnits()
	b.eachSetup(func(_ *decl.Station, attribute string, setup decl.Setup) {
		input.Model.Use(attribute, faults)
		input.Model.CheckSpellings(attribute, faults)
		b.checkChanges(attribute, setup.Written, setup.Times)
	})
	objective, checked := b.objective(), b.checkedScores()
	var checks []runner.Check
	for i, demand := range input.Model.Demands {
		c := runner.Case{Scenario: input.Name, Demand: demand.Name, Problem: demand.Problem}
		c.Problem.Objective = objective
		b.addCriteria(c, demand)
		c.Problem = evaluator.Complete(c.Problem, registry, checked...)
		drop(c.Problem, input.Without)
		b.checkDefaultsPlaced(c.Problem)
		b.prepare(c, demand)
		b.checkPrevious(demand)
		b.checkStranger(c.Problem)
		b.checkLostDates(demand)
		b.checkLastShift(demand)
		if i == 0 { // all demands have the same scores
			checks = b.checks(c.Problem)
		}
		c.Checks = checks
		b.Cases = append(b.Cases, c)
	}
	return b
}

func (b *Binder) criterion(block *decl.Criterion) *criterion {
	kind, other := "measure", "rule"
	measure, err := b.registry.Measure(block.Type.Text)
	rule, otherErr := b.registry.Rule(block.Type.Text)
	if block.IsRule {
		kind, other, measure, err, otherErr = other, kind, framework.Measure(rule), otherErr, err
	}
	c := &criterion{options: &options{owner: fmt.Sprintf("%s %q", kind, block.Text), at: block.At}}
	before := b.faults.Errors()
	var when expr.Value
	switch {
	case block.Type.Text == "":
	case err != nil && otherErr == nil:
		b.faults.Errorf(block.Type.At, "%q is a %s, not a %s: write it as a %s block", block.Type.Text, other, kind, other)
	case err != nil && block.Type == block.Name && block.IsRule:
		b.faults.Errorf(block.At, "%s needs a type, as in type = \"ratio\": %v", c.owner, err)
	case err != nil:
		b.faults.Errorf(block.Type.At, "%v", err)
	default:
		var given decl.Options
		c.shop, given = b.cutShop(block.Options, measure.Options)
		if block.IsRule {
			var forgive expr.Value
			when, given = cutArgument("when", given, measure.Options)
			forgive, given = cutArgument("forgive_previous", given, measure.Options)
			c.forgives = forgive.Bool()
		}
		b.decode(c.options, measure.Options, given)
		for _, option := range measure.Options {
			if option.Kind == framework.KindPlanFile && len(given.Given) == 0 && b.input.Published != nil {
				c.plans[option.Name] = b.input.Published
			}
		}
		b.takeShop(c)
		b.checkNeeds(c.options, measure.Needs)
	}
	c.where = b.narrow(c, b.selector(block.Where), when)
	c.sound = c.sound && b.faults.Errors() == before
	return c
}

// checkNeeds works on faulty data too, so that this fault shows beside the others.
func (b *Binder) checkNeeds(o *options, needs framework.Needs) {
	if needs.Times && b.failsUnplaced(o.owner+" needs the stations' times") {
		o.sound = false
	} else if model := b.input.Model; model.Complete && len(model.Demands) > 0 {
		if err := needs.Check(model.Demands[0].Problem); err != nil {
			b.faults.Errorf(o.at, "%s: %v", o.owner, err)
			o.sound = false
		}
	}
}

// score resolves a name in the objective or a check, and says whether it can be scored.
func (b *Binder) score(name string, at diag.Place) bool {
	if c := b.criteria[name]; c != nil {
		return c.sound
	}
	measure, err := b.registry.Measure(name)
	if err != nil {
		var known []string
		for _, block := range b.input.Declared.Criteria {
			known = append(known, block.Text)
		}
		for _, measure := range b.registry.Measures() {
			if !slices.Contains(known, measure.Name) {
				known = append(known, measure.Name)
			}
		}
		b.faults.Errorf(at, "there is no measure or rule %q.%s", name, b.faults.Hint(name, known))
		return false
	}
	c := &criterion{options: &options{owner: fmt.Sprintf("measure %q", name), at: at, sound: true}}
	b.checkNeeds(c.options, measure.Needs)
	b.criteria[name] = c
	return c.sound
}

func (b *Binder) objective() (objective []framework.Priority) {
	for _, terms := range b.input.Declared.Objective {
		var priority framework.Priority
		for _, term := range terms {
			if b.score(term.Text, term.At) {
				priority = append(priority, framework.Term{Name: term.Text, Weight: term.Value})
			}
		}
		objective = append(objective, priority)
	}
	return objective
}

// addCriteria leaves out the faulty ones, which have been reported.
func (b *Binder) addCriteria(c runner.Case, demand assemble.Demand) {
	for _, block := range b.input.Declared.Criteria {
		criterion := b.criteria[block.Text]
		values, ok := b.valuesFor(criterion.options, c)
		if !ok {
			criterion.sound = false
			continue
		}
		list := &c.Problem.Measures
		if block.IsRule {
			list = &c.Problem.Rules
		}
		*list = append(*list, framework.Criterion{
			Name: block.Text, Type: block.Type.Text, Options: withDateOrder(criterion.options, values, demand),
			Shop: criterion.shop, Where: criterion.where, Hard: block.Hard, ForgivePrevious: criterion.forgives,
		})
	}
}

// prepare has each measure and rule look at the problem, as a run would.
func (b *Binder) prepare(c runner.Case, demand assemble.Demand) {
	if !b.input.Sound || b.input.Tried {
		return
	}
	err := evaluator.Validate(b.shown(c.Problem), b.registry)
	causes := []error{err}
	if joined, ok := err.(interface{ Unwrap() []error }); ok {
		causes = joined.Unwrap()
	}
	for _, cause := range causes {
		fault, _ := errors.AsType[*evaluator.CriterionError](cause)
		switch {
		case cause == nil:
		case fault == nil && b.blameShops(demand, cause):
		case fault == nil || b.criteria[fault.Name] == nil:
			b.faults.Errorf(diag.File(b.input.Declared.Path), "demand %q: %v", c.Demand, cause)
		case b.criteria[fault.Name].sound:
			if o := b.criteria[fault.Name].options; !b.blameCell(o, demand, fault) {
				b.blame(o, c, fault.Err)
			}
		}
	}
}

// Entries sets a sequencer up for each of the cases. It returns nil if that fails.
func (b *Binder) Entries(block *decl.Sequencer, sequencer framework.Sequencer) []runner.Entry {
	o := &options{owner: fmt.Sprintf("sequencer %q", block.Text), at: block.At, replays: sequencer.Name == "given"}
	if block.At.Filename == "" {
		o.at = diag.File(b.input.Declared.Path)
	}
	b.decode(o, sequencer.Options, block.Options)
	b.checkNeeds(o, sequencer.Needs)
	var entries []runner.Entry
	for _, c := range b.Cases {
		entry := Entry(block, sequencer)
		var ok bool
		if entry.Options, ok = b.valuesFor(o, c); !ok || !b.input.Sound {
			return nil
		}
		if _, err := entry.Fit(c.Problem); err != nil {
			b.blame(o, c, err)
		}
		entries = append(entries, entry)
	}
	return entries
}

// Entry returns what a block sets for any sequencer, which is all but the options.
func Entry(block *decl.Sequencer, sequencer framework.Sequencer) runner.Entry {
	return runner.Entry{
		Name: block.Text, Sequencer: sequencer, TimeLimit: block.TimeLimit,
		Iterations: block.Iterations, Seeds: block.Seeds, RepeatCycle: block.RepeatCycle,
	}
}
