package cluster

import (
	"context"
	"fmt"
	"slices"
	"sync/atomic"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/framework/runner"
	"github.com/mmsrun/mmsrun/internal/cluster/jobspec"
)

// ledger is a run's record of its jobs. It ends each one once, however many results arrive.
type ledger struct {
	entries []entry
	lanes   []*lane
	done    func(int, runner.Outcome)
	open    atomic.Int64
	// unfinished ends when no job is open.
	unfinished context.Context
	finish     context.CancelFunc
}

type entry struct {
	job   runner.Job
	spec  jobspec.Spec
	lane  *lane
	ended atomic.Bool

	// Only drive uses the rest. queued says that the server has acknowledged the job.
	queued bool
	// round counts the times that it was lost or handed back, and failures those that were setbackFailed.
	round, failures int
	// failure is the last outcome of the workers in failedOn. held says that the job waits for another.
	failure  *runner.Outcome
	failedOn []string
	held     bool
}

// lane is the jobs that need the same thing of a worker.
type lane struct {
	offer jobspec.Offer
	// jobs indexes the ledger's entries.
	jobs []int
	open atomic.Int64
	// variedSetup says that the jobs differ in what a worker will not heed.
	variedSetup bool

	// Only drive uses this.
	wasIdle bool
}

func newLedger(jobs []runner.Job, build Build, done func(int, runner.Outcome)) (*ledger, error) {
	specs, err := jobspec.Describe(jobs, build.Identity)
	if err != nil {
		return nil, err
	}
	l := &ledger{entries: make([]entry, len(jobs)), done: done}
	l.unfinished, l.finish = context.WithCancel(context.Background())
	l.open.Store(int64(len(jobs)))
	for index, spec := range specs {
		number := slices.IndexFunc(l.lanes, func(other *lane) bool { return other.offer == spec.Offer })
		if number < 0 {
			number, l.lanes = len(l.lanes), append(l.lanes, &lane{offer: spec.Offer})
		}
		lane := l.lanes[number]
		lane.jobs = append(lane.jobs, index)
		lane.open.Add(1)
		lane.variedSetup = lane.variedSetup || spec.PluginSetup != specs[lane.jobs[0]].PluginSetup
		spec.PluginSetup = "" // a worker gives its plugins their arguments and environment
		l.entries[index] = entry{job: jobs[index], spec: spec, lane: lane}
	}
	if len(l.lanes) > maxLanes {
		return nil, fmt.Errorf("a run on a cluster may use at most %d sequencers of plugins", maxLanes)
	}
	return l, nil
}

func (l *ledger) left() int { return int(l.open.Load()) }

// find returns an error for what belongs to no job of this run.
func (l *ledger) find(index int, key string) (*entry, error) {
	if index < 0 || index >= len(l.entries) || key != l.entries[index].spec.Key() {
		return nil, fmt.Errorf("%w: it is for no job of this run", errMalformed)
	}
	return &l.entries[index], nil
}

// unqueue notes that the server no longer has the job.
func (e *entry) unqueue() {
	e.queued, e.held, e.lane.wasIdle = false, false, false
	e.round++
}

// openIn returns the jobs of a lane that have not ended.
func (l *ledger) openIn(lane *lane) []int {
	return slices.DeleteFunc(slices.Clone(lane.jobs), func(index int) bool { return l.entries[index].ended.Load() })
}

// end reports a job's outcome, unless it has one already.
func (l *ledger) end(index int, outcome runner.Outcome) {
	entry := &l.entries[index]
	if entry.ended.Swap(true) {
		return
	}
	l.done(index, outcome)
	entry.lane.open.Add(-1)
	if l.open.Add(-1) == 0 {
		l.finish()
	}
}

func (l *ledger) failLane(lane *lane, message string) {
	for _, index := range lane.jobs {
		l.end(index, failure(message))
	}
}

func failure(message string) runner.Outcome {
	return runner.Outcome{Answer: framework.Answer{Status: framework.StatusError, Reason: framework.ReasonFailed, Message: message}}
}
