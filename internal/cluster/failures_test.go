package cluster_test

import (
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/internal/cluster"
)

func TestKilledWorker(t *testing.T) {
	t.Parallel()
	r := newRig(t)
	victim := r.startWorker(setup{Slots: 2})
	run := r.submit(setup{AckWait: shortWait}, probeCase(8, r.holdFrom(4)))
	r.awaitStarts("*", 5)
	victim.kill()
	r.release()
	r.startWorker(setup{Slots: 2})
	expectLocal(t, run.wait(), probeCase(8, nil))
	if r.starts(4) != 2 || r.starts(8) != 1 {
		t.Errorf("the killed job started %d times and a waiting one %d times, want 2 and 1", r.starts(4), r.starts(8))
	}
	r.awaitEmpty()
}

// With an hour's acknowledgement wait, only handing back can move the job. It is
// handed back more often than it has tries.
func TestStoppedWorkerHandsBackItsJob(t *testing.T) {
	t.Parallel()
	r := newRig(t)
	run := r.submit(setup{AckWait: cluster.MaxAckWait}, probeCase(1, r.holdFrom(1)))
	for stops := 1; stops <= 4; stops++ {
		worker := r.startWorker(setup{})
		r.awaitStarts(1, stops)
		worker.interrupt()
		worker.expectExit(0)
	}
	r.release()
	r.startWorker(setup{})
	expectLocal(t, run.wait(), probeCase(1, nil))
}

func TestErrorNamesItsWorker(t *testing.T) {
	t.Parallel()
	r := newRig(t)
	worker := strings.TrimSuffix(r.startWorker(setup{}).stderr.await(t, `worker \S+ is`), " is")
	expectError(t, r.submit(setup{}, probeCase(1, framework.Options{"fail": true})).wait()[0], worker, os.ErrInvalid.Error())
}

func TestKilledServer(t *testing.T) {
	t.Parallel()
	r := newRig(t)
	r.startWorker(setup{Slots: 2})
	run := r.submit(setup{}, probeCase(12, r.holdFrom(5)))
	r.awaitStarts("*", 6)
	r.queue.kill()
	r.release() // two jobs now end with nowhere to put their results
	run.said.await(t, "lost the connection")
	r.startQueue(nil)
	expectLocal(t, run.wait(), probeCase(12, nil))
	if said := run.said.String(); strings.Contains(said, "queueing") {
		t.Errorf("the server lost what it had acknowledged:\n%s", said)
	}
}

func TestServerThatLostItsData(t *testing.T) {
	t.Parallel()
	r := newRig(t)
	r.startWorker(setup{Slots: 2})
	run := r.submit(setup{AckWait: shortWait}, probeCase(12, r.holdFrom(5)))
	r.awaitStarts("*", 6)
	r.queue.kill()
	r.data = t.TempDir()
	r.startQueue(nil)
	run.said.await(t, "no longer has this run")
	r.release()
	expectLocal(t, run.wait(), probeCase(12, nil))
}

func TestExpiredJobsAndProblemsAreStoredAgain(t *testing.T) {
	t.Parallel()
	for _, name := range []string{jobStream, "OBJ_" + bucket} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			r := newRig(t)
			js := r.inspect()
			run := r.submit(setup{AckWait: shortWait}, probeCase(3, nil))
			await(t, "the jobs", func() bool { return state(t, js, jobStream).Msgs == 3 })
			stream, err := js.Stream(t.Context(), name)
			check(t, err)
			check(t, stream.Purge(t.Context()))
			r.startWorker(setup{Slots: 3})
			expectLocal(t, run.wait(), probeCase(3, nil))
			run.said.await(t, "3 jobs left the queue without a result|no longer has this run|handed a job back: cannot fetch its problem")
		})
	}
}

func TestKilledSubmitter(t *testing.T) {
	t.Parallel()
	r := newRig(t)
	worker := r.startWorker(setup{Slots: 1})
	s := setup{Server: cluster.Server{URL: r.url}, AckWait: shortWait, Checkpoint: t.TempDir(), Seeds: 6, Options: r.holdFrom(4)}
	first := startWith(t, "submitter", s)
	first.stderr.await(t, "finished 3 of 6")
	r.awaitStarts(4, 1)
	first.kill()

	worker.stderr.await(t, "has lost its submitter")
	r.awaitEmpty()
	if r.starts("*") != 4 {
		t.Errorf("%d jobs started, want none after the fourth", r.starts("*"))
	}
	r.release()
	second := startWith(t, "submitter", s)
	expectLocal(t, resultsOf(t, second), probeCase(6, nil))
	second.stderr.await(t, "resumed 3 of 6 jobs")
	if r.starts("*") != 7 {
		t.Errorf("%d jobs started, want 7: only the one that was cut off runs twice", r.starts("*"))
	}
}

func TestJobsOfADeadSubmitterNeverRun(t *testing.T) {
	t.Parallel()
	r := newRig(t)
	js := r.inspect()
	dead := startWith(t, "submitter", setup{Server: cluster.Server{URL: r.url}, AckWait: shortWait, Seeds: 5, Options: r.holdFrom(1)})
	await(t, "the jobs", func() bool { return state(t, js, jobStream).Msgs == 5 })
	dead.kill()
	await(t, "the lease to lapse", func() bool { return state(t, js, resultStream).Consumers == 0 })
	r.startWorker(setup{})
	r.awaitEmpty()
	if r.starts("*") != 0 {
		t.Errorf("%d jobs started", r.starts("*"))
	}
}

