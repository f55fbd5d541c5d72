//go:build unix

package pluginhost

import (
	"os/exec"
	"syscall"
)

// guardScript waits on a pipe that only the host holds. However the host ends, the
// guard then removes the socket and kills its own process group.
const guardScript = `trap '' HUP INT TERM; read -r _; command -p rm -rf -- "$1"; kill -s KILL 0`

// startInGroup starts cmd in a process group of its own, which a terminal's Ctrl-C
// does not reach, and which dies with the host. It returns what kills the group.
func startInGroup(cmd *exec.Cmd, socketFolder string) (kill func(), err error) {
	cmd.SysProcAttr = &syscall.SysProcAttr{Setpgid: true}
	dieWithParent(cmd.SysProcAttr)

	guard := exec.Command("/bin/sh", "-c", guardScript, "guard", socketFolder)
	guard.Env, guard.Dir, guard.SysProcAttr = []string{}, "/", &syscall.SysProcAttr{Setpgid: true}
	if _, err = guard.StdinPipe(); err == nil {
		err = guard.Start()
	}
	if err != nil {
		// A system without a shell does without the guard.
		return func() { _ = syscall.Kill(-cmd.Process.Pid, syscall.SIGKILL) }, cmd.Start()
	}
	// The guard is reaped last, so the group's number cannot have gone to another.
	kill = func() {
		_ = syscall.Kill(-guard.Process.Pid, syscall.SIGKILL)
		_ = guard.Wait()
	}
	cmd.SysProcAttr.Pgid = guard.Process.Pid
	if err := cmd.Start(); err != nil {
		kill()
		return nil, err
	}
	return kill, nil
}
