package api

import (
	"slices"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/framework/runner"
	"github.com/mmsrun/mmsrun/internal/base/lists"
	"github.com/mmsrun/mmsrun/internal/plan"
	"github.com/mmsrun/mmsrun/internal/report"
)

// Score is a figure beside what it was. Lower is better.
type Score struct {
	Name   string   `json:"name" doc:"For a priority, its weighted sum in words."`
	Kind   string   `json:"kind" enum:"priority,hard,soft,measure" doc:"A priority of the objective, a hard or a soft rule, or a measure."`
	Value  float64  `json:"value"`
	Before *float64 `json:"before,omitempty" doc:"Before the last change. For a result or a place on offer, in the plan as it stands."`
	Opened *float64 `json:"opened,omitempty" doc:"In the baseline, with the files as they are now."`
}

// Verdict is how one sequence of a day is judged.
type Verdict struct {
	Buildable bool           `json:"buildable" doc:"Every hard rule is kept, and every unit has a slot."`
	Excess    int            `json:"excess,omitempty" doc:"How many units have no slot."`
	Scores    []Score        `json:"scores" doc:"The priorities in order, then the rules, then the measures."`
	Checks    []report.Check `json:"checks,omitempty"`
}

func newVerdict(day plan.Day, c runner.Case, now, before, opened framework.Evaluation) Verdict {
	excess := max(0, c.Problem.Size()-day.Slots)
	v := Verdict{Buildable: now.Hard == 0 && excess == 0, Excess: excess, Scores: []Score{}}
	add := func(name, kind string, in func(framework.Evaluation) *float64) {
		v.Scores = append(v.Scores, Score{name, kind, *in(now), in(before), in(opened)})
	}
	for i, priority := range c.Problem.Objective {
		terms := lists.Map(priority, func(t framework.Term) report.Term { return report.Term{Name: t.Name, Weight: t.Weight} })
		add(report.PriorityText(terms), "priority", func(e framework.Evaluation) *float64 {
			if i >= len(e.Objective) {
				return nil
			}
			return &e.Objective[i]
		})
	}
	for i, criterion := range slices.Concat(c.Problem.Rules, c.Problem.Measures) {
		kind := "soft"
		if criterion.Hard {
			kind = "hard"
		} else if i >= len(c.Problem.Rules) {
			kind = "measure"
		}
		add(criterion.Name, kind, func(e framework.Evaluation) *float64 { return lookUp(e.Scores, criterion.Name) })
	}
	for _, check := range c.Checks {
		holds, message := check.Judge(now.Scores)
		v.Checks = append(v.Checks, report.Check{Name: check.Name, Holds: holds, Message: message})
	}
	return v
}

func lookUp(scores map[string]float64, name string) *float64 {
	if score, known := scores[name]; known {
		return &score
	}
	return nil
}
