// Package checkpoint keeps finished jobs in a folder, so that a later run does only
// what is missing or changed.
package checkpoint

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"runtime"
	"sync"
	"sync/atomic"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/framework/evaluator"
	"github.com/mmsrun/mmsrun/framework/runner"
	"github.com/mmsrun/mmsrun/internal/base/parallel"
	"github.com/mmsrun/mmsrun/internal/cluster/jobspec"
)

// Executor is the [runner.Executor] that resumes from a folder, and has another run the rest.
type Executor struct {
	Folder Folder
	// Code is the identity of this build.
	Code  string
	Inner runner.Executor
	// Notice is told how many jobs were resumed, and of records that cannot be read.
	Notice func(line string)
	// Failed is told of the first record that cannot be written.
	Failed func(error)
	// InBatches says that a run's jobs come in several calls, so that only [Executor.SumUp] can count them.
	InBatches bool

	resumed, asked atomic.Int64
}

// SumUp tells how many jobs were resumed since it last did, if any were asked for.
func (e *Executor) SumUp() {
	if resumed, asked := e.resumed.Swap(0), e.asked.Swap(0); asked > 0 {
		e.Notice(fmt.Sprintf("resumed %d of %d jobs from the checkpoint %s", resumed, asked, e.Folder.path))
	}
}

// Execute stores each job before it reports it, so whatever was reported is kept.
func (e *Executor) Execute(ctx context.Context, jobs []runner.Job, done func(int, runner.Outcome)) error {
	specs, err := jobspec.Describe(jobs, e.Code)
	if err != nil {
		return err
	}
	var rest []runner.Job
	var indexes []int
	for index, resumed := range e.resume(jobs, specs, done) {
		if !resumed {
			rest, indexes = append(rest, jobs[index]), append(indexes, index)
		}
	}
	e.resumed.Add(int64(len(jobs) - len(rest)))
	if e.asked.Add(int64(len(jobs))); !e.InBatches {
		e.SumUp()
	}
	var complain sync.Once
	return e.Inner.Execute(ctx, rest, func(i int, outcome runner.Outcome) {
		// After an interrupt, an outcome that looks whole may be only the best so far.
		if ctx.Err() == nil && finished(rest[i], outcome) {
			if err := e.Folder.store(specs[indexes[i]].Key(), outcome); err != nil {
				// The run goes on, since its results are still worth having.
				complain.Do(func() { e.Failed(fmt.Errorf("the checkpoint is missing finished jobs: %w", err)) })
			}
		}
		done(indexes[i], outcome)
	})
}

// resume reports the jobs that the folder has, and says which those are.
func (e *Executor) resume(jobs []runner.Job, specs []jobspec.Spec, done func(int, runner.Outcome)) []bool {
	resumed := make([]bool, len(jobs))
	var damaged atomic.Int64
	parallel.Each(len(jobs), runtime.GOMAXPROCS(0), func(_, i int) {
		outcome, err := e.Folder.load(specs[i].Key())
		if resumed[i] = err == nil && finished(jobs[i], outcome); resumed[i] {
			done(i, outcome)
		} else if !errors.Is(err, fs.ErrNotExist) {
			damaged.Add(1)
		}
	})
	if count := damaged.Load(); count > 0 {
		e.Notice(fmt.Sprintf("damaged records in the checkpoint %s: %d; running those jobs again", e.Folder.path, count))
	}
	return resumed
}

// finished is false for a failure, which another try or another machine may mend.
func finished(job runner.Job, outcome runner.Outcome) bool {
	if outcome.Status == framework.StatusOK {
		_, err := evaluator.Check(job.Evaluator.Problem(), outcome.Sequence)
		return err == nil
	}
	return outcome.Status == framework.StatusDeclined || outcome.Status == framework.StatusInfeasible
}
