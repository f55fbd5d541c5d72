// Package conformance holds a sequencer to what the host expects of every one. It
// is the kit behind both package sdktest and "mmsrun plugin check".
package conformance

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"sync"
	"time"

	"github.com/mmsrun/mmsrun/builtin"
	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/framework/evaluator"
	"github.com/mmsrun/mmsrun/framework/runner"
	"github.com/mmsrun/mmsrun/internal/plugin/wire"
)

const (
	// Tolerance is how late a sequencer may stop. It allows for a busy machine.
	Tolerance = 2 * time.Second

	iterations = 50
	// brief is the time for a job that is to be cut short, and ample for one that is not.
	brief, ample = 100 * time.Millisecond, 20 * time.Second
)

// Subject is a sequencer under test.
type Subject struct {
	Sequencer framework.Sequencer
	Options   framework.Options
}

// Check is one promise that a sequencer must keep.
type Check struct {
	Name string
	// Run returns an error if the promise is broken. Otherwise the note may say that
	// the sequencer passed by giving no sequence.
	Run func(context.Context, Subject) (note string, err error)
}

// Checks returns the kit. It is for a subject that [Subject.Validate] accepts.
func Checks() []Check {
	return []Check{
		{"meets the demand", func(ctx context.Context, s Subject) (string, error) { return each(ctx, ordinary(), s.solve) }},
		{"survives edge cases", func(ctx context.Context, s Subject) (string, error) { return each(ctx, edges(), s.solve) }},
		{"repeats with a seed", func(ctx context.Context, s Subject) (string, error) { return each(ctx, ordinary(), s.repeat) }},
		{"keeps a deadline", func(ctx context.Context, s Subject) (string, error) { return "", s.stop(ctx, brief, ample) }},
		{"stops when cancelled", func(ctx context.Context, s Subject) (string, error) { return "", s.stop(ctx, ample, brief) }},
	}
}

// Validate checks the sequencer's description, and the options against it.
func (s Subject) Validate() error {
	if err := new(framework.Registry).AddSequencer(s.Sequencer); err != nil {
		return err
	}
	_, err := framework.DecodeOptions(s.Sequencer.Options, s.Options)
	return err
}

// each tries the samples up to the first fault.
func each(ctx context.Context, samples []sample, try func(context.Context, *framework.Problem) (runner.Outcome, error)) (string, error) {
	without := 0
	for _, sample := range samples {
		outcome, err := try(ctx, sample.problem)
		if err != nil {
			return "", fmt.Errorf("with %s: %w", sample.name, err)
		}
		if outcome.Status != framework.StatusOK {
			without++
		}
	}
	if without == 0 {
		return "", nil
	}
	return fmt.Sprintf("%d of %d problems declined or found infeasible", without, len(samples)), nil
}

// trial is the budget of one job.
type trial struct {
	iterations             int64
	timeLimit, cancelAfter time.Duration
	cores                  int
}

// run returns an error for what no job may do. Running out of time is for the caller to judge.
func (s Subject) run(ctx context.Context, p *framework.Problem, t trial) (runner.Outcome, error) {
	judge, err := evaluator.New(p, builtin.NewRegistry())
	if err != nil {
		return runner.Outcome{}, err
	}
	entry, err := runner.Entry{Sequencer: s.Sequencer, Options: s.Options, TimeLimit: t.timeLimit, Iterations: t.iterations}.Fit(judge.Problem())
	if err != nil {
		// A scenario like this is refused before anything runs.
		return runner.Outcome{Answer: framework.Decline("%v", err)}, nil
	}
	before, err := wire.MarshalProblem(judge.Problem())
	if err != nil {
		return runner.Outcome{}, err
	}
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	defer time.AfterFunc(t.cancelAfter, cancel).Stop()
	outcome := runner.Job{Evaluator: judge, Entry: entry, Seed: 7}.Run(ctx, t.cores)

	allowed := t.cancelAfter
	if t.timeLimit > 0 {
		allowed = min(allowed, t.timeLimit)
	}
	switch after, _ := wire.MarshalProblem(judge.Problem()); {
	case outcome.Elapsed > allowed+Tolerance:
		return outcome, fmt.Errorf("it was told to stop after %v, and had not done so %v later", allowed, Tolerance)
	case !bytes.Equal(before, after):
		return outcome, errors.New("it changed the problem, which other jobs share; work on a copy")
	case outcome.Status == framework.StatusError:
		return outcome, errors.New(outcome.Message)
	}
	return outcome, nil
}

// solve asks for a sequence, or a refusal. It allows more time only if that is needed.
func (s Subject) solve(ctx context.Context, p *framework.Problem) (runner.Outcome, error) {
	outcome, err := s.run(ctx, p, trial{iterations: iterations, timeLimit: 2 * brief, cancelAfter: ample})
	if err == nil && outcome.Status == framework.StatusTimeout {
		outcome, err = s.finish(ctx, p, 1)
	}
	return outcome, err
}

// finish gives a small budget of iterations and no time limit.
func (s Subject) finish(ctx context.Context, p *framework.Problem, cores int) (runner.Outcome, error) {
	outcome, err := s.run(ctx, p, trial{iterations: iterations, cancelAfter: ample, cores: cores})
	if err == nil && (outcome.Elapsed >= ample || outcome.Status == framework.StatusTimeout) {
		err = fmt.Errorf("it did not finish %d iterations on %d units within %v", iterations, p.Size(), ample)
	}
	return outcome, err
}

// repeat runs one job three times at once, on different numbers of cores.
func (s Subject) repeat(ctx context.Context, p *framework.Problem) (runner.Outcome, error) {
	var outcomes [3]runner.Outcome
	var faults [3]error
	var jobs sync.WaitGroup
	for i := range outcomes {
		jobs.Go(func() { outcomes[i], faults[i] = s.finish(ctx, p, 1+i) })
	}
	jobs.Wait()
	first := outcomes[0]
	for i, other := range outcomes {
		if faults[i] != nil {
			return other, faults[i]
		}
		if gave, again := written(first.Sequence), written(other.Sequence); other.Status != first.Status || gave != again {
			return other, fmt.Errorf("the same seed and iterations gave %s (%s) and %s (%s)", gave, first.Status, again, other.Status)
		}
	}
	return first, nil
}

// written gives the order of each shop, and its lanes.
func written(s framework.Sequence) (text string) {
	for _, own := range s.Upstream {
		text += written(own) + ", then "
	}
	if text += fmt.Sprint(s.Units()); len(s.Lanes) > 0 {
		text += fmt.Sprint(" from the lanes ", s.Lanes)
	}
	return text
}

// stop cuts a job short. It need not have found anything.
func (s Subject) stop(ctx context.Context, timeLimit, cancelAfter time.Duration) error {
	_, err := s.run(ctx, busy().problem, trial{timeLimit: timeLimit, cancelAfter: cancelAfter})
	return err
}
