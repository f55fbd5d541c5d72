package dbserver

import (
	"os"
	"os/exec"
	"syscall"
)

// nobody runs the servers for root, whom they refuse.
const nobody = 65534

// confine also ends a server with a test that crashes.
func confine(c *exec.Cmd) {
	if c.SysProcAttr = (&syscall.SysProcAttr{Pdeathsig: syscall.SIGKILL}); os.Geteuid() == 0 {
		c.SysProcAttr.Credential = &syscall.Credential{Uid: nobody, Gid: nobody}
	}
}

func handOver(folder string) error {
	if os.Geteuid() != 0 {
		return nil
	}
	return os.Chown(folder, nobody, nobody)
}

// halt lets PostgreSQL free its shared memory.
func halt(server *os.Process, system string) {
	_ = server.Signal(map[string]os.Signal{"postgres": syscall.SIGQUIT, "mysql": syscall.SIGKILL}[system])
}
