package cluster

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"sync/atomic"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/framework/evaluator"
	"github.com/mmsrun/mmsrun/framework/runner"
	"github.com/mmsrun/mmsrun/internal/cluster/jobspec"
	"github.com/mmsrun/mmsrun/internal/plugin/pluginhost"
)

// task is one delivery of a job.
type task struct {
	*shift
	client  *client
	lane    int
	message *nats.Msg
	// try counts from 1. sequence is the message's place in the stream.
	try, sequence uint64
	// release ends the signs of life.
	release context.CancelFunc
}

// begin starts telling the server that the job is in hand, however long it takes.
func (s *shift) begin(c *client, lane int, message *nats.Msg) *task {
	held, release := context.WithCancel(c.alive)
	t := &task{shift: s, client: c, lane: lane, message: message, release: release}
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
	if err == nil {
		err = t.working.Err() // the outcome may be only the best so far, which must not pass for the job's result
	}
	isPlugin := t.client.offers[t.lane] != jobspec.Offer{}
	if err == nil && isPlugin && failed(outcome) && t.client.wanted.Err() == nil {
		err = t.reportFault(job, outcome)
	} else if err == nil {
		err = t.deliver(job, outcome)
	}
	if err != nil {
		t.handBack(job, err)
	}
	_ = t.message.Ack() // if this is lost the job runs again, and the submitter keeps one result
}

// run returns an error if the server or this machine lacks what the job needs. A job
// that is at fault itself has an outcome that says so.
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
	switch {
	case err != nil && o.Unchecked:
		return runner.Outcome{Answer: framework.Decline("%v", err)}, nil
	case err != nil:
		return t.refuse(err), nil
	}
	return t.runWatched(job)
}

// runWatched looks at the sequencer's error, of which an outcome keeps only the words.
func (t *task) runWatched(job runner.Job) (runner.Outcome, error) {
	var unstarted atomic.Pointer[pluginhost.RestartError] // a sequencer may outlive its job
	run := job.Entry.Sequencer.Run
	job.Entry.Sequencer.Run = func(ctx context.Context, request framework.Request) (framework.Answer, error) {
		answer, err := run(ctx, request)
		if fault, is := errors.AsType[pluginhost.RestartError](err); is {
			unstarted.Store(&fault)
		}
		return answer, err
	}
	outcome := job.Run(t.client.wanted, t.cores())
	if fault := unstarted.Load(); fault != nil {
		return outcome, fmt.Errorf("the plugin of %.80q: %w", job.Entry.Name, fault.Settled(t.client.wanted))
	}
	if outcome.Status == framework.StatusError || job.Entry.Plugin != "" && failed(outcome) {
		outcome.Message = fmt.Sprintf("on the worker %s: %s", t.name, outcome.Message)
	}
	return outcome, nil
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

// deliver gets the submitter the outcome, or else the reason why it cannot have that.
func (t *task) deliver(job parcel, outcome runner.Outcome) error {
	err := t.send(job, outcome)
	if err != nil && t.client.alive.Err() == nil {
		t.noticef("run %.8s: cannot store a result: %v", t.client.run, err)
		err = t.send(job, failure(fmt.Sprintf("the worker %s cannot store the result: %v", t.name, err)))
	}
	if err == nil {
		t.client.finished.Add(1)
	}
	return err
}

// send waits for the server to come back if need be. It prefers the stream, where
// many results can wait for a busy submitter.
func (t *task) send(job parcel, outcome runner.Outcome) (err error) {
	if job.body, err = jobspec.EncodeOutcome(outcome); err != nil {
		return err
	}
	return t.persist(t.client.alive, func(ctx context.Context) error {
		err := t.store(ctx, job)
		if err == nil || ctx.Err() != nil {
			return err
		}
		word := setback{Kind: setbackUnstored, Cause: withMend(err).Error()}
		if int64(len(job.body)) <= t.nats.MaxPayload()/2 {
			word.Result = job.body
		}
		ctx, cancel := context.WithTimeout(ctx, t.client.pace.patience())
		defer cancel()
		if _, unheard := t.nats.RequestMsgWithContext(ctx, t.letter(job, word)); unheard != nil || word.Result == nil {
			return err
		}
		return nil
	})
}

func (t *task) store(ctx context.Context, result parcel) error {
	run := t.client.run
	message, err := t.pack(ctx, run, t.layout.results(run), result)
	if err != nil {
		return err
	}
	ctx, cancel := context.WithTimeout(ctx, t.client.pace.patience())
	defer cancel()
	_, err = t.js.PublishMsg(ctx, message, jetstream.WithMsgID(fmt.Sprintf("%s-%d-%d", run, result.index, t.sequence)))
	return err
}

// handBack has the submitter queue the job again. A negative acknowledgement would cost it a try.
func (t *task) handBack(job parcel, cause error) {
	word := setback{Kind: setbackStopped}
	if t.working.Err() == nil && t.client.wanted.Err() == nil {
		word = setback{Kind: setbackFailed, Cause: cause.Error()}
		t.noticef("run %.8s: handing a job back: %v", t.client.run, cause)
		if fault, is := errors.AsType[pluginhost.RestartError](cause); is && fault.Lasting {
			word.Kind = setbackWithdrawn
			t.withdraw(t.client, t.lane)
		}
	}
	_ = t.nats.PublishMsg(t.letter(job, word)) // if this is lost, the submitter misses the job when its lane is idle
}

func (t *task) letter(job parcel, word setback) *nats.Msg {
	word.Worker, word.Job, word.Key = t.name, job.index, job.key
	data, _ := json.Marshal(word) // it has only text and numbers
	return &nats.Msg{Subject: t.layout.setbacks(t.client.run), Data: data}
}