func TestInterruptedSubmitter(t *testing.T) {
	t.Parallel()
	r := newRig(t)
	r.startWorker(setup{Slots: 1})
	s := setup{Server: cluster.Server{URL: r.url}, Checkpoint: t.TempDir(), Seeds: 5, Options: r.holdFrom(3)}
	first := startWith(t, "submitter", s)
	first.stderr.await(t, "finished 2 of 5")
	r.awaitStarts(3, 1)
	first.interrupt()
	results := resultsOf(t, first)
	var got []string
	for _, result := range results {
		got = append(got, string(result.Status)+" "+string(result.Reason))
	}
	if want := []string{"ok ", "ok ", "ok ", "timeout interrupted", "timeout interrupted"}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
	if !slices.IsSorted(results[2].Sequence.Products) {
		t.Errorf("the running job gave %v, want its best so far", results[2].Sequence.Products)
	}
	r.awaitEmpty()

	r.release()
	second := startWith(t, "submitter", s)
	expectLocal(t, resultsOf(t, second), probeCase(5, nil))
	second.stderr.await(t, "resumed 2 of 5 jobs")
}

// Seed 2 runs beside the poison and dies with it, and must still get its result.
func TestJobThatKillsEveryWorker(t *testing.T) {
	t.Parallel()
	r := newRig(t)
	options := r.holdFrom(2)
	options["poison"] = 1
	run := r.submit(setup{AckWait: shortWait}, probeCase(2, options))
	deaths := 0
	for !run.hasEnded() {
		worker := r.startWorker(setup{Slots: 2})
		await(t, "a death or the end", func() bool { return worker.hasExited() || run.hasEnded() })
		if worker.hasExited() {
			worker.expectExit(poisoned)
			if deaths++; deaths == 2 {
				r.release()
			}
		}
	}
	results := run.wait()
	expectError(t, results[0], "tried 3 times")
	if deaths != 3 || results[1].Status != framework.StatusOK {
		t.Errorf("%d workers died and the bystander is %s, %q; want 3 and ok", deaths, results[1].Status, results[1].Message)
	}
}

// A long job lasts by its worker's signs of life, and its run by the submitter's asking for
// results. Were either rarer than the server's wait, the job would start again meanwhile.
func TestLongJobKeepsItsDeliveryAndItsLease(t *testing.T) {
	t.Parallel()
	r := newRig(t)
	r.startWorker(setup{Slots: 1})
	r.startWorker(setup{Slots: 1})
	run := r.submit(setup{AckWait: 2 * shortWait}, probeCase(1, r.holdFrom(1)))
	r.awaitStarts(1, 1)
	link := r.inspect().Conn()
	signs, err := link.SubscribeSync("$JS.ACK.>")
	check(t, err)
	requests, err := link.SubscribeSync("$JS.API.CONSUMER.MSG.NEXT." + resultStream + ".*")
	check(t, err)
	for range 2 {
		sign, err := signs.NextMsg(patience)
		if check(t, err); string(sign.Data) != "+WPI" {
			t.Fatalf("the worker said %q of a running job", sign.Data)
		}
		_, err = requests.NextMsg(patience)
		check(t, err)
	}
	r.release()
	expectLocal(t, run.wait(), probeCase(1, nil))
	if r.starts(1) != 1 {
		t.Errorf("the job started %d times", r.starts(1))
	}
}

func TestTwoSubmittersOfOneScenario(t *testing.T) {
	t.Parallel()
	r := newRig(t)
	r.startWorker(setup{Slots: 4})
	cases := probeCase(2, r.holdFrom(1))
	first, second := r.submit(setup{}, cases), r.submit(setup{}, cases)
	r.awaitStarts("*", 4)
	// The first now takes its jobs' unshuffled sequences and clears its run away.
	first.interrupt()
	first.wait()
	r.release()
	expectLocal(t, second.wait(), probeCase(2, nil))
	if r.starts("*") != 4 {
		t.Errorf("%d jobs started, want 4", r.starts("*"))
	}
	r.awaitEmpty()
}

func TestWorkerTakesOnlyWhatItHasSlotsFor(t *testing.T) {
	t.Parallel()
	r := newRig(t)
	r.startWorker(setup{Slots: 2}, "GOMAXPROCS=6")
	run := r.submit(setup{AckWait: cluster.MaxAckWait}, probeCase(4, r.holdFrom(1)))
	r.awaitStarts("*", 2)
	r.startWorker(setup{Slots: 2}, "GOMAXPROCS=7")
	r.awaitStarts("*", 4)
	run.said.await(t, "2 workers with 4 slots, 4 jobs left")
	r.release()
	run.wait()
	for _, path := range startsIn(r.folder, "*") {
		if cores, err := os.ReadFile(path); err != nil || string(cores) != "3" {
			t.Errorf("a job had %s cores, %v; want 3", cores, err)
		}
	}
}
