package bind

import (
	"errors"
	"slices"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/framework/evaluator"
	"github.com/mmsrun/mmsrun/framework/runner"
	"github.com/mmsrun/mmsrun/internal/language/assemble"
	"github.com/mmsrun/mmsrun/internal/language/diag"
	"github.com/mmsrun/mmsrun/internal/table"
)

// readPlan returns nil if the file is at fault.
func readPlan(path string, namedAt diag.Place, faults *diag.List) *table.Plan {
	plan, err := table.ReadPlan(table.Source{Path: path})
	if !assemble.ReportTable(faults, namedAt, nil, err) {
		return nil
	}
	return plan
}

func namesIn(sequence *table.Sequence, c runner.Case) []string {
	return sequence.Names(len(c.Problem.Orders) > 0)
}

// Replay returns the cases that a plan file is meant for, each with one entry that
// replays it. Those are the demands that the file names, or else those that it meets.
func Replay(path string, given framework.Sequencer, binders []*Binder, faults *diag.List) (replayed []runner.Case) {
	option := slices.IndexFunc(given.Options, func(o framework.Option) bool { return o.Kind == framework.KindPlanFile })
	if option < 0 {
		faults.Errorf(nil, "a sequence cannot be scored: sequencer %q takes no file", given.Name)
	}
	plan := readPlan(path, nil, faults)
	if faults.Errors() > 0 {
		return nil
	}
	var cases []runner.Case
	for _, b := range binders {
		cases = append(cases, b.Cases...)
	}
	for _, c := range meantFor(plan, cases, faults) {
		sequence, err := plan.Select(c.Scenario, c.Demand)
		if !assemble.ReportTable(faults, nil, nil, err) {
			continue
		}
		assemble.ReportTable(faults, nil, sequence.Warnings, nil)
		if _, err := evaluator.Resolve(c.Problem, namesIn(sequence, c)); err != nil {
			at := diag.File(path)
			if wrong, ok := errors.AsType[*evaluator.SequenceError](err); ok && wrong.Position >= 0 {
				at = sequence.At(wrong.Position)
			}
			faults.Errorf(at, "demand %q: %v", c.Demand, err)
		}
		c.Entries = []runner.Entry{{Name: given.Name, Sequencer: given, Options: framework.Options{given.Options[option].Name: namesIn(sequence, c)}}}
		replayed = append(replayed, c)
	}
	return replayed
}

// meantFor returns all the cases if nothing singles any out, so that each says what is wrong.
func meantFor(plan *table.Plan, cases []runner.Case, faults *diag.List) []runner.Case {
	named := slices.DeleteFunc(slices.Clone(cases), func(c runner.Case) bool {
		return !slices.ContainsFunc(plan.Sequences, func(s *table.Sequence) bool { return s.Demand == c.Demand })
	})
	if len(named) > 0 {
		return named
	}
	if len(plan.Sequences) > 1 || len(cases) == 1 {
		return cases
	}
	met := slices.DeleteFunc(slices.Clone(cases), func(c runner.Case) bool {
		_, err := evaluator.Resolve(c.Problem, namesIn(plan.Sequences[0], c))
		return err != nil
	})
	if len(met) == 0 {
		return cases
	}
	if len(met) < len(cases) {
		faults.Warnf(nil, "the sequence meets %d of the %d demands, first %q. The others are not scored", len(met), len(cases), met[0].Demand)
	}
	return met
}
