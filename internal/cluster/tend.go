package cluster

import (
	"context"
	"fmt"

	"github.com/nats-io/nats.go/jetstream"

	"github.com/mmsrun/mmsrun/internal/base/words"
)

// tend holds the server's state to the ledger, and mends what differs.
func (r *run) tend(ctx context.Context) error {
	r.takeBack()
	if r.established {
		if err := r.audit(ctx); missing(err) {
			r.noticef("the server no longer has this run; queueing the %s left again", words.Count(r.ledger.left(), "job"))
			r.established = false
		} else if err != nil {
			return err
		}
	}
	if !r.established {
		if err := r.establish(ctx); err != nil {
			return err
		}
	}
	err := r.supply(ctx)
	if r.crowded.Swap(false) || err != nil {
		r.makeRoom(ctx)
	}
	return err
}

// makeRoom removes the results that have been read. Until room is short, that is not worth the server's time.
func (r *run) makeRoom(ctx context.Context) {
	if info, err := r.consumerInfo(ctx, r.layout.resultStream(), r.name); err == nil && info.AckFloor.Stream > 0 {
		// If this fails, the next refusal brings another try.
		_ = r.purge(ctx, r.layout.resultStream(), r.layout.results(r.name), jetstream.WithPurgeSequence(info.AckFloor.Stream+1))
	}
}

// audit looks for lanes that have open jobs but nothing left to deliver.
func (r *run) audit(ctx context.Context) error {
	for number, lane := range r.ledger.lanes {
		if lane.open.Load() == 0 {
			continue
		}
		info, err := r.laneInfo(ctx, number)
		if err != nil {
			return err
		}
		// A result is stored before its job is acknowledged, so this must be asked second.
		unread, err := r.resultsUnread(ctx)
		if err != nil {
			return err
		}
		held := r.failOver(number, info.NumPending == 0)
		// The server's counts lag a little, so it takes two looks to be sure.
		idle := info.NumPending == 0 && info.NumAckPending == 0 && !unread && !held
		if idle && lane.wasIdle {
			if err := r.settle(ctx, number, info.Delivered.Stream); err != nil {
				return err
			}
			idle = false
		}
		lane.wasIdle = idle
	}
	return nil
}

func (r *run) laneInfo(ctx context.Context, number int) (*jetstream.ConsumerInfo, error) {
	return r.consumerInfo(ctx, r.layout.jobStream(), nameWithin(r.name, number))
}

func (r *run) resultsUnread(ctx context.Context) (bool, error) {
	info, err := r.consumerInfo(ctx, r.layout.resultStream(), r.name)
	return err == nil && (info.NumPending > 0 || info.NumAckPending > 0), err
}

func (r *run) consumerInfo(ctx context.Context, stream, name string) (*jetstream.ConsumerInfo, error) {
	consumer, err := r.js.Consumer(ctx, stream, name)
	if err != nil {
		return nil, err
	}
	return consumer.CachedInfo(), nil
}

// settle deals with the open jobs of an idle lane. Those still in the stream have
// used up their tries. The others have expired or been lost, and are queued again.
func (r *run) settle(ctx context.Context, number int, delivered uint64) error {
	stream, err := r.js.Stream(ctx, r.layout.jobStream())
	if err != nil {
		return err
	}
	for next := uint64(1); ; {
		message, err := stream.GetMsg(ctx, next, jetstream.WithGetMsgSubject(r.laneSubject(number)))
		if missing(err) {
			break
		}
		if err != nil || message.Sequence > delivered {
			return err
		}
		if index, err := indexOf(message.Header); err == nil && index < len(r.ledger.entries) {
			r.ledger.end(index, failure(fmt.Sprintf(
				"the job was tried %d times, and each time its worker died or fell silent; it may need more memory than they have", maxTries)))
		}
		next = message.Sequence + 1
	}
	if lane := r.ledger.lanes[number]; lane.open.Load() > 0 {
		r.noticef("%s left the queue without a result; queueing again", words.Count(int(lane.open.Load()), "job"))
		r.unqueue(lane)
	}
	return nil
}
