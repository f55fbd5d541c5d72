package sdk

import (
	"context"
	"errors"
	"fmt"
	"runtime/debug"
	"strings"
	"sync"

	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/internal/plugin/pluginrpc"
	"github.com/mmsrun/mmsrun/internal/plugin/wire"
	"github.com/mmsrun/mmsrun/internal/plugin/wire/pb"
)

// server is the plugin's end of the protocol.
type server struct {
	pluginrpc.UnimplementedPluginServer
	offered       framework.Registry
	problems      shelf
	restoreOutput func()
}

func (s *server) Describe(context.Context, *pb.DescribeRequest) (*pb.DescribeResponse, error) {
	s.restoreOutput()
	description := &pb.DescribeResponse{}
	for _, sequencer := range s.offered.Sequencers() {
		description.Sequencers = append(description.Sequencers, wire.EncodeSequencer(sequencer))
	}
	return description, nil
}

func (s *server) Keep(_ context.Context, request *pb.KeepRequest) (*pb.KeepResponse, error) {
	return &pb.KeepResponse{}, s.problems.keep(request.GetKey(), request.GetProblem())
}

func (s *server) Check(_ context.Context, request *pb.CheckRequest) (_ *pb.CheckResponse, err error) {
	defer recoverInto(&err)
	sequencer, err := s.offered.Sequencer(request.GetSequencer())
	if err != nil {
		return nil, err
	}
	problem, err := wire.DecodeProblem(request.GetProblem())
	if err != nil {
		return nil, err
	}
	fault := check(sequencer, problem, wire.DecodeOptions(request.GetOptions()))
	if blamed, ok := errors.AsType[*framework.OptionError](fault); ok {
		return &pb.CheckResponse{Option: wire.Text(blamed.Option), Fault: wire.Text(blamed.Message)}, nil
	} else if fault != nil {
		return &pb.CheckResponse{Fault: wire.Text(fault.Error())}, nil
	}
	return &pb.CheckResponse{}, nil
}

func check(sequencer framework.Sequencer, problem *framework.Problem, options framework.Options) error {
	if sequencer.Check == nil {
		return nil
	}
	return sequencer.Check(problem, options)
}

func (s *server) Run(stream pluginrpc.Plugin_RunServer) error {
	first, err := stream.Recv()
	if err != nil {
		return err
	}
	job := first.GetJob()
	ctx, cancel := jobContext(stream, job)
	defer cancel()
	request, err := s.problems.request(job)
	if errors.Is(err, errNotKept) {
		return status.Error(codes.NotFound, err.Error())
	}
	out := &sender{stream: stream}
	defer out.close()
	var answer framework.Answer
	if err == nil {
		request.Report = out.candidate
		answer, err = s.run(ctx, job.GetSequencer(), request)
	}
	cutOff := ctx.Err() != nil && (errors.Is(err, context.Canceled) || errors.Is(err, context.DeadlineExceeded))
	if err != nil && !cutOff {
		// Never the error's own code, which the host would take for the connection's.
		return status.Error(codes.Unknown, wire.Text(err.Error()))
	}
	out.close()
	return stream.Send(&pb.RunResponse{Kind: &pb.RunResponse_Answer{Answer: wire.EncodeAnswer(answer)}})
}

func (s *server) run(ctx context.Context, name string, request framework.Request) (_ framework.Answer, err error) {
	defer recoverInto(&err)
	sequencer, err := s.offered.Sequencer(name)
	if err == nil {
		// The host does without a check that breaks down, but Run may rely on it.
		err = check(sequencer, request.Problem, request.Options)
	}
	if err != nil {
		return framework.Answer{}, err
	}
	return sequencer.Run(ctx, request)
}

// jobContext ends at the job's time limit, on a Stop, or when the host goes away.
func jobContext(stream pluginrpc.Plugin_RunServer, job *pb.Job) (context.Context, context.CancelFunc) {
	ctx, cancel := context.WithCancel(stream.Context())
	go func() {
		defer cancel()
		for {
			if message, err := stream.Recv(); err != nil || message.GetStop() != nil {
				return
			}
		}
	}()
	if limit := wire.Duration(job.GetTimeLimit()); limit > 0 {
		return context.WithTimeout(ctx, limit)
	}
	return ctx, cancel
}

// recoverInto keeps a panic from taking the plugin's other jobs with it.
func recoverInto(err *error) {
	cause := recover()
	if cause == nil {
		return
	}
	const shown = 6 // lines, two for each call
	_, stack, _ := strings.Cut(string(debug.Stack()), "\npanic(")
	lines := strings.Split(strings.ReplaceAll(stack, "\t", "  "), "\n")
	lines = lines[min(2, len(lines)):]
	*err = fmt.Errorf("panic: %v\n  %s", cause, strings.Join(lines[:min(shown, len(lines))], "\n  "))
}

// sender lets any goroutine report, though gRPC allows one send at a time and none after the call.
type sender struct {
	mutex  sync.Mutex
	stream pluginrpc.Plugin_RunServer
}

func (s *sender) candidate(sequence framework.Sequence) {
	message := &pb.RunResponse{Kind: &pb.RunResponse_Candidate{Candidate: wire.EncodeSequence(sequence)}}
	s.mutex.Lock()
	defer s.mutex.Unlock()
	if s.stream != nil {
		_ = s.stream.Send(message) // a failure ends the job's context
	}
}

func (s *sender) close() {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	s.stream = nil
}
