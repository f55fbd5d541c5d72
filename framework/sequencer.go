package framework

import (
	"context"
	"fmt"
	"time"
)

// Sequencer is a method of ordering a demand: a description and one function.
type Sequencer struct {
	// Name is the type that scenarios ask for: letters, digits, "_" and "-".
	Name    string
	Help    string
	Options []Option
	Needs   Needs
	// TimeLimit marks a search, which improves until it is stopped. It is the
	// limit that applies when the user sets neither a time nor iterations.
	TimeLimit time.Duration
	// Check, if set, rejects decoded options that do not fit the problem, before
	// anything runs. It should return an [*OptionError].
	Check func(p *Problem, options Options) error
	// Run orders the demand. When ctx ends, at the time limit or on an interrupt,
	// it must soon return its best sequence, or else ctx's error. It may be called
	// from several goroutines at once.
	Run func(ctx context.Context, request Request) (Answer, error)
}

// Request is one job for a sequencer. Its functions are safe for concurrent use.
type Request struct {
	Problem *Problem
	// Options are decoded, with their defaults.
	Options Options
	Seed    int64
	// Iterations, if above 0, is the budget of a search, in steps of its own
	// choosing. The same seed and budget must give the same sequence.
	Iterations int64
	// Cores is the number of threads that the job may keep busy, at least 1.
	Cores int
	// Conflicts lists what proves that the hard rules cannot be kept, if anything does.
	Conflicts []Conflict
	// Cache is shared by all that works on this problem.
	Cache *Cache

	// Evaluate checks and scores a candidate exactly as the host will.
	Evaluate func(Sequence) (Evaluation, error)
	// Scorer returns one of the problem's measures or rules, by name.
	Scorer func(name string) (*Scorer, error)
	// ScorerIn returns the part of a score that one of Problem.Shops accounts for, as a scorer of that shop's
	// own order, or nil if there is none. Its moves and prefixes need the shop's [Problem.Start] to be kept.
	ScorerIn func(shop int, name string) *Scorer
	// Report hands over a sequence found on the way. The best one reported is
	// kept if the job is cut off. The caller may reuse the slices afterwards.
	Report func(Sequence)
}

// Answer is what a sequencer found. It holds no scores: the evaluator gives those.
type Answer struct {
	// Sequence may be empty if the sequencer has reported one, or Status is set.
	Sequence Sequence
	// Status is empty or StatusOK with a sequence. Otherwise it is StatusDeclined
	// or StatusInfeasible, and Message says why. Beside an error, only Reason and
	// StatusTimeout count: they say what kind of failure it was.
	Status  Status
	Reason  Reason
	Message string
	// Iterations is the number of steps that a search took.
	Iterations int64
	// Optimal claims a proof that no sequence has a lower objective. With a
	// sequence that breaks hard rules, it claims that every sequence does.
	// The host ignores it from a plugin.
	Optimal bool
	// Bounds holds proven lower bounds, by the name of a score. The host ignores
	// them from a plugin.
	Bounds map[string]float64
	// ObjectiveBound is a proven lower bound on the first priority, where more is known
	// than follows from Bounds, and else 0. The host ignores it from a plugin.
	ObjectiveBound float64
}

// Decline returns the answer of a sequencer that does not apply to a problem.
func Decline(format string, args ...any) Answer {
	return Answer{Status: StatusDeclined, Reason: ReasonNotApplicable, Message: fmt.Sprintf(format, args...)}
}

// Status is how a job ended.
type Status string

// The ways in which a job ends.
const (
	StatusOK         Status = "ok"         // a buildable sequence
	StatusInfeasible Status = "infeasible" // no sequence, or one that breaks a hard rule
	StatusDeclined   Status = "declined"   // the method does not apply
	StatusTimeout    Status = "timeout"    // nothing was found in time
	StatusError      Status = "error"      // the sequencer failed
)

// Reason tells a script why a status is not [StatusOK].
type Reason string

// The reasons. Only ReasonProvenImpossible says anything about the problem itself.
const (
	ReasonProvenImpossible Reason = "proven_impossible" // no sequence keeps the hard rules
	ReasonNotFound         Reason = "not_found"         // this method found no buildable sequence; one may exist
	ReasonNotApplicable    Reason = "not_applicable"    // the method does not handle such a problem
	ReasonTooLarge         Reason = "too_large"         // the problem is past the method's memory budget
	ReasonTimeLimit        Reason = "time_limit"        // the time ran out
	ReasonInterrupted      Reason = "interrupted"       // the run was stopped
	ReasonInvalidSequence  Reason = "invalid_sequence"  // the sequence does not meet the demand
	ReasonFailed           Reason = "failed"            // the sequencer, its plugin or its worker broke down
)

// Conflict is a proof that hard rules cannot be kept.
type Conflict struct {
	// Rules names the rules at fault.
	Rules []string
	// Message gives the argument, with its numbers.
	Message string
}
