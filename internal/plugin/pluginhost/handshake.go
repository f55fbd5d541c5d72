package pluginhost

import (
	"crypto/x509"
	"encoding/base64"
	"errors"
	"fmt"
	"net"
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

// readHandshake reads the line before go-plugin does, whose messages mislead, and which
// would connect to any address. It returns the line as go-plugin must have it.
func readHandshake(line string) (string, error) {
	if !handshakeStart.MatchString(line) {
		return "", fmt.Errorf("it printed %q before the handshake, which must be the first line of its standard output", clip(line, 100))
	}
	fields := append(strings.Split(line, "|"), "", "")
	core, version, network, address, protocol, certificate := fields[0], fields[1], fields[2], fields[3], fields[4], fields[5]
	local := network == "unix"
	if network == "tcp" {
		address, local = loopback(address)
	}
	switch {
	case core != "1":
		return "", fmt.Errorf("it speaks go-plugin's core protocol version %s, but this mmsrun speaks version 1", core)
	case version != strconv.Itoa(pluginrpc.Version):
		return "", fmt.Errorf("it speaks plugin protocol version %s, but this mmsrun speaks version %d", version, pluginrpc.Version)
	case protocol != "grpc":
		return "", errors.New("its handshake does not offer gRPC")
	case certificate == "":
		return "", errors.New("its handshake has no certificate, and mutual TLS is required")
	case !local:
		return "", fmt.Errorf("it listens on %q, but must use a Unix socket or a loopback address", clip(network+" "+address, 100))
	}
	certificate = strings.NewReplacer("=", "", "-", "+", "_", "/").Replace(certificate)
	der, err := base64.RawStdEncoding.DecodeString(certificate)
	if err == nil {
		_, err = x509.ParseCertificate(der)
	}
	if err != nil {
		return "", fmt.Errorf("its handshake must end with its certificate, as DER in base64 on one line, but ends with %q", clip(fields[5], 60))
	}
	return strings.Join([]string{core, version, network, address, protocol, certificate}, "|"), nil
}

// loopback returns the address in numbers, and whether it is local. No resolver is
// asked about localhost, as one may answer anything; a plugin may mean either family by it.
func loopback(address string) (string, bool) {
	if host, port, err := net.SplitHostPort(address); err == nil && strings.EqualFold(host, "localhost") {
		if address = net.JoinHostPort("::1", port); !listening(address) {
			address = net.JoinHostPort("127.0.0.1", port)
		}
	}
	parsed, err := netip.ParseAddrPort(address)
	return address, err == nil && parsed.Addr().IsLoopback()
}

func listening(address string) bool {
	connection, err := net.DialTimeout("tcp", address, moment)
	return err == nil && connection.Close() == nil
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
