package pluginhost

import (
	"context"
	"errors"
	"fmt"
	"sync/atomic"
	"time"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/framework/evaluator"
	"github.com/mmsrun/mmsrun/internal/plugin/wire"
	"github.com/mmsrun/mmsrun/internal/plugin/wire/pb"
)

// job is one request to one of a plugin's sequencers.
type job struct {
	plugin    *Plugin
	sequencer string
	options   []framework.Option
	request   framework.Request
	// fallback is the limit that applies because the caller set none, or 0.
	fallback time.Duration
	// reported says that the caller holds a sequence.
	reported atomic.Bool
}

// lostError says that the process failed under the job, perhaps by another job's fault.
type lostError struct{ error }

// errHung says that the process is alive, but that the job did not end when it was told to.
var errHung = errors.New("it hangs: it found no sequence in time, and did not stop when told to")

// run is the sequencer's Run function. With an error, the answer's status and
// reason say what kind of failure it is, where that is known.
func (j *job) run(caller context.Context) (framework.Answer, error) {
	ctx, cancel := j.limit(caller)
	defer cancel()
	answer, err := j.runAnywhere(ctx)
	if errors.Is(err, errHung) && j.reported.Load() {
		err = nil
	}
	_, invalid := errors.AsType[*evaluator.SequenceError](err)
	empty := err == nil && !j.reported.Load() && answer.Status == "" && len(answer.Sequence.Products) == 0
	timeout := framework.Answer{Status: framework.StatusTimeout, Reason: framework.ReasonTimeLimit}
	switch {
	case invalid:
		answer = framework.Answer{Reason: framework.ReasonInvalidSequence}
	case errors.Is(caller.Err(), context.Canceled) && (empty || err != nil), empty && caller.Err() != nil:
		return answer, caller.Err()
	case ctx.Err() != nil && caller.Err() == nil && (empty || errors.Is(err, errHung) || err == nil && j.request.Iterations > 0):
		// Part of a budget of iterations would give a result that does not repeat.
		answer, err = timeout, fmt.Errorf("it did not finish within %v, the limit for a job without a time_limit; set one to allow more", j.fallback)
	case errors.Is(err, errHung):
		answer = timeout
	case empty:
		answer.Reason, err = framework.ReasonInvalidSequence, errors.New("it returned no sequence")
	case err == nil:
		return answer, nil
	}
	return answer, fmt.Errorf("plugin %q, sequencer %q: %w", j.plugin.spec.Name, j.sequencer, err)
}

// limit makes sure that the job ends.
func (j *job) limit(ctx context.Context) (context.Context, context.CancelFunc) {
	if _, limited := ctx.Deadline(); limited {
		return context.WithCancel(ctx)
	}
	if j.fallback = j.plugin.limits.job; j.request.Iterations > 0 {
		j.fallback = j.plugin.limits.iterations
	}
	return context.WithTimeout(ctx, j.fallback)
}

// runAnywhere runs the job in the shared process, and again alone if another job
// may have brought that down. What it has reported by then still counts.
func (j *job) runAnywhere(ctx context.Context) (framework.Answer, error) {
	patience, cancel := outlast(ctx, j.plugin.limits.patience)
	defer cancel()
	place, err := j.plugin.acquire(patience)
	if err != nil {
		return framework.Answer{}, err
	}
	answer, err := j.runIn(ctx, patience, place)
	if _, lost := errors.AsType[lostError](err); !lost || !place.shared() || patience.Err() != nil || errors.Is(ctx.Err(), context.Canceled) {
		return answer, err
	}
	alone, startFault := j.plugin.acquireAlone(patience)
	if startFault != nil {
		return answer, RestartError{error: err}
	}
	if ctx.Err() != nil && j.fallback == 0 {
		// The time went on waiting, but a quick sequencer needs only a moment.
		ctx, cancel = context.WithTimeout(patience, moment)
		defer cancel()
	}
	return j.runIn(ctx, patience, alone)
}

// accept passes on a candidate. The runner would check it too, but could not name the plugin.
func (j *job) accept(message *pb.Sequence) error {
	sequence := wire.DecodeSequence(message)
	if err := j.check(sequence); err != nil {
		return err
	}
	j.request.Report(sequence)
	j.reported.Store(true)
	return nil
}

func (j *job) check(sequence framework.Sequence) error {
	if _, err := evaluator.Check(j.request.Problem, sequence); err != nil {
		return fmt.Errorf("it gave a wrong sequence: %w", err)
	}
	return nil
}

// vet takes from a plugin's answer only what the host can check, or what does no
// harm if it is false. Proofs and bounds are neither.
func (j *job) vet(message *pb.Answer) (framework.Answer, error) {
	claimed, err := wire.DecodeAnswer(message)
	if err != nil {
		return framework.Answer{}, err
	}
	answer := framework.Answer{Sequence: claimed.Sequence, Iterations: max(0, claimed.Iterations)}
	said := clip(claimed.Message, 2000)
	switch {
	case claimed.Status == framework.StatusError:
		return framework.Answer{}, fmt.Errorf("it failed: %s", said)
	case len(answer.Sequence.Products)+len(answer.Sequence.Orders)+len(answer.Sequence.Upstream) > 0:
		return answer, j.check(answer.Sequence)
	case claimed.Status == framework.StatusInfeasible:
		answer.Reason = framework.ReasonNotFound
	case claimed.Status != framework.StatusDeclined:
		return answer, nil
	case claimed.Reason == framework.ReasonTooLarge:
		answer.Reason = claimed.Reason
	default:
		answer.Reason = framework.ReasonNotApplicable
	}
	if answer.Status = claimed.Status; said != "" {
		answer.Message = fmt.Sprintf("plugin %q says: %s", j.plugin.spec.Name, said)
	}
	return answer, nil
}
