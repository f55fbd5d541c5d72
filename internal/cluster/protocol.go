package cluster

import (
	"errors"
	"fmt"
	"regexp"
	"strings"
	"time"

	"github.com/mmsrun/mmsrun/internal/cluster/jobspec"
)

// protocol is the version of the layout and the messages.
const protocol = 1

// The acknowledgement wait: how long a worker may be silent before its job goes to another.
const (
	DefaultAckWait = 15 * time.Second
	MinAckWait     = 500 * time.Millisecond
	MaxAckWait     = time.Hour
)

const (
	// maxTries is how often the server delivers one job, and how often workers may fail to begin it.
	maxTries = 3
	maxLanes = 1000
	maxSlots = 1 << 16
)

// pace is a run's acknowledgement wait, from which its other times follow.
type pace time.Duration

// beat is the time between announcements.
func (p pace) beat() time.Duration { return min(time.Second, p.pulse()) }

// pulse is the time between a worker's signs of life on a job.
func (p pace) pulse() time.Duration { return time.Duration(p) / 5 }

// patience is how long a worker waits for one answer.
func (p pace) patience() time.Duration { return min(time.Duration(p), requestTimeout) }

// lease is how long a run outlives its submitter's last sign of life.
func (p pace) lease() time.Duration { return 2 * time.Duration(p) }

// phase is what a submitter wants of its workers.
type phase string

const (
	phaseOpen        phase = "open"        // take jobs
	phaseInterrupted phase = "interrupted" // take no more, and send the best so far
	phaseClosed      phase = "closed"      // drop everything
)

// announcement is what a submitter tells all workers, every beat. Every release
// must keep its first three fields, and the first three of presence.
type announcement struct {
	Protocol int    `json:"protocol"`
	Build    Build  `json:"build"`
	Run      string `json:"run"`

	Phase phase           `json:"phase"`
	Pace  pace            `json:"ack_wait_ns"`
	Lanes []jobspec.Offer `json:"lanes"`
	// Barred holds, by lane, the ids of the workers that are to leave its jobs to others for now.
	Barred map[int][]string `json:"barred,omitempty"`
}

// workerID is the random end of a worker's name.
func workerID(name string) string { return name[strings.LastIndex(name, "/")+1:] }

// runPattern keeps a name from the network out of trouble in subjects.
var runPattern = regexp.MustCompile(`^[A-Z0-9]{8,64}$`)

func (a announcement) validate() error {
	switch {
	case time.Duration(a.Pace) < MinAckWait || time.Duration(a.Pace) > MaxAckWait:
		return fmt.Errorf("its acknowledgement wait of %v is out of range", time.Duration(a.Pace))
	case len(a.Lanes) > maxLanes:
		return errors.New("it has too many lanes")
	}
	return nil
}

// presence is a worker's answer to an announcement.
type presence struct {
	Protocol int   `json:"protocol"`
	Build    Build `json:"build"`
	// Worker is a name for people, and differs between processes.
	Worker string `json:"worker"`

	Slots int `json:"slots"`
	// Lanes indexes the announcement's lanes that the worker serves.
	Lanes []int `json:"lanes"`
	// Refusal is why the server last refused the worker's request for a job, if it has.
	Refusal string `json:"refusal,omitempty"`

	// Trouble comes alone, from mmsqueue, while that cannot write to its disk.
	Trouble string `json:"trouble,omitempty"`
}

// setback is a worker's word on a job whose result it has not stored.
type setback struct {
	Kind   setbackKind `json:"kind"`
	Worker string      `json:"worker"`
	Job    int         `json:"job"`
	Key    string      `json:"key"`
	Cause  string      `json:"cause"`
	// Result is set for a faulted one, and for an unstored one that fits in a message.
	Result []byte `json:"result,omitempty"`
}

type setbackKind string

const (
	setbackStopped   setbackKind = "stopped"   // handed back, as the worker was told to stop
	setbackWithdrawn setbackKind = "withdrawn" // handed back, and the worker has left the lane
	setbackFailed    setbackKind = "failed"    // handed back, and it may happen again: only this kind is counted
	setbackFaulted   setbackKind = "faulted"   // done, but the plugin failed, as it may not on another worker
	setbackUnstored  setbackKind = "unstored"  // done, but the server does not take the result
)

// order is the body of a job's message. It holds no path, argument or environment.
type order struct {
	// Name is the entry's, for messages.
	Name string       `json:"name"`
	Spec jobspec.Spec `json:"spec"`
	// Unchecked says that the submitter has not held the sequencer to the problem, as a horizon
	// does not where it has found that it fits only other days.
	Unchecked bool `json:"unchecked,omitempty"`
	// Problem is set if that is too small to be worth an object.
	Problem []byte `json:"problem,omitempty"`
}
