package pluginhost

import (
	"errors"
	"fmt"
	"net/netip"
	"os"
	"path/filepath"
	"regexp"
	"runtime"
	"strconv"
	"strings"

	"github.com/mmsrun/mmsrun/internal/plugin/pluginrpc"
)

var handshakeStart = regexp.MustCompile(`^\d{1,9}\|\d{1,9}\|[^|]*\|`)

// checkHandshake reads the line before go-plugin does, whose messages mislead, and
// which would connect to any address.
func checkHandshake(line string) error {
	if !handshakeStart.MatchString(line) {
		return fmt.Errorf("it printed %q before the handshake, which must be the first line of its standard output", clip(line, 100))
	}
	fields := append(strings.Split(line, "|"), "", "")
	core, version, network, address, protocol, certificate := fields[0], fields[1], fields[2], fields[3], fields[4], fields[5]
	switch {
	case core != "1":
		return fmt.Errorf("it speaks go-plugin's core protocol version %s, but this mmsrun speaks version 1", core)
	case version != strconv.Itoa(pluginrpc.Version):
		return fmt.Errorf("it speaks plugin protocol version %s, but this mmsrun speaks version %d", version, pluginrpc.Version)
	case protocol != "grpc":
		return errors.New("its handshake does not offer gRPC")
	case certificate == "":
		return errors.New("its handshake has no certificate, and mutual TLS is required")
	case network != "unix" && (network != "tcp" || !isLoopback(address)):
		return fmt.Errorf("it listens on %q, but must use a Unix socket or a loopback address", clip(network+" "+address, 100))
	}
	return nil
}

func isLoopback(address string) bool {
	parsed, err := netip.ParseAddrPort(address)
	return err == nil && parsed.Addr().IsLoopback()
}

// socketParent returns the folder in which go-plugin makes one for the socket. A
// socket's whole path must fit in about 100 bytes, of which the two add up to 40.
func socketParent() string {
	const longest = 60
	folder, err := filepath.Abs(os.TempDir())
	if runtime.GOOS == "windows" {
		return folder // plugins listen on loopback there
	}
	if info, missing := os.Stat(folder); err != nil || missing != nil || !info.IsDir() || len(folder) > longest || strings.Contains(folder, "|") {
		return "/tmp"
	}
	return folder
}
