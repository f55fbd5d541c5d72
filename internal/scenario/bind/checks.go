package bind

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/hashicorp/hcl/v2"
	"github.com/zclconf/go-cty/cty"
	"github.com/zclconf/go-cty/cty/convert"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/framework/runner"
	"github.com/mmsrun/mmsrun/internal/base/lists"
	"github.com/mmsrun/mmsrun/internal/scenario/decl"
	"github.com/mmsrun/mmsrun/internal/scenario/diag"
	"github.com/mmsrun/mmsrun/internal/scenario/expr"
)

// checkedScores returns the scores that the checks name, each of which must be scored.
func (b *Binder) checkedScores() (names []string) {
	for _, check := range b.input.Declared.Checks {
		for _, program := range []*expr.Program{check.Condition, check.Message} {
			if program == nil {
				continue
			}
			members := program.Members(decl.Scores)
			for _, name := range slices.Sorted(maps.Keys(members)) {
				if h := b.input.Declared.Horizon; h != nil && b.criteria[name] == nil && slices.Contains(decl.HorizonScores(), name) {
					h.Misplaced(check, b.faults)
				} else if b.score(name, members[name]) {
					names = append(names, name)
				}
			}
		}
	}
	return names
}

func (b *Binder) checks(p *framework.Problem) []runner.Check {
	names := lists.Map(slices.Concat(p.Measures, p.Rules), func(c framework.Criterion) string { return c.Name })
	return bindChecks(b.input.Declared.Checks, names, b.faults)
}

// scope offers the scores in their object, and those of a horizon by themselves too.
func scope(scores map[string]cty.Value) map[string]cty.Value {
	names := map[string]cty.Value{decl.Scores: cty.ObjectVal(scores)}
	for _, name := range decl.HorizonScores() {
		if score, ok := scores[name]; ok {
			names[name] = score
		}
	}
	return names
}

// bindChecks evaluates each check with unknown scores, to find its faults before anything runs.
func bindChecks(blocks []*decl.Check, names []string, faults *diag.List) (checks []runner.Check) {
	unknown := map[string]cty.Value{}
	for _, name := range names {
		unknown[name] = cty.UnknownVal(cty.Number)
	}
	try := func(program *expr.Program, kind cty.Type, argument string, at hcl.Range) {
		scores := maps.Clone(unknown)
		for name := range program.Members(decl.Scores) {
			scores[name] = cty.UnknownVal(cty.Number) // a wrong name has been reported
		}
		if value, ok := program.Try(scope(scores)); ok {
			if _, err := as(kind, value); err != nil && value.Type() == cty.String && strings.HasSuffix(at.Filename, ".json") {
				faults.Errorf(at, `%s: in JSON an expression stands in ${…}, as in "${scores.variance <= 3}"`, argument)
			} else if err != nil {
				faults.Errorf(at, "%s: %v", argument, err)
			}
		}
	}
	for _, check := range blocks {
		try(check.Condition, cty.Bool, "condition", check.ConditionAt)
		if check.Message != nil {
			try(check.Message, cty.String, "message", check.MessageAt)
		}
		checks = append(checks, runner.Check{Name: check.Text, Judge: judge(check)})
	}
	return checks
}

func as(kind cty.Type, value cty.Value) (cty.Value, error) {
	converted, err := convert.Convert(value, kind)
	switch {
	case err == nil && !converted.IsNull() && (converted.IsKnown() || value.Type() != cty.String || kind == cty.String):
		return converted, nil
	case kind == cty.Bool:
		return cty.NilVal, errors.New("it must be true or false, as is scores.variance <= 3")
	}
	return cty.NilVal, errors.New("it must be text")
}

func judge(check *decl.Check) func(map[string]float64) (bool, string) {
	named := slices.Sorted(maps.Keys(check.Condition.Members(decl.Scores)))
	named = lists.AppendNew(named, slices.DeleteFunc(decl.HorizonScores(), func(name string) bool { return !check.Condition.Refers(name) })...)
	return func(scores map[string]float64) (bool, string) {
		holds, err := run(check.Condition, cty.Bool, scores)
		if err != nil {
			return false, fmt.Sprintf("the condition cannot be evaluated: %v", err)
		}
		if holds.True() {
			return true, ""
		}
		if check.Message != nil {
			if message, err := run(check.Message, cty.String, scores); err == nil {
				return false, message.AsString()
			}
		}
		facts := []string{check.Written + " does not hold"}
		for _, name := range named {
			facts = append(facts, fmt.Sprintf("%s is %v", name, scores[name]))
		}
		return false, strings.Join(facts, "; ")
	}
}

func run(program *expr.Program, kind cty.Type, scores map[string]float64) (cty.Value, error) {
	values := make(map[string]cty.Value, len(scores))
	for name, score := range scores {
		// A score is the decimal that reports show. In binary, 0.1 would be a little above the 0.1 in a condition.
		values[name] = cty.MustParseNumberVal(strconv.FormatFloat(score, 'g', -1, 64))
	}
	value, err := program.Run(scope(values))
	if err != nil {
		return cty.NilVal, err
	}
	return as(kind, value)
}
