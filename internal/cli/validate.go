package cli

import (
	"fmt"
	"io"
	"strings"

	"github.com/spf13/cobra"

	"github.com/mmsrun/mmsrun/builtin"
	"github.com/mmsrun/mmsrun/framework/evaluator"
	"github.com/mmsrun/mmsrun/framework/runner"
	"github.com/mmsrun/mmsrun/internal/base/safetext"
	"github.com/mmsrun/mmsrun/internal/base/variant"
	"github.com/mmsrun/mmsrun/internal/base/words"
	"github.com/mmsrun/mmsrun/internal/load"
	"github.com/mmsrun/mmsrun/internal/write/terminal"
)

func newValidateCommand() *cobra.Command {
	f := loadFlags{options: load.Options{Plugins: load.VerifyPlugins, Horizons: load.AnyHorizons}}
	command := &cobra.Command{
		Use:   "validate [SCENARIO...]",
		Short: "Check scenarios and their tables, and run nothing",
		Long: `Check scenarios and their tables as a run would, and report every fault at once.
With no SCENARIO, check those in the current folder.

No plugin is started, so the options of a plugin's sequencers stay unchecked. Hard
rules that counting proves impossible are reported, but are no fault of the files.
The exit code is 0 if the input is valid, and 2 if it is not.`,
		RunE: f.validate,
	}
	f.addTo(command)
	command.Flags().Lookup("quiet").Usage = "show only errors"
	return command
}

func (f *loadFlags) validate(command *cobra.Command, paths []string) error {
	if len(paths) == 0 {
		paths = []string{"."}
	}
	console, registry := terminal.NewConsole(command.ErrOrStderr()), builtin.NewRegistry()
	campaign, err := f.load(command.Context(), console, registry, paths)
	if err != nil {
		return err
	}
	if campaign.Close(); f.quiet {
		return nil
	}
	for _, c := range campaign.Cases {
		judge, err := evaluator.New(c.Problem, registry)
		if err != nil {
			return err
		}
		for _, conflict := range judge.Conflicts() {
			console.Say(conflictMessage(c, conflict))
		}
	}
	_, err = io.WriteString(command.OutOrStdout(), describeValid(campaign.Cases)+describeHorizons(campaign.Horizons))
	return failedOutput(err)
}

// describeValid has a line for each scenario, whose sizes show what was understood.
func describeValid(cases []runner.Case) string {
	var lines strings.Builder
	demands, units := 0, 0
	for i, c := range cases {
		demands, units = demands+1, units+c.Problem.Size()
		if i+1 < len(cases) && cases[i+1].Scenario == c.Scenario {
			continue
		}
		sizes := []string{words.Count(demands, "demand"), words.Count(units, "unit")}
		for _, size := range []struct {
			count int
			noun  string
		}{
			{len(variant.Fold(c.Problem).Products), "product"}, {len(c.Problem.Parts), "part"}, {len(c.Problem.Stations), "station"},
			{len(c.Problem.Rules), "rule"}, {len(c.Entries), "sequencer"}, {len(c.Checks), "check"},
		} {
			if size.count > 0 {
				sizes = append(sizes, words.Count(size.count, size.noun))
			}
		}
		fmt.Fprintf(&lines, "%s is valid: %s\n", safetext.Line(c.Scenario), strings.Join(sizes, ", "))
		demands, units = 0, 0
	}
	return lines.String()
}
