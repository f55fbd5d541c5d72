// Package pluginrpc is what the host and the SDK must agree on: the handshake and
// the gRPC service, which plugins/proto/generate.sh writes.
package pluginrpc

import (
	"context"

	"github.com/hashicorp/go-plugin"
	"google.golang.org/grpc"

	"github.com/mmsrun/mmsrun/internal/plugin/wire/pb"
)

const (
	// Version is the version of the protocol in the handshake.
	Version = 1
	// CookieKey is the environment variable by which a plugin knows that a host started it.
	CookieKey = "MMSRUN_PLUGIN"
	// CookieValue is its value, which is no secret.
	CookieValue = "sequencer"
)

// The generated service expects its messages in its own package.
//
//nolint:revive // the .proto file documents them
type (
	DescribeRequest  = pb.DescribeRequest
	DescribeResponse = pb.DescribeResponse
	RunRequest       = pb.RunRequest
	RunResponse      = pb.RunResponse
	KeepRequest      = pb.KeepRequest
	KeepResponse     = pb.KeepResponse
	CheckRequest     = pb.CheckRequest
	CheckResponse    = pb.CheckResponse
)

// Handshake returns go-plugin's settings for both sides.
func Handshake() plugin.HandshakeConfig {
	return plugin.HandshakeConfig{ProtocolVersion: Version, MagicCookieKey: CookieKey, MagicCookieValue: CookieValue}
}

// Plugins presents the service to go-plugin. The host passes nil.
func Plugins(server PluginServer) plugin.PluginSet {
	return plugin.PluginSet{"sequencers": &service{server: server}}
}

type service struct {
	plugin.NetRPCUnsupportedPlugin
	server PluginServer
}

func (s *service) GRPCServer(_ *plugin.GRPCBroker, server *grpc.Server) error {
	RegisterPluginServer(server, s.server)
	return nil
}

func (*service) GRPCClient(_ context.Context, _ *plugin.GRPCBroker, conn *grpc.ClientConn) (any, error) {
	return NewPluginClient(conn), nil
}
