// Package cli is the mmsrun command line: flags and wiring, one file for each command.
package cli

import (
	"context"
	"errors"
	"fmt"
	"os"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/internal/base/crash"
	"github.com/mmsrun/mmsrun/internal/base/safetext"
	"github.com/mmsrun/mmsrun/internal/base/secret"
	"github.com/mmsrun/mmsrun/internal/scenario/diag"
	"github.com/mmsrun/mmsrun/internal/scenario/load"
)

// Main runs the command line and returns its exit code.
func Main(registry *framework.Registry) int { return mainAt(registry, time.Now) }

func mainAt(registry *framework.Registry, clock func() time.Time) int {
	cobra.MousetrapHelpText = "" // or a start from Windows' Explorer, as by a scenario dropped on the program, would run nothing
	limitGarbage()
	ctx, stop := watchSignals()
	defer stop()
	ctx = load.WithClock(ctx, clock)
	code, message := conclude(registry.Guard(func() error { return NewRootCommand(registry).ExecuteContext(ctx) }))
	for line := range strings.Lines(message) { // a slip on the command line may have put a database's address anywhere
		fmt.Fprintln(os.Stderr, safetext.Lines(secret.Mask(strings.TrimRight(line, "\r\n"))))
	}
	return code
}

// conclude turns a command's error into an exit code and the last words on standard error.
func conclude(err error) (code int, message string) {
	exit, hasCode := errors.AsType[*exitError](err)
	_, crashed := errors.AsType[*crash.Error](err)
	switch {
	case err == nil || isClosedPipe(err):
		return exitOK, ""
	case crashed:
		return exitFailed, "Error: " + err.Error() + ". That is a fault in the program, and not in the scenario"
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

// NewRootCommand returns mmsrun with all its commands.
func NewRootCommand(registry *framework.Registry) *cobra.Command {
	root := newRunCommand(registry)
	root.SilenceUsage, root.SilenceErrors = true, true
	addGroup(root, "Scenarios", newInitCommand(registry), newImportCommand(), newValidateCommand(registry), newInspectCommand(), newFmtCommand(), newListCommand(registry))
	addGroup(root, "Plans", newServeCommand(registry), newScoreCommand(registry), newDiffCommand(), newReportCommand())
	addGroup(root, "Questions", newCompareCommand(registry), newPromiseCommand(registry), newBalanceCommand(registry))
	addGroup(root, "Plugins and clusters", newPluginCommand(registry), newWorkerCommand(registry))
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
