package cli

import "github.com/spf13/cobra"

func newFmtCommand() *cobra.Command {
	return &cobra.Command{Use: "fmt"}
}
