package cluster_test

import (
	"bytes"
	"encoding/json"
	"flag"
	"io"
	"os"
	"os/exec"
	"regexp"
	"runtime"
	"sync"
	"testing"
	"time"

	"github.com/mmsrun/mmsrun/builtin"
	"github.com/mmsrun/mmsrun/internal/cli"
	"github.com/mmsrun/mmsrun/internal/cluster/queueserver"
)

const (
	poll     = 10 * time.Millisecond
	patience = 2 * time.Minute
)

// TestMain lets the test binary stand in for every program, by its first argument.
func TestMain(m *testing.M) {
	roles := map[string]func() int{
		"mmsqueue":  queueserver.Main,
		"nats":      playNATS,
		"mmsrun":    func() int { return cli.Main(builtin.NewRegistry()) },
		"plugin":    playPlugin,
		"worker":    func() int { return play(playWorker) },
		"submitter": func() int { return play(playSubmitter) },
	}
	if len(os.Args) > 1 && roles[os.Args[1]] != nil {
		if os.Args = os.Args[1:]; os.Args[0] != "plugin" {
			// A test that times out cleans nothing up, but its end closes this pipe.
			go func() {
				_, _ = io.Copy(io.Discard, os.Stdin)
				os.Exit(1)
			}()
		}
		os.Exit(roles[os.Args[0]]())
	}
	// These tests mostly wait for leases and redeliveries, so more run at once than there are cores, unless -parallel says otherwise.
	_ = flag.Set("test.parallel", "6")
	os.Exit(m.Run())
}

// transcript is text that is written and read at once.
type transcript struct {
	mutex sync.Mutex
	text  bytes.Buffer
}

func (r *transcript) Write(data []byte) (int, error) {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	return r.text.Write(data)
}

func (r *transcript) String() string {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	return r.text.String()
}

func (r *transcript) say(line string) { _, _ = r.Write([]byte(line + "\n")) }

// await returns the first match of a pattern, once there is one.
func (r *transcript) await(tb testing.TB, pattern string) (match string) {
	tb.Helper()
	wanted := regexp.MustCompile(pattern)
	await(tb, pattern, func() bool { match = wanted.FindString(r.String()); return match != "" })
	return match
}

func await(tb testing.TB, what string, condition func() bool) {
	tb.Helper()
	for start := time.Now(); !condition(); time.Sleep(poll) {
		if time.Since(start) > patience {
			tb.Fatalf("gave up waiting for: %s", what)
		}
	}
}

func check(tb testing.TB, err error) {
	tb.Helper()
	if err != nil {
		tb.Fatal(err)
	}
}

type process struct {
	tb             testing.TB
	command        *exec.Cmd
	stdout, stderr transcript
	exited         chan struct{}
}

// start runs a role until the test ends.
func start(tb testing.TB, environment []string, args ...string) *process {
	tb.Helper()
	self, err := os.Executable()
	check(tb, err)
	p := &process{tb: tb, command: exec.Command(self, args...), exited: make(chan struct{})}
	p.command.Env = append(append(os.Environ(), "GORACE=atexit_sleep_ms=0 halt_on_error=1"), environment...)
	p.command.Stdout, p.command.Stderr = &p.stdout, &p.stderr
	_, err = p.command.StdinPipe()
	check(tb, err)
	check(tb, p.command.Start())
	go func() {
		_ = p.command.Wait() // the state tells how it ended
		close(p.exited)
	}()
	tb.Cleanup(func() {
		p.kill()
		if tb.Failed() || regexp.MustCompile(`DATA RACE|panic:`).MatchString(p.stderr.String()) {
			tb.Errorf("%s said:\n%s", args[0], p.stderr.String())
		}
	})
	return p
}

func startWith(tb testing.TB, role string, s setup, environment ...string) *process {
	tb.Helper()
	encoded, err := json.Marshal(s)
	check(tb, err)
	return start(tb, environment, role, string(encoded))
}

func (p *process) kill() {
	_ = p.command.Process.Kill() // it may be gone already
	<-p.exited
}

func (p *process) interrupt() {
	p.tb.Helper()
	if runtime.GOOS == "windows" {
		p.tb.Skip("Windows cannot interrupt one process")
	}
	check(p.tb, p.command.Process.Signal(os.Interrupt))
}

func (p *process) hasExited() bool {
	select {
	case <-p.exited:
		return true
	default:
		return false
	}
}

func (p *process) expectExit(code int) *process {
	p.tb.Helper()
	await(p.tb, "the exit of "+p.command.Args[1], p.hasExited)
	if got := p.command.ProcessState.ExitCode(); got != code {
		p.tb.Fatalf("%s ended with %d, want %d", p.command.Args[1], got, code)
	}
	return p
}

// cpuTime ends the process, and returns what it used.
func (p *process) cpuTime() time.Duration {
	p.kill()
	return p.command.ProcessState.UserTime() + p.command.ProcessState.SystemTime()
}
