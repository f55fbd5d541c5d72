package cluster

import (
	"cmp"
	"context"
	"fmt"
	"runtime"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"
	"golang.org/x/sync/errgroup"

	"github.com/mmsrun/mmsrun/framework/runner"
	"github.com/mmsrun/mmsrun/internal/cluster/jobspec"
)

// collect reads results until ctx ends, or the server refuses to give them. Its asking is what keeps the lease.
func (r *run) collect(ctx context.Context) (err error) {
	// Ending a job scores it and may sync it to disk, so several go side by side.
	var group errgroup.Group
	width := max(4, runtime.GOMAXPROCS(0))
	group.SetLimit(width)
	size := 4 * width
	if limit := r.lease.CachedInfo().Config.MaxRequestBatch; limit > 0 { // the server gives each consumer its own limit
		size = min(size, limit)
	}
	for err == nil && ctx.Err() == nil {
		err = r.persist(ctx, func(linked context.Context) error {
			batch, err := r.lease.Fetch(size, jetstream.FetchMaxWait(r.pace.beat()))
			if err == nil {
				err = drain(linked, batch, func(message jetstream.Msg) {
					group.Go(func() error { r.receive(ctx, message); return nil })
				})
			}
			if isAny(err, nats.ErrNoResponders, jetstream.ErrConsumerDeleted) {
				pause(ctx, retryPause) // the lease is gone, which tend reports and mends
				return nil
			}
			return err
		})
	}
	_ = group.Wait()
	return fmt.Errorf("cannot fetch results: %w", cmp.Or(err, ctx.Err()))
}

// drain stands in for jetstream.FetchContext, which gives up so soon after the
// server's own deadline that a late message would be left to the acknowledgement wait.
func drain(ctx context.Context, batch jetstream.MessageBatch, take func(jetstream.Msg)) error {
	for {
		select {
		case message, more := <-batch.Messages():
			if !more {
				return batch.Error()
			}
			take(message)
		case <-ctx.Done():
			return ctx.Err()
		}
	}
}

// receive acknowledges a result only once the ledger has it, so that a run with no
// unread results knows of every job that has one.
func (r *run) receive(ctx context.Context, message jetstream.Msg) {
	if err := r.record(ctx, message); err != nil && ctx.Err() == nil {
		r.noticef("ignoring a result: %v", err)
	}
	_ = message.Ack() // if this is lost the result comes again, and is ignored
}

func (r *run) record(ctx context.Context, message jetstream.Msg) error {
	result, fault := r.unpack(ctx, r.name, message.Headers(), message.Data())
	entry, err := r.ledger.find(result.index, result.key)
	if err != nil || ctx.Err() != nil {
		return err
	}
	var outcome runner.Outcome
	if fault == nil {
		outcome, fault = jobspec.DecodeOutcome(result.body)
	}
	if entry.ended.Load() {
		return fault
	}
	r.conclude(result.index, outcome, fault)
	return nil
}

// conclude fails a job whose result cannot be read, since doing it again would hide the fault.
func (r *run) conclude(index int, outcome runner.Outcome, fault error) {
	if fault != nil {
		outcome = failure(fmt.Sprintf("its result cannot be read: %v", fault))
	}
	r.ledger.end(index, outcome)
}
