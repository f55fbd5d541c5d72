// Package improve has the runner run a sequencer on a day, around the positions that are fixed, or the plant plan all days.
package improve

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"sync"
	"time"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/framework/evaluator"
	"github.com/mmsrun/mmsrun/framework/runner"
	"github.com/mmsrun/mmsrun/internal/base/lists"
	"github.com/mmsrun/mmsrun/internal/base/words"
	"github.com/mmsrun/mmsrun/internal/board/bank"
	"github.com/mmsrun/mmsrun/internal/board/judge"
	"github.com/mmsrun/mmsrun/internal/plan"
)

// mostSteps bounds the progress that is kept.
const mostSteps = 100

// Entries lists what can run on a day: the scenario's sequencers, then the other built-ins that have their data.
func Entries(registry *framework.Registry, c runner.Case) []runner.Entry {
	entries := slices.Clone(c.Entries)
	for _, sequencer := range registry.Sequencers() {
		declared := slices.ContainsFunc(entries, func(e runner.Entry) bool { return e.Name == sequencer.Name })
		if entry, err := (runner.Entry{Sequencer: sequencer}).Fit(c.Problem); err == nil && !declared {
			entries = append(entries, entry)
		}
	}
	return entries
}

// Search is one run of a sequencer, or of the plant. It is safe for concurrent use.
type Search struct {
	registry *framework.Registry
	day      *judge.Day
	fixed    []bool
	began    time.Time
	cancel   context.CancelFunc
	done     chan struct{}

	mutex  sync.Mutex
	status Status
	ended  bool
}

// Status is how far a search has come.
type Status struct {
	Elapsed time.Duration
	// Best has every fixed unit in its place. It is nil until there is a sequence.
	Best  *judge.Day
	Steps []Step
	// Made is the plan that a search of all days has ended with. Until then, it is at Activity, and has Finished so many jobs of a Total.
	Made            *bank.Made
	Activity        string
	Finished, Total int
	// Message says why there is no sequence, or what had to be repaired.
	Message string
}

// Step is a gain.
type Step struct {
	Elapsed    time.Duration
	Evaluation framework.Evaluation
}

// Start runs an entry, with its first seed, in the background. fixed is by position, and leaves some free.
func Start(registry *framework.Registry, day *judge.Day, entry runner.Entry, fixed []bool) *Search {
	s := &Search{registry: registry, day: day, fixed: fixed}
	entry.Seeds = entry.Seeds[:min(1, len(entry.Seeds))]
	return s.start(func(ctx context.Context) string { return s.try(ctx, entry) })
}

// StartWhole plans all days in the background.
func StartWhole(registry *framework.Registry, solve func(context.Context, plan.Config) (*bank.Made, error)) *Search {
	s := &Search{registry: registry}
	return s.start(func(ctx context.Context) string {
		made, err := solve(ctx, plan.Config{
			Progress: func(finished, total int) { s.tell(func() { s.status.Finished, s.status.Total = finished, total }) },
			Activity: func(activity string) { s.tell(func() { s.status.Activity = activity }) },
		})
		switch {
		case errors.Is(err, context.Canceled):
			return "it was stopped before all days were planned"
		case err != nil:
			return err.Error()
		}
		s.tell(func() { s.status.Made = made })
		return ""
	})
}

func (s *Search) start(work func(context.Context) (failure string)) *Search {
	ctx, cancel := context.WithCancel(context.Background())
	s.began, s.cancel, s.done = time.Now(), cancel, make(chan struct{})
	go func() {
		defer close(s.done)
		defer cancel()
		var failure string
		if err := s.registry.Guard(func() error { failure = work(ctx); return nil }); err != nil {
			failure = err.Error()
		}
		s.tell(func() {
			s.ended, s.status.Elapsed, s.status.Message = true, time.Since(s.began), cmp.Or(failure, s.status.Message)
		})
	}()
	return s
}

func (s *Search) tell(change func()) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	change()
}

