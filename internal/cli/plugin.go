package cli

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/internal/base/safetext"
	"github.com/mmsrun/mmsrun/internal/base/suggest"
	"github.com/mmsrun/mmsrun/internal/plugin/conformance"
	"github.com/mmsrun/mmsrun/internal/plugin/pluginhost"
	"github.com/mmsrun/mmsrun/plugins/sdk"
)

func newPluginCommand(registry *framework.Registry) *cobra.Command {
	command := &cobra.Command{
		Use:   "plugin",
		Short: "Check a plugin, or serve this program's sequencers as one",
	}
	command.AddCommand(newPluginCheckCommand(registry), &cobra.Command{
		Use:   "serve",
		Short: "Serve this program's sequencers as a plugin",
		Long: `Serve this program's sequencers as a plugin. This is for mmsrun to start:

  plugin "own" {
    path = "mmsrun"
    args = ["plugin", "serve"]
  }
  sequencer "remote" { type = "own.goal_chasing_1" }`,
		Args: cobra.NoArgs,
		Run:  func(*cobra.Command, []string) { sdk.ServeRegistry(registry) },
	})
	return command
}

// pluginCheck holds the flags of "plugin check".
type pluginCheck struct {
	registry                       *framework.Registry
	code, env, options, sequencers []string
}

func newPluginCheckCommand(registry *framework.Registry) *cobra.Command {
	check := pluginCheck{registry: registry}
	command := &cobra.Command{
		Use:   "check [flags] PATH [ARG...]",
		Short: "Test that a plugin's sequencers do what mmsrun expects",
		Long: `Start a plugin, show its sha256 and its sequencers, and check that each meets the
demand, survives edge cases, repeats with a seed, keeps a deadline and stops when
cancelled. The exit code is 1 if any check fails. All that follows PATH goes to the plugin.`,
		Example: "  mmsrun plugin check ./myplugin\n  mmsrun plugin check --env LICENCE_KEY --code plugin.py python3 plugin.py",
		Args:    cobra.MinimumNArgs(1),
		RunE: func(command *cobra.Command, args []string) error {
			return check.run(command.Context(), safetext.Writer(command.OutOrStdout()), args[0], args[1:])
		},
	}
	flags := command.Flags()
	flags.SetInterspersed(false)
	flags.StringArrayVar(&check.code, "code", nil, "show the sha256 of this `FILE` of the plugin's code, as a block's code names it (repeatable)")
	flags.StringArrayVar(&check.env, "env", nil, "give the plugin a variable, as `NAME=VALUE`, or as NAME to pass on yours (repeatable)")
	flags.StringArrayVar(&check.options, "option", nil, "set an option of each sequencer that has it, as `NAME=VALUE`; VALUE is JSON or text (repeatable)")
	flags.StringArrayVar(&check.sequencers, "sequencer", nil, "check only the sequencer of this `NAME` (repeatable)")
	return command
}

func (c pluginCheck) run(ctx context.Context, out io.Writer, path string, args []string) error {
	// The host waits a little longer than the kit does, so that the kit sees a late stop.
	spec := pluginhost.Spec{Name: filepath.Base(path), Path: path, Args: args, Code: c.code, Registry: c.registry, WindUp: conformance.Tolerance + 100*time.Millisecond}
	var err error
	if spec.Env, err = c.environment(); err != nil {
		return err
	}
	if err := showPin(out, spec); err != nil {
		return err
	}
	plugin, err := pluginhost.Start(ctx, spec)
	if ctx.Err() != nil && err != nil {
		return &exitError{code: exitInterrupted}
	} else if err != nil {
		return &exitError{exitFailed, err}
	}
	defer plugin.Close()
	subjects, err := c.subjects(plugin.Sequencers())
	if err != nil {
		return err
	}
	passed := 0
	for _, subject := range subjects {
		describeSubject(out, subject.Sequencer)
		if checkSubject(ctx, out, subject) {
			passed++
		}
		if ctx.Err() != nil {
			return &exitError{code: exitInterrupted}
		}
	}
	fmt.Fprintf(out, "\n%d of %d sequencers conform.\n", passed, len(subjects))
	if passed < len(subjects) {
		return &exitError{code: exitFailed}
	}
	return nil
}

