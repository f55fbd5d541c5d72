package cli

import (
	"cmp"
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/mmsrun/mmsrun/internal/base/safetext"
	"github.com/mmsrun/mmsrun/internal/base/textfile"
	"github.com/mmsrun/mmsrun/internal/report"
	"github.com/mmsrun/mmsrun/internal/table"
)

const reportHelp = `Redraw results that --out results.json or --format json saved, without solving
again. It needs neither the scenario nor its tables, and writes the same files
that the run would have written. With no --out, it prints the results.

It exits with 0 once all is written, whatever the results say.`

func newReportCommand() *cobra.Command {
	var outputs outputFlags
	command := &cobra.Command{
		Use:     "report RESULTS.json",
		Short:   "Redraw saved results as a page, a workbook or CSV",
		Long:    reportHelp,
		Example: "  mmsrun report results.json --out report.html --out plan.xlsx",
		Args: func(_ *cobra.Command, args []string) error {
			if len(args) != 1 {
				return errors.New("name one file of results, such as --out results.json wrote")
			}
			return nil
		},
		ValidArgsFunction: cobra.FixedCompletions([]string{"json"}, cobra.ShellCompDirectiveFilterFileExt),
		RunE:              func(command *cobra.Command, args []string) error { return redraw(command, args[0], &outputs) },
	}
	outputs.addTo(command)
	return command
}

func redraw(command *cobra.Command, path string, outputs *outputFlags) error {
	if err := cmp.Or(outputs.probe(), outputs.spare([]string{path})); err != nil {
		return err
	}
	document, err := readResults(path)
	if err != nil {
		return fmt.Errorf("cannot read %s: %w", path, err)
	}
	failures := outputs.writeFiles(document)
	if outputs.prints(command, true) {
		failures = append(failures, outputs.print(command.OutOrStdout(), document))
	}
	for i := range document.Demands {
		if d := &document.Demands[i]; d.Warning() != "" {
			fmt.Fprintln(command.ErrOrStderr(), safetext.Line(fmt.Sprintf("Warning: %s / %s: %s", d.Scenario, d.Demand, d.Warning())))
		}
	}
	if err := errors.Join(failures...); err != nil {
		return &exitError{exitFailed, err}
	}
	return nil
}

// readResults takes UTF-16 too, which is how Windows PowerShell saves standard output.
func readResults(path string) (*report.Document, error) {
	data, err := textfile.ReadBytes(path, table.MaxResultsSize)
	if err != nil {
		return nil, err
	}
	text, err := textfile.Decode(data, "")
	if err != nil {
		return nil, fmt.Errorf("%w: give the JSON that --out or --format json wrote", err)
	}
	return report.Read([]byte(text))
}
