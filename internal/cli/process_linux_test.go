package cli

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"golang.org/x/sys/unix"

	"github.com/mmsrun/mmsrun/internal/dev/plant"
	"github.com/mmsrun/mmsrun/internal/report"
	"github.com/mmsrun/mmsrun/internal/scenario/load"
)

// These tests need signals, pipes and terminals, which scripts cannot arrange.

const (
	smallScenario = `product "A\u001b[31m" {}
demand "day" { units = { "A\u001b[31m" = 2 } }
sequencer "batch" {}
`
	endlessScenario = `include = ["plant.hcl"]
sequencer "batch" {}
sequencer "local_search" { time_limit = "1h" }
`
)

// process is mmsrun in a folder of its own, with the scenario s.hcl.
type process struct {
	*exec.Cmd
	t *testing.T
}

func newProcess(t *testing.T, text string, args ...string) process {
	ctx, cancel := context.WithTimeout(t.Context(), 3*time.Minute)
	t.Cleanup(cancel)
	p := process{exec.CommandContext(ctx, "mmsrun", append([]string{"s.hcl"}, args...)...), t}
	p.Dir, p.Env = t.TempDir(), append(os.Environ(), "TERM=xterm", "GORACE=atexit_sleep_ms=0")
	p.check(plant.Make(plant.Size{Units: 200, Products: 40, Parts: 200, Stations: 3}).Write(p.Dir))
	p.check(os.WriteFile(p.path("s.hcl"), []byte(text), 0o666))
	return p
}

func (p process) path(name string) string { return filepath.Join(p.Dir, name) }

func (p process) check(err error) {
	p.t.Helper()
	if err != nil {
		p.t.Fatal(err)
	}
}

func (p process) awaitFile(pattern string) {
	p.t.Helper()
	for start := time.Now(); time.Since(start) < 2*time.Minute; time.Sleep(10 * time.Millisecond) {
		if found, _ := filepath.Glob(p.path(pattern)); len(found) > 0 {
			return
		}
	}
	p.t.Fatalf("%s never appeared", pattern)
}

func (p process) expectExit(want int) {
	p.t.Helper()
	if err := p.Wait(); p.ProcessState.ExitCode() != want {
		p.t.Fatalf("ended with %v, want exit code %d", err, want)
	}
}

// onTerminal starts the process on a new pseudo-terminal. The function that it
// returns reads the screen up to a text, and gives all that was written so far.
func (p process) onTerminal() (readUntil func(string) string) {
	screen, err := os.OpenFile("/dev/ptmx", os.O_RDWR|unix.O_NOCTTY, 0)
	p.check(err)
	p.t.Cleanup(func() { _ = screen.Close() })
	p.check(unix.IoctlSetPointerInt(int(screen.Fd()), unix.TIOCSPTLCK, 0))
	number, err := unix.IoctlGetInt(int(screen.Fd()), unix.TIOCGPTN)
	p.check(err)
	device, err := os.OpenFile(fmt.Sprint("/dev/pts/", number), os.O_RDWR|unix.O_NOCTTY, 0)
	p.check(err)
	p.Stdout, p.Stderr = device, device
	p.check(errors.Join(p.Start(), device.Close()))
	shown, buffer := "", make([]byte, 4096)
	return func(wanted string) string {
		for !strings.Contains(shown, wanted) {
			count, err := screen.Read(buffer)
			if err != nil {
				p.t.Fatalf("%q never showed in %q", wanted, shown)
			}
			shown += string(buffer[:count])
		}
		return shown
	}
}

func TestInterruptWritesTheBestSoFar(t *testing.T) {
	t.Parallel()
	p := newProcess(t, endlessScenario, "--out", "results.json")
	readUntil := p.onTerminal()
	readUntil("] 1/2 jobs")
	p.check(p.Process.Signal(os.Interrupt))
	readUntil("Best: ")
	readUntil("Interrupted")
	p.expectExit(exitInterrupted)

	content, err := os.ReadFile(p.path("results.json"))
	p.check(err)
	var document report.Document
	p.check(json.Unmarshal(content, &document))
	if r := document.Results; len(r) != 2 || len(r[0].Sequence) != 200 || r[0].Best == r[1].Best {
		t.Errorf("the results are %+v", r)
	}
}

