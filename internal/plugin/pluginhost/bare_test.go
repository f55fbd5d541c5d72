package pluginhost

import (
	"context"
	"fmt"
	"os"
	"time"

	"github.com/hashicorp/go-hclog"
	"github.com/hashicorp/go-plugin"

	"github.com/mmsrun/mmsrun/internal/plugin/pluginrpc"
	"github.com/mmsrun/mmsrun/internal/plugin/wire"
	"github.com/mmsrun/mmsrun/internal/plugin/wire/pb"
)

// bareServer is a plugin written without the SDK: it has no Keep, and gRPC's default limits.
type bareServer struct {
	pluginrpc.UnimplementedPluginServer
	fault string
}

func serveBare(fault string) {
	note("starts", os.Getpid())
	handshake := pluginrpc.Handshake()
	switch fault {
	case "chatter":
		fmt.Println("Acme Solver 2.0 | all | rights | reserved")
	case "version":
		handshake.ProtocolVersion = 2
	case "plaintext":
		_ = os.Unsetenv("PLUGIN_CLIENT_CERT")
	case "exit":
		fmt.Fprintln(os.Stderr, "no licence key")
		os.Exit(4)
	case "silent":
		time.Sleep(time.Hour)
	}
	plugin.Serve(&plugin.ServeConfig{
		HandshakeConfig: handshake, Plugins: pluginrpc.Plugins(bareServer{fault: fault}),
		GRPCServer: plugin.DefaultGRPCServer, Logger: hclog.NewNullLogger(),
	})
}

func (s bareServer) Describe(context.Context, *pb.DescribeRequest) (*pb.DescribeResponse, error) {
	offer := &pb.Sequencer{Name: "good"}
	switch s.fault {
	case "nothing":
		return &pb.DescribeResponse{}, nil
	case "kind":
		offer.Options = []*pb.Option{{Name: "depth", Kind: 99}}
	case "describe_exit":
		os.Exit(5)
	case "describe_freeze":
		freeze()
	}
	return &pb.DescribeResponse{Sequencers: []*pb.Sequencer{offer}}, nil
}

func (bareServer) Run(stream pluginrpc.Plugin_RunServer) error {
	request, err := stream.Recv()
	if err != nil {
		return err
	}
	problem, err := wire.DecodeProblem(request.GetJob().GetProblem())
	if err != nil {
		return err
	}
	return stream.Send(&pb.RunResponse{Kind: &pb.RunResponse_Answer{Answer: &pb.Answer{Sequence: wire.EncodeSequence(lots(problem))}}})
}
