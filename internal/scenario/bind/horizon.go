package bind

import (
	"maps"
	"slices"
	"strings"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/framework/runner"
	"github.com/mmsrun/mmsrun/internal/scenario/decl"
	"github.com/mmsrun/mmsrun/internal/scenario/diag"
	"github.com/mmsrun/mmsrun/internal/scenario/expr"
	"github.com/mmsrun/mmsrun/internal/table"
)

// Selector reads the where of a horizon's line.
func Selector(input Input, value expr.Value, faults *diag.List) framework.Selector {
	return (&Binder{input: input, faults: faults}).selector(value)
}

// Attribute returns an attribute's name as the problems spell it, or "" for no name.
func (b *Binder) Attribute(name decl.Name) string {
	if name.Text == "" {
		return ""
	}
	return b.attribute(name.Text, name.At)
}

// shown returns the problem that methods are asked about before anything runs.
func (b *Binder) shown(p *framework.Problem) *framework.Problem {
	if b.input.AsDay == nil {
		return p
	}
	return b.input.AsDay(p)
}

// HorizonChecks binds the checks that are about a whole horizon.
func HorizonChecks(h *decl.Horizon, faults *diag.List) []runner.Check {
	known := decl.HorizonScores()
	for _, check := range h.Checks {
		for _, program := range []*expr.Program{check.Condition, check.Message} {
			if program == nil {
				continue
			}
			members := program.Members(decl.Scores)
			for _, name := range slices.Sorted(maps.Keys(members)) {
				if !slices.Contains(known, name) {
					faults.Errorf(members[name], "a check of the whole horizon sees only %s, and not %q. Give a day's score a check of its own", strings.Join(known, ", "), name)
				}
			}
		}
	}
	return bindChecks(h.Checks, known, faults)
}

// EachPlan visits the options of measures and rules that name a plan file.
func (b *Binder) EachPlan(visit func(criterion, option string, plan *table.Plan)) {
	for _, block := range b.input.Declared.Criteria {
		for option, plan := range b.criteria[block.Text].plans {
			visit(block.Text, option, plan)
		}
	}
}
