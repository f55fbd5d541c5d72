package runner

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/framework/evaluator"
	"github.com/mmsrun/mmsrun/internal/base/words"
)

// score judges an outcome afresh, since it may come from a worker or from disk.
func score(job Job, outcome Outcome) Result {
	result := Result{Sequencer: job.Entry.Name, Seed: job.Seed, Outcome: outcome}
	if result.Progress = nil; job.Entry.Plugin != "" {
		result.Optimal, result.Bounds, result.ObjectiveBound = false, nil, 0
		if result.Reason == framework.ReasonProvenImpossible {
			result.Reason = framework.ReasonNotFound
		}
	}
	if result.Status != framework.StatusOK {
		result.Sequence, result.Optimal = framework.Sequence{}, false
		if result.Status == framework.StatusInfeasible && len(job.Evaluator.Conflicts()) > 0 {
			result.Reason = framework.ReasonProvenImpossible
		}
		return result
	}
	err := job.Evaluator.Guard(func() (err error) {
		if result.Sequence, err = evaluator.Check(job.Evaluator.Problem(), result.Sequence); err != nil {
			return err
		}
		if result.Evaluation, err = job.Evaluator.Evaluate(result.Sequence); err != nil {
			return err
		}
		return result.explain(job.Evaluator)
	})
	if err != nil {
		result.Answer, result.Evaluation = failure(framework.ReasonFailed, err), framework.Evaluation{}
		if _, wrong := errors.AsType[*evaluator.SequenceError](err); wrong {
			result.Reason = framework.ReasonInvalidSequence
		}
		return result
	}
	if result.Evaluation.Hard > 0 {
		result.markInfeasible(job.Evaluator)
	}
	// One that has bettered its own report is a search, even without a time limit of its own.
	if job.Entry.Sequencer.TimeLimit > 0 || len(outcome.Progress) > 1 {
		result.closeProgress(outcome.Progress)
	}
	return result
}

// mostViolations keeps the memory of a long day with many broken rules in bounds.
const mostViolations = 100_000

// explain goes rule by rule, and halves the longest lists whenever there is too much.
func (r *Result) explain(judge *evaluator.Evaluator) error {
	r.Violations, r.ViolationsOmitted = map[string][]framework.Violation{}, map[string]int{}
	total, longest := 0, mostViolations
	cut := func(rule string) {
		if surplus := len(r.Violations[rule]) - longest; surplus > 0 {
			r.Violations[rule], total = slices.Clone(r.Violations[rule][:longest]), total-surplus
			r.ViolationsOmitted[rule] += surplus
		}
	}
	for _, rule := range judge.Problem().Rules {
		scorer, err := judge.Scorer(rule.Name)
		if err != nil {
			return err
		}
		if scorer.Explain == nil {
			continue
		}
		if violations := scorer.Explain(r.Sequence); len(violations) > 0 {
			r.Violations[rule.Name], total = violations, total+len(violations)
		}
		for cut(rule.Name); total > mostViolations && longest > 1; {
			longest /= 2
			for name := range r.Violations {
				cut(name)
			}
		}
	}
	return nil
}

func (r *Result) markInfeasible(judge *evaluator.Evaluator) {
	var broken []string
	for _, rule := range judge.Problem().Rules {
		if amount := r.Evaluation.Scores[rule.Name]; rule.Hard && amount > 0 {
			broken = append(broken, fmt.Sprintf("%q by %.6g", rule.Name, amount))
		}
	}
	r.Status, r.Reason = framework.StatusInfeasible, framework.ReasonProvenImpossible
	r.Message = "the sequence breaks the hard rule " + words.Joined(broken)
	switch conflicts := judge.Conflicts(); {
	case len(conflicts) > 0:
		for _, conflict := range conflicts {
			r.Message += fmt.Sprintf(`; no sequence can keep "%s": %s`, strings.Join(conflict.Rules, `" and "`), conflict.Message)
		}
	case r.Optimal:
		r.Message += "; a complete search found no sequence that keeps the hard rules"
	default:
		r.Reason = framework.ReasonNotFound
		r.Message += "; one that keeps the hard rules may still exist"
	}
	r.Optimal = false
}

// recommend marks the best result. A sequence that keeps the hard rules always
// compares better than one that does not.
func (r *Report) recommend() {
	var best *Result
	for i := range r.Results {
		result := &r.Results[i]
		if result.Sequence.Products != nil && (best == nil || result.Evaluation.Compare(best.Evaluation) < 0) {
			best = result
		}
	}
	if best != nil {
		best.Best = best.Status == framework.StatusOK
		best.Fallback = !best.Best
	}
}

func (r *Report) check(checks []Check) {
	recommended := r.Recommended()
	for _, check := range checks {
		verdict := Verdict{Name: check.Name, Message: "there is no sequence to judge"}
		if recommended != nil {
			verdict.Holds, verdict.Message = check.Judge(recommended.Evaluation.Scores)
		}
		r.Checks = append(r.Checks, verdict)
	}
}
