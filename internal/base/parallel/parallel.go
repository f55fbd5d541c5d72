// Package parallel spreads numbered tasks over a bounded number of goroutines.
package parallel

import (
	"sync"
	"sync/atomic"

	"github.com/mmsrun/mmsrun/internal/base/crash"
)

// Each starts the tasks 0 to count-1 in order, at most workers at a time, and
// waits for them. No two running tasks have the same worker number. A task's
// panic is raised again in the caller, where it can be recovered.
func Each(count, workers int, task func(worker, index int)) {
	if workers = min(workers, count); workers <= 1 {
		for index := range count {
			task(0, index)
		}
		return
	}
	var (
		next     atomic.Int64
		panicked atomic.Pointer[crash.Error]
		group    sync.WaitGroup
	)
	for worker := range workers {
		group.Go(func() {
			panicked.CompareAndSwap(nil, crash.Catch(func() {
				for panicked.Load() == nil {
					index := int(next.Add(1)) - 1
					if index >= count {
						return
					}
					task(worker, index)
				}
			}))
		})
	}
	group.Wait()
	if cause := panicked.Load(); cause != nil {
		panic(cause)
	}
}

// Do is [Each] for a few different tasks, all at once.
func Do(tasks ...func()) { Each(len(tasks), len(tasks), func(_, i int) { tasks[i]() }) }