func TestInterruptWritesTheBestBalanceSoFar(t *testing.T) {
	t.Parallel()
	line, err := filepath.Abs("../../scenarios/balance")
	p := newProcess(t, "")
	p.check(err)
	p.Args = []string{"mmsrun", "balance", line, "--time-limit", "1h", "--out", "tasks.csv"}
	readUntil := p.onTerminal()
	readUntil("limit 1h")
	p.check(p.Process.Signal(os.Interrupt))
	readUntil("least window")
	readUntil("Interrupted")
	p.expectExit(exitInterrupted)
	p.awaitFile("tasks.csv")
}

func TestInterruptWhileReading(t *testing.T) {
	ctx, interrupt := context.WithCancel(t.Context())
	_, err := untilInterrupted(ctx, func() (*load.Campaign, error) {
		interrupt()
		<-t.Context().Done() // as a read from a lost drive would block
		return nil, errors.New("too late")
	}, (*load.Campaign).Close)
	if code, _ := conclude(err); code != exitInterrupted {
		t.Errorf("exit code %d from %v", code, err)
	}
}

func TestSecondInterruptEndsAtOnce(t *testing.T) {
	t.Parallel()
	p := newProcess(t, smallScenario, "--out", "first.csv", "--out", "never-read.csv")
	p.check(unix.Mkfifo(p.path("never-read.csv"), 0o666))
	p.check(p.Start())
	p.awaitFile("first.csv")
	go func() {
		for p.Process.Signal(os.Interrupt) == nil {
			time.Sleep(50 * time.Millisecond)
		}
	}()
	p.expectExit(exitInterrupted)
}

func TestClosedPipeIsNoFailure(t *testing.T) {
	t.Parallel()
	for _, format := range []string{"table", "json", "csv"} {
		p := newProcess(t, smallScenario, "--format", format, "--out", "plan.csv")
		reader, writer, err := os.Pipe()
		p.check(errors.Join(err, reader.Close()))
		var stderr strings.Builder
		p.Stdout, p.Stderr = writer, &stderr
		p.check(errors.Join(p.Start(), writer.Close()))
		p.expectExit(exitOK)
		if _, err := os.Stat(p.path("plan.csv")); err != nil || stderr.Len() > 0 {
			t.Errorf("%s: %v, and %q on standard error", format, err, &stderr)
		}
	}
}

func TestNamesDoNotActOnATerminal(t *testing.T) {
	t.Parallel()
	for format, escaped := range map[string]string{"table": `A\x1b[31m`, "csv": `A\x1b[31m`, "json": `A\u001b[31m`} {
		p := newProcess(t, smallScenario, "--format", format)
		if shown := p.onTerminal()(escaped); strings.Contains(shown, "A\x1b[31m") {
			t.Errorf("%s shows %q", format, shown)
		}
		p.expectExit(exitOK)
	}
}

func TestBytesThatAreNotUTF8FareAlikeWithACheckpoint(t *testing.T) {
	const scenario = `variable "paint" { default = "red" }
variable "list" { default = "orders.csv" }
product "A" { attributes = { paint = var.paint } }
table "orders" { file = var.list }
sequencer "batch" {}
`
	for _, flags := range [][]string{nil, {"--checkpoint", "saved"}} {
		for variable, want := range map[string]string{"paint=gr\xfcn": `--var paint: the value "gr\xfcn" is not UTF-8`, "list=M\xe4rz.csv": "s / M%E4rz: 1 unit"} {
			p := newProcess(t, scenario, append(flags, "--var", variable)...)
			for _, name := range []string{"orders.csv", "M\xe4rz.csv"} {
				p.check(os.WriteFile(p.path(name), []byte("order,product\n1,A\n"), 0o666))
			}
			said, err := p.CombinedOutput()
			if !strings.Contains(string(said), want) || (err == nil) != strings.HasPrefix(variable, "list") {
				t.Errorf("%q %v: got %v: %s", variable, flags, err, said)
			}
		}
	}
}
