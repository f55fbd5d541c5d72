package pluginhost

import (
	"context"
	"time"
)

// limits holds every wait that a plugin can impose. docs/extending/plugins.md lists them.
type limits struct {
	// start covers the handshake and the description, or a check of options.
	start time.Duration
	// job and iterations apply to a job that has no time limit, without and with a
	// budget of iterations.
	job, iterations time.Duration
	// frozen is how long a process may leave a probe unanswered. Jobs that share
	// one wait only for stalled, and then move to processes of their own.
	frozen, stalled time.Duration
	// patience is the longest that a job outlasts its context. It is less than
	// the runner's, so that the result can say what went wrong.
	patience time.Duration
	// exit is how long a process gets to end by itself.
	exit time.Duration
}

func defaultLimits() limits {
	return limits{
		start: 15 * time.Second,
		job:   time.Minute, iterations: 10 * time.Minute,
		frozen: 15 * time.Second, stalled: time.Second,
		patience: 2500 * time.Millisecond,
		exit:     time.Second,
	}
}

const (
	probeInterval = 200 * time.Millisecond
	// moment is the least time that is worth giving a plugin.
	moment = 100 * time.Millisecond
	// smallMessage bounds whatever a plugin sends, apart from the positions of a sequence.
	smallMessage = 1 << 20
	// bytesPerPosition is room for a product, an order and a lane of any valid number.
	bytesPerPosition = 12
)

// outlast returns a context that ends some time after its parent does.
func outlast(parent context.Context, by time.Duration) (context.Context, context.CancelFunc) {
	ctx, cancel := context.WithCancel(context.WithoutCancel(parent))
	forget := context.AfterFunc(parent, func() {
		if sleep(ctx, by) {
			cancel()
		}
	})
	return ctx, func() {
		forget()
		cancel()
	}
}

// sleep reports whether the time passed before ctx ended.
func sleep(ctx context.Context, duration time.Duration) bool {
	select {
	case <-time.After(duration):
		return true
	case <-ctx.Done():
		return false
	}
}
