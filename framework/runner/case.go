// Package runner runs sequencers on problems, within their budgets, and has the
// evaluator score what they return.
package runner

import (
	"time"

	"github.com/mmsrun/mmsrun/framework"
)

// Case is one demand of one scenario, and what to run on it.
type Case struct {
	Scenario string
	Demand   string
	Problem  *framework.Problem
	Entries  []Entry
	Checks   []Check
}

// Entry is a sequencer as a scenario sets it up. It makes one job for each seed.
type Entry struct {
	// Name is what the results are called. Empty means the sequencer's name.
	Name      string
	Sequencer framework.Sequencer
	// Plugin is the checksum of the plugin that offers the sequencer, or empty.
	Plugin  string
	Options framework.Options
	// TimeLimit and Iterations stop a search, whichever comes first. With neither,
	// the sequencer's own time limit applies, or a second if the hard rules cannot be kept.
	TimeLimit  time.Duration
	Iterations int64
	// Seeds defaults to the one seed 1.
	Seeds []int64
	// RepeatCycle sequences the demand divided by its greatest common divisor, and repeats that.
	RepeatCycle bool
}

// Check is a condition on the scores of a demand's recommended result.
type Check struct {
	Name string
	// Judge says whether the condition holds, and if not, what to tell the user.
	Judge func(scores map[string]float64) (holds bool, message string)
}

// Report is all that a run found for one case.
type Report struct {
	Scenario string
	Demand   string
	// Problem has its default measures and objective filled in.
	Problem *framework.Problem
	// Traits has those of each rule, by its name.
	Traits map[string]framework.Traits
	// Results are in the order of the entries, then of their seeds.
	Results []Result
	Checks  []Verdict
	// Conflicts lists what proves that the hard rules cannot be kept, if anything does.
	Conflicts []framework.Conflict
	// AsListed judges the order list as it stood. It is nil for a demand without orders.
	AsListed *framework.Evaluation
}

// Recommended returns the best result, or else the fallback, or nil if no result has a sequence.
func (r *Report) Recommended() *Result {
	for i := range r.Results {
		if r.Results[i].Best || r.Results[i].Fallback {
			return &r.Results[i]
		}
	}
	return nil
}

// Result is one job's outcome, checked and scored.
type Result struct {
	// Sequencer is the entry's name.
	Sequencer string
	Seed      int64
	Outcome
	// Evaluation is empty if there is no sequence.
	Evaluation framework.Evaluation
	// Violations says where the sequence breaks rules, by rule name. Past 100,000 in all, it has
	// only the first of each long list, and ViolationsOmitted counts the rest.
	Violations        map[string][]framework.Violation
	ViolationsOmitted map[string]int
	// Best marks the earliest of the case's ok results with the least objective.
	Best bool
	// Fallback marks the least bad sequence of a case that has no ok result.
	Fallback bool
}

// Verdict is how a check came out. With no sequence to judge, it does not hold.
type Verdict struct {
	Name    string
	Holds   bool
	Message string
}
