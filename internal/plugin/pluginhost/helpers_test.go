package pluginhost

import (
	"context"
	"os"
	"regexp"
	"strings"
	"testing"
	"time"

	"github.com/mmsrun/mmsrun/builtin"
	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/framework/evaluator"
	"github.com/mmsrun/mmsrun/framework/runner"
)

// testLimits are too long for a busy machine to reach. A test shortens the one it is about.
func testLimits() limits {
	l := defaultLimits()
	l.start, l.frozen, l.stalled, l.exit = time.Minute, time.Minute, time.Minute, 10*time.Second
	return l
}

// selfSpec runs the test binary in a new folder.
func selfSpec(t testing.TB, args ...string) Spec {
	self, err := os.Executable()
	if err != nil {
		t.Fatal(err)
	}
	return Spec{Name: "acme", Path: self, Args: args, Registry: builtin.NewRegistry(), Folder: t.TempDir(), Env: map[string]string{"GORACE": "atexit_sleep_ms=0"}}
}

func mustStart(t testing.TB, spec Spec, limits limits) *Plugin {
	t.Helper()
	p, err := start(t.Context(), spec, limits)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(p.Close)
	return p
}

func startSelf(t testing.TB) *Plugin { return mustStart(t, selfSpec(t, "plugin"), testLimits()) }

func offered(t testing.TB, p *Plugin, name string) framework.Sequencer {
	t.Helper()
	for _, sequencer := range p.Sequencers() {
		if sequencer.Name == name {
			return sequencer
		}
	}
	t.Fatalf("the plugin offers no %s", name)
	return framework.Sequencer{}
}

func smallProblem() *framework.Problem {
	return &framework.Problem{Products: []framework.Product{{Name: "A"}, {Name: "B"}, {Name: "C"}}, Demand: []int{2, 3, 5}}
}

func judgeOf(t testing.TB, p *framework.Problem) *evaluator.Evaluator {
	t.Helper()
	judge, err := evaluator.New(p, builtin.NewRegistry())
	if err != nil {
		t.Fatal(err)
	}
	return judge
}

func jobOf(t testing.TB, p *Plugin, name string, timeLimit time.Duration) runner.Job {
	entry := runner.Entry{Name: name, Sequencer: offered(t, p, name), TimeLimit: timeLimit}
	return runner.Job{Evaluator: judgeOf(t, smallProblem()), Entry: entry}
}

func runJob(t testing.TB, p *Plugin, name string, timeLimit time.Duration) runner.Outcome {
	return jobOf(t, p, name, timeLimit).Run(t.Context(), 1)
}

func inBackground(ctx context.Context, job runner.Job) <-chan runner.Outcome {
	outcome := make(chan runner.Outcome, 1)
	go func() { outcome <- job.Run(ctx, 1) }()
	return outcome
}

// told returns what one of the probing sequencers says.
func told(t testing.TB, p *Plugin, name string, judge *evaluator.Evaluator) string {
	t.Helper()
	answer, err := offered(t, p, name).Run(t.Context(), judge.Request())
	if err != nil {
		t.Fatal(err)
	}
	return strings.TrimPrefix(answer.Message, `plugin "acme" says: `)
}

func wantOK(t testing.TB, outcome runner.Outcome) {
	t.Helper()
	if outcome.Status != framework.StatusOK {
		t.Fatalf("the job ended as %s: %s", outcome.Status, outcome.Message)
	}
}

func wantMatch(t testing.TB, text, pattern string) {
	t.Helper()
	if !regexp.MustCompile("(?s)" + pattern).MatchString(text) {
		t.Errorf("got %q, want a match of %s", text, pattern)
	}
}

// wantFailure expects a short message that names the plugin and the cause.
func wantFailure(t testing.TB, outcome runner.Outcome, cause string) {
	t.Helper()
	if outcome.Status != framework.StatusError && outcome.Status != framework.StatusTimeout || outcome.Sequence.Products != nil {
		t.Errorf("the job ended as %s with %v", outcome.Status, outcome.Sequence.Products)
	}
	if wantMatch(t, outcome.Message, `plugin "acme".*`+cause); len(outcome.Message) > 4000 {
		t.Errorf("the message takes %d bytes", len(outcome.Message))
	}
}

func wantStarts(t testing.TB, p *Plugin, want int) {
	t.Helper()
	if got := len(notes(p.spec.Folder, "starts")); got != want {
		t.Errorf("the plugin was started %d times, want %d", got, want)
	}
}

func eventually(t testing.TB, what string, holds func() bool) {
	t.Helper()
	for began := time.Now(); !holds(); time.Sleep(5 * time.Millisecond) {
		if time.Since(began) > time.Minute {
			t.Fatalf("gave up waiting until %s", what)
		}
	}
}

func awaitNote(t testing.TB, folder, file string) string {
	t.Helper()
	eventually(t, file+" is written", func() bool { return len(notes(folder, file)) > 0 })
	return notes(folder, file)[0]
}
