package report

import "slices"

// Comparison is what "mmsrun compare" found, in the shape of its JSON. docs/reference/compare.md describes its fields.
type Comparison struct {
	FormatVersion int    `json:"format_version"`
	Scenario      string `json:"scenario"`
	// Seeds counts those that every case has finished, from 1 up.
	Seeds       int  `json:"seeds"`
	Interrupted bool `json:"interrupted"`
	// Priced says that the last cases drop each rule in turn, the dearest first.
	Priced bool `json:"priced,omitempty"`
	// Published is the plan that every case starts from, or empty.
	Published string `json:"published,omitempty"`
	// Totals has the rows of the table.
	Totals []Total `json:"rows"`
	// Cases begins with the base.
	Cases []Case `json:"cases"`
}

// Total names one of the totals of a [Case].
type Total struct {
	Name string `json:"name"`
	// Score is the name of the measure or rule, if it is one. Greatest says that it is the worst day's, and no sum.
	Score    string `json:"score,omitempty"`
	Greatest bool   `json:"greatest,omitempty"`
}

// The totals that are no scores.
const (
	TotalUnits       = "units"
	TotalLateOrders  = "late_orders"
	TotalBacklog     = "backlog"
	TotalHelperHours = "helper_hours"
)

// Case is one column of a comparison.
type Case struct {
	Name      string            `json:"name"`
	Variables map[string]string `json:"variables,omitempty"`
	// Unused names those of them that nothing refers to.
	Unused  []string `json:"unused,omitempty"`
	Without string   `json:"without,omitempty"`
	// From and To are the dates of its horizon, if it has one.
	From string `json:"from,omitempty"`
	To   string `json:"to,omitempty"`
	// Budget says in words what ends its searches.
	Budget string     `json:"budget,omitempty"`
	Status CaseStatus `json:"status"`
	// Message says why it has failed, or why a plan cannot be built.
	Message   string `json:"message,omitempty"`
	Buildable int    `json:"buildable_seeds"`
	// Totals has the medians of Values. Those are of the buildable plans, or if there is none, of the least bad ones.
	Totals map[string]float64   `json:"totals"`
	Values map[string][]float64 `json:"values"`
	// Differences is nil unless both this case and the base have a buildable plan.
	Differences  map[string]Difference `json:"differences,omitempty"`
	Overall      *Overall              `json:"overall,omitempty"`
	FailedChecks []string              `json:"failed_checks,omitempty"`
}

// CaseStatus is how a case has ended. Where several apply, it is the last of the list.
type CaseStatus string

// The ways in which a case ends.
const (
	CaseOK              CaseStatus = "ok"
	CaseInterrupted     CaseStatus = "interrupted"
	CasePartlyBuildable CaseStatus = "partly_buildable"
	CaseUnbuildable     CaseStatus = "unbuildable"
	CaseFailed          CaseStatus = "failed"
)

// Difference is a case's median less the base's.
type Difference struct {
	Amount  float64 `json:"amount"`
	Verdict Finding `json:"verdict"`
	// P is the chance of so clear a difference anywhere in the column, if in truth there is none. It is 0 where no test was needed.
	P float64 `json:"p,omitempty"`
}

// Overall is the first difference in what the scenario ranks plans by.
type Overall struct {
	// By says in words what that is.
	By string `json:"by"`
	Difference
}

// ByBuildable is the first step of every ranking. Its amount counts seeds.
const ByBuildable = "seeds without a buildable plan"

// Finding is what a difference amounts to.
type Finding string

// The findings.
const (
	Same       Finding = "same"        // each seed gave both the same value
	Noise      Finding = "noise"       // the seeds alone might give it
	CannotTell Finding = "cannot_tell" // the seeds are too few to show any difference
	Better     Finding = "better"
	Worse      Finding = "worse"
	Higher     Finding = "higher" // it is real, but the amount of work differs too
	Lower      Finding = "lower"
	GivenUp    Finding = "given_up" // the dropped rule is broken more
)

// IsReal reports whether a difference is claimed.
func (f Finding) IsReal() bool {
	return slices.Contains([]Finding{Better, Worse, Higher, Lower, GivenUp}, f)
}
