package cli

import (
	"errors"
	"fmt"
	"io"
	"os"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/internal/base/safetext"
	"github.com/mmsrun/mmsrun/internal/report/terminal"
	"github.com/mmsrun/mmsrun/internal/scenario/load"
	"github.com/mmsrun/mmsrun/internal/start/pluginstarter"
	"github.com/mmsrun/mmsrun/internal/start/scaffold"
	"github.com/mmsrun/mmsrun/internal/start/starter"
)

const initHelp = `Write scenario.hcl. With no FILE, it is a small example.

Name your exports to get a scenario for them: the bill of materials, the routing
times or the tasks, the demand or the orders, the products, the units already on
the line, the stock and deliveries, and the launches (actuals). init recognises
each file, each sheet of a workbook, and each table or view of an SQLite file.
If it does not, name that file with a flag.

It writes every guess into the scenario as a setting, and asks what only you can
know. Without a terminal, it leaves the questions as comments and exits with 2.
Last, it loads the scenario to prove that it works.

With --plugin, write a Go module to start a sequencer of your own from.`

type initFlags struct {
	registry *framework.Registry
	to       destination
	plugin   bool
	// files has the paths given for each kind of table.
	files map[string]*[]string
}

func newInitCommand(registry *framework.Registry) *cobra.Command {
	f := initFlags{registry: registry, files: map[string]*[]string{}}
	command := &cobra.Command{
		Use:     "init [FILE...]",
		Short:   "Write a first scenario, for your own tables if you name them",
		Long:    initHelp,
		Example: "  mmsrun init\n  mmsrun init bom.csv orders.xlsx\n  mmsrun init --bom export1.txt --demand export2.txt",
		RunE:    f.run,
	}
	f.to.addTo(command, ".")
	command.Flags().BoolVar(&f.plugin, "plugin", false, "write the start of a plugin instead")
	for _, kind := range starter.Kinds() {
		f.files[kind] = command.Flags().StringArray(kind, nil, fmt.Sprintf("read this `file` as a table of the kind %q (repeatable)", kind))
	}
	return command
}

func (f *initFlags) run(command *cobra.Command, paths []string) error {
	if f.plugin {
		return f.writePlugin(command.OutOrStdout(), paths)
	}
	if _, err := os.Lstat(f.to.scenario()); err == nil && !f.to.force {
		return inTheWay(fmt.Errorf("%s %w", f.to.scenario(), scaffold.ErrExists))
	}
	draft := &starter.Draft{Content: starter.Example()}
	if inputs := f.inputs(paths); len(inputs) > 0 {
		var err error
		if draft, err = starter.ForTables(command.Context(), inputs, starter.Options{Folder: f.to.folder, Today: time.Now(), Ask: asker(command)}); err != nil {
			return err
		} else if command.Context().Err() != nil {
			return &exitError{code: exitInterrupted}
		}
	}
	if err := f.to.write(append(draft.Beside, scaffold.File{Name: scaffold.ScenarioFile, Content: draft.Content})...); err != nil {
		return err
	}
	if _, err := io.WriteString(command.OutOrStdout(), describeDraft(f.to.scenario(), draft)); err != nil {
		return failedOutput(err)
	}
	if len(draft.Questions) > 0 {
		return leftOpen(command, f.to.scenario(), draft)
	}
	return f.prove(command)
}

func (f *initFlags) inputs(paths []string) []starter.Input {
	var inputs []starter.Input
	for _, kind := range starter.Kinds() {
		for _, path := range *f.files[kind] {
			inputs = append(inputs, starter.Input{Path: path, Kind: kind})
		}
	}
	for _, path := range paths {
		inputs = append(inputs, starter.Input{Path: path})
	}
	return inputs
}

func describeDraft(path string, draft *starter.Draft) string {
	lines := []string{"Wrote " + path + "."}
	if len(draft.Tables) > 0 {
		lines = []string{"Wrote " + path + " for:"}
	}
	for _, line := range draft.Tables {
		lines = append(lines, "  "+line)
	}
	for _, file := range draft.Beside {
		lines = append(lines, "Wrote "+file.Name+" beside it, with only a header.")
	}
	if len(draft.Notes) > 0 {
		lines = append(lines, "", "Please check:")
	}
	for _, line := range draft.Notes {
		lines = append(lines, "  "+line)
	}
	for i := range lines {
		lines[i] = safetext.Line(lines[i])
	}
	return strings.Join(lines, "\n") + "\n\n"
}

// prove loads the new scenario as a run would.
func (f *initFlags) prove(command *cobra.Command) error {
	console, path := terminal.NewConsole(command.ErrOrStderr()), f.to.scenario()
	campaign, err := (&loadFlags{registry: f.registry, options: load.Options{MayBalance: true}}).load(command.Context(), console, []string{path})
	if _, interrupted := errors.AsType[*exitError](err); interrupted {
		return err
	} else if err != nil {
		console.Say(err.Error())
		return fmt.Errorf("%s does not load yet. Correct the errors above, in that file or in the tables, then run: mmsrun %s", path, shellWord(path))
	}
	defer campaign.Close()
	var text strings.Builder
	text.WriteString(describeValid(campaign))
	if read := campaign.Inspect(); len(read.Tables) > 0 {
		text.WriteString("\n")
		_ = terminal.WriteTotals(&text, read) // a Builder takes everything
		fmt.Fprintf(&text, "Check one of these numbers against what you know. To see the others, run: mmsrun inspect %s\n\n", shellWord(path))
	}
	next := "for a plan and a report:\n\n  mmsrun " + shellWord(path) + " --out plan.xlsx --out report.html"
	if len(campaign.ToBalance) > 0 {
		next = "to give the tasks to stations, set the line's cycle time (takt) in the scenario and run:\n\n  mmsrun balance " + shellWord(path)
	}
	_, err = fmt.Fprintf(command.OutOrStdout(), "%sNext, %s\n", &text, next)
	return failedOutput(err)
}

func (f *initFlags) writePlugin(out io.Writer, paths []string) error {
	if len(f.inputs(paths)) > 0 || f.to.force {
		return errors.New("--plugin takes no tables and replaces no files; name its folder with --to")
	}
	advice, err := pluginstarter.Write(f.to.folder)
	if err != nil {
		return err
	}
	_, err = io.WriteString(out, safetext.Lines(advice))
	return failedOutput(err)
}
