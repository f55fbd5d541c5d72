package cli

import (
	"context"
	"errors"
	"fmt"
	"os"
	"time"

	"github.com/spf13/cobra"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/framework/runner"
	"github.com/mmsrun/mmsrun/internal/cluster"
	"github.com/mmsrun/mmsrun/internal/cluster/checkpoint"
	"github.com/mmsrun/mmsrun/internal/cluster/queuelogin"
)

// serverFlags say how to reach a cluster.
type serverFlags struct {
	cluster.Server
}

func (f *serverFlags) addTo(command *cobra.Command, usage string) {
	flags := command.Flags()
	flags.StringVar(&f.URL, "cluster", "", usage)
	flags.StringVar(&f.Credentials, "cluster-creds", "", "log in to the cluster with this NATS credentials `file`")
	flags.StringVar(&f.Roots, "cluster-ca", "", "trust the cluster's TLS through the roots in this `file`")
	flags.StringVar(&f.Certificate, "cluster-cert", "", "show the cluster the client certificate in this `file`")
	flags.StringVar(&f.Key, "cluster-key", "", "the `file` with that certificate's key")
	flags.StringVar(&f.Namespace, "cluster-namespace", "", "begin subjects and streams with this `name` (default "+cluster.DefaultNamespace+")")
}

func (f *serverFlags) connect(ctx context.Context, notice func(string)) (connection *cluster.Connection, err error) {
	if f.Login, err = queuelogin.Read(os.Getenv); err != nil {
		return nil, err
	}
	return cluster.Connect(ctx, f.Server, notice)
}

// executorFlags say where jobs run, and where finished ones are kept.
type executorFlags struct {
	checkpoint string
	server     serverFlags
	replicas   int
	ackWait    time.Duration
	// given reports whether a flag is on the command line.
	given func(flag string) bool
}

// executorEvents is how an executor speaks to the user. All functions are
// required, and are called from any goroutine with text not yet safe for a terminal.
type executorEvents struct {
	// status replaces the text beside a terminal's progress bar.
	status func(line string)
	// notice is a line that stays on standard error, terminal or not.
	notice func(line string)
	// failed is told, at most once, of an output that could not be written while the run goes on.
	failed func(error)
	// inBatches says that the jobs come in several, so that what was resumed is told at the end.
	inBatches bool
}

func (f *executorFlags) addTo(command *cobra.Command) {
	flags := command.Flags()
	flags.StringVar(&f.checkpoint, "checkpoint", "", "keep finished jobs in this `folder`, and resume from them")
	f.server.addTo(command, "run the jobs on the workers of the NATS server at this `URL`")
	flags.IntVar(&f.replicas, "cluster-replicas", 0, "keep the queue on `N` servers of the cluster")
	flags.DurationVar(&f.ackWait, "cluster-ack-wait", cluster.DefaultAckWait, "give a silent worker's job to another after this `time`")
	f.given = flags.Changed
}

func (f *executorFlags) check() error {
	const mostReplicas = 5
	switch {
	// An unset shell variable must not turn a campaign into a plain run.
	case f.given("checkpoint") && f.checkpoint == "":
		return errors.New("--checkpoint needs a folder")
	case f.given("cluster") && f.server.URL == "":
		return errors.New("--cluster needs a URL, such as nats://127.0.0.1:4222")
	case f.server.URL == "" && (f.server != serverFlags{} || f.given("cluster-replicas") || f.given("cluster-ack-wait")):
		return errors.New("the --cluster-... flags need --cluster URL")
	case f.given("cluster-replicas") && (f.replicas < 1 || f.replicas > mostReplicas):
		return fmt.Errorf("--cluster-replicas must be from 1 to %d", mostReplicas)
	case f.ackWait < cluster.MinAckWait || f.ackWait > cluster.MaxAckWait:
		return fmt.Errorf("--cluster-ack-wait must be from %v to %v", cluster.MinAckWait, cluster.MaxAckWait)
	}
	return nil
}

// open returns the executor that the flags ask for, and a function to call after
// the run. An error means that nothing can run, and is returned from the command as it is.
func (f *executorFlags) open(ctx context.Context, registry *framework.Registry, jobs int, events executorEvents) (executor runner.Executor, release func(), err error) {
	executor, release = runner.Local{Jobs: jobs}, func() {}
	if err := f.check(); err != nil || f.checkpoint == "" && f.server.URL == "" {
		return executor, release, err
	}
	build, err := cluster.ThisBuild(registry)
	if err != nil {
		return nil, nil, err
	}
	if f.server.URL != "" {
		connection, err := f.server.connect(ctx, events.notice)
		if err != nil {
			return nil, nil, err
		}
		release = connection.Close
		executor = cluster.Submitter{Connection: connection, Build: build, AckWait: f.ackWait, Replicas: f.replicas, Status: events.status}
	}
	if f.checkpoint != "" {
		folder, err := checkpoint.Open(f.checkpoint)
		if err != nil {
			release()
			return nil, nil, err
		}
		kept := &checkpoint.Executor{Folder: folder, Code: build.Identity, Inner: executor, Notice: events.notice, Failed: events.failed, InBatches: events.inBatches}
		disconnect := release
		executor, release = kept, func() { kept.SumUp(); disconnect() }
	}
	return executor, release, nil
}
