package runner

import (
	"context"
	"runtime"

	"github.com/mmsrun/mmsrun/internal/base/parallel"
)

// Executor decides where and when jobs run.
type Executor interface {
	// Execute calls done at most once for each job, with the job's index, from any
	// goroutine, and never after it has returned. When ctx ends it winds up soon.
	// Jobs that it leaves undone count as interrupted, or as failed by its error.
	Execute(ctx context.Context, jobs []Job, done func(index int, outcome Outcome)) error
}

// Local is the [Executor] that runs jobs in this process.
type Local struct {
	// Jobs is the most jobs that run side by side. 0 means one for each core.
	Jobs int
}

// Execute runs the constructive sequencers first and the searches after them, so
// that searches have the cores to themselves, in equal shares.
func (l Local) Execute(ctx context.Context, jobs []Job, done func(int, Outcome)) error {
	var quick, searches []int
	for i, job := range jobs {
		if job.Entry.Sequencer.TimeLimit > 0 {
			searches = append(searches, i)
		} else {
			quick = append(quick, i)
		}
	}
	cores := runtime.GOMAXPROCS(0)
	for _, batch := range [][]int{quick, searches} {
		abreast := cores
		if l.Jobs > 0 {
			abreast = l.Jobs
		}
		abreast = min(abreast, len(batch))
		parallel.Each(len(batch), abreast, func(_, i int) {
			done(batch[i], jobs[batch[i]].Run(ctx, cores/abreast))
		})
	}
	return nil
}
