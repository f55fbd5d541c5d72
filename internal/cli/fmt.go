package cli

import (
	"errors"
	"fmt"
	"io"

	"github.com/spf13/cobra"

	"github.com/mmsrun/mmsrun/internal/base/atomicfile"
	"github.com/mmsrun/mmsrun/internal/base/safetext"
	"github.com/mmsrun/mmsrun/internal/scenario/diag"
	"github.com/mmsrun/mmsrun/internal/scenario/source"
)

func newFmtCommand() *cobra.Command {
	var check bool
	command := &cobra.Command{
		Use:   "fmt [SCENARIO...]",
		Short: "Lay scenario files out in the standard way",
		Long: `Rewrite scenario files in the standard layout, as UTF-8, and list those that changed.
A folder stands for the .hcl and .hcl.json files directly inside it. With no
SCENARIO, format those in the current folder.

Only white space changes. A file with a syntax error is left as it is, and the exit
code is 2. With --check nothing is written, and the exit code is 3 if a file would change.`,
		ValidArgsFunction: completeScenarios,
		RunE: func(command *cobra.Command, paths []string) error {
			if len(paths) == 0 {
				paths = []string{"."}
			}
			f := formatter{check: check, out: command.OutOrStdout()}
			for _, path := range paths {
				f.formatAll(path)
			}
			return f.conclude(command.ErrOrStderr())
		},
	}
	command.Flags().BoolVar(&check, "check", false, "change nothing, and list the files that would change")
	return command
}

type formatter struct {
	check    bool
	out      io.Writer
	faults   diag.List
	changed  bool
	failures []error
}

func (f *formatter) formatAll(path string) {
	files, _, err := source.Expand(path)
	if err != nil {
		f.faults.Errorf(diag.File(path), "%v", err)
	}
	for _, file := range files {
		f.format(file)
	}
}

func (f *formatter) format(path string) {
	file := source.Read(path, nil, &f.faults)
	if file == nil {
		return
	}
	formatted, changed, err := file.Format()
	if err != nil {
		f.faults.Errorf(diag.File(path), "the file is left as it is: %v", err)
	}
	if changed && !f.check {
		err = atomicfile.Write(path, func(w io.Writer) error {
			_, err := w.Write(formatted)
			return err
		})
	}
	if changed && err != nil {
		f.failures = append(f.failures, err)
	} else if changed {
		f.changed = true
		fmt.Fprintln(f.out, safetext.Line(path))
	}
}

func (f *formatter) conclude(stderr io.Writer) error {
	for _, item := range f.faults.Items() {
		fmt.Fprintln(stderr, item)
	}
	switch failure := errors.Join(f.failures...); {
	case f.faults.Errors() > 0:
		return &exitError{exitUsage, failure}
	case failure != nil:
		return &exitError{exitFailed, failure}
	case f.check && f.changed:
		return &exitError{code: exitUnmet}
	}
	return nil
}
