package cluster

import (
	"cmp"
	"context"
	"crypto/rand"
	"fmt"
	"os"
	"runtime"
	"sync"
	"time"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"
	"golang.org/x/sync/semaphore"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/internal/base/words"
	"github.com/mmsrun/mmsrun/internal/cluster/jobspec"
)

// partingTime is how long a stopping worker has to store results and hand jobs back.
const partingTime = 8 * time.Second

// Worker runs the jobs of any submitter of its own build.
type Worker struct {
	Connection *Connection
	Build      Build
	// Registry has the program's sequencers, measures and rules.
	Registry *framework.Registry
	// Plugins are the only other sequencers that a job can ask for.
	Plugins map[jobspec.Offer]framework.Sequencer
	// Slots is the most jobs that run side by side, with equal cores. 0 means one for each core.
	Slots int
}

// shift is one call of Serve.
type shift struct {
	*Connection
	Worker
	name string
	// working ends when the worker is told to stop, and parting a little later.
	working, parting context.Context
	// wake says that a run may have jobs.
	wake chan struct{}

	mutex sync.Mutex
	// clients are the runs heard of, with the one to ask next at the front.
	clients []*client
}

// Serve runs jobs until ctx ends, and then hands back those that are unfinished.
// It returns an error only if the server turns it away for good.
func (w Worker) Serve(ctx context.Context) error {
	w.Slots = min(cmp.Or(w.Slots, runtime.GOMAXPROCS(0)), maxSlots)
	host, _ := os.Hostname() // the name only helps people to find the machine
	s := &shift{Connection: w.Connection, Worker: w, name: fmt.Sprintf("%.60s/%.8s", host, rand.Text()), wake: make(chan struct{}, 1)}
	var stop, part context.CancelFunc
	s.working, stop = both(ctx, s.usable)
	defer stop()
	s.parting, part = context.WithCancel(s.usable)
	defer part()

	announcements, err := s.nats.Subscribe(s.layout.announcements(), s.hear)
	if err != nil {
		return err
	}
	s.noticef("worker %s is listening at %s with %s of %s", s.name, s.address, words.Count(w.Slots, "slot"), words.Count(s.cores(), "core"))
	var group sync.WaitGroup
	group.Go(s.keepHouse)
	s.takeJobs(&group)

	_ = announcements.Unsubscribe() // fails only if the connection is closed
	defer time.AfterFunc(partingTime, part).Stop()
	group.Wait()
	return context.Cause(s.usable)
}

func (s *shift) cores() int { return max(1, runtime.GOMAXPROCS(0)/s.Slots) }

// takeJobs asks for a job only when it has a slot for it, so that none waits here
// while another worker is idle.
func (s *shift) takeJobs(group *sync.WaitGroup) {
	slots := semaphore.NewWeighted(int64(s.Slots))
	for slots.Acquire(s.working, 1) == nil {
		t := s.awaitTask()
		if t == nil {
			return
		}
		taken := int64(1)
		// A job that kills its worker takes the jobs beside it along. On its last
		// try each runs alone, so that only the guilty one fails.
		if rest := int64(s.Slots - 1); t.try >= maxTries && slots.Acquire(t.client.wanted, rest) == nil {
			taken += rest
		}
		group.Go(func() {
			defer slots.Release(taken)
			t.perform()
		})
	}
}

// awaitTask returns nil when the worker is to stop. It never leaves a request with
// the server, since several lanes might then answer for one slot.
func (s *shift) awaitTask() *task {
	for s.working.Err() == nil {
		for _, c := range s.openClients() {
			for _, lane := range s.lanesOf(c) {
				if message := s.fetch(c, lane); message != nil {
					s.sendToBack(c)
					return s.begin(c, lane, message)
				}
			}
		}
		select {
		case <-s.wake:
		case <-s.working.Done():
		}
	}
	return nil
}

// fetch asks a lane for one job. It returns nil for any failure too, as the next
// announcement brings another try. It does the work of Consumer.FetchNoWait, which
// gives up after a second: on a busy machine that drops deliveries, and each costs a try.
func (s *shift) fetch(c *client, lane int) *nats.Msg {
	if !s.nats.IsConnected() || c.wanted.Err() != nil {
		return nil
	}
	answer := make(chan *nats.Msg, 1)
	inbox, err := s.nats.ChanSubscribe(s.nats.NewInbox(), answer)
	if err != nil {
		s.noteRefusal(c, err.Error())
		return nil
	}
	defer inbox.Unsubscribe() //nolint:errcheck // fails only if the connection is closed
	ctx, cancel := s.whileLinked(c.alive)
	defer cancel()
	ctx, cancel = context.WithTimeout(ctx, c.pace.patience())
	defer cancel()
	next := fmt.Sprintf("%sCONSUMER.MSG.NEXT.%s.%s", jetstream.DefaultAPIPrefix, s.layout.jobStream(), nameWithin(c.run, lane))
	if err := s.nats.PublishRequest(next, inbox.Subject, []byte(`{"batch":1,"no_wait":true}`)); err != nil {
		s.noteRefusal(c, err.Error())
		return nil
	}
	select {
	case message := <-answer:
		if message.Reply != "" { // only a job can be acknowledged
			return message
		}
		const empty, promised, noLane = "404", "408", "503" // the submitter reports and mends a lane that is gone
		if status := message.Header.Get("Status"); status != empty && status != promised && status != noLane {
			s.noteRefusal(c, status+" "+message.Header.Get("Description"))
		}
	case <-ctx.Done():
	}
	return nil
}
