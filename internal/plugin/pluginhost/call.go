package pluginhost

import (
	"context"
	"errors"
	"fmt"
	"io"
	"sync/atomic"
	"time"

	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/internal/plugin/pluginrpc"
	"github.com/mmsrun/mmsrun/internal/plugin/portable"
	"github.com/mmsrun/mmsrun/internal/plugin/wire"
	"github.com/mmsrun/mmsrun/internal/plugin/wire/pb"
)

// call is one attempt at a job, in one process.
type call struct {
	*job
	place *lease
	// budget ends when the plugin should stop, and patience when the host stops waiting.
	budget, patience context.Context
	giveUp           context.CancelFunc
	// responsive says that the process answered a probe after the budget had ended.
	responsive atomic.Bool
}

// runIn runs the job in a process, and gives up its place there.
func (j *job) runIn(budget, patience context.Context, place *lease) (framework.Answer, error) {
	defer place.release()
	c := &call{job: j, place: place, budget: budget}
	c.patience, c.giveUp = context.WithCancel(patience)
	defer c.giveUp()
	began := time.Now()
	defer context.AfterFunc(budget, func() { c.windUp(time.Since(began)) })()

	key, err := place.keep(c.patience, j.request, j.plugin.spec.Registry)
	if err != nil {
		return framework.Answer{}, c.explain(err)
	}
	answer, err := c.exchange(key)
	if key != "" && status.Code(err) == codes.NotFound {
		place.kept.Delete(key)
		answer, err = c.exchange("")
	}
	if err != nil {
		return framework.Answer{}, c.explain(err)
	}
	return answer, nil
}

// exchange sends the job, and reads what comes back up to the answer.
func (c *call) exchange(problemKey string) (framework.Answer, error) {
	message, err := c.encode(problemKey)
	if err != nil {
		return framework.Answer{}, err
	}
	stream, err := c.place.service.Run(c.patience, grpc.MaxCallRecvMsgSize(c.largestMessage()))
	if err != nil {
		return framework.Answer{}, err
	}
	due := time.Now().Add(wire.Duration(message.TimeLimit))
	// On io.EOF, Recv has the cause.
	if err := stream.Send(&pb.RunRequest{Kind: &pb.RunRequest_Job{Job: message}}); err != nil && !errors.Is(err, io.EOF) {
		return framework.Answer{}, err
	}
	defer context.AfterFunc(c.budget, func() {
		_ = stream.Send(&pb.RunRequest{Kind: &pb.RunRequest_Stop{Stop: &pb.Stop{}}})
	})()
	timed := message.TimeLimit > 0
	answer, err := c.receive(stream)
	if err == nil && timed && time.Now().After(due) && answer.Status == "" && len(answer.Sequence.Products) == 0 && !c.reported.Load() {
		<-c.budget.Done() // the plugin's time ran out just before the caller's
	}
	return answer, err
}

func (c *call) receive(stream pluginrpc.Plugin_RunClient) (framework.Answer, error) {
	for {
		response, err := stream.Recv()
		switch {
		case errors.Is(err, io.EOF):
			return framework.Answer{}, nil
		case err != nil:
			return framework.Answer{}, err
		case response.GetAnswer() != nil:
			return c.vet(response.GetAnswer())
		case response.GetCandidate() != nil:
			if err := c.accept(response.GetCandidate()); err != nil {
				c.place.retire() // the job may run on there
				return framework.Answer{}, err
			}
		}
	}
}

func (c *call) largestMessage() int {
	p := c.request.Problem
	return smallMessage + bytesPerPosition*p.Size()*max(1, len(p.Shops))
}

func (c *call) encode(problemKey string) (*pb.Job, error) {
	options, err := wire.EncodeOptions(portable.Options(c.request.Problem, c.plugin.spec.Registry, c.options, c.request.Options))
	if err != nil {
		return nil, err
	}
	message := &pb.Job{
		Sequencer: c.sequencer, Source: &pb.Job_ProblemKey{ProblemKey: problemKey}, Options: options,
		Seed: c.request.Seed, Iterations: c.request.Iterations, Cores: int32(max(1, c.request.Cores)),
		Conflicts: wire.EncodeConflicts(c.request.Conflicts),
	}
	if problemKey == "" {
		problem, err := wire.EncodeProblem(portable.Problem(c.request.Problem, c.plugin.spec.Registry))
		if err != nil {
			return nil, err
		}
		message.Source = &pb.Job_Problem{Problem: problem}
	}
	// The fallback is not passed on: a search that paced itself by it would not repeat.
	if deadline, _ := c.budget.Deadline(); c.fallback == 0 {
		left := time.Until(deadline)
		message.TimeLimit = max(time.Millisecond, left-min(left/25, 250*time.Millisecond)).Seconds()
	}
	return message, nil
}

// windUp runs when the budget has ended. If the caller already holds a sequence,
// the answer is not worth missing the time limit for. If not, it waits while it may.
func (c *call) windUp(took time.Duration) {
	wait := min(max(moment, took/15), c.plugin.limits.patience/2)
	if c.plugin.spec.WindUp > 0 {
		wait = c.plugin.spec.WindUp
	} else if errors.Is(c.budget.Err(), context.Canceled) {
		wait = c.plugin.limits.patience / 2
	}
	if !sleep(c.patience, wait) {
		return
	}
	select {
	case <-c.patience.Done():
	case <-c.place.probe():
		if c.responsive.Store(true); c.reported.Load() {
			c.giveUp()
		}
	}
}

// explain turns a failed call into its cause, and takes a doubtful process out of use.
func (c *call) explain(err error) error {
	process, code := c.place, status.Code(err)
	if _, fromRPC := status.FromError(err); !fromRPC && !errors.Is(err, context.Canceled) {
		return err
	}
	if code == codes.Unavailable {
		// A crash shows first as a broken connection.
		process.retire()
		sleep(process.life, process.limits.exit)
	}
	if process.life.Err() == nil && c.patience.Err() != nil && !c.responsive.Load() {
		process.abort(errors.New("it is frozen: it answered nothing after the job's time was up"))
	}
	switch {
	case process.life.Err() != nil:
		return lostError{fmt.Errorf("%w%s", context.Cause(process.life), process.child.output.excerpt())}
	case c.patience.Err() != nil:
		process.retire()
		return fmt.Errorf("%w%s", errHung, process.child.output.excerpt())
	case code == codes.Unavailable:
		return lostError{fmt.Errorf("the connection to it failed: %s%s", statusText(err), process.child.output.excerpt())}
	case code == codes.ResourceExhausted:
		process.retire()
		return fmt.Errorf("a message was too large (the host takes %d bytes for a sequence of %d units): %s",
			c.largestMessage(), c.request.Problem.Size(), statusText(err))
	}
	return fmt.Errorf("it failed: %s", statusText(err))
}
