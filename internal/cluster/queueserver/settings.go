package queueserver

import (
	"errors"
	"fmt"
	"net"
	"net/netip"
	"strconv"
	"strings"

	"github.com/nats-io/nats-server/v2/server"

	"github.com/mmsrun/mmsrun/internal/cluster/queuelogin"
)

// handshakeSeconds replaces the server's 2, which is too few when a thousand workers reconnect at once.
const handshakeSeconds = 20

// settings are what the user asked for.
type settings struct {
	listen                    string
	data                      string
	certificate, key, clients string
	login                     queuelogin.Login
}

// options checks the settings and turns them into the server's. It binds nothing.
func (s settings) options() (*server.Options, error) {
	host, port, err := splitAddress(s.listen)
	if err != nil {
		return nil, err
	}
	if err := s.check(host); err != nil {
		return nil, err
	}
	options := &server.Options{
		Host: host, Port: port, NoSigs: true,
		JetStream: true, StoreDir: s.data,
		// By default the server syncs every two minutes, long after it has acknowledged.
		SyncAlways: true,
		Username:   s.login.User, Password: s.login.Password, Authorization: s.login.Token,
		AuthTimeout: handshakeSeconds,
		// Each worker has a consumer while it fetches a problem, and the default allows 1,000.
		JetStreamLimits: server.JSLimitOpts{DefaultMaxConsumers: -1},
	}
	if s.certificate == "" {
		return options, nil
	}
	options.TLS, options.TLSVerify, options.TLSTimeout = true, s.clients != "", handshakeSeconds
	options.TLSConfig, err = server.GenTLSConfig(&server.TLSConfigOpts{
		CertFile: s.certificate, KeyFile: s.key, CaFile: s.clients, Verify: options.TLSVerify,
	})
	if err != nil {
		return nil, fmt.Errorf("cannot set up TLS: %w", err)
	}
	return options, nil
}

func (s settings) check(host string) error {
	switch {
	case s.data == "":
		return errors.New("say where the queue is kept, with --data FOLDER")
	case (s.certificate == "") != (s.key == ""):
		return errors.New("give both --tls-cert and --tls-key, or neither")
	case s.clients != "" && s.certificate == "":
		return errors.New("--client-ca needs --tls-cert and --tls-key")
	}
	// A name is never trusted to be loopback, since what it resolves to can change.
	if address, err := netip.ParseAddr(host); err == nil && address.IsLoopback() {
		return nil
	}
	var missing []string
	if s.login == (queuelogin.Login{}) && s.clients == "" {
		missing = append(missing, "authentication (--client-ca, or "+queuelogin.Help+" in the environment)")
	}
	if s.certificate == "" {
		missing = append(missing, "TLS (--tls-cert and --tls-key)")
	}
	if len(missing) > 0 {
		return fmt.Errorf("refusing to listen on %s, which is not a loopback address, without %s", s.listen, strings.Join(missing, " and "))
	}
	return nil
}

func splitAddress(address string) (host string, port int, err error) {
	host, digits, err := net.SplitHostPort(address)
	number, portErr := strconv.ParseUint(digits, 10, 16)
	if err != nil || portErr != nil {
		return "", 0, fmt.Errorf("--listen %q is not a host and a port, such as %s", address, defaultAddress)
	}
	if strings.EqualFold(host, "localhost") {
		host = "127.0.0.1"
	}
	if number == 0 {
		return host, server.RANDOM_PORT, nil // to the server, 0 means 4222
	}
	return host, int(number), nil
}