// showPin prints the lines that pin the plugin in its block.
func showPin(out io.Writer, spec pluginhost.Spec) error {
	sum, err := pluginhost.Pin(spec)
	switch {
	case err != nil:
		return err
	case sum == "":
		fmt.Fprintln(out, "To pin it, name each file of its code with --code FILE, before PATH.")
		return nil
	case len(spec.Code) > 0:
		var quoted []string
		for _, file := range spec.Code {
			quoted = append(quoted, strconv.Quote(filepath.ToSlash(file)))
		}
		fmt.Fprintf(out, "code   = [%s]\n", strings.Join(quoted, ", "))
	case len(spec.Args) > 0:
		fmt.Fprintf(out, "This sum covers %s too. To leave an interpreter out, name the plugin's own files with --code FILE.\n", spec.Path)
	}
	fmt.Fprintf(out, "sha256 = %q\n", sum)
	return nil
}

func (c pluginCheck) environment() (map[string]string, error) {
	env := map[string]string{}
	for _, setting := range c.env {
		name, value, found := strings.Cut(setting, "=")
		if !found {
			if value, found = os.LookupEnv(name); !found {
				return nil, fmt.Errorf("--env %s: the variable is not set; set it, or write NAME=VALUE", name)
			}
		}
		env[name] = value
	}
	return env, nil
}

// subjects applies --sequencer and --option to what the plugin offers.
func (c pluginCheck) subjects(offered []framework.Sequencer) ([]conformance.Subject, error) {
	var subjects []conformance.Subject
	var names, optionNames []string
	for _, sequencer := range offered {
		if names = append(names, sequencer.Name); len(c.sequencers) > 0 && !slices.Contains(c.sequencers, sequencer.Name) {
			continue
		}
		subject := conformance.Subject{Sequencer: sequencer, Options: framework.Options{}}
		for _, option := range sequencer.Options {
			optionNames = append(optionNames, option.Name)
			subject.Options[option.Name] = c.option(option)
		}
		if err := subject.Validate(); err != nil {
			return nil, fmt.Errorf("sequencer %q: %w (set it with --option NAME=VALUE, before PATH)", sequencer.Name, err)
		}
		subjects = append(subjects, subject)
	}
	var faults []error
	for _, name := range c.sequencers {
		if !slices.Contains(names, name) {
			faults = append(faults, fmt.Errorf("--sequencer: the plugin offers no %q.%s", name, suggest.Hint(name, names)))
		}
	}
	for _, setting := range c.options {
		if name, _, found := strings.Cut(setting, "="); !found {
			faults = append(faults, fmt.Errorf("--option %s: write it as NAME=VALUE", name))
		} else if !slices.Contains(optionNames, name) {
			faults = append(faults, fmt.Errorf("--option: no sequencer has the option %q.%s", name, suggest.Hint(name, optionNames)))
		}
	}
	return subjects, errors.Join(faults...)
}

// option returns the last value given for an option, or nil.
func (c pluginCheck) option(option framework.Option) (value any) {
	for _, setting := range c.options {
		text, found := strings.CutPrefix(setting, option.Name+"=")
		if found && (option.Kind == framework.KindString || json.Unmarshal([]byte(text), &value) != nil) {
			value = text
		}
	}
	return value
}

func describeSubject(out io.Writer, sequencer framework.Sequencer) {
	summary, _, _ := strings.Cut(sequencer.Help, "\n")
	fmt.Fprintln(out, "\n"+strings.TrimSuffix(sequencer.Name+": "+summary, ": "))
	for _, option := range sequencer.Options {
		kind := string(option.Kind)
		if option.Default != nil {
			kind += fmt.Sprintf(", default %v", option.Default)
		}
		fmt.Fprintf(out, "  option %s (%s) %s\n", option.Name, kind, option.Help)
	}
}

func checkSubject(ctx context.Context, out io.Writer, subject conformance.Subject) (conforms bool) {
	conforms = true
	for _, check := range conformance.Checks() {
		switch note, err := check.Run(ctx, subject); {
		case ctx.Err() != nil:
			return false
		case err != nil:
			conforms = false
			fmt.Fprintf(out, "  FAIL   %s: %s\n", check.Name, strings.ReplaceAll(err.Error(), "\n", "\n         "))
		case note != "":
			fmt.Fprintf(out, "  ok     %s (%s)\n", check.Name, note)
		default:
			fmt.Fprintf(out, "  ok     %s\n", check.Name)
		}
	}
	return conforms
}
