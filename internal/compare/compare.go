// Package compare answers "what if?". It plans a scenario as it is and with some changes, each
// with the same seeds, and says which differences are more than chance. It writes no file.
//
// [Load] reads every case, and finds all that is wrong with them. [Question.Run] gives the answer.
package compare

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"
	"time"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/framework/runner"
	"github.com/mmsrun/mmsrun/internal/base/dates"
	"github.com/mmsrun/mmsrun/internal/base/lists"
	"github.com/mmsrun/mmsrun/internal/base/suggest"
	"github.com/mmsrun/mmsrun/internal/base/words"
	"github.com/mmsrun/mmsrun/internal/plan"
	"github.com/mmsrun/mmsrun/internal/scenario/diag"
	"github.com/mmsrun/mmsrun/internal/scenario/load"
)

const (
	// DefaultSeeds is enough to show a difference among 85 totals that vary. It is odd, so that a median is some plan's own.
	DefaultSeeds = 7
	// MostSeeds keeps a slip from taking days.
	MostSeeds = 1000
	// MostCases keeps one from taking all memory.
	MostCases = 200
	// mostUnits is for all cases together, since each has the data of its own in memory.
	mostUnits = 2_000_000
)

// Options say what is to be compared.
type Options struct {
	// Load is for the base. Its TimeLimit holds for each case too, unless that changes the limit itself.
	Load  load.Options
	Cases []Case
	// PriceRules adds a case without each rule, and lists all such cases with the dearest rule first.
	PriceRules bool
	// Seeds is how many each case gets, from 1 up. They replace the scenario's own. 0 means DefaultSeeds.
	Seeds int
}

// Question is a comparison that is ready to run. The caller closes it.
type Question struct {
	// Warnings has those of all cases, each once.
	Warnings diag.Items

	options Options
	// variants begins with the base.
	variants []*variant
}

// variant is a case that is loaded.
type variant struct {
	Case
	campaign *load.Campaign
	plant    *plan.Plant
	// timeLimit is the case's own, or 0.
	timeLimit time.Duration
}

// Load reads a scenario once for each case. An error means that the input is at fault.
func Load(ctx context.Context, registry *framework.Registry, path string, options Options) (*Question, error) {
	if options.Seeds = cmp.Or(options.Seeds, DefaultSeeds); options.Seeds < 1 || options.Seeds > MostSeeds {
		return nil, fmt.Errorf("a comparison takes from 1 to %d seeds", MostSeeds)
	}
	q := &Question{options: options}
	base, err := load.Load(ctx, registry, []string{path}, q.loadOptions(nil, ""))
	if err != nil {
		return nil, err
	}
	q.add(&variant{Case: Case{Name: baseName}, campaign: base})
	if err := q.loadCases(ctx); err != nil {
		q.Close()
		return nil, err
	}
	return q, nil
}

// Close stops the plugins, which all cases share.
func (q *Question) Close() { q.base().campaign.Close() }

func (q *Question) base() *variant { return q.variants[0] }

// loadOptions leaves out the time limit, which would hide one that a case sets through a variable.
func (q *Question) loadOptions(variables map[string]string, without string) load.Options {
	options := q.options.Load
	options.TimeLimit, options.Seeds, options.Without, options.Variables = 0, nil, without, map[string]string{}
	maps.Copy(options.Variables, q.options.Load.Variables)
	maps.Copy(options.Variables, variables)
	return options
}

func (q *Question) loadCases(ctx context.Context) error {
	if len(q.base().plant.Days) == 0 {
		return errors.New("the scenario has no demand to plan, so there is nothing to compare")
	}
	cases, err := q.listCases()
	if err != nil {
		return err
	}
	for _, c := range cases {
		v, variables := &variant{Case: c}, maps.Clone(c.Variables)
		if text, isSet := variables[timeLimitName]; isSet && !q.declares(timeLimitName) {
			delete(variables, timeLimitName)
			if v.timeLimit, err = dates.TimeLimit(text); err != nil {
				return fmt.Errorf("case %q: %s: %w", c.Name, timeLimitName, err)
			}
		}
		if v.campaign, err = q.base().campaign.Again(ctx, q.loadOptions(variables, c.Without)); err != nil {
			fault := err.Error()
			for name := range variables { // the loader takes every given value for a --var
				fault = strings.ReplaceAll(fault, "--var "+name, "the case's "+name)
			}
			return cmp.Or(ctx.Err(), fmt.Errorf("case %q cannot be read, so nothing ran:\n\n%s", c.Name, fault))
		}
		q.add(v)
	}
	return nil
}

