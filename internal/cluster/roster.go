package cluster

import (
	"encoding/json"
	"fmt"
	"maps"
	"slices"
	"sync"
	"time"

	"github.com/mmsrun/mmsrun/internal/base/words"
)

// Times are counted in beats with a server, so that an outage is not held against the workers.
const (
	beatsToAbsence  = 5
	beatsToComplain = 2
	// These space out the lines that stay on standard error.
	beatsBetweenChanges   = 5
	beatsBetweenReminders = 300
)

const (
	maxWorkers  = 100_000
	maxMentions = 1000
)

// roster knows who answers a run's announcements, and keeps the user informed.
type roster struct {
	run    *run
	status func(string)

	mutex   sync.Mutex
	beats   int
	workers map[string]member
	// mentioned holds the notices that are given only once.
	mentioned map[string]bool
	// withdrawals holds the last that each lane had.
	withdrawals map[*lane]string
	// barred is what the announcements say. It is replaced, and never changed.
	barred map[int][]string
	// trouble is what mmsqueue said of its disk, at the beat troubleAt.
	trouble   string
	troubleAt int
	// stranded counts, by lane, the beats in a row with workers, but none that serves it.
	stranded []int
	// told is the number of workers in the last notice, or -1.
	told, toldAt int
}

type member struct {
	presence
	heardAt int
}

func newRoster(r *run, status func(string)) *roster {
	return &roster{
		run: r, status: status, workers: map[string]member{}, mentioned: map[string]bool{}, withdrawals: map[*lane]string{},
		barred: map[int][]string{}, stranded: make([]int, len(r.ledger.lanes)), told: -1,
	}
}

func (r *roster) fits(p presence) bool {
	return p.Protocol == protocol && p.Build.Identity == r.run.build.Identity
}

// hear takes in a worker's answer.
func (r *roster) hear(data []byte) {
	var p presence
	_ = json.Unmarshal(data, &p) // another release's later fields may not fit ours
	r.mutex.Lock()
	defer r.mutex.Unlock()
	if p.Trouble != "" {
		known := r.trouble != ""
		r.trouble, r.troubleAt = fmt.Sprintf("the server at %s says: %.600s", r.run.address, p.Trouble), r.beats
		if !known {
			r.run.notice("Warning: " + r.trouble)
		}
	}
	if p.Worker == "" || len(data) > 16<<10 || p.Slots < 0 || p.Slots > maxSlots || len(r.workers) >= maxWorkers {
		return
	}
	r.workers[p.Worker] = member{p, r.beats}
	if p.Refusal != "" {
		r.sayOnce(fmt.Sprintf("Warning: JetStream at %s gives the worker %.80s no job: %.400s", r.run.address, p.Worker, p.Refusal), p.Refusal)
	}
	if !r.fits(p) {
		r.sayOnce(fmt.Sprintf("refusing the worker %.80s: it is version %v, which is incompatible with this one, %v%s",
			p.Worker, p.Build, r.run.build, p.Build.lacks(r.run.build)), p.Build.Identity+p.Build.Version)
	}
}

// sayOnce gives one notice on each topic. The caller holds the mutex.
func (r *roster) sayOnce(line, topic string) {
	if !r.mentioned[topic] && len(r.mentioned) < maxMentions {
		r.mentioned[topic] = true
		r.run.notice(line)
	}
}

// mention gives a notice unless it has been given before.
func (r *roster) mention(line string) { r.mentionOn(line, line) }

func (r *roster) mentionOn(topic, line string) {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	r.sayOnce(line, topic)
}

// serving returns the ids of a lane's workers, and whether all have had time to answer.
func (r *roster) serving(lane int) (ids []string, complete bool) {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	for name, worker := range r.workers {
		if r.fits(worker.presence) && slices.Contains(worker.Lanes, lane) {
			ids = append(ids, workerID(name))
		}
	}
	return ids, r.beats >= beatsToComplain
}

func (r *roster) bars() map[int][]string {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	return r.barred
}

func (r *roster) bar(lane int, ids []string) {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	r.barred = maps.Clone(r.barred)
	if r.barred[lane] = ids; ids == nil {
		delete(r.barred, lane)
	}
}

func (r *roster) noteWithdrawal(lane *lane, cause string) {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	r.withdrawals[lane] = cause
}

