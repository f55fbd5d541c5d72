// Package cli is the mmsrun command line: flags and wiring, one file for each command.
package cli

import (
	"context"
	"errors"
	"fmt"
	"os"

	"github.com/spf13/cobra"

	"github.com/mmsrun/mmsrun/internal/base/safetext"
	"github.com/mmsrun/mmsrun/internal/read/language/diag"
)

// Main runs the command line and returns its exit code.
func Main() int {
	ctx, stop := watchSignals()
	defer stop()
	code, message := conclude(newRootCommand().ExecuteContext(ctx))
	if message != "" {
		fmt.Fprintln(os.Stderr, safetext.Lines(message))
	}
	return code
}

// conclude turns a command's error into an exit code and the last words on standard error.
func conclude(err error) (code int, message string) {
	exit, hasCode := errors.AsType[*exitError](err)
	switch {
	case err == nil || isClosedPipe(err):
		return exitOK, ""
	case hasCode:
		code = exit.code
	case errors.Is(err, context.Canceled):
		return exitInterrupted, "Interrupted."
	default:
		code = exitUsage
	}
	if diagnostics, ok := errors.AsType[diag.Items](err); ok {
		return code, diagnostics.Error()
	}
	if err.Error() == "" {
		return code, ""
	}
	return code, "Error: " + err.Error()
}

func newRootCommand() *cobra.Command {
	root := newRunCommand()
	root.SilenceUsage, root.SilenceErrors = true, true
	addGroup(root, "Scenarios", newInitCommand(), newImportCommand(), newValidateCommand(), newInspectCommand(), newFmtCommand(), newListCommand())
	addGroup(root, "Plans", newServeCommand(), newScoreCommand(), newDiffCommand(), newReportCommand())
	addGroup(root, "Plugins and clusters", newPluginCommand(), newWorkerCommand())
	addVersion(root)
	root.InitDefaultCompletionCmd()
	guideUsage(root)
	return root
}

func addGroup(root *cobra.Command, title string, commands ...*cobra.Command) {
	root.AddGroup(&cobra.Group{ID: title, Title: title + ":"})
	for _, command := range commands {
		command.GroupID = title
		root.AddCommand(command)
	}
}
