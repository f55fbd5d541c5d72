package cli

import (
	"errors"

	"github.com/spf13/cobra"

	"github.com/mmsrun/mmsrun/internal/report/jsonfile"
	"github.com/mmsrun/mmsrun/internal/report/output"
	"github.com/mmsrun/mmsrun/internal/report/terminal"
	"github.com/mmsrun/mmsrun/internal/scenario/load"
)

const inspectHelp = `Show how a scenario's tables were read: what each column was taken for, which rows
were left out and why, and the parts and the work that each demand needs.

With --product or --order, show one unit instead: its exploded parts and its times,
each with the cell that it came from. Nothing is sequenced, and no plugin is started.`

type inspectFlags struct {
	loadFlags
	product, order, format string
}

func newInspectCommand() *cobra.Command {
	var f inspectFlags
	command := &cobra.Command{
		Use:     "inspect SCENARIO",
		Short:   "Show what was read from a scenario's tables, and from where",
		Long:    inspectHelp,
		Example: "  mmsrun inspect scenario.hcl\n  mmsrun inspect scenario.hcl --order 4711",
		Args: func(command *cobra.Command, args []string) error {
			switch {
			case len(args) != 1:
				return errors.New("name one scenario to inspect")
			case command.Flags().Changed("product") && command.Flags().Changed("order"):
				return errors.New("give either --product or --order, not both")
			}
			return nil
		},
		RunE: f.inspect,
	}
	command.Flags().SortFlags = false
	command.Flags().StringVar(&f.product, "product", "", "show one unit of the product of this `name`")
	command.Flags().StringVar(&f.order, "order", "", "show one unit of the order of this `number`")
	addFormat(command, &f.format, "print in this `format`: table or json", formatTable, string(output.JSON))
	f.addTo(command)
	return command
}

func (f *inspectFlags) inspect(command *cobra.Command, paths []string) error {
	console := terminal.NewConsole(command.ErrOrStderr())
	hide := f.show(console, "Reading")
	read, err := untilInterrupted(command.Context(), func() (*load.Inspected, error) {
		return load.Inspect(command.Context(), paths[0], f.options, f.product, f.order)
	}, func(*load.Inspected) {})
	if hide(); err != nil {
		return err
	}
	if len(read.Warnings) > 0 {
		f.warn(console, read.Warnings.Error()+"\n")
	}
	if f.format == formatTable {
		return failedOutput(terminal.WriteInspection(command.OutOrStdout(), read.Inspection))
	}
	return failedOutput(jsonfile.Write(command.OutOrStdout(), read.Inspection))
}
