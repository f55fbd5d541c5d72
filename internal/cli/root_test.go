package cli

import (
	"os"
	"testing"

	"github.com/spf13/cobra"

	"github.com/mmsrun/mmsrun/builtin"
)

// With any such text, cobra on Windows only prints it when Explorer starts the program, as by a shortcut.
func TestAStartFromExplorerRuns(t *testing.T) {
	defer func(args []string) { os.Args = args }(os.Args)
	os.Args = []string{"mmsrun", "--version"}
	if code := Main(builtin.NewRegistry()); code != 0 || cobra.MousetrapHelpText != "" {
		t.Errorf("the exit code is %d, and the text %q", code, cobra.MousetrapHelpText)
	}
}
