package cli

import (
	"errors"
	"fmt"
	"path/filepath"
	"strings"
	"unicode"

	"github.com/spf13/cobra"

	"github.com/mmsrun/mmsrun/internal/base/safetext"
	"github.com/mmsrun/mmsrun/internal/start/importer"
	"github.com/mmsrun/mmsrun/internal/start/scaffold"
)

func newImportCommand() *cobra.Command {
	command := &cobra.Command{Use: "import", Short: "Turn a public benchmark instance into a scenario"}
	command.AddCommand(newImportCSPLibCommand(), newImportROADEFCommand(), newImportALBCommand())
	return command
}

func newImportCSPLibCommand() *cobra.Command {
	var count string
	command := importCommand(func(path string) (*importer.Import, error) {
		if count != "excess" && count != "windows" {
			return nil, fmt.Errorf("--count must be excess or windows, not %q", count)
		}
		return importer.CSPLib(path, count)
	})
	command.Use = "csplib FILE --to FOLDER"
	command.Short = "Import an instance of CSPLib's problem 001"
	command.Long = `Write FOLDER/scenario.hcl for an instance of CSPLib's problem 001, with a product
for each class and a ratio rule for each option.`
	command.Example = "  mmsrun import csplib 4-72.txt --to 4-72 --count windows"
	command.Flags().StringVar(&count, "count", "excess", "score the cars beyond a limit, or the windows with any: `excess|windows`")
	completeFlag(command, "count", "excess", "windows")
	return command
}

func newImportROADEFCommand() *cobra.Command {
	command := importCommand(importer.ROADEF)
	command.Use = "roadef DAY --to FOLDER"
	command.Short = "Import one of Renault's days from the ROADEF 2005 challenge"
	command.Long = `Write FOLDER/scenario.hcl, orders.csv and previous.csv for one of Renault's days from
the ROADEF 2005 challenge. DAY is the folder that holds its vehicles.txt, ratios.txt,
paint_batch_limit.txt and optimization_objectives.txt.`
	command.Example = "  mmsrun import roadef 022_3_4_EP_RAF_ENP --to day"
	return command
}

func newImportALBCommand() *cobra.Command {
	command := importCommand(importer.ALB)
	command.Use = "alb FILE --to FOLDER"
	command.Short = "Import a line balancing instance in the .alb format"
	command.Long = `Write FOLDER/scenario.hcl and tasks.csv for mmsrun balance. The times are taken as
seconds, and the file's cycle time becomes the variable cycle_time.`
	command.Example = "  mmsrun import alb JACKSON.alb --to jackson"
	return command
}

func importCommand(convert func(path string) (*importer.Import, error)) *cobra.Command {
	var to destination
	command := &cobra.Command{
		Args: func(_ *cobra.Command, args []string) error {
			if len(args) != 1 || to.folder == "" {
				return errors.New("name one instance, and with --to the folder for its scenario")
			}
			return nil
		},
		RunE: func(command *cobra.Command, args []string) error {
			converted, err := convert(args[0])
			if err != nil {
				return err
			}
			if err := to.write(converted.Files...); err != nil {
				return err
			}
			_, err = fmt.Fprintf(command.OutOrStdout(), "Wrote %s: %s. Run it with:\n\n  %s %s\n",
				safetext.Line(to.scenario()), converted.Summary, converted.Command, shellWord(to.scenario()))
			return failedOutput(err)
		},
	}
	to.addTo(command, "")
	return command
}

// destination is where init and import write.
type destination struct {
	folder string
	force  bool
}

func (d *destination) addTo(command *cobra.Command, folder string) {
	command.Flags().StringVar(&d.folder, "to", folder, "write into this `folder`, which is made if need be")
	command.Flags().BoolVar(&d.force, "force", false, "replace files that are already there")
	_ = command.MarkFlagDirname("to") // this fails only for a flag that does not exist
}

func (d *destination) scenario() string { return filepath.Join(d.folder, scaffold.ScenarioFile) }

func (d *destination) write(files ...scaffold.File) error {
	err := scaffold.Write(d.folder, files, d.force)
	if errors.Is(err, scaffold.ErrExists) {
		return inTheWay(err)
	}
	return failedOutput(err)
}

func inTheWay(err error) error {
	return fmt.Errorf("%w, so nothing was written. Name another folder with --to, or replace it with --force", err)
}

// shellWord writes a path so that it can be pasted into a shell.
func shellWord(path string) string {
	if path = safetext.Line(filepath.ToSlash(path)); strings.HasPrefix(path, "-") {
		path = "./" + path
	}
	isSpecial := func(r rune) bool {
		return !unicode.IsLetter(r) && !unicode.IsDigit(r) && !strings.ContainsRune("./_-:", r)
	}
	switch {
	case !strings.ContainsFunc(path, isSpecial):
		return path
	case !strings.ContainsAny(path, "\"$`\\!"):
		return `"` + path + `"` // Windows's cmd knows no other quotes
	}
	return "'" + strings.ReplaceAll(path, "'", `'\''`) + "'"
}
