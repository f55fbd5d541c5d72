package cluster_test

import (
	"context"
	"encoding/json"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/framework/runner"
	"github.com/mmsrun/mmsrun/internal/cluster"
)

const (
	// shortWait is for tests that wait for a redelivery or a lease.
	shortWait = 2 * time.Second

	jobStream    = "mmsrun_v1_jobs"
	resultStream = "mmsrun_v1_results"
	bucket       = "mmsrun_v1_objects"
)

// rig is an mmsqueue on loopback, and a folder through which the probe is steered.
type rig struct {
	tb           testing.TB
	url          string
	data, folder string
	queue        *process
}

func newRig(tb testing.TB) *rig {
	r := &rig{tb: tb, url: "nats://127.0.0.1:0", data: tb.TempDir(), folder: tb.TempDir()}
	r.startQueue(nil)
	return r
}

// startQueue takes a free port at first, and the same one later.
func (r *rig) startQueue(environment []string, flags ...string) {
	_, address, _ := strings.Cut(r.url, "://")
	r.queue = start(r.tb, environment, append([]string{"mmsqueue", "--listen", address, "--data", r.data}, flags...)...)
	r.url = strings.TrimSpace(r.queue.stderr.await(r.tb, `\w+://127\.0\.0\.1:\d+\n`))
}

func (r *rig) startWorker(s setup, environment ...string) *process {
	s.Server.URL = r.url
	worker := startWith(r.tb, "worker", s, environment...)
	worker.stderr.await(r.tb, "is listening")
	return worker
}

// holdFrom returns the probe's options for making jobs wait, from a seed on, until release.
func (r *rig) holdFrom(seed int) framework.Options {
	return framework.Options{"folder": r.folder, "hold_from": seed}
}

func (r *rig) release() { check(r.tb, os.WriteFile(filepath.Join(r.folder, "open"), nil, 0o600)) }

// starts counts how often the probe has begun with a seed, or with "*" for any.
func (r *rig) starts(seed any) int { return len(startsIn(r.folder, seed)) }

func (r *rig) awaitStarts(seed any, count int) {
	r.tb.Helper()
	await(r.tb, "jobs to start", func() bool { return r.starts(seed) >= count })
}

// inspect connects as an administrator would.
func (r *rig) inspect() jetstream.JetStream {
	link, err := nats.Connect(r.url)
	check(r.tb, err)
	r.tb.Cleanup(link.Close)
	js, err := jetstream.New(link, jetstream.WithDefaultTimeout(patience))
	check(r.tb, err)
	return js
}

// state is empty for a stream that is not there yet.
func state(tb testing.TB, js jetstream.JetStream, name string) jetstream.StreamState {
	stream, err := js.Stream(tb.Context(), name)
	if err != nil {
		return jetstream.StreamState{}
	}
	return stream.CachedInfo().State
}

// countObjects avoids ObjectStore.List, which never returns if the last object goes meanwhile.
func countObjects(tb testing.TB, js jetstream.JetStream) int {
	tb.Helper()
	stream, err := js.Stream(tb.Context(), "OBJ_"+bucket)
	check(tb, err)
	info, err := stream.Info(tb.Context(), jetstream.WithSubjectFilter("$O."+bucket+".M.>"))
	check(tb, err)
	return len(info.State.Subjects)
}

// awaitEmpty waits until the server holds no job, result, problem or consumer.
func (r *rig) awaitEmpty() {
	r.tb.Helper()
	js := r.inspect()
	await(r.tb, "an empty server", func() bool {
		jobs, results := state(r.tb, js, jobStream), state(r.tb, js, resultStream)
		return jobs.LastSeq > 0 && jobs.Msgs+results.Msgs == 0 && jobs.Consumers+results.Consumers+countObjects(r.tb, js) == 0
	})
}

// submission is a run in the test's own process.
type submission struct {
	tb        testing.TB
	said      transcript
	interrupt context.CancelFunc
	ended     chan struct{}
	results   []runner.Result
}

// submit fails the test if a job is reported twice.
func (r *rig) submit(s setup, cases []runner.Case) *submission {
	if s.Server.URL == "" {
		s.Server.URL = r.url
	}
	ctx, cancel := context.WithTimeout(context.Background(), patience)
	run := &submission{tb: r.tb, interrupt: cancel, ended: make(chan struct{})}
	connection, err := cluster.Connect(ctx, s.Server, run.said.say)
	check(r.tb, err)
	go func() {
		defer close(run.ended)
		defer connection.Close()
		run.results = runCases(ctx, r.tb, cases, once{r.tb, s.submitter(connection)})
	}()
	r.tb.Cleanup(func() {
		cancel()
		if run.wait(); r.tb.Failed() {
			r.tb.Logf("the submitter said:\n%s", run.said.String())
		}
	})
	return run
}

func (s *submission) wait() []runner.Result {
	s.tb.Helper()
	select {
	case <-s.ended:
	case <-time.After(2 * patience): // its context ends after one
		s.tb.Fatal("the submitter does not end")
	}
	return s.results
}

func (s *submission) hasEnded() bool {
	select {
	case <-s.ended:
		return true
	default:
		return false
	}
}

type once struct {
	tb    testing.TB
	inner runner.Executor
}

func (o once) Execute(ctx context.Context, jobs []runner.Job, done func(int, runner.Outcome)) error {
	var seen sync.Map
	return o.inner.Execute(ctx, jobs, func(index int, outcome runner.Outcome) {
		if _, twice := seen.LoadOrStore(index, true); twice {
			o.tb.Errorf("job %d was reported twice", index)
		}
		done(index, outcome)
	})
}

func runCases(ctx context.Context, tb testing.TB, cases []runner.Case, executor runner.Executor) (results []runner.Result) {
	reports, err := runner.Run(ctx, newRegistry(), cases, runner.Config{Executor: executor})
	if err != nil {
		tb.Error(err)
	}
	for _, report := range reports {
		results = append(results, report.Results...)
	}
	return results
}

// expectLocal holds results to those of a local run, apart from timings.
func expectLocal(tb testing.TB, got []runner.Result, cases []runner.Case) {
	tb.Helper()
	want := runCases(tb.Context(), tb, cases, runner.Local{})
	if len(got) != len(want) || len(want) == 0 {
		tb.Fatalf("got %d results, want %d", len(got), len(want))
	}
	for i := range want {
		got[i].Progress, want[i].Progress = nil, nil
		if got[i].Elapsed, want[i].Elapsed = 0, 0; !reflect.DeepEqual(got[i], want[i]) {
			tb.Fatalf("result %d is\n%.600v\nwant\n%.600v", i, got[i], want[i])
		}
	}
}

func expectError(tb testing.TB, result runner.Result, phrases ...string) {
	tb.Helper()
	for _, phrase := range phrases {
		if result.Status != framework.StatusError || !strings.Contains(result.Message, phrase) {
			tb.Errorf("got %s, %q; want an error with %q", result.Status, result.Message, phrase)
		}
	}
}

func expectOK(tb testing.TB, results []runner.Result) {
	tb.Helper()
	for i, result := range results {
		if result.Status != framework.StatusOK {
			tb.Fatalf("result %d is %s: %s", i, result.Status, result.Message)
		}
	}
}

func resultsOf(tb testing.TB, submitter *process) (results []runner.Result) {
	tb.Helper()
	check(tb, json.Unmarshal([]byte(submitter.expectExit(0).stdout.String()), &results))
	return results
}
