package cluster

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"
)

const mostRefusals = 5

// persist repeats an attempt until it succeeds or ctx ends. It outwaits a server
// that is away, or whose disk is full. It believes one that refuses only after some seconds, since a server
// of a cluster may not yet know of what another has just made.
func (c *Connection) persist(ctx context.Context, attempt func(context.Context) error) error {
	for refusals, silences := 0, 0; ; {
		if c.nats.IsConnected() {
			linked, cancel := c.whileLinked(ctx)
			err := attempt(linked)
			cutOff := linked.Err() != nil || !c.nats.IsConnected()
			cancel()
			switch {
			case err == nil:
				return nil
			case cutOff:
			case unanswered(err), unwritten(err):
				if silences++; silences == 2 {
					c.noticef("waiting for JetStream at %s: %v", c.address, withMend(err))
				}
			default:
				if refusals++; refusals == mostRefusals {
					return withMend(err)
				}
			}
		}
		if !pause(ctx, retryPause<<max(0, refusals-1, min(2, silences-2))) {
			return ctx.Err()
		}
	}
}

// withMend adds what the server leaves unsaid when it is out of room.
func withMend(err error) error {
	if unanswered(err) {
		return fmt.Errorf("it does not answer (%w); if its log shows that its disk was full, make room and start it again", err)
	}
	if unwritten(err) {
		return fmt.Errorf("%w; its disk is full, or cannot be written: make room", err)
	}
	if refusal, ok := errors.AsType[*jetstream.APIError](err); ok {
		const accountFull, serverFull, storageFull = 10002, 10023, 10047
		if slices.Contains([]jetstream.ErrorCode{accountFull, serverFull, storageFull, notStored}, refusal.ErrorCode) {
			return fmt.Errorf("%w; it is at a storage limit: make room, or raise the limit", err)
		}
	}
	return err
}

// notStored is the server's one code for a message that a stream's limits refuse, and for one that its disk does.
const notStored = 10077

// unwritten reports whether the server's disk has refused a write. Unlike a limit, that may pass by itself.
func unwritten(err error) bool {
	refusal, ok := errors.AsType[*jetstream.APIError](err)
	return ok && (strings.Contains(refusal.Description, "error creating store") ||
		refusal.ErrorCode == notStored && !strings.HasPrefix(refusal.Description, "maximum ") && !strings.HasPrefix(refusal.Description, "message to"))
}

// unanswered reports whether an error only says that the server, or a stream's leader, was not there.
func unanswered(err error) bool {
	if refusal, ok := errors.AsType[*jetstream.APIError](err); ok {
		const unavailable, notLeader, streamOffline, consumerOffline = 10008, 10009, 10118, 10119
		return slices.Contains([]jetstream.ErrorCode{unavailable, notLeader, streamOffline, consumerOffline}, refusal.ErrorCode)
	}
	return isAny(err, context.DeadlineExceeded, nats.ErrTimeout, nats.ErrNoResponders, nats.ErrDisconnected,
		nats.ErrConnectionReconnecting, jetstream.ErrNoStreamResponse, jetstream.ErrAsyncPublishTimeout,
		jetstream.ErrConsumerLeadershipChanged, jetstream.ErrServerShutdown)
}

// missing reports whether the server has said that something is not, or no longer, there.
func missing(err error) bool {
	return isAny(err, jetstream.ErrStreamNotFound, jetstream.ErrConsumerNotFound, jetstream.ErrMsgNotFound,
		jetstream.ErrBucketNotFound, jetstream.ErrObjectNotFound)
}

func unlessMissing(err error) error {
	if missing(err) {
		return nil
	}
	return err
}

func isAny(err error, targets ...error) bool {
	return slices.ContainsFunc(targets, func(target error) bool { return errors.Is(err, target) })
}

// pause sleeps, and reports whether ctx lasted.
func pause(ctx context.Context, duration time.Duration) bool {
	select {
	case <-ctx.Done():
		return false
	case <-time.After(duration):
		return true
	}
}

// nudge wakes whoever waits on a channel with room for one, and never blocks.
func nudge(channel chan<- struct{}) {
	select {
	case channel <- struct{}{}:
	default:
	}
}
