package cli

import (
	"errors"
	"log"

	"github.com/spf13/cobra"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/internal/base/safetext"
	"github.com/mmsrun/mmsrun/internal/cluster"
	"github.com/mmsrun/mmsrun/internal/cluster/queuelogin"
	"github.com/mmsrun/mmsrun/internal/scenario/load/plugindir"
)

const workerHelp = `A worker runs the jobs of every "mmsrun --cluster URL" of its own version, until it
is stopped. It needs none of their files. Ctrl-C hands its unfinished jobs to other workers.

It runs only the plugins in its --plugin-dir: those that plugin blocks there
declare, and every other program directly inside it.

A login comes from --cluster-creds, from the URL, or from the environment
(` + queuelogin.Help + `).`

type workerFlags struct {
	registry  *framework.Registry
	server    serverFlags
	pluginDir string
	jobs      int
}

func newWorkerCommand(registry *framework.Registry) *cobra.Command {
	f := workerFlags{registry: registry}
	command := &cobra.Command{
		Use:     "worker --cluster URL",
		Short:   "Run the jobs that others send to a cluster",
		Long:    workerHelp,
		Example: "  mmsrun worker --cluster nats://127.0.0.1:4222 --jobs 4 --plugin-dir plugins",
		Args:    cobra.NoArgs,
		RunE:    f.run,
	}
	f.server.addTo(command, "take jobs from the NATS server at this `URL`")
	command.Flags().StringVar(&f.pluginDir, "plugin-dir", "", "offer the plugins in this `folder`")
	command.Flags().Var(countValue(&f.jobs), "jobs", "run at most `N` jobs side by side, with equal cores (default: one a core)")
	return command
}

func (f *workerFlags) run(command *cobra.Command, _ []string) error {
	if f.server.URL == "" {
		return errors.New("a worker needs --cluster URL, such as nats://127.0.0.1:4222")
	}
	ctx, lines := command.Context(), log.New(command.ErrOrStderr(), "", log.LstdFlags)
	notice := func(line string) { lines.Print(safetext.Line(line)) }
	build, err := cluster.ThisBuild(f.registry)
	if err != nil {
		return err
	}
	plugins := new(plugindir.Plugins)
	if f.pluginDir != "" {
		if plugins, err = plugindir.Start(ctx, f.registry, f.pluginDir, notice); err != nil {
			return err
		}
	}
	defer plugins.Close()
	connection, err := f.server.connect(ctx, notice)
	if err != nil {
		return err
	}
	defer connection.Close()
	worker := cluster.Worker{Connection: connection, Build: build, Registry: f.registry, Plugins: plugins.Offers, Slots: f.jobs}
	if err := worker.Serve(ctx); err != nil {
		return &exitError{code: exitFailed, cause: err}
	}
	return nil
}
