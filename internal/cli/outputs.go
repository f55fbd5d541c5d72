package cli

import (
	"errors"
	"fmt"
	"io"

	"github.com/spf13/cobra"

	"github.com/mmsrun/mmsrun/internal/base/atomicfile"
	"github.com/mmsrun/mmsrun/internal/base/safetext"
	"github.com/mmsrun/mmsrun/internal/plan"
	"github.com/mmsrun/mmsrun/internal/report"
	"github.com/mmsrun/mmsrun/internal/report/output"
	"github.com/mmsrun/mmsrun/internal/report/terminal"
	"github.com/mmsrun/mmsrun/internal/scenario/outlet"
)

const formatTable = "table"

// outputFlags say where results go.
type outputFlags struct {
	format string
	files  []string
	detail terminal.Detail
}

func (f *outputFlags) addTo(command *cobra.Command) {
	addFormat(command, &f.format, "print in this `format`: table, json or csv", formatTable, string(output.JSON), string(output.CSV))
	command.Flags().StringArrayVarP(&f.files, "out", "o", nil, "also write a `file`: .json, .csv, .xlsx or .html (repeatable)")
}

// probe finds the files that could not be written, and changes nothing.
func (f *outputFlags) probe() error {
	var faults []error
	for _, path := range f.files {
		_, err := output.FormatOf(path)
		if err == nil {
			err = atomicfile.Probe(path)
		}
		faults = append(faults, err)
	}
	return errors.Join(faults...)
}

// fit finds the files that do not suit what was read.
func (f *outputFlags) fit(plant *plan.Plant) error {
	var faults []error
	for _, path := range f.files {
		format, _ := output.FormatOf(path) // probe has refused the unknown ones
		if err := format.Holds(plant.Cases(), plant.Size()); err != nil {
			faults = append(faults, fmt.Errorf("cannot write %s: %w", path, err))
		}
	}
	return errors.Join(faults...)
}

// spare refuses to overwrite an input.
func (f *outputFlags) spare(inputs []string) error {
	for _, path := range f.files {
		if err := outlet.Spare(inputs, path); err != nil {
			return fmt.Errorf("--out %w", err)
		}
	}
	return nil
}

// writeFiles writes every file that it can.
func (f *outputFlags) writeFiles(document *report.Document) (failures []error) {
	for _, path := range f.files {
		if err := output.WriteFile(path, document); err != nil {
			failures = append(failures, err)
		}
	}
	return failures
}

// print writes to standard output. A file or a pipe gets JSON and CSV exactly.
func (f *outputFlags) print(w io.Writer, document *report.Document) error {
	if f.format == formatTable {
		return failedOutput(terminal.WriteResults(w, document, f.detail))
	}
	if terminal.Width(w) > 0 {
		w = safetext.Writer(w)
	}
	return failedOutput(output.Write(w, document, output.Format(f.format)))
}

// failedOutput gives an error from writing to standard output its exit code.
func failedOutput(err error) error {
	if err == nil || isClosedPipe(err) {
		return nil
	}
	return &exitError{exitFailed, fmt.Errorf("cannot write to standard output: %w", err)}
}

// prints reports whether standard output gets the answer. A quiet command leaves it to its files, unless a format was asked for.
func (f *outputFlags) prints(command *cobra.Command, quiet bool) bool {
	return !quiet || len(f.files) == 0 || command.Flags().Changed("format")
}

// deliver writes an answer to each file and then to standard output, whichever of them fails.
func (f *outputFlags) deliver(command *cobra.Command, quiet bool, write func(io.Writer, output.Format) error) (failures []error) {
	for _, path := range f.files {
		format, _ := output.FormatOf(path)
		if err := atomicfile.Write(path, func(w io.Writer) error { return write(w, format) }); err != nil {
			failures = append(failures, err)
		}
	}
	if f.prints(command, quiet) {
		if err := failedOutput(write(command.OutOrStdout(), output.Format(f.format))); err != nil {
			failures = append(failures, err)
		}
	}
	return failures
}
