package cli

import (
	"fmt"

	"github.com/spf13/cobra"

	"github.com/mmsrun/mmsrun/internal/base/buildinfo"
	"github.com/mmsrun/mmsrun/internal/base/zone"
)

// addVersion adds the command and the flag, which say the same. Cobra's own flag
// wants its text at every start, and that can take a read of the whole program.
func addVersion(root *cobra.Command) {
	show := func(command *cobra.Command, _ []string) error {
		_, err := fmt.Fprintf(command.OutOrStdout(), "mmsrun %s\ntime zones: %s\n", buildinfo.Describe(), zone.Data())
		return failedOutput(err)
	}
	root.AddCommand(&cobra.Command{Use: "version", Short: "Show which build this is", Args: cobra.NoArgs, RunE: show})

	asked, checkArguments := root.Flags().Bool("version", false, "show which build this is"), root.Args
	root.Args = func(command *cobra.Command, args []string) error {
		if *asked {
			command.RunE = show
			return nil
		}
		return checkArguments(command, args)
	}
}
