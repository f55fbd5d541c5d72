package queueserver

import (
	"os/exec"
	"strings"
	"testing"

	"github.com/mmsrun/mmsrun/internal/cluster/queuelogin"
)

// These tests bind nothing. The running server is tested with its clients, in package cluster.

func TestOnlyLoopbackGoesUnguarded(t *testing.T) {
	token := queuelogin.Login{Token: "secret"}
	for _, host := range []string{"", "0.0.0.0", "::", "192.0.2.1", "2001:db8::1", "queue.example", "127.0.0.1.example"} {
		for _, test := range []struct {
			guards settings
			want   string
		}{
			{settings{}, ") and TLS"},
			{settings{login: token}, "without TLS"},
			{settings{certificate: "c", key: "k"}, "without authentication"},
			{settings{certificate: "c", key: "k", login: token}, ""},
			{settings{certificate: "c", key: "k", clients: "ca"}, ""},
		} {
			test.guards.data = "data"
			if err := test.guards.check(host); (err == nil) != (test.want == "") || err != nil && !strings.Contains(err.Error(), test.want) {
				t.Errorf("%q with %+v: got %v, want %q", host, test.guards, err, test.want)
			}
		}
	}
}

func TestOptions(t *testing.T) {
	byDefault := newCommand().Flags().Lookup("listen").DefValue
	for listen, host := range map[string]string{byDefault: "127.0.0.1", "localhost:4222": "127.0.0.1", "[::1]:4222": "::1"} {
		options, err := settings{listen: listen, data: "data"}.options()
		if err != nil || options.Host != host || options.Port != 4222 || !options.SyncAlways || options.HTTPPort != 0 {
			t.Errorf("%s: got %+v, %v", listen, options, err)
		}
	}
	for want, faulty := range map[string]settings{
		"refusing to listen on :4222": {listen: ":4222", data: "data"},
		"not a host and a port":       {listen: "4222", data: "data"},
		"such as 127.0.0.1:4222":      {listen: "127.0.0.1:70000", data: "data"},
		"--data FOLDER":               {listen: byDefault},
		"or neither":                  {listen: byDefault, data: "data", certificate: "c"},
		"--client-ca needs":           {listen: byDefault, data: "data", clients: "ca"},
		"cannot set up TLS":           {listen: byDefault, data: "data", certificate: "absent", key: "absent"},
	} {
		if _, err := faulty.options(); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%+v: got %v, want %q", faulty, err, want)
		}
	}
}

func TestOnlyMmsqueueLinksTheServer(t *testing.T) {
	for command, want := range map[string]bool{"mmsqueue": true, "mmsrun": false} {
		packages, err := exec.CommandContext(t.Context(), "go", "list", "-deps", "../../../cmd/"+command).Output()
		if got := strings.Contains(string(packages), "nats-io/nats-server"); err != nil || got != want {
			t.Errorf("%s links the server: %v, %v", command, got, err)
		}
	}
}
