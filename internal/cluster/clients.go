package cluster

import (
	"context"
	"encoding/json"
	"fmt"
	"slices"
	"sync/atomic"
	"time"

	"github.com/nats-io/nats.go"

	"github.com/mmsrun/mmsrun/internal/base/words"
	"github.com/mmsrun/mmsrun/internal/cluster/jobspec"
)

const (
	// beatsToDoubt is how long a run may be silent before a worker stops taking its jobs.
	beatsToDoubt  = 3
	maxClients    = 10_000
	sweepInterval = time.Minute
)

// client is a run as a worker sees it.
type client struct {
	run  string
	pace pace
	// alive ends when nobody would read a result. wanted ends before it, when jobs should stop.
	alive, wanted   context.Context
	drop, interrupt context.CancelFunc
	problems        *problemCache
	finished        atomic.Int64

	// offers are the run's lanes.
	offers []jobspec.Offer

	// The shift's mutex guards the rest. lanes numbers those that this worker serves.
	lanes   []int
	barred  map[int][]string
	heard   time.Time
	refusal string
}

func (c *client) silent() bool { return time.Since(c.heard) > beatsToDoubt*c.pace.beat() }

// hear takes in an announcement and answers it.
func (s *shift) hear(message *nats.Msg) {
	var a announcement
	fault := json.Unmarshal(message.Data, &a) // another release's later fields may not fit ours
	if !runPattern.MatchString(a.Run) {
		return
	}
	s.mutex.Lock()
	defer s.mutex.Unlock()
	at := slices.IndexFunc(s.clients, func(c *client) bool { return c.run == a.Run })
	if at < 0 {
		if a.Phase == phaseClosed || len(s.clients) >= maxClients {
			return
		}
		at, s.clients = len(s.clients), append(s.clients, s.admit(a, fault))
	}
	c := s.clients[at]
	c.heard, c.barred = time.Now(), a.Barred
	switch a.Phase {
	case phaseClosed:
		s.dismiss(c, "has ended")
		return
	case phaseInterrupted:
		c.interrupt()
	}
	answer := presence{Protocol: protocol, Build: s.Build, Worker: s.name, Slots: s.Slots, Lanes: c.lanes, Refusal: c.refusal}
	if data, err := json.Marshal(answer); err == nil {
		_ = message.Respond(data) // the next beat asks again
	}
	nudge(s.wake)
}

// admit gives a run that it refuses no lanes, and remembers it so as to say so once.
func (s *shift) admit(a announcement, fault error) *client {
	c := &client{run: a.Run, pace: pace(DefaultAckWait)}
	c.alive, c.drop = context.WithCancel(s.parting)
	c.wanted, c.interrupt = context.WithCancel(s.working)
	if a.Protocol != protocol || a.Build.Identity != s.Build.Identity {
		fault = fmt.Errorf("its submitter is version %v, which is incompatible with this worker's, %v%s", a.Build, s.Build, s.Build.lacks(a.Build))
	} else if fault == nil {
		fault = a.validate()
	}
	if fault != nil {
		s.noticef("refusing run %.8s: %v", a.Run, fault)
		return c
	}
	s.noticef("run %.8s has begun", a.Run)
	c.pace, c.offers, c.problems = a.Pace, a.Lanes, &problemCache{room: len(a.Lanes) + 2}
	for number, offer := range a.Lanes {
		if _, has := s.Plugins[offer]; has || offer == (jobspec.Offer{}) {
			c.lanes = append(c.lanes, number)
		} else {
			s.noticef("run %.8s needs the sequencer %.80q of the plugin %.80s, which is not here; leaving those jobs to others",
				a.Run, offer.Sequencer, offer.Plugin)
		}
	}
	return c
}

// withdraw leaves a lane for the rest of its run. The next run tries the plugin again.
func (s *shift) withdraw(c *client, lane int) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	if at := slices.Index(c.lanes, lane); at >= 0 {
		c.lanes = slices.Delete(c.lanes, at, at+1)
		s.noticef("run %.8s: leaving that sequencer's jobs to others; repair the plugin, and start this worker again", c.run)
	}
}

// lanesOf returns the lanes that the worker may take jobs from now.
func (s *shift) lanesOf(c *client) []int {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	return slices.DeleteFunc(slices.Clone(c.lanes), func(lane int) bool { return slices.Contains(c.barred[lane], workerID(s.name)) })
}

// noteRefusal tells the user here, and at the next beat the submitter, why the worker gets no job.
func (s *shift) noteRefusal(c *client, cause string) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	if cause = fmt.Sprintf("%.400s", cause); cause != c.refusal {
		c.refusal = cause
		s.noticef("run %.8s: cannot fetch a job: %s", c.run, cause)
	}
}

// dismiss forgets a run and stops its jobs. The caller holds the mutex.
func (s *shift) dismiss(c *client, why string) {
	if at := slices.Index(s.clients, c); at >= 0 {
		s.clients = slices.Delete(s.clients, at, at+1)
		c.drop()
		c.interrupt()
		if len(c.lanes) > 0 || c.finished.Load() > 0 {
			s.noticef("run %.8s %s; this worker did %s of it", c.run, why, words.Count(int(c.finished.Load()), "job"))
		}
	}
}

func (s *shift) clientsWhere(keep func(*client) bool) []*client {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	return slices.DeleteFunc(slices.Clone(s.clients), func(c *client) bool { return !keep(c) })
}

func (s *shift) openClients() []*client {
	return s.clientsWhere(func(c *client) bool { return !c.silent() })
}

// sendToBack lets runs take turns, so that a short one does not wait for a long one's whole queue.
func (s *shift) sendToBack(c *client) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	if at := slices.Index(s.clients, c); at >= 0 {
		s.clients = append(slices.Delete(s.clients, at, at+1), c)
	}
}

// keepHouse stops the jobs of submitters that have died, and clears their runs away.
func (s *shift) keepHouse() {
	var swept time.Time
	for pause(s.working, time.Second) {
		if !s.nats.IsConnected() {
			continue
		}
		for _, c := range s.clientsWhere((*client).silent) {
			if s.leaseLapsed(s.working, c.run) {
				s.mutex.Lock()
				s.dismiss(c, "has lost its submitter")
				s.mutex.Unlock()
				swept = time.Time{}
			}
		}
		if time.Since(swept) > sweepInterval && s.sweep(s.working) == nil {
			swept = time.Now()
		}
	}
}
