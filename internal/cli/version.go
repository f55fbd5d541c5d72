package cli

import (
	"fmt"

	"github.com/spf13/cobra"

	"github.com/mmsrun/mmsrun/internal/buildinfo"
)

// addVersion adds the command and the flag, which say the same.
func addVersion(root *cobra.Command) {
	root.Version = buildinfo.Describe()
	root.SetVersionTemplate("mmsrun {{.Version}}\n")
	root.Flags().Bool("version", false, "show which build this is") // without cobra's -v, which reads as "verbose"
	root.AddCommand(&cobra.Command{
		Use:   "version",
		Short: "Show which build this is",
		Args:  cobra.NoArgs,
		RunE: func(command *cobra.Command, _ []string) error {
			_, err := fmt.Fprintln(command.OutOrStdout(), "mmsrun", root.Version)
			return failedOutput(err)
		},
	})
}
