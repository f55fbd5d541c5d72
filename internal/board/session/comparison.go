package session

import (
	"context"
	"fmt"
	"maps"
	"slices"
	"sync"

	"github.com/mmsrun/mmsrun/internal/base/lists"
	"github.com/mmsrun/mmsrun/internal/compare"
	"github.com/mmsrun/mmsrun/internal/report"
)

// Comparison is how far the latest has come. It is of the files, so it neither holds up the plan nor follows it.
type Comparison struct {
	// ID rises with each that is started, from 1.
	ID              int
	Running         bool
	Finished, Total int
	// Answer is nil until it has ended, and if it has failed with Fault.
	Answer *report.Comparison
	Fault  error
}

// comparing runs one comparison at a time.
type comparing struct {
	sync.Mutex
	latest Comparison
	// stop ends any that is being read or run, and waits for that. It is nil if there is none.
	stop func()
}

func (c *comparing) locked(do func()) {
	c.Lock()
	defer c.Unlock()
	do()
}

// Comparison returns the latest.
func (s *Session) Comparison() (latest Comparison) {
	s.comparing.locked(func() { latest = s.comparing.latest })
	return latest
}

// StopComparison returns once none is running. The answer then has the seeds that all cases had finished.
func (s *Session) StopComparison() {
	var stop func()
	if s.comparing.locked(func() { stop = s.comparing.stop }); stop != nil {
		stop()
	}
}

// Compare reads the cases, and runs them in the background. Of options.Load it takes only Afresh and
// TimeLimit. No case can choose a file, a database or a program.
func (s *Session) Compare(options compare.Options) (err error) {
	c, ended := &s.comparing, make(chan struct{})
	ctx, cancel := context.WithCancel(context.Background())
	c.locked(func() {
		if c.stop != nil {
			err = fmt.Errorf("%w: a comparison is running. Stop it, or wait for its end", ErrConflict)
			return
		}
		c.stop = func() { cancel(); <-ended }
	})
	if err != nil {
		cancel()
		return err
	}
	end := func(last func()) {
		cancel()
		c.locked(func() { last(); c.stop = nil })
		close(ended)
	}
	asked := options.Load
	options.Load = s.config.Options
	options.Load.Afresh, options.Load.TimeLimit = asked.Afresh, asked.TimeLimit
	for _, one := range options.Cases {
		options.Load.Confined = lists.AppendNew(options.Load.Confined, slices.Sorted(maps.Keys(one.Variables))...)
	}
	var question *compare.Question
	if err := s.config.Registry.Guard(func() (err error) {
		question, err = compare.Load(ctx, s.config.Registry, s.config.Scenario, options)
		return err
	}); err != nil {
		end(func() {})
		return err
	}
	c.locked(func() { c.latest = Comparison{ID: c.latest.ID + 1, Running: true} })
	go func() {
		var answer *report.Comparison
		fault := s.config.Registry.Guard(func() error {
			defer question.Close()
			answer = question.Run(ctx, compare.Config{Progress: func(finished, total int) {
				c.locked(func() { c.latest.Finished, c.latest.Total = finished, total })
			}})
			return nil
		})
		end(func() { c.latest.Running, c.latest.Answer, c.latest.Fault = false, answer, fault })
	}()
	return nil
}
