package cluster

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"strconv"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/framework/evaluator"
	"github.com/mmsrun/mmsrun/framework/runner"
	"github.com/mmsrun/mmsrun/internal/run/jobspec"
)

// task is one delivery of a job.
type task struct {
	*shift
	client  *client
	message *nats.Msg
	// try counts from 1. sequence is the message's place in the stream.
	try, sequence uint64
	// release ends the signs of life.
	release context.CancelFunc
}

// begin starts telling the server that the job is in hand, however long it takes.
func (s *shift) begin(c *client, message *nats.Msg) *task {
	held, release := context.WithCancel(c.alive)
	t := &task{shift: s, client: c, message: message, release: release}
	if metadata, err := message.Metadata(); err == nil {
		t.try, t.sequence = metadata.NumDelivered, metadata.Sequence.Stream
	}
	go func() {
		for pause(held, c.pace.pulse()) {
			_ = message.InProgress() // the wait allows for several to be lost
		}
	}()
	return t
}

// perform runs the job and settles with the server.
func (t *task) perform() {
	defer t.release()
	job, err := t.unpack(t.client.wanted, t.client.run, t.message.Header, t.message.Data)
	var outcome runner.Outcome
	if err == nil {
		outcome, err = t.run(job)
	}
	switch {
	case t.client.alive.Err() != nil:
		return
	case t.working.Err() != nil:
		// The outcome may be only the best so far, which must not pass for the job's result.
		t.handBack()
		return
	case err == nil:
		err = t.store(job, outcome)
	}
	if t.client.alive.Err() != nil {
		return
	}
	if err != nil && t.client.wanted.Err() == nil {
		t.noticef("run %.8s: dropping a job, for its submitter to queue again: %v", t.client.run, err)
	}
	_ = t.message.Ack() // if this is lost the job runs again, and the submitter keeps one result
}

// run returns an error if the server lacks what the job needs. A job that is at
// fault itself has an outcome that says so.
func (t *task) run(delivered parcel) (runner.Outcome, error) {
	var o order
	if err := json.Unmarshal(delivered.body, &o); err != nil || o.Spec.Key() != delivered.key || o.Spec.Code != t.Build.Identity {
		return t.refuse(errors.New("it is malformed, or for another version")), nil
	}
	if t.try > 1 {
		t.noticef("run %.8s: try %d of %d at %.80q with seed %d", t.client.run, t.try, maxTries, o.Name, o.Spec.Seed)
	}
	sequencer, err := t.sequencer(o.Spec)
	if err != nil {
		return t.refuse(err), nil
	}
	judge, err := t.client.problems.get(o.Spec.Problem, func() (*evaluator.Evaluator, error) { return t.loadProblem(o) })
	if errors.Is(err, errMalformed) {
		return t.refuse(err), nil
	}
	if err != nil {
		return runner.Outcome{}, fmt.Errorf("cannot fetch its problem: %w", err)
	}
	job, err := o.Spec.Job(o.Name, sequencer, judge)
	if err != nil {
		return t.refuse(err), nil
	}
	return job.Run(t.client.wanted, t.cores()), nil
}

func (t *task) refuse(cause error) runner.Outcome {
	t.noticef("run %.8s: cannot run a job: %v", t.client.run, cause)
	return failure(fmt.Sprintf("the worker %s cannot run the job: %v", t.name, cause))
}

func (t *task) sequencer(spec jobspec.Spec) (framework.Sequencer, error) {
	if spec.Offer == (jobspec.Offer{}) {
		return t.Registry.Sequencer(spec.Builtin)
	}
	sequencer, has := t.Plugins[spec.Offer]
	if !has {
		return sequencer, fmt.Errorf("it has no plugin with the checksum %.80s", spec.Offer.Plugin)
	}
	return sequencer, nil
}

func (t *task) loadProblem(o order) (judge *evaluator.Evaluator, err error) {
	if o.Problem == nil {
		if o.Problem, err = t.download(t.client.wanted, nameWithin(t.client.run, o.Spec.Problem)); err != nil {
			return nil, err
		}
	}
	problem, err := jobspec.DecodeProblem(o.Problem, o.Spec.Problem)
	if err == nil {
		judge, err = evaluator.New(problem, t.Registry)
	}
	if err != nil {
		return nil, fmt.Errorf("its problem is %w: %w", errMalformed, err)
	}
	return judge, nil
}

// store puts the result on the server, waiting for that to come back if need be.
func (t *task) store(job parcel, outcome runner.Outcome) (err error) {
	if job.body, err = jobspec.EncodeOutcome(outcome); err != nil {
		return err
	}
	run := t.client.run
	id := jetstream.WithMsgID(fmt.Sprintf("%s-%d-%d", run, job.index, t.sequence))
	err = t.persist(t.client.alive, func(ctx context.Context) error {
		message, err := t.pack(ctx, run, t.layout.results(run), job)
		if err == nil {
			_, err = t.js.PublishMsg(ctx, message, id)
		}
		return err
	})
	if err != nil {
		return fmt.Errorf("cannot store its result: %w", err)
	}
	t.client.finished.Add(1)
	return nil
}

// handBack gives the job to another worker at once. A negative acknowledgement
// would cost it a try, so a copy is queued in its place; but only a few times, in
// case it is the job that stops its workers.
func (t *task) handBack() {
	t.release()
	if !t.nats.IsConnected() {
		return
	}
	again := nats.NewMsg(t.message.Subject)
	again.Data = t.message.Data
	maps.Copy(again.Header, t.message.Header)
	again.Header.Del(jetstream.MsgIDHeader)
	returns, _ := strconv.Atoi(again.Header.Get(headerReturns)) // absent at first
	again.Header.Set(headerReturns, strconv.Itoa(returns+1))
	if returns < maxTries {
		if _, err := t.js.PublishMsg(t.client.alive, again); err == nil {
			_ = t.message.Ack()
			return
		}
	}
	_ = t.message.Nak() // failing this, the acknowledgement wait does the same
}
