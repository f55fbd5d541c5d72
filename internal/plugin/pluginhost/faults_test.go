package pluginhost

import (
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"runtime"
	"strings"
	"testing"
	"time"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/framework/runner"
	"github.com/mmsrun/mmsrun/internal/plugin/conformance"
)

func skipFreezeOnWindows(t *testing.T, name string) {
	if runtime.GOOS == "windows" && strings.Contains(name, "freeze") {
		t.Skip("Windows has no signal that freezes a process")
	}
}

// Each fault strikes while another sequencer's job is under way in the same process.
func TestAFaultFailsOnlyItsOwnJob(t *testing.T) {
	for name, cause := range map[string]string{
		"exit":            `crashed \(exit status 3\).*the licence has expired`,
		"report_exit":     `crashed \(exit status 3\)`,
		"check_crash":     `crashed \(exit status 3\)`,
		"flood_exit":      `crashed \(exit status 3\).*noise.*the licence has expired`,
		"stray_panic":     `crashed \(exit status 2\).*panic: out of ideas.*main_test.go`,
		"panic":           `panic: out of ideas.*main_test.go`,
		"fail":            `failed: no licence`,
		"hang":            `hangs`,
		"freeze":          `is frozen`,
		"short":           `wrong sequence.*9 units does not meet the demand of 10`,
		"wrong":           `wrong sequence.*no product number 4294967296`,
		"wrong_candidate": `wrong sequence.*no product number -1`,
		"enormous":        `too large.*10 units`,
		"empty":           `returned no sequence`,
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			skipFreezeOnWindows(t, name)
			limits, timeLimit := testLimits(), time.Duration(0)
			switch name {
			case "hang":
				timeLimit = 50 * time.Millisecond
			case "freeze":
				limits.stalled, limits.frozen = probeInterval, 2*time.Second
			}
			p := mustStart(t, selfSpec(t, "plugin"), limits)
			bystander := inBackground(t.Context(), jobOf(t, p, "bystander", 0))
			awaitNote(t, p.spec.Folder, "waiting")

			wantFailure(t, runJob(t, p, name, timeLimit), cause)

			note(filepath.Join(p.spec.Folder, "go_on"), 1)
			wantOK(t, <-bystander)
			wantOK(t, runJob(t, p, "good", 0))
		})
	}
}

func TestAFailedStartNamesItsCause(t *testing.T) {
	for fault, cause := range map[string]string{
		"chatter":         `printed "Acme Solver 2.0 .*" before the handshake`,
		"version":         `protocol version 2, but this mmsrun speaks version 1`,
		"plaintext":       `mutual TLS is required`,
		"exit":            `ended before the handshake \(exit status 4\).*no licence key`,
		"silent":          `did not complete the handshake within 1s`,
		"describe_freeze": `did not complete the handshake within 1s`,
		"describe_exit":   `ended right after the handshake \(exit status 5\)`,
		"nothing":         `offers no sequencer`,
		"kind":            `description is faulty.*"depth".*"99" is unknown`,
	} {
		t.Run(fault, func(t *testing.T) {
			t.Parallel()
			skipFreezeOnWindows(t, fault)
			limits := testLimits()
			if strings.Contains(cause, "within") {
				limits.start = time.Second
			}
			_, err := start(t.Context(), selfSpec(t, "bare", fault), limits)
			if _, blamed := errors.AsType[*SpecError](err); err == nil || blamed {
				t.Fatalf("got %v, want an error that does not blame the scenario", err)
			}
			job := runner.Job{Evaluator: judgeOf(t, smallProblem()), Entry: runner.Entry{Sequencer: Broken("good", err)}}
			wantFailure(t, job.Run(t.Context(), 1), "did not start: .*"+cause)
		})
	}
}

func TestAStartCanBeInterrupted(t *testing.T) {
	t.Parallel()
	spec := selfSpec(t, "bare", "silent")
	ctx, cancel := context.WithCancel(t.Context())
	go func() {
		defer cancel()
		awaitFile(filepath.Join(spec.Folder, "starts"))
	}()
	if _, err := start(ctx, spec, testLimits()); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v, want the context's error", err)
	}
}

