package runner

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/framework/evaluator"
)

// Job is one sequencer on one problem with one seed.
type Job struct {
	// Evaluator holds the problem. The jobs of a case share it.
	Evaluator *evaluator.Evaluator
	// Entry has its name, its decoded options and its time limit filled in.
	// Its Seeds play no part.
	Entry Entry
	Seed  int64
}

// Outcome is what a job gave, before it is scored. It is plain data.
type Outcome struct {
	framework.Answer
	// Elapsed is the time that the sequencer took.
	Elapsed time.Duration
	// Progress has at most 100 gains. In a [Result], only a search has any, and they end at its sequence.
	Progress []Gain
}

// grace is how long a sequencer has to return after its context ends. It is then
// abandoned, since a goroutine cannot be killed.
const grace = 3 * time.Second

// Run runs the job in this process, on the given number of cores. Whatever goes
// wrong is told in the outcome, whose Status is always set. If ctx ends first, the
// outcome holds the best sequence so far.
func (j Job) Run(ctx context.Context, cores int) Outcome {
	if ctx.Err() != nil {
		return Outcome{Answer: interrupted()}
	}
	start := time.Now()
	limited, cancel := context.WithCancel(ctx)
	defer cancel()
	if j.Entry.TimeLimit > 0 {
		limited, cancel = context.WithTimeout(limited, j.Entry.TimeLimit)
		defer cancel()
	}

	kept := &keeper{evaluator: j.Evaluator, start: start}
	request := j.Evaluator.Request()
	request.Options, request.Seed, request.Iterations = j.Entry.Options, j.Seed, j.Entry.Iterations
	request.Cores, request.Report = max(1, cores), kept.offer
	run := j.Entry.Sequencer.Run
	if j.Entry.RepeatCycle {
		run = j.runCycle
	}
	answer, err := j.supervise(limited, func() (framework.Answer, error) { return run(limited, request) })
	elapsed := time.Since(start)

	if err != nil && !cutOff(limited, err) {
		failed := failure(cmp.Or(answer.Reason, framework.ReasonFailed), err)
		if answer.Status == framework.StatusTimeout {
			failed.Status = answer.Status
		}
		return Outcome{Answer: failed, Elapsed: elapsed}
	}
	if answer, err = kept.settle(answer); err != nil {
		return Outcome{Answer: failure(framework.ReasonInvalidSequence, err), Elapsed: elapsed}
	}
	switch {
	case answer.Status != "":
	case ctx.Err() != nil:
		answer = interrupted()
	case limited.Err() != nil:
		answer = framework.Answer{
			Status: framework.StatusTimeout, Reason: framework.ReasonTimeLimit,
			Message: fmt.Sprintf("no sequence was found within the time limit of %v", j.Entry.TimeLimit),
		}
	default:
		answer = failure(framework.ReasonInvalidSequence, errors.New("the sequencer returned no sequence"))
	}
	return Outcome{answer, elapsed, kept.progress()}
}

// cutOff reports whether an error only says that ctx has ended.
func cutOff(ctx context.Context, err error) bool {
	return ctx.Err() != nil && (errors.Is(err, context.DeadlineExceeded) || errors.Is(err, context.Canceled))
}

func interrupted() framework.Answer {
	return framework.Answer{
		Status: framework.StatusTimeout, Reason: framework.ReasonInterrupted,
		Message: "the run was interrupted before this job found a sequence",
	}
}

func failure(reason framework.Reason, err error) framework.Answer {
	return framework.Answer{Status: framework.StatusError, Reason: reason, Message: err.Error()}
}

// supervise turns a panic into an error, and stops waiting soon after ctx ends.
func (j Job) supervise(ctx context.Context, run func() (framework.Answer, error)) (framework.Answer, error) {
	var answer framework.Answer
	done := make(chan error, 1)
	go func() {
		done <- j.Evaluator.Guard(func() (err error) {
			answer, err = run()
			return err
		})
	}()
	select {
	case err := <-done:
		return answer, err
	case <-ctx.Done():
	}
	select {
	case err := <-done:
		return answer, err
	case <-time.After(grace):
		return framework.Answer{}, ctx.Err()
	}
}
