// Package command is the whole of mmsrun, for a program with rules, measures and sequencers of its own.
package command

import (
	"os"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/internal/cli"
)

// Main runs the command line, and exits with its code. Every command knows what the registry
// has, so start from builtin.NewRegistry and add to it.
func Main(registry *framework.Registry) { os.Exit(cli.Main(registry)) }
