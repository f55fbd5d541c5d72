//go:build !linux

package dbserver

import (
	"os"
	"os/exec"
)

func confine(*exec.Cmd) {}

func handOver(string) error { return nil }

func halt(server *os.Process, _ string) { _ = server.Kill() }
