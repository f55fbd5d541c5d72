package cluster_test

import (
	"crypto/rand"
	"strings"
	"testing"
	"time"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/framework/runner"
	"github.com/mmsrun/mmsrun/internal/cluster"
	"github.com/mmsrun/mmsrun/internal/dev/plant"
)

const messageLimit = 1 << 20

func TestProblemsJobsAndResultsPastTheMessageLimit(t *testing.T) {
	t.Parallel()
	r := newRig(t)
	problem := plant.Make(plant.Size{Units: 12_000, Products: 3000, Parts: 2000, Stations: 200}).Problem()
	problem.Measures = []framework.Criterion{{Name: "variance"}}
	long := smallProblem()
	long.Demand = []int{messageLimit / 2, messageLimit / 2, 100}
	cases := []runner.Case{
		{Problem: problem, Entries: []runner.Entry{probeEntry(3, nil)}},
		{Problem: long, Entries: []runner.Entry{probeEntry(1, framework.Options{"padding": strings.Repeat(rand.Text(), messageLimit/10)})}},
	}
	js := r.inspect()
	run := r.submit(setup{}, cases)
	await(t, "the jobs", func() bool { return state(t, js, jobStream).Msgs == 4 })
	if objects, size := countObjects(t, js), state(t, js, "OBJ_"+bucket).Bytes; objects != 3 || size < messageLimit {
		t.Errorf("the store has %d objects in %d bytes, want two problems and one job, past the limit", objects, size)
	}
	r.startWorker(setup{Slots: 2})
	expectLocal(t, run.wait(), cases)
	r.awaitEmpty()
}

// A consumer that lists objects can be refused, or left waiting when another run clears its own away.
func TestClearingAwayNeedsNoConsumer(t *testing.T) {
	t.Parallel()
	r := newRig(t)
	js := r.inspect()
	stream, err := js.CreateStream(t.Context(), jetstream.StreamConfig{
		Name: "OBJ_" + bucket, Subjects: []string{"$O." + bucket + ".>"}, AllowRollup: true, MaxConsumers: 1,
	})
	check(t, err)
	_, err = stream.CreateConsumer(t.Context(), jetstream.ConsumerConfig{Durable: "other"})
	check(t, err)
	run := r.submit(setup{}, probeCase(2, framework.Options{"padding": strings.Repeat(rand.Text(), messageLimit/10)}))
	await(t, "the jobs", func() bool { return state(t, js, jobStream).Msgs == 2 })
	if countObjects(t, js) == 0 {
		t.Fatal("the run stored no object")
	}
	run.interrupt()
	run.wait()
	r.awaitEmpty()
}

// The server's default would stop at 1,000 unacknowledged jobs.
func TestMoreThanAThousandJobsAtOnce(t *testing.T) {
	t.Parallel()
	const jobs = 1050
	r := newRig(t)
	js := r.inspect()
	r.submit(setup{AckWait: cluster.MaxAckWait}, probeCase(jobs, nil))
	await(t, "the jobs", func() bool { return state(t, js, jobStream).Msgs == jobs })
	batch, err := onlyLane(t, js).Fetch(jobs, jetstream.FetchMaxWait(patience/4))
	check(t, err)
	delivered := 0
	for range batch.Messages() {
		delivered++
	}
	if delivered != jobs {
		t.Errorf("%d jobs were delivered, want %d", delivered, jobs)
	}
}

func onlyLane(t testing.TB, js jetstream.JetStream) jetstream.Consumer {
	stream, err := js.Stream(t.Context(), jobStream)
	check(t, err)
	lane, err := stream.Consumer(t.Context(), <-stream.ConsumerNames(t.Context()).Name())
	check(t, err)
	return lane
}

