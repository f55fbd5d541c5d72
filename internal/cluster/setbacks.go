package cluster

import (
	"context"
	"encoding/json"
	"fmt"

	"github.com/nats-io/nats.go"

	"github.com/mmsrun/mmsrun/internal/cluster/jobspec"
)

// heed reads the workers' setbacks until ctx ends.
func (r *run) heed(ctx context.Context, setbacks *nats.Subscription) {
	for ctx.Err() == nil {
		message, err := setbacks.NextMsgWithContext(ctx)
		if err != nil {
			pause(ctx, retryPause) // a result that was dropped comes again, and audit misses a job that was
			continue
		}
		if err := r.note(message.Data); err != nil {
			r.noticef("ignoring a worker's message: %v", err)
		} else {
			_ = message.Respond(nil) // only a result waits for this
		}
	}
}

func (r *run) note(data []byte) error {
	var word setback
	if err := json.Unmarshal(data, &word); err != nil {
		return err
	}
	entry, err := r.ledger.find(word.Job, word.Key)
	if err != nil {
		return err
	}
	if word.Kind == setbackUnstored {
		return r.takeUnstored(word)
	}
	if word.Kind == setbackFaulted {
		r.roster.mentionOn("faults of "+word.Worker, fmt.Sprintf("a plugin failed a job, which goes to another worker if there is one: %.400s", word.Cause))
	} else if word.Kind != setbackStopped {
		word.Cause = fmt.Sprintf("the worker %.80s handed a job back: %.4000s", word.Worker, word.Cause)
		r.roster.mention(word.Cause)
	}
	if word.Kind == setbackWithdrawn {
		r.roster.noteWithdrawal(entry.lane, word.Cause)
	}
	r.returnsMutex.Lock()
	defer r.returnsMutex.Unlock()
	r.returns = append(r.returns, word)
	return nil
}

func (r *run) takeUnstored(word setback) error {
	r.crowded.Store(true)
	r.roster.mention(fmt.Sprintf("Warning: JetStream at %s does not store results, so workers send those that fit in a message straight here: %.400s",
		r.address, word.Cause))
	if word.Result == nil {
		return nil
	}
	outcome, err := jobspec.DecodeOutcome(word.Result)
	r.conclude(word.Job, outcome, err)
	return nil
}

// takeBack has supply queue the jobs that were handed back.
func (r *run) takeBack() {
	r.returnsMutex.Lock()
	returns := r.returns
	r.returns = nil
	r.returnsMutex.Unlock()
	for _, word := range returns {
		if word.Kind == setbackFaulted {
			r.takeFaulted(word)
			continue
		}
		entry := &r.ledger.entries[word.Job]
		entry.unqueue()
		if word.Kind != setbackFailed {
			continue
		}
		delete(r.problems, entry.spec.Problem) // it may have expired
		if entry.failures++; entry.failures >= maxTries {
			entry.hold(word.Worker, failure(fmt.Sprintf("workers could not run the job %d times; the last time, %s", entry.failures, word.Cause)))
		}
	}
}