// tick is called every beat.
func (r *roster) tick(connected bool) {
	if !connected {
		r.status("waiting for the server at " + r.run.address)
		return
	}
	r.mutex.Lock()
	defer r.mutex.Unlock()
	if r.beats++; r.beats-r.troubleAt > beatsToAbsence {
		r.trouble = ""
	}
	served := make([]bool, len(r.stranded))
	for name, worker := range r.workers {
		if r.beats-worker.heardAt > beatsToAbsence {
			delete(r.workers, name)
		} else if r.fits(worker.presence) {
			for number := range served {
				served[number] = served[number] || slices.Contains(worker.Lanes, number)
			}
		}
	}
	for number, lane := range r.run.ledger.lanes {
		if r.stranded[number]++; served[number] || len(r.workers) == 0 || lane.open.Load() == 0 {
			r.stranded[number] = 0
		}
		if r.stranded[number] == beatsToComplain {
			r.run.noticef("waiting with %s: %s", words.Count(int(lane.open.Load()), "job"), r.lack(lane))
		}
	}
	r.report()
}

func (r *roster) report() {
	workers, line := r.describe()
	r.status(line)
	since := r.beats - r.toldAt
	first := r.told < 0 && (workers > 0 || r.beats >= beatsToComplain)
	changed := r.told >= 0 && workers != r.told && (since >= beatsBetweenChanges || r.told == 0)
	if first || changed || since >= beatsBetweenReminders {
		r.told, r.toldAt = workers, r.beats
		r.run.notice(line)
	}
}

// closingWord names the workers of a run that was over before its first notice.
func (r *roster) closingWord() {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	if workers, line := r.describe(); r.told < 0 && workers > 0 {
		r.told = workers
		r.run.notice(line)
	}
}

func (r *roster) describe() (workers int, line string) {
	slots := 0
	for _, worker := range r.workers {
		if r.fits(worker.presence) {
			workers, slots = workers+1, slots+worker.Slots
		}
	}
	left := words.Count(r.run.ledger.left(), "job") + " left"
	switch {
	case workers > 0:
		line = fmt.Sprintf("%s with %s, %s", words.Count(workers, "worker"), words.Count(slots, "slot"), left)
	case len(r.workers) > 0:
		line = "no worker of this version is listening, " + left
	default:
		line = fmt.Sprintf("no worker is listening, %s; start one with: mmsrun worker --cluster %s", left, r.run.address)
		if r.run.layout != DefaultNamespace {
			line += " --cluster-namespace " + string(r.run.layout)
		}
	}
	if r.trouble != "" {
		line += "; " + r.trouble
	}
	return workers, line
}

// lack says why none of the workers serves a lane.
func (r *roster) lack(lane *lane) string {
	if cause, withdrawn := r.withdrawals[lane]; withdrawn {
		return "no worker is left that can run the plugin; repair it and start the workers again. The last error: " + cause
	}
	var other Build
	for _, worker := range r.workers {
		if r.fits(worker.presence) {
			return fmt.Sprintf("no worker has the plugin with the checksum %s and the sequencer %q; "+
				"put it in a worker's --plugin-dir, and check that it also starts here, without --cluster. "+
				"If only its interpreter differs, name its files with code = [...] in both plugin blocks", lane.offer.Plugin, lane.offer.Sequencer)
		}
		other = worker.Build
	}
	return fmt.Sprintf("the workers are version %v, which is incompatible with this one, %v%s; run the same build on every machine",
		other, r.run.build, other.lacks(r.run.build))
}

// failStranded ends the jobs that no worker can take, once they have waited for an
// acknowledgement wait and the run has nothing else to wait for.
func (r *roster) failStranded() {
	patience := int(time.Duration(r.run.pace) / r.run.pace.beat())
	causes, waiting := map[*lane]string{}, false
	r.mutex.Lock()
	for number, lane := range r.run.ledger.lanes {
		if r.stranded[number] >= patience {
			causes[lane] = r.lack(lane)
		} else if lane.open.Load() > 0 {
			waiting = true
		}
	}
	r.mutex.Unlock()
	if waiting {
		return
	}
	for lane, cause := range causes {
		r.run.ledger.failLane(lane, cause)
	}
}