func TestEverythingStoredExpires(t *testing.T) {
	t.Parallel()
	r := newRig(t)
	r.startWorker(setup{})
	r.submit(setup{}, probeCase(1, nil)).wait()
	streams := 0
	for info := range r.inspect().ListStreams(t.Context()).Info() {
		streams++
		queue := info.Config.Retention == jetstream.WorkQueuePolicy
		if info.Config.MaxAge != 7*24*time.Hour || info.Config.Storage != jetstream.FileStorage || queue != (info.Config.Name == jobStream) {
			t.Errorf("%+v", info.Config)
		}
	}
	if streams != 3 {
		t.Errorf("there are %d streams, want 3", streams)
	}
}

// Each result is stored again without its id, as after the window of de-duplication,
// and in forms that a faulty worker might send.
func TestRepeatedAndMalformedResults(t *testing.T) {
	t.Parallel()
	r := newRig(t)
	js := r.inspect()
	results, err := js.Conn().SubscribeSync("mmsrun.v1.results.*")
	check(t, err)
	check(t, js.Conn().Flush())
	r.startWorker(setup{Slots: 1})
	run := r.submit(setup{}, probeCase(2, r.holdFrom(2)))
	first, err := results.NextMsg(patience)
	check(t, err)
	r.awaitStarts(2, 1)
	key := first.Header.Get("Mmsrun-Key")
	for _, again := range []struct {
		index, object string
		data          []byte
	}{
		{"0", "", first.Data},
		{"1", "", first.Data}, // under another job's number
		{"99", "", first.Data},
		{"-1", "", first.Data},
		{"0", "", []byte("garbage")},
		{"0", "ANOTHERRUN-object", nil},
	} {
		_, err := js.PublishMsg(t.Context(), &nats.Msg{
			Subject: first.Subject, Data: again.data,
			Header: nats.Header{"Mmsrun-Job": {again.index}, "Mmsrun-Key": {key}, "Mmsrun-Object": {again.object}},
		})
		check(t, err)
	}
	run.said.await(t, `(?s)(ignoring a result.*){5}`)
	for _, word := range []string{"[", `{"job":-1}`, `{"job":1,"key":"` + key + `","kind":"failed"}`} {
		check(t, js.Conn().Publish(strings.Replace(first.Subject, "results", "setbacks", 1), []byte(word)))
	}
	run.said.await(t, `(?s)(ignoring a worker's message.*){3}`)
	r.release()
	expectLocal(t, run.wait(), probeCase(2, nil))
}

func TestMalformedJobsAndAnnouncements(t *testing.T) {
	t.Parallel()
	r := newRig(t)
	js := r.inspect()
	run := r.submit(setup{}, probeCase(2, nil))
	await(t, "the jobs", func() bool { return state(t, js, jobStream).Msgs == 2 })
	job, err := onlyLane(t, js).Next(jetstream.FetchMaxWait(patience))
	check(t, err)
	altered := strings.Replace(string(job.Data()), `"builtin":"probe"`, `"offer":{"plugin":"../program"}`, 1)
	_, err = js.PublishMsg(t.Context(), &nats.Msg{Subject: job.Subject(), Data: []byte("no headers")})
	check(t, err)
	job.Headers().Del(jetstream.MsgIDHeader)
	_, err = js.PublishMsg(t.Context(), &nats.Msg{Subject: job.Subject(), Header: job.Headers(), Data: []byte(altered)})
	check(t, err)
	check(t, job.DoubleAck(t.Context()))

	worker := r.startWorker(setup{Slots: 1})
	results := run.wait()
	expectError(t, results[0], "cannot run the job", "malformed")
	expectOK(t, results[1:])
	for _, announcement := range []string{
		"", "[", `{"run":"a.>"}`,
		`{"protocol":1,"build":{"identity":"code"},"run":"NOACKWAIT"}`,
		`{"protocol":2,"build":{"identity":"code","version":"v9"},"run":"NEWERRUN","lanes":7}`,
	} {
		check(t, js.Conn().Publish("mmsrun.runs", []byte(announcement)))
	}
	worker.stderr.await(t, `(?s)refusing run NOACKWAI: its acknowledgement wait.*refusing run NEWERRUN: .*v9`)
	expectLocal(t, r.submit(setup{}, probeCase(1, nil)).wait(), probeCase(1, nil))
}
