// Package parallel spreads numbered tasks over a bounded number of goroutines.
package parallel

import (
	"sync"
	"sync/atomic"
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
		panicked atomic.Pointer[any]
		group    sync.WaitGroup
	)
	for worker := range workers {
		group.Go(func() {
			defer func() {
				if cause := recover(); cause != nil {
					panicked.Store(&cause)
				}
			}()
			for panicked.Load() == nil {
				index := int(next.Add(1)) - 1
				if index >= count {
					return
				}
				task(worker, index)
			}
		})
	}
	group.Wait()
	if cause := panicked.Load(); cause != nil {
		panic(*cause)
	}
}
