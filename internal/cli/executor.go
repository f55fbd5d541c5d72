package cli

import (
	"context"

	"github.com/spf13/cobra"

	"github.com/mmsrun/mmsrun/framework/runner"
)

// executorFlags say where jobs run, and where finished ones are kept.
type executorFlags struct {
	checkpoint string
	cluster    string
}

// executorEvents is how an executor speaks to the user. Both functions are
// required, and are called from any goroutine with text not yet safe for a terminal.
type executorEvents struct {
	// status replaces the text beside a terminal's progress bar.
	status func(line string)
	// notice is a line that stays on standard error, terminal or not.
	notice func(line string)
}

func (f *executorFlags) addTo(command *cobra.Command) {
	command.Flags().StringVar(&f.checkpoint, "checkpoint", "", "keep finished jobs in this `folder`, and resume from them")
	command.Flags().StringVar(&f.cluster, "cluster", "", "run the jobs on the workers of the NATS server at this `URL`")
}

// open returns the executor that the flags ask for, and a function to call after
// the run. An error means that nothing can run, and is returned from the command as it is.
func (f *executorFlags) open(_ context.Context, jobs int, _ executorEvents) (executor runner.Executor, release func(), err error) {
	return runner.Local{Jobs: jobs}, func() {}, nil
}