// Done is closed when the search has ended.
func (s *Search) Done() <-chan struct{} { return s.done }

// Stop ends the search, and waits for its best.
func (s *Search) Stop() {
	s.cancel()
	<-s.done
}

// Status returns how things stand now.
func (s *Search) Status() Status {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	status := s.status
	if status.Steps = slices.Clone(status.Steps); !s.ended {
		status.Elapsed = time.Since(s.began)
	}
	return status
}

// try falls back on the plain problem for a sequencer that will not take the restated one.
func (s *Search) try(ctx context.Context, entry runner.Entry) (failure string) {
	tasks := []task{plainTask(s.day, entry)}
	pinned := slices.Contains(s.fixed[len(s.day.Case.Problem.Frozen):], true)
	if pinned || entry.Sequencer.TimeLimit > 0 && !entry.RepeatCycle {
		tasks = slices.Insert(tasks, 0, restatedTask(s.registry, s.day, entry, s.fixed))
	}
	for _, t := range tasks {
		result, err := s.run(ctx, t)
		switch {
		case err != nil:
			failure = err.Error()
		case result.Status == framework.StatusDeclined:
			failure = result.Message
		case result.Sequence.Products == nil:
			return result.Message
		default:
			err := s.offer(t, result.Sequence)
			// A search is only told the last shop's order, and so may end below the plan that it began with.
			if entry.Sequencer.TimeLimit > 0 && len(s.day.Sequence.Upstream) > 0 {
				s.keep(s.day, "")
			}
			if err != nil && s.Status().Best == nil {
				return err.Error()
			}
			return ""
		}
	}
	return failure
}

func (s *Search) run(ctx context.Context, t task) (*runner.Result, error) {
	sequence := t.entry.Sequencer.Run
	t.entry.Sequencer.Run = func(ctx context.Context, request framework.Request) (framework.Answer, error) {
		report := request.Report
		request.Report = func(found framework.Sequence) {
			report(found)
			_ = s.offer(t, found) // only the last answer must do
		}
		return sequence(ctx, request)
	}
	reports, err := runner.Run(ctx, s.registry, []runner.Case{{Demand: s.day.Case.Demand, Problem: t.problem, Entries: []runner.Entry{t.entry}}}, runner.Config{})
	if err != nil {
		return nil, err
	}
	return &reports[0].Results[0], nil
}

// offer repairs a sequence, and keeps it if it is then the best by the day's own scores. Its last order is also tried
// with the earlier shops near the plan's, since a sequencer may not know of them, and a stretch changes little there.
func (s *Search) offer(t task, found framework.Sequence) error {
	found, err := evaluator.Check(t.problem, found)
	if err != nil {
		return nil // the runner blames the sequencer, unless it is only a cycle of the demand
	}
	units, displaced := repair(s.day, s.fixed, lists.Map(found.Units(), func(u int) int { return t.like[u] }))
	var message string
	if displaced > 0 {
		message = fmt.Sprintf("%s moved %s that had to stay, so its answer was repaired: those are back in place, and the others keep its order.",
			t.entry.Name, words.Counted(displaced, "unit"))
	}
	upstreams := []framework.Sequence{t.inDay(s.day, found)}
	if len(found.Upstream) > 0 {
		upstreams = append(upstreams, s.day.Sequence)
	}
	for _, near := range upstreams {
		var scored *judge.Day
		if scored, err = s.day.Follow(units, near); err == nil {
			s.keep(scored, message)
		}
	}
	return err
}

func (s *Search) keep(scored *judge.Day, message string) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	status := &s.status
	// A sequencer that the runner has abandoned may still report.
	if s.ended || status.Best != nil && scored.Evaluation.Compare(status.Best.Evaluation) >= 0 {
		return
	}
	status.Best, status.Message = scored, message
	if len(status.Steps) == mostSteps {
		status.Steps = slices.Delete(status.Steps, 1, 2)
	}
	status.Steps = append(status.Steps, Step{time.Since(s.began), scored.Evaluation})
}
