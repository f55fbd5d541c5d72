package cluster

import (
	"cmp"
	"context"
	"crypto/rand"
	"encoding/json"
	"fmt"
	"sync"
	"sync/atomic"
	"time"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"

	"github.com/mmsrun/mmsrun/framework/runner"
)

const (
	// windUpTime is how long an interrupted run waits for its workers' best sequences.
	windUpTime = 5 * time.Second
	// clearingTime is how long a run spends on removing itself. A sweep does the rest.
	clearingTime = 5 * time.Second
)

// Submitter is the [runner.Executor] that has workers run the jobs.
type Submitter struct {
	Connection *Connection
	Build      Build
	// AckWait lies between MinAckWait and MaxAckWait. 0 means DefaultAckWait.
	AckWait time.Duration
	// Replicas, if above 0, is the number of servers that hold each stream.
	Replicas int
	// Status is given the workers and the jobs left, every beat.
	Status func(line string)
}

// run is one call of Execute.
type run struct {
	*Connection
	build    Build
	replicas int
	name     string
	pace     pace
	ledger   *ledger
	roster   *roster
	inbox    string
	// phase holds the phase to announce.
	phase atomic.Value
	// lease is the consumer of results, once the run has been established.
	lease jetstream.Consumer
	// established is false while the server may lack the run's streams or consumers.
	established bool
	// problems holds, by digest, those that go with their jobs, and nil for those that the server has.
	problems map[string][]byte
	// returns are the jobs handed back since the last beat.
	returnsMutex sync.Mutex
	returns      []setback
	// crowded says that a result was not stored since the last beat.
	crowded atomic.Bool
}

// Execute queues the jobs and waits for their results, for as long as there is no
// worker or no server. When ctx ends it collects what the workers have so far.
func (s Submitter) Execute(ctx context.Context, jobs []runner.Job, done func(int, runner.Outcome)) error {
	if len(jobs) == 0 || ctx.Err() != nil {
		return nil
	}
	ledger, err := newLedger(jobs, s.Build, done)
	if err != nil {
		return err
	}
	for _, lane := range ledger.lanes {
		if lane.variedSetup {
			s.Connection.noticef("Warning: the plugin of %q is declared with different args or env, but workers use their own for all its jobs; "+
				"to compare settings, give them as options", lane.offer.Sequencer)
		}
	}
	r := &run{
		Connection: s.Connection, build: s.Build, replicas: s.Replicas, ledger: ledger,
		name: rand.Text(), pace: pace(cmp.Or(s.AckWait, DefaultAckWait)), inbox: s.Connection.nats.NewInbox(),
	}
	r.roster = newRoster(r, s.Status)
	r.phase.Store(phaseOpen)
	// ctx is not the parent: the client library would let one lost request wait for its whole deadline.
	working, cancel := both(r.usable, ctx)
	defer cancel()
	err = r.conduct(working)
	r.leave()
	switch {
	case context.Cause(r.usable) != nil && ledger.left() > 0:
		return context.Cause(r.usable)
	case err != nil && ctx.Err() == nil:
		return fmt.Errorf("the cluster at %s failed: %w", r.address, err)
	}
	return nil
}

func (r *run) conduct(ctx context.Context) error {
	if err := r.persist(ctx, r.establish); err != nil {
		return err
	}
	answers, err := r.nats.Subscribe(r.inbox, func(answer *nats.Msg) { r.roster.hear(answer.Data) })
	if err != nil {
		return err
	}
	defer answers.Unsubscribe() //nolint:errcheck // fails only if the connection is closed
	setbacks, err := r.nats.SubscribeSync(r.layout.setbacks(r.name))
	if err != nil {
		return err
	}
	defer setbacks.Unsubscribe() //nolint:errcheck // likewise
	// These outlast an interrupt, so as to wind up.
	background, stop := context.WithCancel(context.WithoutCancel(ctx))
	var group sync.WaitGroup
	group.Go(func() { r.beat(background) })
	driving, fail := context.WithCancelCause(ctx)
	defer fail(nil)
	group.Go(func() { fail(r.collect(background)) })
	group.Go(func() { r.heed(background, setbacks) })
	group.Go(func() { _ = r.sweep(background) }) // a later sweep, or expiry, makes up for a failure

	if err = r.drive(driving); err == nil {
		r.roster.closingWord()
	} else if ctx.Err() != nil && r.usable.Err() == nil {
		r.windUp(background)
	} else if driving.Err() != nil {
		err = context.Cause(driving)
	}
	stop()
	group.Wait()
	r.endFailed()
	return err
}

// drive keeps the server supplied until every job has ended.
func (r *run) drive(ctx context.Context) (err error) {
	ctx, cancel := both(ctx, r.ledger.unfinished)
	defer cancel()
	for err == nil {
		if err = r.persist(ctx, r.tend); err == nil {
			r.roster.failStranded()
			pause(ctx, r.pace.beat())
			err = ctx.Err()
		}
	}
	if r.ledger.left() == 0 {
		return nil
	}
	return err
}

func (r *run) beat(ctx context.Context) {
	for r.announce(); pause(ctx, r.pace.beat()); r.announce() {
		r.roster.tick(r.nats.IsConnected())
	}
}

// announce may fail, as the next beat repeats it.
func (r *run) announce() {
	notice := announcement{Protocol: protocol, Build: r.build, Run: r.name, Phase: r.phase.Load().(phase), Pace: r.pace, Barred: r.roster.bars()}
	for _, lane := range r.ledger.lanes {
		notice.Lanes = append(notice.Lanes, lane.offer)
	}
	if data, err := json.Marshal(notice); err == nil && r.nats.IsConnected() {
		_ = r.nats.PublishRequest(r.layout.announcements(), r.inbox, data)
	}
}

// windUp has the workers stop, and waits a little for what they have.
func (r *run) windUp(ctx context.Context) {
	r.phase.Store(phaseInterrupted)
	r.announce()
	ctx, cancel := context.WithTimeout(ctx, windUpTime)
	defer cancel()
	for r.nats.IsConnected() && r.underWay(ctx) && pause(ctx, 20*time.Millisecond) {
		continue
	}
}

// underWay reports whether a worker holds a job, or a result waits to be read.
func (r *run) underWay(ctx context.Context) bool {
	for number := range r.ledger.lanes {
		if info, err := r.laneInfo(ctx, number); err == nil && info.NumAckPending > 0 {
			return true
		}
	}
	unread, err := r.resultsUnread(ctx)
	return err == nil && unread
}

func (r *run) leave() {
	r.phase.Store(phaseClosed)
	r.announce()
	ctx, cancel := context.WithTimeout(r.usable, clearingTime)
	defer cancel()
	if r.nats.IsConnected() {
		_ = r.remove(ctx, r.name) // the lease lapses, and a sweep does the rest
	}
}
