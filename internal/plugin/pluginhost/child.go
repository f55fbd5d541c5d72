package pluginhost

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"runtime"
	"strings"
	"sync"
	"time"
)

// child is one run of a plugin's program. It replaces go-plugin's own runner, which
// hands over the host's standard input, kills only the one process, and waits for
// as long as any grandchild holds a pipe.
type child struct {
	// starting bounds the wait for the handshake, and its cause says why it ended.
	starting     context.Context
	cmd          *exec.Cmd
	socketFolder string
	output       tail
	handshake    string
	// kill ends the program and all that it started.
	kill func()
	// exited is closed when the program has ended and its output has been read.
	exited chan struct{}
}

// Start runs the program, and waits for its handshake.
func (c *child) Start(context.Context) error {
	stdout := &firstLine{line: make(chan string, 1), rest: &c.output}
	c.cmd.Stdout, c.cmd.Stderr, c.cmd.WaitDelay = stdout, &c.output, 500*time.Millisecond
	started := make(chan error)
	go c.run(started)
	err := <-started
	if err != nil {
		return err
	}
	select {
	case c.handshake = <-stdout.line:
	case <-c.starting.Done():
		return context.Cause(c.starting)
	case <-c.exited:
		if len(stdout.line) == 0 {
			_, _ = c.output.Write(stdout.start)
			return fmt.Errorf("it ended before the handshake (%v)", c.cmd.ProcessState)
		}
		c.handshake = <-stdout.line
	}
	c.handshake, err = readHandshake(c.handshake)
	return err
}

func (c *child) run(started chan<- error) {
	// Linux kills the child when the thread that started it ends, so keep that thread.
	runtime.LockOSThread()
	defer runtime.UnlockOSThread()
	defer close(c.exited)
	killGroup, err := startInGroup(c.cmd, c.socketFolder)
	if err != nil {
		if errors.Is(err, os.ErrNotExist) {
			err = fmt.Errorf("%w (if it is a script, the interpreter on its first line is missing)", err)
		}
		started <- err
		return
	}
	c.kill = sync.OnceFunc(func() {
		_ = c.cmd.Process.Kill() // in case it has left the group
		killGroup()
	})
	started <- nil
	_ = c.cmd.Wait() // ProcessState says how it ended
	c.kill()
}

// awaitExit reports whether the program ended in time.
func (c *child) awaitExit(limit time.Duration) bool {
	select {
	case <-c.exited:
		return true
	case <-time.After(limit):
		return false
	}
}

// The rest is what go-plugin asks of a runner. It sees only the handshake, since
// its reader would stop for good at the first long line.

func (c *child) Stdout() io.ReadCloser           { return io.NopCloser(strings.NewReader(c.handshake)) }
func (c *child) Stderr() io.ReadCloser           { return io.NopCloser(strings.NewReader("")) }
func (c *child) Name() string                    { return c.cmd.Path }
func (c *child) ID() string                      { return c.socketFolder }
func (c *child) Diagnose(context.Context) string { return "" }

func (c *child) Wait(context.Context) error {
	<-c.exited
	return nil
}

func (c *child) Kill(context.Context) error {
	c.kill()
	return nil
}

func (c *child) PluginToHost(network, address string) (string, string, error) {
	return network, address, nil
}

func (c *child) HostToPlugin(network, address string) (string, string, error) {
	return network, address, nil
}
