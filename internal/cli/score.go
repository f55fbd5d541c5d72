package cli

import (
	"context"
	"errors"

	"github.com/spf13/cobra"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/framework/runner"
	"github.com/mmsrun/mmsrun/internal/plan"
	"github.com/mmsrun/mmsrun/internal/report/terminal"
	"github.com/mmsrun/mmsrun/internal/scenario/load"
	"github.com/mmsrun/mmsrun/internal/table"
)

func newScoreCommand(registry *framework.Registry) *cobra.Command {
	f := runFlags{
		loadFlags: loadFlags{registry: registry},
		outputs:   outputFlags{detail: terminal.Full},
		open: func(context.Context, executorEvents) (runner.Executor, func(), error) {
			return runner.Local{}, func() {}, nil
		},
	}
	command := &cobra.Command{
		Use:   "score SCENARIO --sequence FILE",
		Short: "Score a sequence that was made elsewhere",
		Long: `Score a sequence by a scenario's measures, rules and checks, and list where it
breaks a rule. The scenario's sequencers do not run.

FILE has a product or an order number on each line, or is a CSV or XLSX plan that
mmsrun wrote, whose rows you may have moved. The exit codes are those of a run.`,
		Example: `  mmsrun score scenario.hcl --sequence plan.xlsx
  mmsrun score scenario.hcl --sequence monday.txt --demand monday --format json`,
		Args: func(_ *cobra.Command, args []string) error {
			if len(args) == 0 || f.options.SequenceFile == "" {
				return errors.New("name a scenario, and give the sequence to score with --sequence")
			}
			return nil
		},
		RunE: f.run,
	}
	f.addTo(command)
	command.Flags().StringVar(&f.options.SequenceFile, "sequence", "", "the `file` that holds the sequence")
	command.Flags().BoolVar(&f.options.Partial, "partial", false, "let the sequence leave units out, and score those that it has")
	return command
}

// countHeld tells a plant of the units that its plan lacks, if that was published with some held back.
// Any other partial plan is scored as if they had not been ordered.
func (f *runFlags) countHeld(ctx context.Context, paths []string, plant *plan.Plant) error {
	if !f.options.Partial || !plant.Replays || !table.HoldsBack(f.options.SequenceFile) {
		return nil
	}
	options := load.Options{Variables: f.options.Variables, Demands: f.options.Demands, Sequencers: []string{"auto"}, Plugins: load.VerifyPlugins}
	whole, err := untilInterrupted(ctx, func() (*load.Campaign, error) { return load.Load(ctx, f.registry, paths, options) }, (*load.Campaign).Close)
	if err != nil {
		return err
	}
	defer whole.Close()
	plant.Whole = whole.Plant()
	return nil
}
