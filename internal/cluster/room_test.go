package cluster_test

import (
	"fmt"
	"os"
	"strings"
	"testing"

	"github.com/nats-io/nats-server/v2/server"
	"github.com/nats-io/nats.go/jetstream"
)

// playNATS is a server that does nothing about its disk. Its argument is its folder.
func playNATS() int {
	nats, err := server.NewServer(&server.Options{Host: "127.0.0.1", Port: server.RANDOM_PORT, JetStream: true, SyncAlways: true, StoreDir: os.Args[1]})
	if err != nil {
		panic(err)
	}
	nats.Start()
	nats.ReadyForConnections(patience)
	fmt.Println(nats.ClientURL())
	nats.WaitForShutdown()
	return 0
}

func newLimitedRig(t *testing.T, bytes int64) *rig {
	nats := startNATS(t, &server.Options{JetStream: true, JetStreamMaxStore: bytes, JetStreamMaxMemory: 1})
	return &rig{tb: t, url: nats.ClientURL(), folder: t.TempDir()}
}

func TestNoRoomForTheJobs(t *testing.T) {
	t.Parallel()
	results := newLimitedRig(t, 20_000).submit(setup{}, probeCase(1000, nil)).wait()
	expectError(t, results[0], "cannot queue a job", "insufficient resources", "make room")
}

// Another user's stream takes the server past its limit, and keeps it there.
func TestNoRoomForTheResults(t *testing.T) {
	t.Parallel()
	const limit = 100_000
	r := newLimitedRig(t, limit)
	js := r.inspect()
	r.startWorker(setup{Slots: 2})
	run := r.submit(setup{}, probeCase(8, r.holdFrom(1)))
	await(t, "the jobs", func() bool { return state(t, js, jobStream).Msgs == 8 })
	_, err := js.CreateStream(t.Context(), jetstream.StreamConfig{Name: "other"})
	check(t, err)
	_, err = js.Publish(t.Context(), "other", make([]byte, 2*limit))
	check(t, err)
	r.release()
	expectLocal(t, run.wait(), probeCase(8, nil))
	if said := run.said.String(); strings.Count(said, "insufficient resources") != 1 || r.starts("*") != 8 {
		t.Errorf("%d jobs started, want 8, and the cause told once", r.starts("*"))
	}
	r.awaitEmpty()
}

func TestResultsThatWereReadMakeRoom(t *testing.T) {
	t.Parallel()
	r := newRig(t)
	js := r.inspect()
	_, err := js.CreateStream(t.Context(), jetstream.StreamConfig{
		Name: resultStream, Subjects: []string{"mmsrun.v1.results.*"}, MaxMsgs: 2, Discard: jetstream.DiscardNew,
	})
	check(t, err)
	r.startWorker(setup{Slots: 1})
	run := r.submit(setup{}, probeCase(4, r.holdFrom(4)))
	await(t, "room", func() bool { return state(t, js, resultStream).FirstSeq > 1 })
	r.release()
	expectLocal(t, run.wait(), probeCase(4, nil))
	run.said.await(t, "maximum messages exceeded")
}

func TestNoRoomForAResultPastTheMessageLimit(t *testing.T) {
	t.Parallel()
	r := newLimitedRig(t, 50_000)
	r.startWorker(setup{})
	cases := probeCase(1, r.holdFrom(2))
	cases[0].Problem.Demand = []int{messageLimit / 2, messageLimit / 2, 100}
	expectError(t, r.submit(setup{}, cases).wait()[0], "the worker ", "cannot store the result", "insufficient resources")
	if r.starts("*") != 1 {
		t.Errorf("the job started %d times", r.starts("*"))
	}
}

// Whatever is stored is gone before a worker can fetch it.
func TestProblemThatNeverStaysInTheStore(t *testing.T) {
	t.Parallel()
	r := newRig(t)
	_, err := r.inspect().CreateStream(t.Context(), jetstream.StreamConfig{
		Name: "OBJ_" + bucket, Subjects: []string{"$O." + bucket + ".>"}, Retention: jetstream.InterestPolicy, AllowRollup: true,
	})
	check(t, err)
	r.startWorker(setup{})
	results := r.submit(setup{AckWait: shortWait}, probeCase(1, nil)).wait()
	expectError(t, results[0], "could not run the job 3 times", "the worker ", "cannot fetch its problem")
}
