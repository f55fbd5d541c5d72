package cluster

import (
	"context"
	"fmt"

	"github.com/nats-io/nats.go/jetstream"
)

// tend holds the server's state to the ledger, and mends what differs.
func (r *run) tend(ctx context.Context) error {
	if r.established {
		if err := r.audit(ctx); missing(err) {
			r.noticef("the server no longer has this run; queueing the %s left again", plural(r.ledger.left(), "job"))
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
	return r.supply(ctx)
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
		// The server's counts lag a little, so it takes two looks to be sure.
		idle := info.NumPending == 0 && info.NumAckPending == 0 && !unread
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
	r.requeue(r.ledger.lanes[number])
	return nil
}

func (r *run) requeue(lane *lane) {
	open := len(r.ledger.openIn(lane))
	if open != lane.openBefore {
		lane.openBefore, lane.fruitless = open, 0
	}
	switch lane.fruitless++; {
	case open == 0:
	case lane.fruitless >= maxTries:
		r.ledger.failLane(lane, fmt.Sprintf(
			"the job left the queue %d times without a usable result; the workers' and the server's logs may say why", maxTries))
	default:
		r.noticef("%s left the queue without a result; queueing again", plural(open, "job"))
		r.unqueue(lane)
	}
}
