package cluster

import (
	"fmt"
	"slices"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/framework/runner"
	"github.com/mmsrun/mmsrun/internal/cluster/jobspec"
)

// When a plugin fails a job, there is no telling whether the job or the machine is at fault.
// So the submitter holds such jobs until their lane's queue is empty, and then queues them
// again with the workers that failed them barred from the lane.

const (
	// mostWorkers keeps a job that is at fault itself from going round a large cluster.
	mostWorkers = 5
	// mostBarred keeps an announcement small.
	mostBarred = 500
)

func failed(outcome runner.Outcome) bool {
	return outcome.Status == framework.StatusError || outcome.Status == framework.StatusTimeout
}

// takeFaulted holds a job that a worker's plugin has failed.
func (r *run) takeFaulted(word setback) {
	outcome, err := jobspec.DecodeOutcome(word.Result)
	if err != nil {
		r.conclude(word.Job, outcome, err)
		return
	}
	r.ledger.entries[word.Job].hold(word.Worker, outcome)
}

func (e *entry) hold(worker string, outcome runner.Outcome) {
	e.held, e.failure, e.lane.wasIdle = true, &outcome, false
	if id := workerID(worker); !slices.Contains(e.failedOn, id) {
		e.failedOn = append(e.failedOn, id)
	}
}

// failOver ends the held jobs that no further worker should try. If the lane's queue is empty,
// it has supply queue as many of the rest as leave a worker to do them. It reports whether any was held.
func (r *run) failOver(number int, queueIsEmpty bool) (anyHeld bool) {
	serving, complete := r.roster.serving(number)
	leaveOne := func(barred []string) bool {
		return slices.ContainsFunc(serving, func(id string) bool { _, is := slices.BinarySearch(barred, id); return !is })
	}
	var barred []string
	for _, index := range r.ledger.lanes[number].jobs {
		entry := &r.ledger.entries[index]
		if !entry.held || entry.ended.Load() {
			continue
		}
		anyHeld = true
		if len(entry.failedOn) >= mostWorkers || complete && !leaveOne(union(entry.failedOn, nil)) {
			r.ledger.end(index, *entry.failure)
		} else if wider := union(entry.failedOn, barred); queueIsEmpty && len(wider) <= mostBarred && leaveOne(wider) {
			barred = wider
			entry.unqueue()
		}
	}
	// A bar is also lifted once only barred workers are left.
	if barred != nil || !leaveOne(r.roster.bars()[number]) {
		r.roster.bar(number, barred)
	}
	if barred != nil {
		r.announce() // before the jobs are there to be taken
	}
	return anyHeld
}

// union is sorted.
func union(some, others []string) []string {
	all := slices.Concat(some, others)
	slices.Sort(all)
	return slices.Compact(all)
}

// endFailed gives their last failure to the jobs of a run that ends before another worker has done them.
func (r *run) endFailed() {
	r.takeBack()
	for index := range r.ledger.entries {
		if outcome := r.ledger.entries[index].failure; outcome != nil {
			r.ledger.end(index, *outcome)
		}
	}
}

// reportFault leaves it to the submitter whether a plugin's failure is the job's result.
func (t *task) reportFault(job parcel, outcome runner.Outcome) error {
	result, err := jobspec.EncodeOutcome(outcome)
	if err != nil || int64(len(result)) > t.nats.MaxPayload()/4 {
		return t.deliver(job, outcome)
	}
	// If this is lost, the submitter misses the job when its lane is idle.
	_ = t.nats.PublishMsg(t.letter(job, setback{Kind: setbackFaulted, Cause: fmt.Sprintf("%.400s", outcome.Message), Result: result}))
	return nil
}
