package pluginhost

import (
	"context"
	"fmt"

	"golang.org/x/sync/singleflight"
)

// RestartError says that a job failed for want of a process. On another machine it might not.
type RestartError struct {
	error
	// Lasting says that the start failed, and was not just slow: later jobs will fare no better.
	Lasting bool
	// pending tells how a start ends that outlasted the job.
	pending <-chan singleflight.Result
}

// Settled waits for a start that outlasted the job, since only its end tells a slow plugin from a lost one.
func (e RestartError) Settled(ctx context.Context) RestartError {
	if e.pending != nil {
		select {
		case <-ctx.Done():
		case result := <-e.pending:
			if result.Err != nil {
				return RestartError{error: notRestarted(result.Err), Lasting: true}
			}
		}
	}
	return RestartError{error: e.error, Lasting: e.Lasting}
}

func notRestarted(cause error) error { return fmt.Errorf("it did not start again: %w", cause) }
