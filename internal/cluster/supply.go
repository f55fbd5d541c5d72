package cluster

import (
	"context"
	"encoding/json"
	"fmt"
	"slices"
	"strconv"
	"sync"
	"time"

	"github.com/nats-io/nats.go/jetstream"
	"golang.org/x/sync/errgroup"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/internal/plugin/wire"
)

const (
	// batchSize is how many jobs are on their way to the server at once.
	batchSize = 256
	// tinyProblem is the most bytes that go with each job. An object costs several round trips and syncs.
	tinyProblem = 2 << 10
)

// establish starts the run on the server from nothing: at first, and again if the
// server has lost it or the lease has lapsed.
func (r *run) establish(ctx context.Context) error {
	if err := r.provide(ctx, r.replicas); err != nil {
		return err
	}
	lease, err := r.js.CreateOrUpdateConsumer(ctx, r.layout.resultStream(), jetstream.ConsumerConfig{
		Durable: r.name, FilterSubject: r.layout.results(r.name),
		AckPolicy: jetstream.AckExplicitPolicy, AckWait: time.Duration(r.pace), InactiveThreshold: r.pace.lease(),
	})
	if err != nil {
		return err
	}
	if r.lease == nil {
		r.lease = lease // it is only a name, so it serves for later ones too
	} else if err := r.purge(ctx, r.layout.jobStream(), r.layout.jobs(r.name, "*")); err != nil {
		return err
	}
	for number, lane := range r.ledger.lanes {
		_, err := r.js.CreateOrUpdateConsumer(ctx, r.layout.jobStream(), jetstream.ConsumerConfig{
			Durable: nameWithin(r.name, number), FilterSubject: r.laneSubject(number),
			AckPolicy: jetstream.AckExplicitPolicy, AckWait: time.Duration(r.pace), MaxDeliver: maxTries,
			// The defaults would stop at 1,000 running jobs, and at 512 workers asking at once.
			MaxAckPending: -1, MaxWaiting: maxSlots,
			InactiveThreshold: retention,
		})
		if err != nil {
			return err
		}
		r.unqueue(lane)
	}
	r.established = true
	return nil
}

func (r *run) laneSubject(number int) string { return r.layout.jobs(r.name, strconv.Itoa(number)) }

// unqueue notes that the server no longer has a lane's jobs, nor perhaps their problems.
func (r *run) unqueue(lane *lane) {
	r.problems = map[string][]byte{}
	for _, index := range lane.jobs {
		r.ledger.entries[index].unqueue()
	}
}

// supply queues the open jobs that the server does not have, each after its problem.
func (r *run) supply(ctx context.Context) error {
	for number, lane := range r.ledger.lanes {
		wanted := slices.DeleteFunc(r.ledger.openIn(lane), func(index int) bool {
			entry := &r.ledger.entries[index]
			return entry.queued || entry.held
		})
		for batch := range slices.Chunk(wanted, batchSize) {
			if err := r.storeProblems(ctx, batch); err != nil {
				return fmt.Errorf("cannot store a problem: %w", err)
			}
			if err := r.queue(ctx, r.laneSubject(number), batch); err != nil {
				return fmt.Errorf("cannot queue a job: %w", err)
			}
			r.announce() // wakes idle workers before the next beat
		}
	}
	return nil
}

func (r *run) storeProblems(ctx context.Context, batch []int) error {
	wanted := map[string]*entry{}
	for _, index := range batch {
		entry := &r.ledger.entries[index]
		if _, ready := r.problems[entry.spec.Problem]; !ready {
			wanted[entry.spec.Problem] = entry
		}
	}
	var group errgroup.Group
	var mutex sync.Mutex
	group.SetLimit(transfers)
	for digest, entry := range wanted {
		group.Go(func() error {
			data, err := wire.MarshalProblem(entry.job.Evaluator.Problem())
			if err == nil && len(data) > tinyProblem {
				data, err = nil, r.upload(ctx, nameWithin(r.name, digest), data)
			}
			if err == nil {
				mutex.Lock()
				defer mutex.Unlock()
				r.problems[digest] = data
			}
			return err
		})
	}
	return group.Wait()
}

func (r *run) queue(ctx context.Context, subject string, batch []int) error {
	receipts := make([]jetstream.PubAckFuture, len(batch))
	for i, index := range batch {
		entry := &r.ledger.entries[index]
		sequencer := entry.job.Entry.Sequencer
		body, err := json.Marshal(order{
			Name: entry.job.Entry.Name, Spec: entry.spec, Problem: r.problems[entry.spec.Problem],
			Unchecked: sequencer.Check == nil && sequencer.Needs == framework.Needs{},
		})
		if err != nil {
			return err
		}
		message, err := r.pack(ctx, r.name, subject, parcel{index, entry.spec.Key(), body})
		if err != nil {
			return err
		}
		// The id lets the server drop a job that is sent again because its receipt was lost.
		id := jetstream.WithMsgID(fmt.Sprintf("%s-%d-%d", r.name, index, entry.round))
		if receipts[i], err = r.js.PublishMsgAsync(message, id); err != nil {
			return err
		}
	}
	for i, receipt := range receipts {
		select {
		case <-receipt.Ok():
			r.ledger.entries[batch[i]].queued = true
		case err := <-receipt.Err():
			return err
		case <-ctx.Done():
			return ctx.Err()
		}
	}
	return nil
}