func TestAFloodOfOutputDoesNoHarm(t *testing.T) {
	t.Parallel()
	p := startSelf(t)
	wantOK(t, runJob(t, p, "flood", 0))
	output := &p.shared.Load().child.output
	p.Close()
	if len(output.text) == 0 || cap(output.text) > 1<<20 {
		t.Errorf("the host holds %d bytes of 10 MB of output", cap(output.text))
	}
}

func TestAHungJobKeepsItsBestAndLosesItsProcess(t *testing.T) {
	t.Parallel()
	p := startSelf(t)
	first := p.shared.Load()
	wantOK(t, runJob(t, p, "report_hang", 300*time.Millisecond))
	if !first.child.awaitExit(time.Minute) {
		t.Error("the hung process runs on")
	}
	wantOK(t, runJob(t, p, "good", 0))
	wantStarts(t, p, 2)
}

// The host hides a late stop from the runner, but must not hide it from the kit.
func TestTheKitSeesALateStop(t *testing.T) {
	t.Parallel()
	spec := selfSpec(t, "plugin")
	spec.WindUp = conformance.Tolerance + moment
	subject := conformance.Subject{Sequencer: offered(t, mustStart(t, spec, testLimits()), "report_hang")}
	_, err := conformance.Checks()[0].Run(t.Context(), subject)
	wantMatch(t, fmt.Sprint(err), "told to stop")
}

func TestAFreezeFailsAJobThatHasReported(t *testing.T) {
	t.Parallel()
	skipFreezeOnWindows(t, "freeze")
	p := startSelf(t)
	request := judgeOf(t, smallProblem()).Request()
	request.Report = func(framework.Sequence) { note(filepath.Join(p.spec.Folder, "reported"), 1) }
	p.spec.WindUp = 2 * time.Second // for the plugin to freeze in, however busy the machine
	ctx, cancel := context.WithTimeout(t.Context(), 300*time.Millisecond)
	defer cancel()
	_, err := offered(t, p, "report_freeze").Run(ctx, request)
	if err == nil || errors.Is(err, context.DeadlineExceeded) || !strings.Contains(err.Error(), "is frozen") {
		t.Errorf("got %v, want a failure", err)
	}
}

func TestEveryJobHasALimit(t *testing.T) {
	t.Parallel()
	limits := testLimits()
	limits.job, limits.iterations = 100*time.Millisecond, 200*time.Millisecond
	p := mustStart(t, selfSpec(t, "plugin"), limits)
	wantOK(t, runJob(t, p, "patient", 0))
	wantFailure(t, runJob(t, p, "fruitless", 0), "did not finish within 100ms.*time_limit")
	for _, name := range []string{"patient", "hang"} {
		job := jobOf(t, p, name, 0)
		job.Entry.Iterations = 1000
		wantFailure(t, job.Run(t.Context(), 1), "did not finish within 200ms")
	}
}

func TestClaimsAreDropped(t *testing.T) {
	t.Parallel()
	p := startSelf(t)
	boast := runJob(t, p, "boast", 0)
	if wantOK(t, boast); boast.Optimal || boast.Bounds != nil {
		t.Errorf("optimal is %v, and the bounds are %v", boast.Optimal, boast.Bounds)
	}
	impossible := runJob(t, p, "impossible", 0)
	if impossible.Status != framework.StatusInfeasible || impossible.Reason != framework.ReasonNotFound {
		t.Errorf("got %s, %s", impossible.Status, impossible.Reason)
	}
	wantMatch(t, impossible.Message, `plugin "acme" says: trust me`)
}

func TestABrokenCheckDoesNotBlameTheScenario(t *testing.T) {
	t.Parallel()
	p := startSelf(t)
	for range 3 {
		if err := offered(t, p, "check_crash").Check(smallProblem(), nil); err != nil {
			t.Fatal(err)
		}
	}
	wantOK(t, runJob(t, p, "good", 0))
	wantStarts(t, p, 2)
}

func TestCloseEndsJobs(t *testing.T) {
	t.Parallel()
	p := startSelf(t)
	running := inBackground(t.Context(), jobOf(t, p, "bystander", 0))
	awaitNote(t, p.spec.Folder, "waiting")
	p.Close()
	wantFailure(t, <-running, "closed")
	wantFailure(t, runJob(t, p, "good", 0), "closed")
	wantStarts(t, p, 1)
}
