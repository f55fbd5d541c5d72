package cluster_test

import (
	"strings"
	"testing"

	"golang.org/x/sys/unix"

	"github.com/mmsrun/mmsrun/internal/cluster"
	"github.com/mmsrun/mmsrun/internal/cluster/queuelogin"
)

// fillDisk makes the server's writes fail as a full disk would, by a limit on the size of its files.
func (r *rig) fillDisk() (makeRoom func()) {
	var usual unix.Rlimit
	pid := r.queue.command.Process.Pid
	check(r.tb, unix.Prlimit(pid, unix.RLIMIT_FSIZE, nil, &usual))
	check(r.tb, unix.Prlimit(pid, unix.RLIMIT_FSIZE, &unix.Rlimit{Max: usual.Max}, nil))
	return func() { check(r.tb, unix.Prlimit(pid, unix.RLIMIT_FSIZE, &usual, nil)) }
}

// The login is there since mmsqueue needs it to speak to the submitters.
func TestQueueOutlivesAFullDisk(t *testing.T) {
	t.Parallel()
	r := &rig{tb: t, url: "nats://127.0.0.1:0", data: t.TempDir(), folder: t.TempDir()}
	r.startQueue([]string{"MMSRUN_CLUSTER_TOKEN=" + secret})
	admitted := setup{Server: cluster.Server{Login: queuelogin.Login{Token: secret}}, Slots: 2}
	r.startWorker(admitted)
	run := r.submit(admitted, probeCase(12, r.holdFrom(5)))
	r.awaitStarts("*", 6)
	makeRoom := r.fillDisk()
	r.release()
	run.said.await(t, `mmsqueue cannot write to its disk \(.*file too large`)
	makeRoom()
	expectLocal(t, run.wait(), probeCase(12, nil))
	if r.starts("*") != 12 {
		t.Errorf("%d jobs started, want 12", r.starts("*"))
	}

	next := r.submit(admitted, probeCase(2, nil))
	expectLocal(t, next.wait(), probeCase(2, nil))
	if said := next.said.String(); strings.Contains(said, "Warning") {
		t.Errorf("the server is still in trouble:\n%s", said)
	}
}

func TestFullDiskOfAnotherServer(t *testing.T) {
	t.Parallel()
	r := &rig{tb: t, folder: t.TempDir(), queue: start(t, nil, "nats", t.TempDir())}
	r.url = strings.TrimSpace(r.queue.stdout.await(t, `nats://.*\n`))
	r.startWorker(setup{Slots: 2})
	run := r.submit(setup{AckWait: shortWait}, probeCase(6, r.holdFrom(3)))
	r.awaitStarts("*", 4)
	r.fillDisk()
	r.release()
	expectLocal(t, run.wait(), probeCase(6, nil))
	run.said.await(t, "does not store results.*its disk was full")
	r.submit(setup{}, probeCase(1, nil)).said.await(t, "waiting for JetStream.*its disk is full")
}

// Each date of a horizon is a run of its own, which may have to begin on a full disk.
func TestHorizonWaitsForRoom(t *testing.T) {
	t.Parallel()
	const week = "testdata/to_order/week.hcl"
	want := mmsrun(t, week, "--format", "csv").expectExit(0).stdout.String()
	r := newRig(t)
	r.startRealWorker(t)
	for _, streams := range []string{"missing", "there"} {
		makeRoom := r.fillDisk()
		run := mmsrun(t, week, "--format", "csv", "--cluster", r.url)
		await(t, "a word on the disk", func() bool { return run.hasExited() || strings.Contains(run.stderr.String(), "waiting for JetStream") })
		makeRoom()
		if got := run.expectExit(0).stdout.String(); got != want {
			t.Errorf("with the streams %s, the plan is\n%s\nwant\n%s", streams, got, want)
		}
	}
}
