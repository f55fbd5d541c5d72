// Package sdk turns sequencers into a plugin: a program that mmsrun starts and
// gives jobs to. The main function of a plugin is one call of [Serve].
//
// A sequencer is the same [framework.Sequencer] in a plugin as in the host.
// Request.Evaluate and Request.Scorer work inside the plugin, with the host's own
// evaluator and the built-in measures and rules. Package sdktest tests a sequencer.
package sdk

import (
	"errors"
	"fmt"
	"math"
	"os"
	"sync"

	"github.com/hashicorp/go-hclog"
	"github.com/hashicorp/go-plugin"
	"google.golang.org/grpc"

	"github.com/mmsrun/mmsrun/builtin"
	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/internal/plugin/pluginrpc"
)

// Serve offers the sequencers to the host that started this program, and returns
// when the host has finished with it. The program must print nothing to standard
// output before the call.
//
// If a description is faulty, or no host started the program, Serve says so on
// standard error and exits with the code 1.
func Serve(sequencers ...framework.Sequencer) { serve(builtin.NewRegistry(), sequencers) }

// ServeRegistry is [Serve] for all the sequencers of a registry. They can score by its measures and rules.
func ServeRegistry(registry *framework.Registry) { serve(registry, registry.Sequencers()) }

func serve(criteria *framework.Registry, sequencers []framework.Sequencer) {
	service, err := newServer(criteria, sequencers)
	if err == nil && os.Getenv(pluginrpc.CookieKey) != pluginrpc.CookieValue {
		err = errors.New(`this is a plugin for mmsrun to start: name it in a scenario's plugin block, or try it with "mmsrun plugin check"`)
	}
	if err != nil {
		fmt.Fprintln(os.Stderr, "Error:", err)
		os.Exit(1)
	}
	// go-plugin sends the output through gRPC, which loses a dying plugin's last words.
	stdout, stderr := os.Stdout, os.Stderr
	service.restoreOutput = sync.OnceFunc(func() { os.Stdout, os.Stderr = stdout, stderr })
	plugin.Serve(&plugin.ServeConfig{
		HandshakeConfig: pluginrpc.Handshake(),
		Plugins:         pluginrpc.Plugins(service),
		Logger:          hclog.New(&hclog.LoggerOptions{Level: hclog.Error, Output: stderr}),
		GRPCServer: func(options []grpc.ServerOption) *grpc.Server {
			return grpc.NewServer(append(options, grpc.MaxRecvMsgSize(math.MaxInt32))...)
		},
	})
}

func newServer(criteria *framework.Registry, sequencers []framework.Sequencer) (*server, error) {
	if len(sequencers) == 0 {
		return nil, errors.New("a plugin needs at least one sequencer")
	}
	s := &server{problems: shelf{criteria: criteria}}
	for _, sequencer := range sequencers {
		if err := s.offered.AddSequencer(sequencer); err != nil {
			return nil, err
		}
	}
	return s, nil
}
