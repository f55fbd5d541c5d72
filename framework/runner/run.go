package runner

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"sync"
	"time"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/framework/evaluator"
)

// Config adjusts a run. The zero value runs locally on every core.
type Config struct {
	// Executor defaults to Local{}.
	Executor Executor
	// Progress, if set, is called before the first job and after each, one call at a time.
	Progress func(finished, total int)
	// Conflict, if set, is called before any job for each proof that a case's hard
	// rules cannot be kept.
	Conflict func(c Case, conflict framework.Conflict)
}

// Run runs every entry of every case and returns a report for each case, in order.
// The registry supplies the measures and rules. An error means that a case is
// faulty and that nothing ran: a job that fails says so in its result. When ctx
// ends, the reports hold the best found so far.
func Run(ctx context.Context, registry *framework.Registry, cases []Case, config Config) ([]Report, error) {
	if len(cases) == 0 {
		return nil, errors.New("there is no case to run. A horizon has none until its days are chosen, so plan it with Campaign.Plan")
	}
	reports := make([]Report, len(cases))
	var jobs []Job
	for i, c := range cases {
		err := registry.Guard(func() error {
			judge, err := evaluator.New(c.Problem, registry)
			if err != nil {
				return err
			}
			reports[i] = Report{Scenario: c.Scenario, Demand: c.Demand, Problem: judge.Problem(), Conflicts: judge.Conflicts(), AsListed: asListed(judge)}
			reports[i].Traits = map[string]framework.Traits{}
			for _, rule := range judge.Problem().Rules {
				reports[i].Traits[rule.Name] = registry.Traits(rule)
			}
			jobs, err = appendJobs(jobs, judge, c.Entries)
			return err
		})
		if err != nil {
			return nil, fmt.Errorf("demand %q: %w", c.Demand, err)
		}
		for _, conflict := range reports[i].Conflicts {
			if config.Conflict != nil {
				config.Conflict(c, conflict)
			}
		}
	}
	results := execute(ctx, jobs, config)
	for i, c := range cases {
		count := 0
		for _, entry := range c.Entries {
			count += max(1, len(entry.Seeds))
		}
		reports[i].Results, results = results[:count:count], results[count:]
		reports[i].recommend()
		reports[i].ShareProofs()
		reports[i].check(c.Checks)
	}
	return reports, nil
}

// hopelessTimeLimit replaces a search's own limit when counting shows that the hard rules cannot be kept:
// the planner has to change the input, and should not wait to hear it. Who sets a limit wants the least
// bad plan, and gets the time. A plugin may need its own to start at all.
const hopelessTimeLimit = time.Second

func appendJobs(jobs []Job, judge *evaluator.Evaluator, entries []Entry) ([]Job, error) {
	for _, entry := range entries {
		if entry.TimeLimit <= 0 && entry.Iterations <= 0 && entry.Plugin == "" && len(judge.Conflicts()) > 0 {
			entry.TimeLimit = min(entry.Sequencer.TimeLimit, hopelessTimeLimit)
		}
		entry, err := entry.Fit(judge.Problem())
		if err != nil {
			return nil, fmt.Errorf("sequencer %q: %w", entry.Name, err)
		}
		for _, seed := range entry.Seeds {
			jobs = append(jobs, Job{Evaluator: judge, Entry: entry, Seed: seed})
		}
	}
	return jobs, nil
}

// Fit checks that the entry can run on a problem, and returns it with its options
// decoded and its defaults filled in. [Run] does this for every entry.
func (e Entry) Fit(p *framework.Problem) (Entry, error) {
	e.Name = cmp.Or(e.Name, e.Sequencer.Name)
	if len(e.Seeds) == 0 {
		e.Seeds = []int64{1}
	}
	if e.TimeLimit <= 0 && e.Iterations <= 0 {
		e.TimeLimit = e.Sequencer.TimeLimit
	}
	err := e.Sequencer.Needs.Check(p)
	if err == nil {
		e.Options, err = framework.DecodeOptions(e.Sequencer.Options, e.Options)
	}
	if err == nil && e.Sequencer.Check != nil {
		err = e.Sequencer.Check(p, e.Options)
	}
	return e, err
}

func execute(ctx context.Context, jobs []Job, config Config) []Result {
	if config.Executor == nil {
		config.Executor = Local{}
	}
	if config.Progress == nil {
		config.Progress = func(int, int) {}
	}
	var mutex sync.Mutex
	results, finished := make([]Result, len(jobs)), 0
	config.Progress(0, len(jobs))
	err := config.Executor.Execute(ctx, jobs, func(i int, outcome Outcome) {
		result := score(jobs[i], outcome)
		mutex.Lock()
		defer mutex.Unlock()
		results[i] = result
		finished++
		config.Progress(finished, len(jobs))
	})
	undone := Outcome{Answer: interrupted()}
	if err != nil && ctx.Err() == nil {
		undone.Answer = failure(framework.ReasonFailed, err)
	}
	for i := range results {
		if results[i].Status == "" {
			results[i] = score(jobs[i], undone)
		}
	}
	return results
}
