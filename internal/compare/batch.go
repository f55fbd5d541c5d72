package compare

import (
	"context"
	"slices"
	"sync"

	"github.com/mmsrun/mmsrun/framework/runner"
	"github.com/mmsrun/mmsrun/internal/base/parallel"
)

// batcher has several plans made in step. It waits until each has asked for its next jobs or is done, and hands
// them to the executor as one batch. So they get equal shares of the cores or fill a cluster, and no plan's
// own work takes time from another's searches.
type batcher struct {
	executor runner.Executor

	mutex sync.Mutex
	// busy counts the members that have neither asked nor left.
	busy int
	// calls is by member, and nil for one that is not waiting.
	calls []*call
}

type call struct {
	jobs   []runner.Job
	done   func(int, runner.Outcome)
	answer chan error
}

// member is the executor of one plan.
type member struct {
	*batcher
	index int
}

// inStep runs some tasks side by side. Within a batch, their jobs are in the order of the tasks.
func inStep(ctx context.Context, executor runner.Executor, count int, task func(int, runner.Executor)) {
	b := &batcher{executor: executor, busy: count, calls: make([]*call, count)}
	var started sync.WaitGroup // after a panic, parallel.Each would start no more, and the others would wait for them
	started.Add(count)
	parallel.Each(count, count, func(_, i int) {
		started.Done()
		started.Wait()
		defer b.arrive(ctx, i, nil)
		task(i, member{b, i})
	})
}

func (m member) Execute(ctx context.Context, jobs []runner.Job, done func(int, runner.Outcome)) error {
	c := &call{jobs, done, make(chan error, 1)}
	m.arrive(ctx, m.index, c)
	return <-c.answer
}

// arrive takes nil from a member that is done. The last to arrive runs the batch.
func (b *batcher) arrive(ctx context.Context, member int, c *call) {
	var calls []*call
	b.mutex.Lock()
	b.calls[member] = c
	if b.busy--; b.busy == 0 {
		calls = slices.DeleteFunc(slices.Clone(b.calls), func(c *call) bool { return c == nil })
		b.busy = len(calls)
	}
	b.mutex.Unlock()
	var (
		jobs    []runner.Job
		reports []func(runner.Outcome)
		err     error
	)
	for _, c := range calls {
		for i, job := range c.jobs {
			jobs, reports = append(jobs, job), append(reports, func(outcome runner.Outcome) { c.done(i, outcome) })
		}
		defer func() { c.answer <- err }()
	}
	if len(jobs) > 0 {
		err = b.executor.Execute(ctx, jobs, func(i int, outcome runner.Outcome) { reports[i](outcome) })
	}
}
