//go:build unix

package pluginhost

import (
	"crypto/tls"
	"errors"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strconv"
	"strings"
	"syscall"
	"testing"
	"time"
)

func freeze() {
	_ = syscall.Kill(os.Getpid(), syscall.SIGSTOP)
	time.Sleep(time.Hour) // the signal may take a moment
}

func pidIn(t *testing.T, folder, file string) int {
	pid, err := strconv.Atoi(awaitNote(t, folder, file))
	if err != nil {
		t.Fatal(err)
	}
	return pid
}

func send(t *testing.T, pid int, signal syscall.Signal) {
	if err := syscall.Kill(pid, signal); err != nil {
		t.Fatal(err)
	}
}

// awaitDeath counts a zombie as dead, since a container may have nothing that reaps orphans.
func awaitDeath(t *testing.T, what string, pid int) {
	t.Helper()
	eventually(t, what+" is dead", func() bool {
		state, _ := os.ReadFile("/proc/" + strconv.Itoa(pid) + "/stat")
		return syscall.Kill(pid, 0) != nil || strings.Contains(string(state), ") Z ")
	})
}

// wrapped runs the plugin as a shell's child, beside a grandchild that holds its output open.
func wrapped(t *testing.T) Spec {
	spec := selfSpec(t)
	const script = `echo "$PLUGIN_UNIX_SOCKET_DIR" >socket; /bin/sleep 600 & echo $! >grandchild; "$0" plugin; :`
	spec.Path, spec.Args = "/bin/sh", []string{"-c", script, spec.Path}
	return spec
}

func wantNothingLeft(t *testing.T, folder string) {
	t.Helper()
	awaitDeath(t, "the plugin", pidIn(t, folder, "starts"))
	awaitDeath(t, "its grandchild", pidIn(t, folder, "grandchild"))
	if _, err := os.Stat(awaitNote(t, folder, "socket")); !errors.Is(err, fs.ErrNotExist) {
		t.Errorf("the socket's folder is left: %v", err)
	}
}

func TestCloseLeavesNothing(t *testing.T) {
	for _, state := range []string{"running", "frozen"} {
		t.Run(state, func(t *testing.T) {
			t.Parallel()
			limits := testLimits()
			limits.exit = defaultLimits().exit
			p := mustStart(t, wrapped(t), limits)
			if state == "frozen" {
				send(t, pidIn(t, p.spec.Folder, "starts"), syscall.SIGSTOP)
			}
			p.Close()
			wantNothingLeft(t, p.spec.Folder)
		})
	}
}

func TestAHealthyPluginEndsByItself(t *testing.T) {
	t.Parallel()
	p := startSelf(t)
	p.Close()
	if state := p.shared.Load().child.cmd.ProcessState; !state.Success() {
		t.Errorf("it ended with %v", state)
	}
}

func TestNothingOutlivesAKilledHost(t *testing.T) {
	for _, state := range []string{"running", "frozen"} {
		t.Run(state, func(t *testing.T) {
			t.Parallel()
			spec := wrapped(t)
			host := exec.CommandContext(t.Context(), os.Args[0], append([]string{"host", spec.Path}, spec.Args...)...)
			host.Path, host.Dir = selfSpec(t).Path, spec.Folder
			if err := host.Start(); err != nil {
				t.Fatal(err)
			}
			awaitNote(t, spec.Folder, "hosting")
			if state == "frozen" {
				send(t, pidIn(t, spec.Folder, "starts"), syscall.SIGSTOP)
			}
			send(t, host.Process.Pid, syscall.SIGKILL)
			_ = host.Wait() // it reports the signal
			wantNothingLeft(t, spec.Folder)
		})
	}
}

// Linux sends the parent-death signal when the starting thread ends, not the process.
func TestAPluginOutlivesTheThreadThatAskedForIt(t *testing.T) {
	t.Parallel()
	spec, started := selfSpec(t, "plugin"), make(chan *Plugin)
	go func() {
		runtime.LockOSThread() // never unlocked, so the thread ends with the goroutine
		p, err := start(t.Context(), spec, testLimits())
		if err != nil {
			t.Error(err)
		}
		started <- p
	}()
	if p := <-started; p != nil {
		defer p.Close()
		wantOK(t, runJob(t, p, "patient", 100*time.Millisecond))
		wantStarts(t, p, 1)
	}
}

func TestAPluginIsOutOfTheTerminalsReach(t *testing.T) {
	t.Parallel()
	group, err := syscall.Getpgid(pidIn(t, startSelf(t).spec.Folder, "starts"))
	if err != nil || group == syscall.Getpgrp() {
		t.Errorf("the plugin is in the host's process group, or %v", err)
	}
}

func TestAPluginThatDiedIdleIsReplaced(t *testing.T) {
	t.Parallel()
	p := startSelf(t)
	send(t, pidIn(t, p.spec.Folder, "starts"), syscall.SIGKILL)
	<-p.shared.Load().life.Done()
	wantOK(t, runJob(t, p, "good", 0))
	wantStarts(t, p, 2)
}

func TestAPluginGetsNoneOfTheHostsInput(t *testing.T) {
	file := filepath.Join(t.TempDir(), "input")
	note(file, "a password")
	input, err := os.Open(file)
	if err != nil {
		t.Fatal(err)
	}
	defer func(old *os.File) { os.Stdin, _ = old, input.Close() }(os.Stdin)
	os.Stdin = input
	wantMatch(t, told(t, startSelf(t), "input", judgeOf(t, smallProblem())), `^"" <nil>$`)
}

func TestAnAwkwardTemporaryFolder(t *testing.T) {
	long := filepath.Join(t.TempDir(), strings.Repeat("x", 100))
	if err := os.Mkdir(long, 0o700); err != nil {
		t.Fatal(err)
	}
	spec := selfSpec(t, "plugin")
	for _, folder := range []string{long, "/no/such/folder"} {
		t.Setenv("TMPDIR", folder)
		spec.Env["TMPDIR"] = folder
		wantOK(t, runJob(t, mustStart(t, spec, testLimits()), "good", 0))
	}
}

func TestAPluginAdmitsOnlyItsHost(t *testing.T) {
	t.Parallel()
	socket := strings.Split(startSelf(t).shared.Load().child.handshake, "|")[3]
	conn, err := tls.Dial("unix", socket, &tls.Config{InsecureSkipVerify: true, NextProtos: []string{"h2"}})
	if err == nil {
		_, err = conn.Read(make([]byte, 1))
		_ = conn.Close()
	}
	if err == nil || !strings.Contains(err.Error(), "certificate required") {
		t.Errorf("a client without a certificate got %v", err)
	}
}

func TestCodeThatChangesIsNotStartedAgain(t *testing.T) {
	t.Parallel()
	spec := selfSpec(t)
	script := filepath.Join(spec.Folder, "run.sh")
	note(script, `exec "$1" plugin`)
	spec.Path, spec.Args = "/bin/sh", []string{"run.sh", spec.Path}
	p := mustStart(t, spec, testLimits())
	note(script, "# changed")
	wantFailure(t, runJob(t, p, "exit", 0), "crashed")
	wantFailure(t, runJob(t, p, "good", 0), "sha256 has changed")
	wantStarts(t, p, 1)
}
