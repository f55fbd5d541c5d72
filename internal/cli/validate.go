package cli

import (
	"fmt"
	"io"
	"strings"

	"github.com/spf13/cobra"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/framework/evaluator"
	"github.com/mmsrun/mmsrun/framework/runner"
	"github.com/mmsrun/mmsrun/internal/base/safetext"
	"github.com/mmsrun/mmsrun/internal/base/words"
	"github.com/mmsrun/mmsrun/internal/report/terminal"
	"github.com/mmsrun/mmsrun/internal/scenario/load"
)

func newValidateCommand(registry *framework.Registry) *cobra.Command {
	f := loadFlags{registry: registry, options: load.Options{Plugins: load.VerifyPlugins, Apart: true, MayBalance: true}}
	command := &cobra.Command{
		Use:   "validate [SCENARIO...]",
		Short: "Check scenarios and their tables, and run nothing",
		Long: `Check scenarios and their tables as a run would, and report every fault at once.
With no SCENARIO, check those in the current folder.

The exit code is 0 if the input is valid, and 2 if it is not. If a count shows that
hard rules cannot be kept, validate says so, but the input is still valid. No plugin
is started, so the options of a plugin's sequencers are not checked.`,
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
	console := terminal.NewConsole(command.ErrOrStderr())
	campaign, err := f.load(command.Context(), console, paths)
	if err != nil {
		return err
	}
	if campaign.Close(); f.quiet {
		return nil
	}
	for _, c := range campaign.Cases {
		judge, err := evaluator.New(c.Problem, f.registry)
		if err != nil {
			return err
		}
		for _, conflict := range judge.Conflicts() {
			console.Say(conflictMessage(c, conflict))
		}
	}
	_, err = io.WriteString(command.OutOrStdout(), describeValid(campaign))
	return failedOutput(err)
}

// describeValid has a line for each scenario, whose sizes show what was understood.
func describeValid(campaign *load.Campaign) string {
	var lines strings.Builder
	say := func(scenario string, sizes ...string) {
		fmt.Fprintf(&lines, "%s is valid: %s\n", safetext.Line(scenario), strings.Join(sizes, ", "))
	}
	for _, plant := range campaign.Plants {
		days, slots := map[string]bool{}, 0
		for i, day := range plant.Days {
			days[day.Demand], slots = true, slots+day.Slots
			if plant.Horizon == nil && (i+1 == len(plant.Days) || plant.Days[i+1].Scenario != day.Scenario) {
				say(day.Scenario, append([]string{words.Count(len(days), "demand"), words.Count(slots, "unit")}, sizesOf(plant.Lines[day.Line].Case)...)...)
				days, slots = map[string]bool{}, 0
			}
		}
		if h := plant.Horizon; h != nil {
			say(h.Name, "a horizon of "+words.Count(len(days), "working day"), words.Count(len(h.Lines), "line"), words.Count(slots, "slot"), words.Count(plant.Size(), "unit"))
		}
	}
	for _, s := range campaign.ToBalance {
		say(s.Scenario, words.Count(s.Tasks, "task"), fmt.Sprintf("%d without a station, so it is for mmsrun balance", s.Unplaced))
	}
	return lines.String()
}

func sizesOf(c runner.Case) (sizes []string) {
	for _, size := range []struct {
		count int
		noun  string
	}{
		{len(c.Problem.Fold().Products), "product"}, {len(c.Problem.Parts), "part"}, {len(c.Problem.Stations), "station"}, {len(c.Problem.Shops), "shop"},
		{len(c.Problem.Rules), "rule"}, {len(c.Entries), "sequencer"}, {len(c.Checks), "check"},
	} {
		if size.count > 0 {
			sizes = append(sizes, words.Count(size.count, size.noun))
		}
	}
	return sizes
}
