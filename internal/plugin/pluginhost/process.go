package pluginhost

import (
	"context"
	"crypto/tls"
	"fmt"
	"os"
	"os/exec"
	"sync"
	"time"

	"github.com/hashicorp/go-hclog"
	"github.com/hashicorp/go-plugin"
	"github.com/hashicorp/go-plugin/runner"
	"golang.org/x/sync/singleflight"
	"google.golang.org/grpc"
	"google.golang.org/grpc/health/grpc_health_v1"
	"google.golang.org/grpc/status"

	"github.com/mmsrun/mmsrun/internal/plugin/pluginrpc"
	"github.com/mmsrun/mmsrun/internal/plugin/wire/pb"
)

// process is a running plugin and the connection to it.
type process struct {
	limits  limits
	child   *child
	client  *plugin.Client
	conn    *grpc.ClientConn
	service pluginrpc.PluginClient
	offers  *pb.DescribeResponse

	// life ends when the process is to be stopped. The cause tells its jobs why.
	life context.Context
	end  context.CancelCauseFunc

	// kept has the keys of the problems that the plugin was asked to keep.
	kept    sync.Map
	keeping singleflight.Group

	mutex             sync.Mutex
	running, admitted int
	retired           bool
}

// startProcess starts the program and asks what it offers. The process is over when
// life is; ctx bounds only the start.
func startProcess(ctx, life context.Context, spec Spec, program string, limits limits) (*process, error) {
	ctx, cancel := context.WithTimeoutCause(ctx, limits.start, fmt.Errorf("it did not complete the handshake within %v", limits.start))
	defer cancel()
	security, certificate, err := mutualTLS()
	if err != nil {
		return nil, err
	}
	cmd := exec.Command(program, spec.Args...)
	cmd.Dir, cmd.Env = spec.Folder, append(spec.environment(), certificate)
	p := &process{limits: limits, child: &child{starting: ctx, cmd: cmd, kill: func() {}, exited: make(chan struct{})}}
	p.client = plugin.NewClient(p.child.config(security))
	if err := p.connect(ctx); err != nil {
		p.child.kill()
		p.stop()
		return nil, fmt.Errorf("%w%s", err, p.child.output.excerpt())
	}
	p.life, p.end = context.WithCancelCause(life)
	return p, nil
}

// config leaves out go-plugin's SecureConfig, which would hash an interpreter in
// place of its script. Every start is verified before it comes here.
func (c *child) config(security *tls.Config) *plugin.ClientConfig {
	return &plugin.ClientConfig{
		HandshakeConfig:  pluginrpc.Handshake(),
		Plugins:          pluginrpc.Plugins(nil),
		AllowedProtocols: []plugin.Protocol{plugin.ProtocolGRPC},
		TLSConfig:        security,
		SkipHostEnv:      true,
		Logger:           hclog.NewNullLogger(),
		SyncStdout:       &c.output,
		SyncStderr:       &c.output,
		UnixSocketConfig: &plugin.UnixSocketConfig{TempDir: socketParent()},
		RunnerFunc: func(_ hclog.Logger, protocol *exec.Cmd, socketFolder string) (runner.Runner, error) {
			c.cmd.Env, c.socketFolder = append(c.cmd.Env, protocol.Env...), socketFolder
			return c, nil
		},
		GRPCDialOptions: []grpc.DialOption{
			grpc.WithDefaultCallOptions(grpc.MaxCallRecvMsgSize(smallMessage)),
			grpc.WithMaxHeaderListSize(smallMessage),
			// A small window keeps an answer from waiting behind megabytes of candidates.
			grpc.WithStaticStreamWindowSize(64 << 10),
			grpc.WithStaticConnWindowSize(1 << 20),
		},
	}
}

func (p *process) connect(ctx context.Context) error {
	if _, err := p.client.Start(); err != nil {
		return err
	}
	// go-plugin's first calls take no context: only the plugin's death ends them.
	defer context.AfterFunc(ctx, p.child.kill)()
	protocol, err := p.client.Client()
	if err == nil {
		p.conn = protocol.(*plugin.GRPCClient).Conn
		p.service = pluginrpc.NewPluginClient(p.conn)
		var description *pb.DescribeResponse
		description, err = p.service.Describe(ctx, &pb.DescribeRequest{})
		p.offers = description
	}
	switch {
	case err == nil:
		return nil
	case ctx.Err() != nil || expired(ctx):
		<-ctx.Done()
		return context.Cause(ctx)
	case p.child.awaitExit(p.limits.exit):
		return fmt.Errorf("it ended right after the handshake (%v)", p.child.cmd.ProcessState)
	}
	return fmt.Errorf("it did not describe its sequencers: %s", statusText(err))
}

// expired is true a little before ctx ends, when the plugin may already have acted on its deadline.
func expired(ctx context.Context) bool {
	deadline, ok := ctx.Deadline()
	return ok && !time.Now().Before(deadline)
}

func statusText(err error) string { return clip(status.Convert(err).Message(), 2000) }

// watch probes the process while it has jobs, and returns when it is over. It counts
// ticks, not time, so that a host that was itself suspended blames nobody.
func (p *process) watch() {
	ticker := time.NewTicker(probeInterval)
	defer ticker.Stop()
	var answered <-chan struct{}
	var silence time.Duration
	for {
		select {
		case <-p.life.Done():
			return
		case <-p.child.exited:
			p.end(fmt.Errorf("it crashed (%v)", p.child.cmd.ProcessState))
		case <-answered:
			answered, silence = nil, 0
		case <-ticker.C:
			switch jobs := p.jobs(); {
			case jobs == 0:
			case answered == nil:
				answered = p.probe()
			case silence >= p.limits.frozen || jobs > 1 && silence >= p.limits.stalled:
				p.abort(fmt.Errorf("it is frozen: it answered nothing for %v", silence))
			default:
				silence += probeInterval
			}
		}
	}
}

// probe makes a call that needs no work. Any reply is a sign of life, even "unimplemented".
func (p *process) probe() <-chan struct{} {
	answered := make(chan struct{})
	go func() {
		defer close(answered)
		_, _ = grpc_health_v1.NewHealthClient(p.conn).Check(p.life, &grpc_health_v1.HealthCheckRequest{Service: plugin.GRPCServiceName})
	}()
	return answered
}

// abort kills the process under its jobs.
func (p *process) abort(cause error) {
	p.end(cause)
	p.child.kill()
}

// stop asks the plugin to end, kills it if it does not, and clears up after it.
// go-plugin's Kill alone would wait for ever on a frozen process.
func (p *process) stop() {
	closed := make(chan struct{})
	go func() {
		defer close(closed)
		p.client.Kill()
	}()
	// Even a killed process lingers while it is in a system call that cannot be interrupted.
	for _, wait := range []time.Duration{p.limits.exit, 5 * p.limits.exit} {
		select {
		case <-closed:
		case <-time.After(wait):
		}
		p.child.kill()
	}
	if p.child.socketFolder != "" {
		p.child.awaitExit(p.limits.exit)
		_ = os.RemoveAll(p.child.socketFolder)
	}
}