func (q *Question) declares(variable string) bool {
	_, isDeclared := q.base().campaign.Variables()[variable]
	return isDeclared
}

// listCases checks every name before any case is read.
func (q *Question) listCases() ([]Case, error) {
	rules := q.base().plant.RuleNames()
	var faults []error
	cases := slices.Clone(q.options.Cases)
	if q.options.PriceRules {
		if len(rules) == 0 {
			faults = append(faults, errors.New("the scenario has no rules, so there is no cost of a rule to show"))
		}
		cases = append(slices.DeleteFunc(cases, func(c Case) bool { return slices.Contains(rules, c.Without) }), lists.Map(rules, Without)...)
	}
	if most := min(MostCases, max(1, mostUnits/max(1, q.base().plant.Size()))); len(cases) > most {
		return nil, fmt.Errorf("a comparison of this scenario takes at most %s, and this one has %d. Split it into several comparisons", words.Counted(most, "case"), len(cases))
	}
	variables := lists.AppendNew(slices.Sorted(maps.Keys(q.base().campaign.Variables())), timeLimitName)
	for i, c := range cases {
		switch {
		case c.Name == baseName:
			faults = append(faults, fmt.Errorf("%q is the name of the scenario as it is. Give the case another name", baseName))
		case slices.ContainsFunc(cases[:i], func(other Case) bool { return other.Name == c.Name }):
			faults = append(faults, fmt.Errorf("two cases are called %q. Give each its own name, and put commas between the values of one", c.Name))
		case len(c.Variables) == 0 && !slices.Contains(rules, c.Without):
			faults = append(faults, fmt.Errorf("there is no rule %q to drop.%s", c.Without, suggest.Hint(c.Without, rules)))
		}
		for _, name := range slices.Sorted(maps.Keys(c.Variables)) {
			if !slices.Contains(variables, name) {
				faults = append(faults, fmt.Errorf("case %q: there is no variable %q.%s A case can change only what a variable block declares", c.Name, name, suggest.Hint(name, variables)))
			}
		}
	}
	return cases, errors.Join(faults...)
}

// add gives a variant its budgets.
func (q *Question) add(v *variant) {
	q.variants = append(q.variants, v)
	declared := map[[2]string]time.Duration{}
	for _, line := range q.base().campaign.Plant().Lines {
		for _, entry := range line.Entries {
			declared[[2]string{line.Scenario, entry.Name}] = entry.TimeLimit
		}
	}
	v.plant = v.campaign.Plant().WithEntries(func(line plan.Line, entry runner.Entry) runner.Entry {
		if v.timeLimit > 0 { // iterations would end the search before the time is up
			entry.TimeLimit, entry.Iterations = v.timeLimit, 0
		} else if entry.TimeLimit == declared[[2]string{line.Scenario, entry.Name}] && !v.asksFor(entry.TimeLimit) {
			entry.TimeLimit = cmp.Or(q.options.Load.TimeLimit, entry.TimeLimit)
		}
		return entry
	})
	q.Warnings = lists.AppendNew(q.Warnings, v.campaign.Warnings...)
}

// asksFor reports whether a case names a time limit, which may be the very one that the base's has replaced.
func (v *variant) asksFor(limit time.Duration) bool {
	for name, text := range v.Variables {
		if asked, err := dates.TimeLimit(text); err == nil && asked == limit && v.campaign.Variables()[name].IsTiming {
			return true
		}
	}
	return false
}

func (v *variant) entries() (entries []runner.Entry) {
	for _, line := range v.plant.Lines {
		entries = append(entries, line.Entries...)
	}
	return entries
}

// searches reports whether a plan may depend on the seed or the clock, as far as is known before it is made.
func (v *variant) searches() bool {
	return v.plant.Horizon != nil || slices.ContainsFunc(v.entries(), maySearch)
}

func maySearch(e runner.Entry) bool { return e.Sequencer.TimeLimit > 0 || e.Plugin != "" }
